import type { AnyTarget } from '../../drives/targets/target.js';
import type { HeardPluck } from '../listening/heard.js';
import { verdictFor } from '../verdict/verdict.js';
import { AGREEMENT_LIMIT, summarizePlucks } from './agreement.js';

/** The plucks of one belt that count, while a technician plucks, adjusts and plucks again. */
export interface BeltPlucks {
  /** The first that agreed. */
  found: HeardPluck[] | null;
  /** The newest since the last adjustment, no more than are wanted. */
  recent: HeardPluck[];
}

export const NO_PLUCKS: BeltPlucks = { found: null, recent: [] };

/** Whether the plucks make an accepted reading. */
export function areAgreed(plucks: HeardPluck[], wanted: number): boolean {
  return plucks.length >= wanted && summarizePlucks(plucks).agree;
}

/** Plucks that agree lie within half the limit of their middle, so a frequency further off means an adjustment. */
export function hasMoved(fromHz: number, toHz: number): boolean {
  return Math.abs(toHz / fromHz - 1) > AGREEMENT_LIMIT / 2;
}

/** Whether a pluck that differs from those before it shows an adjustment, and not scatter. */
function showsAdjustment(
  before: HeardPluck[],
  { frequencyHz }: HeardPluck,
  wanted: number,
  target: AnyTarget | null,
): boolean {
  if (!areAgreed(before, 1)) return false;
  const beforeHz = summarizePlucks(before).frequencyHz;
  if (before.length >= wanted) return hasMoved(beforeHz, frequencyHz);
  if (Math.abs(frequencyHz / beforeHz - 1) <= AGREEMENT_LIMIT) return false;
  // One pluck proves little, but whoever was shown "tighten" and now plucks higher has done so.
  return before.length > 1 || verdictFor(beforeHz, target) === (frequencyHz > beforeHz ? 'low' : 'high');
}

export function withPluck(
  { found, recent }: BeltPlucks,
  pluck: HeardPluck,
  wanted: number,
  target: AnyTarget | null,
): BeltPlucks {
  if (showsAdjustment(recent, pluck, wanted, target)) {
    return { found: found ?? (recent.length > 1 ? recent : null), recent: [pluck] };
  }
  const latest = [...recent, pluck].slice(-wanted);
  return { found: found ?? (areAgreed(latest, wanted) ? latest : null), recent: latest };
}
