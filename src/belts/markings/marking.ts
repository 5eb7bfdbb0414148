import { attempt, InputError } from '../../errors.js';
import { nearest, printable } from '../../text.js';
import { METRES_PER_INCH } from '../../units/format.js';
import { asWords, onTerminal, say } from '../../words.js';
import { BUILT_IN, nameKey } from '../catalogue/catalogue.js';
import { type Decoded, dimensionM, type Parts } from './form.js';
import { RIBBED_FORMS } from './ribbed-forms.js';
import { FEWEST_BELT_TEETH, pulleyError, TIMING_FORMS } from './timing-forms.js';
import { brandIn, closedUp, essentials, lineIn, makerIn, splitToothCount, upperCase } from './trade.js';
import { V_FORMS } from './v-forms.js';

export type Family = 'timing' | 'v' | 'ribbed';

/** What the marking on a belt says. Null where it says nothing. */
export interface Marking {
  /** In its usual spelling. */
  marking: string;
  /** The section, such as 8M or SPB. */
  profile: string;
  family: Family | null;
  pitchM: number | null;
  pitchLengthM: number | null;
  widthM: number | null;
  /** Of a ribbed or banded belt. */
  ribs: number | null;
  doubleSided: boolean;
  variant: 'double-sided' | 'polyurethane' | 'banded' | null;
  openEnded: boolean;
  /** The maker, where the marking names one whose figures are in the catalogue. */
  maker: string | null;
  /** Another product line of the same section, such as HP, Predator or AVX. The plain belt's limits do not hold for it. */
  line: string | null;
  /** Something that had to be assumed. */
  note: string | null;
  /** The note for a reader who has no command line. */
  plainNote?: string;
  /** What the note is about, where other options can make it moot. */
  assumed?: Decoded['assumed'];
}

const FORMS = [...V_FORMS, ...RIBBED_FORMS, ...TIMING_FORMS];

const DOUBLE_SIDED = new RegExp(
  [
    /^TP|^TWINPOWER|(?:DD|TP|(?<=\d)D)$/, // TP 720-8M-30, 720-8M30DD
    /(?<=\d|^)D[ABD]?(?=[HGRS]?\d{1,2}M|A?T\d|M?XL|X*H|L\d)/, // 1400-DH14M-40, 150DXL037
    /^D(?=\d.*[MLH]\d)/, // D390H075, but not the V-belt D390
    /(?<=\dM|T\d+)D(?=\d|$)/, // 720-8MD-30
  ]
    .map(({ source }) => source)
    .join('|'),
);

/** `hints` are what the words round the marking said. */
function decodeForm(text: string, hints: Parts): Decoded | null {
  // Some makers write the sizes of a timing belt with an x between them.
  for (const spelling of [text, text.replace(/(?<=\d)X(?=\d)/g, ' ').replace(/(?<=\d[MT])X(?=\d)/, '')]) {
    for (const { pattern, read } of FORMS) {
      const parts = pattern.exec(spelling)?.groups;
      const decoded = parts && read({ ...parts, ...hints });
      if (decoded && hasSaneSize(decoded)) return decoded;
    }
  }
  return null;
}

function hasSaneSize({ pitchLengthM, widthM }: Decoded): boolean {
  const isWithin = (size: number | null | undefined, min: number, max: number): boolean =>
    size === null || size === undefined || (size >= min && size <= max);
  return isWithin(pitchLengthM, 0.05, 25) && isWithin(widthM, 0.002, 0.6);
}

/** A timing belt that was decoded with no length, at this many teeth. */
function withTeeth(decoded: Decoded | null, teeth: number): Decoded | null {
  const pitchM = decoded && dimensionM(decoded.profile, 'pitch');
  if (!pitchM) return null;
  if (teeth < FEWEST_BELT_TEETH) throw pulleyError(String(teeth), decoded.profile);
  const pitchLengthM = teeth * pitchM;
  if (decoded.pitchLengthM) return Math.abs(decoded.pitchLengthM - pitchLengthM) < 0.001 ? decoded : null;
  // Bicycle belts go by their teeth.
  if (decoded.profile === '11M')
    return { ...decoded, marking: decoded.marking.replace('11M', `11M-${teeth}T`), pitchLengthM };
  const length = decoded.profile.endsWith('XL')
    ? Math.round((10 * pitchLengthM) / METRES_PER_INCH)
    : `${Math.round(pitchLengthM * 1000)}-`;
  return { ...decoded, marking: length + decoded.marking, pitchLengthM };
}

