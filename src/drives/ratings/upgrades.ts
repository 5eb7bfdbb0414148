import { formatLength } from '../../units/format.js';
import type { InputKey } from '../../words.js';

import type { LoadedDrive } from './loaded-drive.js';
import { bindingRatings, type Rated, rate } from './rate.js';
import { markingOf, stockOf } from './stock.js';
import { pointsIn, SAME_WIDTH_MM } from './tables.js';

/** A change that lets an overloaded drive carry its load. */
export interface Upgrade {
  kind: 'stronger' | 'more-belts' | 'wider';
  /** What to fit, in a sentence. */
  change: string;
  /** The drive options that describe the change. */
  options: Partial<Record<InputKey, string>>;
  capacityW: number;
  margin: number;
}

type Attempt = Pick<Upgrade, 'kind' | 'change' | 'options'> & { drive: LoadedDrive };

/** Each runs on the pulleys of those before it, by Cross & Morse's word. */
const LADDERS = [
  ['8M', '8S', '8G'],
  ['R8M', '8S', '8G'],
  ['14M', '14S', '14G'],
  ['R14M', '14S', '14G'],
  ['U8M', 'HPU8M'],
];

/** Beyond this a larger section is the remedy. */
const MOST_BELTS = 10;

function refitted(drive: LoadedDrive, profile: string, widthMm: number): { drive: LoadedDrive; marking: string } {
  const belt = { ...drive.belt, profile, widthM: widthMm / 1000 };
  const pitchMm = (belt.pitchM ?? 0) * 1000;
  const lengthMm = Number((Math.round(((drive.lengthM ?? 0) * 1000) / pitchMm) * pitchMm).toFixed(2));
  const marking = markingOf(belt, lengthMm, widthMm) + (belt.variant === 'double-sided' ? ' DD' : '');
  return { drive: { ...drive, belt }, marking };
}

function stronger(drive: LoadedDrive): Attempt[] {
  const { belt, lengthM } = drive;
  const ladder = LADDERS.find((sections) => sections.includes(belt.profile)) ?? [];
  const widthMm = Math.round((belt.widthM ?? 0) * 1000);
  return ladder.slice(ladder.indexOf(belt.profile) + 1).flatMap((profile): Attempt[] => {
    const stock = stockOf(profile);
    const hasLength = belt.openEnded || stock?.lengthsMm.includes(Math.round((lengthM ?? 0) * 1000));
    if (!hasLength || !stock?.widths.some((width) => width.widthMm === widthMm)) return [];
    const { marking, ...changed } = refitted(drive, profile, widthMm);
    const change = `Fit ${marking}, Cross & Morse's stronger belt for the same pulleys.`;
    return [{ kind: 'stronger', change, options: { belt: marking }, ...changed }];
  });
}

function wider(drive: LoadedDrive, { procedure }: Rated): Attempt[] {
  const { belt, units } = drive;
  const listed = procedure.widthFactors?.(belt.profile);
  const widthsMm = listed
    ? pointsIn(listed).map(([widthMm]) => widthMm)
    : (stockOf(belt.profile)?.widths.map(({ widthMm }) => widthMm) ?? []);
  return widthsMm
    .filter((widthMm) => widthMm > (belt.widthM ?? 0) * 1000 + SAME_WIDTH_MM)
    .map((widthMm) => {
      const { marking, ...changed } = refitted(drive, belt.profile, widthMm);
      const isTooWide =
        widthMm / 1000 > drive.smallM ? ' It is wider than the small pulley is across, so it may not track.' : '';
      const change = `Fit ${marking}, on pulleys for a belt ${formatLength(widthMm / 1000, units)} wide.${isTooWide}`;
      return { kind: 'wider', change, options: { belt: marking }, ...changed };
    });
}

/** A banded belt gets more ribs. */
function moreBelts(drive: LoadedDrive): Attempt[] {
  const margin = Math.min(...bindingRatings(drive).map((rating) => rating.margin));
  const { belt, beltCount } = drive;
  const fitted = belt.ribs ?? beltCount;
  const count = Math.ceil(fitted / (1 + margin) - 1e-9);
  if (count > Math.max(MOST_BELTS, fitted + 2)) return [];
  const kind = 'more-belts';
  if (!belt.ribs) {
    const change = `Fit ${count} belts as a matched set, on pulleys with ${count} grooves.`;
    return [{ kind, change, options: { belts: String(count) }, drive: { ...drive, beltCount: count } }];
  }
  const marking = belt.marking.replace(/^\d+/, String(count));
  const change = `Fit ${marking}, a band of ${count} ribs, on pulleys with ${count * beltCount} grooves.`;
  return [{ kind, change, options: { belt: marking }, drive: { ...drive, belt: { ...belt, ribs: count } } }];
}

function firstAdequate(attempts: Attempt[]): Upgrade[] {
  for (const { drive, ...upgrade } of attempts) {
    const rating = rate(drive);
    if (rating.verdict === 'adequate') return [{ ...upgrade, capacityW: rating.capacityW, margin: rating.margin }];
  }
  return [];
}

/** The least of each kind of change that is enough. One that keeps the pulleys comes first. */
export function upgradesFor(drive: LoadedDrive, rating: Rated): Upgrade[] {
  const kinds = drive.belt.family === 'timing' ? [stronger(drive), wider(drive, rating)] : [moreBelts(drive)];
  return kinds.flatMap(firstAdequate);
}
