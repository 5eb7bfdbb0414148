import type { AnyTarget } from '../../drives/targets/target.js';
import type { Verdict } from '../measurement.js';

export const VERDICT_WORDS: Record<Verdict, string> = {
  low: 'too loose',
  ok: 'in range',
  high: 'too tight',
  none: 'no target',
};

// A reading typed exactly on the edge of the band must not fall out of it by rounding.
const ROUNDING = 1e-9;

export function verdictFor(frequencyHz: number, target: AnyTarget | null): Verdict {
  if (!target?.minHz) return 'none';
  if (frequencyHz < target.minHz * (1 - ROUNDING)) return 'low';
  return frequencyHz > target.maxHz * (1 + ROUNDING) ? 'high' : 'ok';
}

export function isOutOfRange(verdict: Verdict): boolean {
  return verdict === 'low' || verdict === 'high';
}

/** The shape points the way that the tension must go, so that colour is never the only sign. */
export const VERDICT_SHAPES: Record<Verdict, string> = { low: '▲', ok: '✓', high: '▼', none: '○' };
