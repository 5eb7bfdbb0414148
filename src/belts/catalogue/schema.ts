import { z } from 'zod';
import { InputError, messageOf } from '../../errors.js';
import { parseTargetBand } from '../../units/band.js';
import { dimensionOf, parseQuantity } from '../../units/quantity.js';

// Loading zod doubles the command's start-up time: import only types from here, or import it lazily.

/** Wording that `read` accepts, as it would accept it on the command line. */
function typedAs(read: (text: string) => unknown): z.ZodString {
  return z.string('write it in quotes, with its unit').check((context) => {
    try {
      read(context.value);
    } catch (error) {
      context.issues.push({ code: 'custom', input: context.value, message: messageOf(error).replace(/^: /, '') });
    }
  });
}

const label = z.string('give it as text in quotes').trim().min(1).max(60);
const length = typedAs((text) => parseQuantity(text, 'length', ''));

const massSchema = z.strictObject({
  /** Per belt, per rib of a banded or ribbed belt, or per millimetre of width. */
  mass: typedAs((text) => parseQuantity(text, dimensionOf(text, ['massPerLength', 'massPerArea'], ''), '')),
  /** The maker or publication, which `--maker` selects. */
  source: label,
  variant: z.enum(['double-sided', 'polyurethane', 'banded']).optional(),
  /** The product line that it is for, where that weighs more or less than the plain belt. */
  line: label.optional(),
  /** False where a banded or ribbed belt's mass is for the whole belt. */
  perRib: z.boolean().optional(),
  secondHand: z.boolean().optional(),
  /** Marks an estimate, and names what it was made from. */
  estimatedFrom: label.optional(),
  /** So far from the other makers' figures that it counts only where its maker is named. */
  isOutlier: z.boolean().optional(),
});

const entrySchema = z.strictObject({
  name: label.regex(/\p{L}|\d/u, 'needs a letter or a digit'),
  family: z.enum(['timing', 'v', 'ribbed']).optional(),
  pitch: length.optional(),
  topWidth: length.optional(),
  /** Of a section that is made in one width. */
  width: length.optional(),
  /** What a classical V-belt's pitch length adds to its inside length. */
  pitchOverInside: length.optional(),
  /** The first is the default. */
  masses: z.array(massSchema).max(50).optional(),
  /** The section whose mass serves as an estimate. */
  massLike: label.optional(),
  /** Relative, where such an estimate has been found further off than estimates are taken to be. */
  massLikeUncertainty: z.number().positive().max(1).optional(),
  target: z.strictObject({ band: typedAs((text) => parseTargetBand(text, '')), source: label }).optional(),
  workingLimit: z
    .strictObject({ force: typedAs((text) => parseQuantity(text, 'force', '')), source: label })
    .optional(),
});

const catalogueSchema = z.strictObject({ belts: z.array(entrySchema).max(5000) });

export type MassFigure = z.infer<typeof massSchema>;
export type CatalogueEntry = z.infer<typeof entrySchema>;

/** The entries of a belts file, built in or the user's own. */
export function parseBeltsFile(text: string, fileName: string): CatalogueEntry[] {
  const parsed = catalogueSchema.safeParse(parseJson(text, fileName));
  if (parsed.success) return parsed.data.belts;
  const [{ path, message }] = parsed.error.issues as [z.core.$ZodIssue];
  const place = path.map((step) => (typeof step === 'number' ? `no. ${step + 1}` : String(step))).join(' ');
  throw new InputError(
    `${fileName}, ${place || 'top level'}: ${message}\n\`beltsonic belts --help\` shows the format.`,
  );
}

function parseJson(text: string, fileName: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const problem = messageOf(error).replace(/\s+/g, ' ');
    throw new InputError(`${fileName} is not JSON: ${problem}.\n\`beltsonic belts --help\` shows the format.`);
  }
}
