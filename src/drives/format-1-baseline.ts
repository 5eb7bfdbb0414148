// Logs of format 1 hold a drive's options but not its figures. This works out the figures that their writer gave.

import { isOwnBelt } from '../belts/belt.js';
import { BUILT_IN, type Catalogue, nameKey } from '../belts/catalogue/catalogue.js';
import type { CatalogueEntry } from '../belts/catalogue/schema.js';
import { decodeIfClear } from '../belts/markings/marking.js';
import type { Baseline } from './baseline.js';
import { baselineFrom, inBothConditions } from './baseline.js';
import type { Drive, DriveContext } from './drive.js';
import format1 from './format-1.json' with { type: 'json' };
import { obstaclesTo } from './obstacles.js';
import type { DriveOptions } from './options.js';
import { givenOptions, parseSpec } from './spec.js';
import type { Recommendation } from './targets/method.js';
import type { StatedTarget } from './targets/target.js';
import { CHALLENGE_DEFLECTION } from './targets/v-methods.js';
import { readBelt, workOut } from './work-out.js';

const narrowBand = (target: StatedTarget): StatedTarget => ({ ...target, max: 1.1 * target.min });

/** From today's band to the one that format 1 had. */
const FORMAT_1_BANDS: Record<string, (target: StatedTarget) => StatedTarget> = {
  'optibelt-v-load': narrowBand,
  'optibelt-timing-load': narrowBand,
  'htd-load': (target) => ({ ...target, nominal: (target.min + target.max) / 2 }),
  // The deflection was taken on the span, not on the centres.
  challenge: ({ min, nominal, max, gauge, ...naming }) => {
    const scale = (gauge?.deflection ?? CHALLENGE_DEFLECTION) / CHALLENGE_DEFLECTION;
    const band = { min: min * scale, nominal: nominal * scale, max: max * scale };
    return { ...naming, ...band, gauge: { deflection: CHALLENGE_DEFLECTION, stretchN: 0 } };
  },
};

const format1Catalogues = new WeakMap<Catalogue, Catalogue>();

/** The catalogue with the built-in masses of format 1, behind the user's own. */
function format1Catalogue(today: Catalogue): Catalogue {
  const known = format1Catalogues.get(today);
  if (known) return known;
  const catalogue = new Map(today);
  for (const { name, masses = [], massLike } of format1.belts as CatalogueEntry[]) {
    const [entry, builtIn] = [today.get(nameKey(name)), BUILT_IN.get(nameKey(name))];
    const own = entry?.masses?.filter((mass) => !builtIn?.masses?.includes(mass)) ?? [];
    if (entry) catalogue.set(nameKey(name), { massLike, ...entry, masses: [...own, ...masses] });
  }
  format1Catalogues.set(today, catalogue);
  return catalogue;
}

function format1Choice({ chosen, alternatives, spec, maker }: Drive): Recommendation | null {
  const rank = ({ target: { method } }: Recommendation): number =>
    format1.methods.indexOf(method) +
    (maker === 'Optibelt' && method.startsWith('optibelt') ? 0 : format1.methods.length);
  const isGiven = spec.method || !chosen?.target.kind;
  const [found = null] = isGiven
    ? [chosen]
    : [chosen, ...alternatives]
        .filter(({ target, caveat }) => format1.methods.includes(target.method) && caveat?.code !== 'whole-range')
        .sort((a, b) => rank(a) - rank(b));
  return found;
}

function withFormat1Band(target: StatedTarget | null): StatedTarget | null {
  return target && (FORMAT_1_BANDS[target.method]?.(target) ?? target);
}

/** `13 x 1050` was an inside length, whoever made the belt. Null where the marking is read as it was. */
function format1LengthM({ belt = '', maker = '', length }: DriveOptions): number | null {
  if (length || !/chal/i.test(belt + maker)) return null;
  const asInside = decodeIfClear(belt.replace(/challenge/i, ''));
  return asInside?.marking.endsWith('Li') ? asInside.pitchLengthM : null;
}

/** The figures for a drive that was stored with none; null where the options describe no drive. */
export function format1Baseline(options: DriveOptions, context: DriveContext = {}): Baseline | null {
  const today = context.catalogue ?? BUILT_IN;
  const catalogue = format1Catalogue(today);
  const lengthM = format1LengthM(options);
  // The stronger lines had the plain belt's working limit.
  const belt = options.belt?.replace(/(?<=OMEGA) H[PL]\b|\bCX[AP]\b(?=.*\dM)/i, '');
  const spec = parseSpec({ ...options, belt, ...(lengthM && { length: `${lengthM}m` }) });
  const drives = inBothConditions(spec, (each) => workOut(each, {}, { ...context, catalogue }));
  if (obstaclesTo(drives.used, 'register').length > 0) return null;
  const { target, newTarget, ...figures } = baselineFrom(drives, format1Choice);
  // A section that only the masses of format 1 set apart is not the user's own.
  const { marked } = readBelt(spec, {}, catalogue);
  const key = nameKey(marked?.profile ?? '');
  const isOwn =
    marked && isOwnBelt(marked) && (marked.entry !== catalogue.get(key) || today.get(key) !== BUILT_IN.get(key));
  return {
    ...figures,
    options: givenOptions(options),
    target: withFormat1Band(target),
    ...(newTarget !== undefined && { newTarget: withFormat1Band(newTarget) }),
    ...(isOwn && { ownBelt: marked }),
    ...(lengthM && { lengthM }),
  };
}
