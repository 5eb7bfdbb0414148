import type { Warning } from '../../../errors.js';
import { columnLetters } from '../../../sheets/grid.js';
import { saysRetired } from '../cell-words.js';
import { type ColumnChoice, nameOf } from './choices.js';
import { CLUES } from './clues.js';
import type { Column } from './column.js';
import { ELSEWHERE, MATTERS } from './headings.js';
import { headingWords, type Meaning, readingsOf } from './match-heading.js';

const SECOND_DRIVE = 'it names other belts, so a row may hold two drives';

function holdsBelts({ heading, sample }: Column): boolean {
  const words = headingWords(heading);
  return /\bbelts?\b/.test(words) && !ELSEWHERE.test(words) && CLUES.knownBelts({ cells: sample.slice(0, 3) });
}

/** Why a column that was left out deserves a look; null when it does not. */
function doubtAbout(column: Column, meanings: Meaning[], columns: Column[]): string | null {
  const { heading, sample, index } = column;
  const words = headingWords(heading);
  const taken = (key: string): Column | undefined => columns.find((other) => other.key === key);
  if (!taken('status') && sample.some(saysRetired)) return 'it says that some drives are retired, which is a status';
  if (sample.length === 0 || ELSEWHERE.test(words)) return null;
  const isOtherBelts = (other: Column): boolean => holdsBelts(other) && other.sample.join() !== sample.join();
  if (meanings.length === 0 && holdsBelts(column) && columns.some(isOtherBelts)) return SECOND_DRIVE;
  // A count of machines matters only where there is more than one.
  if (/\bqty\b/.test(words) && !/belt/.test(words) && taken('belts') && sample.every((cell) => cell === '1'))
    return null;
  const rival = meanings.flatMap(({ key }) => taken(key) ?? [])[0];
  // Beside the markings, Belt type says nothing new.
  if (rival && (!MATTERS.test(words) || (rival.key === 'belt' && rival.sample.length > 0))) return null;
  if (rival) return `"${rival.heading}" gives the ${nameOf(rival.key ?? '')}`;
  const hasUnit = readingsOf(heading).some(({ unit }) =>
    /^(N|lbf|Hz|kW|hp|mm|in\.?|rpm|g\/m|kg\/m)$/i.test(unit ?? ''),
  );
  if (MATTERS.test(words) || hasUnit || words.includes('condition')) return 'it may bear on the target or the interval';
  const isPartlyDuty = (['machine', 'start', 'hours'] as const).some(
    (key) => words === key && sample.some((cell) => CLUES[key]({ cells: [cell] })),
  );
  if (isPartlyDuty) return `only some of its cells are values of --${words}`;
  if (!taken('belt') && CLUES.knownBelts({ cells: sample })) return 'its cells look like belt markings';
  const isBesideBelt = Math.abs((taken('belt')?.index ?? Infinity) - index) === 1;
  if (!taken('belts') && isBesideBelt && sample.every((cell) => /^[1-9]$/.test(cell))) return 'it may count the belts';
  return !heading && sample.some((cell) => /^\d/.test(cell)) ? 'it holds numbers under no heading' : null;
}

function callOut({ heading, index }: Column, doubt: string): Warning {
  const name = heading.slice(0, 64) || columnLetters(index);
  const remedy =
    doubt === SECOND_DRIVE
      ? 'If so, give each drive a row and a tag of its own. If not, name the fitted belt\'s column with --column "HEADING=belt".'
      : `To read it, add --column "${name}=OPTION"; to leave it out quietly, --column "${name}=none".`;
  return { code: 'ignored-columns', message: `The column "${name}" was left out, but ${doubt}. ${remedy}` };
}

/** What may have been misread or missed. `likely` holds what each column could have given. */
export function doubtsAbout(columns: Column[], likely: Meaning[][], chosen: (ColumnChoice | undefined)[]): Warning[] {
  const unchosen = columns.filter(({ index }) => !chosen[index]);
  const warnings = unchosen.flatMap((column) => {
    const doubt = !column.key && !column.continues && doubtAbout(column, likely[column.index] ?? [], columns);
    return doubt ? [callOut(column, doubt)] : [];
  });
  const small = unchosen.find(({ key, heading }) => key === 'driver' && headingWords(heading).includes('small'));
  if (small && columns.some(({ key }) => key === 'power' || key === 'torque')) {
    const message = `"${small.heading}" was read as the driver. Where the motor has the large pulley, the load is wrong.`;
    warnings.push({ code: 'driver-assumed', message });
  }
  return warnings;
}