/** Null where no rule reads the text. Throws where it is ambiguous or marks a pulley. `maker` is one named elsewhere. */
export function tryDecodeMarking(text: string, maker: string | null = null): Marking | null {
  const upper = upperCase(text);
  const counted = splitToothCount(upper);
  const bare = essentials(counted?.rest ?? upper);
  const singleSided = closedUp(bare.replace(DOUBLE_SIDED, ' '));
  const doubleSided = singleSided !== bare;
  const hints = {
    band: /^\D*\d\d? ?\/|BAND\b/.exec(upper)?.[0],
    brand: maker?.toUpperCase() ?? brandIn(upper),
    htd: counted ? 'T' : /HTD|OMEGA/.exec(upper)?.[0],
  };
  const sized = decodeForm(singleSided, hints);
  const decoded = counted ? withTeeth(sized, counted.teeth) : sized;
  const family = BUILT_IN.get(nameKey(decoded?.profile ?? ''))?.family;
  if (!decoded || !family || (doubleSided && family !== 'timing')) return null;
  const rounded = (metres?: number | null): number | null => (metres ? Number(metres.toFixed(7)) : null);
  return {
    marking: decoded.marking + (doubleSided ? ' DD' : ''),
    profile: decoded.profile,
    family,
    pitchM: dimensionM(decoded.profile, 'pitch'),
    pitchLengthM: rounded(decoded.pitchLengthM),
    widthM: rounded(decoded.widthM) ?? dimensionM(decoded.profile, 'width'),
    ribs: decoded.ribs ?? null,
    doubleSided,
    variant: doubleSided ? 'double-sided' : (decoded.variant ?? null),
    openEnded: decoded.openEnded ?? false,
    maker: makerIn(upper),
    line: decoded.line ?? lineIn(upper, family),
    note: decoded.note ? asWords(decoded.note).message : null,
    ...(typeof decoded.note === 'object' && { plainNote: decoded.note.plain }),
    ...(decoded.assumed && { assumed: decoded.assumed }),
  };
}

/** As `tryDecodeMarking`, but null for an ambiguous marking or a pulley's too. */
export function decodeIfClear(text: string): Marking | null {
  const marking = attempt(() => tryDecodeMarking(text));
  return marking instanceof InputError ? null : marking;
}

/** One character is wrong, or they are out of order. One wrong letter of two makes another name altogether. */
function isSlipFor(typed: string, name: string): boolean {
  const shape = (text: string): string => text.replace(/\d/g, '0').replace(/[A-Z]/g, 'A');
  const sorted = (text: string): string => [...text].sort().join('');
  const wrong = [...name].filter((character, at) => character !== typed[at]).length;
  return shape(typed) === shape(name) && ((wrong === 1 && shape(name) !== 'AA') || sorted(typed) === sorted(name));
}

/** Whole markings that differ from `text` by a typo in the section's name. */
function likelyMarkings(text: string): string[] {
  const bare = essentials(upperCase(text));
  const section = /(?<= )\d+[A-Z]+|[A-Z]{2,}/.exec(bare)?.[0] ?? '';
  return [...BUILT_IN.values()]
    .filter(({ name }) => isSlipFor(section, name))
    .map(({ name }) => decodeIfClear(bare.replace(section, name)))
    .flatMap((decoded) => (decoded?.pitchLengthM && !decoded.note ? [decoded.marking] : []));
}

export function unknownMarking(text: string, ownNames: string[] = []): InputError {
  const candidates = [...nearest(text, ownNames), ...likelyMarkings(text)].slice(0, 4);
  const guess = candidates.length
    ? `Did you mean ${candidates.join(' or ')}?`
    : 'Markings look like 1040-8M-50, SPB2500 or A40.';
  const other = onTerminal(
    'give --mass 0.31kg/m in place of --belt, or add it to a --catalogue file',
    'leave the marking out, and give its mass',
  );
  return new InputError(
    say`The belt marking "${printable(text.trim())}" is not known. ${guess}\nFor any other belt ${other}.`,
  );
}

/** Reads the marking on a belt, in any letter case and with any spacing or dash. */
export function decodeMarking(text: string): Marking {
  const marking = tryDecodeMarking(text);
  if (marking) return marking;
  throw unknownMarking(text);
}
