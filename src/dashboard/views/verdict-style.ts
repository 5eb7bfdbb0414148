import type { Verdict } from '../../visit/measurement.js';
import { VERDICT_SHAPES, VERDICT_WORDS } from '../../visit/verdict/verdict.js';

export const VERDICT_STYLE: Record<Verdict, { shape: string; colour: string; picture: string[] }> = {
  low: { shape: VERDICT_SHAPES.low, colour: 'yellow', picture: ['..#..', '.###.', '#####'] },
  ok: { shape: VERDICT_SHAPES.ok, colour: 'green', picture: ['....#', '.#.#.', '..#..'] },
  high: { shape: VERDICT_SHAPES.high, colour: 'red', picture: ['#####', '.###.', '..#..'] },
  none: { shape: VERDICT_SHAPES.none, colour: 'cyan', picture: [] },
};

export function verdictLabel(verdict: Verdict): string {
  return `${VERDICT_STYLE[verdict].shape} ${VERDICT_WORDS[verdict]}`;
}
