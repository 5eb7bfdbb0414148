// Logs of format 1 hold a drive's options but not its figures. This works out the figures that their writer gave.

import { BUILT_IN, type Catalogue, nameKey } from '../belts/catalogue/catalogue.js';
import type { CatalogueEntry } from '../belts/catalogue/schema.js';
import { decodeIfClear } from '../belts/markings/marking.js';
import { gatherFigures, statedFrom } from './baseline.js';
import type { DriveOptions } from './drive.js';
import released from './format-1.json' with { type: 'json' };
import type { KeptFigures } from './kept-figures.js';
import { givenOptions } from './options.js';
import type { StatedTarget } from './targets/stated.js';
import type { Recommendation } from './targets/targets.js';
import { CHALLENGE_DEFLECTION } from './targets/v-methods.js';
import type { DriveContext, DrivePlan } from './work-out.js';

const narrowBand = (target: StatedTarget): StatedTarget => ({ ...target, max: 1.1 * target.min });

/** From today's band to the one that format 1 had. */
const RELEASED_BANDS: Record<string, (target: StatedTarget) => StatedTarget> = {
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

const releasedCatalogues = new WeakMap<Catalogue, Catalogue>();

/** The catalogue with the built-in masses of format 1, behind the user's own. */
function releasedCatalogue(today: Catalogue): Catalogue {
  const known = releasedCatalogues.get(today);
  if (known) return known;
  const catalogue = new Map(today);
  for (const { name, masses = [], massLike } of released.belts as CatalogueEntry[]) {
    const [entry, builtIn] = [today.get(nameKey(name)), BUILT_IN.get(nameKey(name))];
    const own = entry?.masses?.filter((mass) => !builtIn?.masses?.includes(mass)) ?? [];
    if (entry) catalogue.set(nameKey(name), { massLike, ...entry, masses: [...own, ...masses] });
  }
  releasedCatalogues.set(today, catalogue);
  return catalogue;
}

function releasedTarget(plan: DrivePlan): StatedTarget | null {
  const { chosen, alternatives, options, maker } = plan;
  const rank = ({ target: { method } }: Recommendation): number =>
    released.methods.indexOf(method) +
    (maker === 'Optibelt' && method.startsWith('optibelt') ? 0 : released.methods.length);
  const isGiven = options.method || !chosen?.target.kind;
  const [found] = isGiven
    ? [chosen]
    : [chosen, ...alternatives]
        .filter(({ target, caveat }) => released.methods.includes(target.method) && caveat?.code !== 'whole-range')
        .sort((a, b) => rank(a) - rank(b));
  if (!found) return null;
  const stated = statedFrom(found.target, plan, found.gauge);
  return RELEASED_BANDS[stated.method]?.(stated) ?? stated;
}

/** `13 x 1050` was an inside length, whoever made the belt. Null where the marking is read as it was. */
function releasedLengthM({ belt = '', maker = '', length }: DriveOptions): number | null {
  if (length || !/chal/i.test(belt + maker)) return null;
  const asInside = decodeIfClear(belt.replace(/challenge/i, ''));
  return asInside?.marking.endsWith('Li') ? asInside.pitchLengthM : null;
}

/** The figures for a drive that was stored with none; null where the options describe no drive. */
export function releasedFigures(options: DriveOptions, context: DriveContext = {}): KeptFigures | null {
  const today = context.catalogue ?? BUILT_IN;
  const catalogue = releasedCatalogue(today);
  const lengthM = releasedLengthM(options);
  // The stronger lines had the plain belt's working limit.
  const belt = options.belt?.replace(/(?<=OMEGA) H[PL]\b|\bCX[AP]\b(?=.*\dM)/i, '');
  const asReleased = { ...options, belt, ...(lengthM && { length: `${lengthM}m` }) };
  const figures = gatherFigures(asReleased, { ...context, catalogue, kept: null }, releasedTarget);
  if (!figures) return null;
  const { ownBelt, ...rest } = figures;
  // A section that only the masses of format 1 set apart is not the user's own.
  const key = nameKey(ownBelt?.profile ?? '');
  const isOwn = ownBelt && (ownBelt.entry !== catalogue.get(key) || today.get(key) !== BUILT_IN.get(key));
  return { ...rest, ...(isOwn && { ownBelt }), ...(lengthM && { lengthM }), options: givenOptions(options) };
}
