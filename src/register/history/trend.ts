import { dayOf } from '../../log/wording.js';
import { DAY_MS } from '../../units/format.js';
import { bandShares, headlineAsFound, sharesAsLeft } from '../../visit/decision/belt-set.js';
import type { BeltReadings, Measurement, Reading } from '../../visit/measurement.js';
import { asFound, isMeasured } from '../../visit/measurement.js';
import { tightnessOf } from '../../visit/readings/verdict.js';

/** How many of a drive's latest records make its trend, and the table of its past. */
export const HISTORY_LENGTH = 20;

/** What two readings of an unchanged belt may differ by. */
const SCATTER = 0.02;
/** A belt keeps needing to be tightened if it was found too loose at this many of its latest checks. */
const FOUND_LOOSE = { times: 2, of: 3 };

export interface TensionLoss {
  /** How many checks found it slacker than the one before had left it. */
  checks: number;
  /** All those drops compounded, as a fraction. */
  loss: number;
  /** The mean drop from one visit to the next, as a fraction. */
  lossPerVisit: number;
}

/** From one check to the next. */
interface Drop {
  /** The tension as found, over what the check before had left. */
  share: number;
  days: number;
  wasLoose: boolean;
}

/** In proportion to the tension, which may itself be unknown. */
function meanTension({ belts }: Measurement, readingOf: (belt: BeltReadings) => Reading): number {
  const tensions = belts.map(readingOf).map(tightnessOf);
  return tensions.reduce((sum, tension) => sum + tension, 0) / belts.length;
}

/** A new belt is meant to slacken as it runs in, and a corrected mass or span changes the figure and not the belt. */
function isComparable({ drive: before }: Measurement, { drive: after }: Measurement): boolean {
  const [from = 1, to = 1] = [before, after].map(
    ({ massKgPerM, spanM }) => (massKgPerM?.value ?? 1) * (spanM?.value ?? 1) ** 2,
  );
  return before.condition === 'used' && after.condition === 'used' && Math.abs(to / from - 1) < SCATTER / 2;
}

/** Newest first, back to a repair, or to when the belt last gained tension by itself. */
function* dropsIn(newestFirst: Measurement[]): Generator<Drop, undefined> {
  let later: Measurement | undefined;
  for (const earlier of newestFirst) {
    if (later && isMeasured(earlier)) {
      if (!isComparable(earlier, later)) break;
      const share = meanTension(later, asFound) / meanTension(earlier, (belt) => belt.asLeft);
      // A second record on the same day is the same visit: retensioning is often logged so, and must not end the run.
      if (dayOf(earlier.takenAt) !== dayOf(later.takenAt) || share < 1 - SCATTER) {
        if (share > 1 + SCATTER) break;
        const days = (Date.parse(later.takenAt) - Date.parse(earlier.takenAt)) / DAY_MS;
        yield { share, days, wasLoose: headlineAsFound(later).verdict === 'low' };
      }
    }
    if (earlier.fixed?.length || earlier.newBelt) break;
    if (isMeasured(earlier)) later = earlier;
  }
}

const lossOver = (drops: Drop[]): number => 1 - drops.reduce((product, { share }) => product * share, 1);

/** One drop alone may be a one-off, such as a bolt that was left loose. */
const besidesWorst = (drops: Drop[]): Drop[] => drops.toSorted((a, b) => a.share - b.share).slice(1);

function wouldLeaveBand(last: Measurement, drops: Drop[], intervalDays: number): boolean {
  const { target } = last.drive;
  const days = drops.reduce((sum, drop) => sum + drop.days, 0);
  const times = days >= drops.length ? intervalDays / days : 1 / drops.length;
  return target !== null && Math.min(...sharesAsLeft(last)) * (1 - lossOver(drops)) ** times < bandShares(target)[0];
}

/**
 * Every belt slackens a little. One is losing tension if it has dropped at two checks or more, and either keeps needing
 * to be tightened or would leave its band before its next check. `last` is its last record, by today's target.
 */
export function tensionLoss(newestFirst: Measurement[], last: Measurement, intervalDays: number): TensionLoss | null {
  const drops: Drop[] = [];
  for (const drop of dropsIn(newestFirst)) {
    // A belt that has held since its last check is not losing tension.
    if (drops.push(drop) === 1 && drop.share >= 1) return null;
    if (drops.length === 2 && lossOver(drops) < SCATTER) return null;
    if (drops.length === HISTORY_LENGTH) break;
  }
  if (lossOver(besidesWorst(drops)) < SCATTER) return null;
  const latest = drops.slice(0, FOUND_LOOSE.of);
  const keepsNeeding = latest.filter(({ wasLoose }) => wasLoose).length >= FOUND_LOOSE.times;
  if (!keepsNeeding && !wouldLeaveBand(last, besidesWorst(latest), intervalDays)) return null;
  const [loss, checks] = [lossOver(drops), drops.filter(({ share }) => share < 1).length];
  return { checks, loss, lossPerVisit: 1 - (1 - loss) ** (1 / checks) };
}

export function describeLoss({ checks, lossPerVisit }: TensionLoss): string {
  return (
    `Keeps losing tension: found slacker at ${checks} checks, by ${Number((lossPerVisit * 100).toPrecision(2))} % between visits on average. ` +
    'Look for worn pulleys, a loose motor base or a failing belt.'
  );
}
