import type { Tone } from '../../visit/decision/decide.js';
import { TONE_SHAPES } from '../../visit/decision/decide.js';
import type { Verdict } from '../../visit/measurement.js';
import { VERDICT_WORDS } from '../../visit/readings/verdict.js';

const DOWN = ['#####', '.###.', '..#..'];

export const TONE_STYLE: Record<Tone, { colour: string; picture: string[] }> = {
  low: { colour: 'yellow', picture: ['..#..', '.###.', '#####'] },
  ok: { colour: 'green', picture: ['....#', '.#.#.', '..#..'] },
  high: { colour: 'red', picture: DOWN },
  mild: { colour: 'cyan', picture: DOWN },
  none: { colour: 'cyan', picture: [] },
  doubt: { colour: 'magenta', picture: [] },
  stop: { colour: 'red', picture: ['#...#', '..#..', '#...#'] },
};

export function verdictLabel(verdict: Verdict): string {
  return `${TONE_SHAPES[verdict]} ${VERDICT_WORDS[verdict]}`;
}
