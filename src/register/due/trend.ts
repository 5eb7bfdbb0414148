import { dayOf } from '../../log/wording.js';
import { asFound, type BeltReadings, type Measurement, type Reading } from '../../visit/measurement.js';

/** How many of a drive's latest records make its history and trend. */
export const HISTORY_LENGTH = 20;

/** What two readings of an unchanged belt may differ by. */
const SCATTER = 0.02;
const LEAST_LOSS = 0.1;

export interface TensionLoss {
  /** How many checks found it slacker than the one before had left it. */
  checks: number;
  /** All those drops compounded, as a fraction. */
  loss: number;
  /** The mean drop from one visit to the next, as a fraction. */
  lossPerVisit: number;
}

/** In proportion to the tension, which may itself be unknown. */
function meanTension(measurement: Measurement, readingOf: (belt: BeltReadings) => Reading): number {
  return (
    measurement.belts.reduce(
      (sum, belt) => sum + (readingOf(belt).tensionN ?? (readingOf(belt).frequencyHz ?? 0) ** 2),
      0,
    ) / measurement.belts.length
  );
}

/** A new belt is meant to slacken as it runs in, and a corrected mass or span changes the figure and not the belt. */
function isComparable({ drive: before }: Measurement, { drive: after }: Measurement): boolean {
  const [from = 1, to = 1] = [before, after].map(
    ({ massKgPerM, spanM }) => (massKgPerM?.value ?? 1) * (spanM?.value ?? 1) ** 2,
  );
  const scale = to / from;
  return before.condition === 'used' && after.condition === 'used' && Math.abs(scale - 1) < SCATTER / 2;
}

/** For each check since the belt last gained tension by itself: as found, over what the check before had left. */
function* retainedShares(newestFirst: Iterable<Measurement>): Generator<number, undefined> {
  let later: Measurement | undefined;
  for (const earlier of newestFirst) {
    if (later) {
      if (!isComparable(earlier, later)) break;
      const share = meanTension(later, asFound) / meanTension(earlier, (belt) => belt.asLeft);
      // A second record on the same day is the same visit: retensioning is often logged so, and must not end the run.
      if (dayOf(earlier.takenAt) !== dayOf(later.takenAt) || share < 1 - SCATTER) {
        if (share > 1 + SCATTER) break;
        yield share;
      }
    }
    later = earlier;
  }
}

/** Whether a belt keeps losing tension, from its measurements, oldest first. Retensioning does not hide it. */
export function tensionLoss(history: Measurement[]): TensionLoss | null {
  return tensionLossBackFrom(history.toReversed());
}

/** The same from the newest back, reading no further where the belt has held. */
export function tensionLossBackFrom(newestFirst: Iterable<Measurement>): TensionLoss | null {
  const lossOver = (some: number[]): number => 1 - some.reduce((product, share) => product * share, 1);
  const shares: number[] = [];
  for (const share of retainedShares(newestFirst)) if (shares.push(share) === 2 && lossOver(shares) <= 0) return null;
  const [loss, besidesWorst] = [lossOver(shares), lossOver(shares.toSorted((a, b) => a - b).slice(1))];
  const [latest = 1, previous = 1] = shares;
  const hasSettled = lossOver([latest, previous]) < Math.min(SCATTER, loss / shares.length);
  if (loss < LEAST_LOSS || besidesWorst < SCATTER || hasSettled) return null;
  const checks = shares.filter((share) => share < 1).length;
  return { checks, loss, lossPerVisit: 1 - (1 - loss) ** (1 / checks) };
}

export function describeLoss({ checks, lossPerVisit }: TensionLoss): string {
  return (
    `Keeps losing tension: found slacker at ${checks} checks, by ${Number((lossPerVisit * 100).toPrecision(2))} % between visits on average. ` +
    'Look for worn pulleys, a loose motor base or a failing belt.'
  );
}
