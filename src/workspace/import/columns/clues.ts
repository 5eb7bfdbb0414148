import { decodeIfClear } from '../../../belts/markings/marking.js';
import { parseSpec } from '../../../drives/spec.js';
import { InputError } from '../../../errors.js';
import { parseInterval } from '../../../register/interval.js';
import { type Dimension, dimensionOf, splitQuantity, splitRange } from '../../../units/quantity.js';
import { saysRetired, senseOf } from '../cell-words.js';
import { isDate } from '../cells.js';

/** What there is to go on when a heading could mean several things. */
export interface ColumnClues {
  /** The column's first filled cells. */
  cells: string[];
  unit: string | null;
  /** The words of its heading, and of those to its left and right, nearest first. */
  words: string;
  left: string[];
  right: string[];
  /** The list gives a deflection: in a column, a heading or a cell. */
  hasDeflection: boolean;
}

const MAINS = /^(50|60|50 ?[/-] ?60)( ?hz)?$/i;
const VOLTAGE = /^(1[12][05]|208|2[234]0|380|4[0468]0|415|500|575|600|690)( ?\/ ?\d+)?$|\d ?k?V(AC)?$/i;
const COUNT = /^\(?\d\d?\b/;
/** Letters and a length: B56, 3VX500, 8M-1040. */
const MARKING = /[a-z].{0,3}\d\d|\d\d.{0,3}[a-z].?\d|\d\d ?(x*[lh]|.?\dm)\b/i;

export function passes(check: () => unknown): boolean {
  try {
    check();
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function inUnitsOf({ cells, unit }: ColumnClues, ...dimensions: Dimension[]): boolean {
  return cells.some((cell) =>
    passes(() => {
      const [band = ''] = cell.split(/ at |@|±|\+\/?-/i);
      const { digits, unit: own } = splitQuantity(splitRange(band, 'cell')?.[1] ?? band, 'cell');
      dimensionOf(`1 ${(digits && (own || unit)) || '?'}`, dimensions, 'cell');
    }),
  );
}

/** An empty column of an option's own name is read, so that it can clear the option. */
function emptyOrSome({ cells }: ColumnClues, test: (cell: string) => boolean): boolean {
  return cells.length === 0 || cells.some(test);
}

function isService(key: string): (evidence: Pick<ColumnClues, 'cells'>) => boolean {
  return ({ cells }) => cells.every((cell) => parseSpec({ [key]: cell }).problems.length === 0);
}

function beltHertz({ cells, unit, words, left, right }: ColumnClues): boolean {
  if (!cells.some((cell) => /\d ?(hz|hertz)/i.test(cell) || (unit && /\d/.test(cell)))) return false;
  if (/belt|span|tension|natural|target|required|new|used/.test(words)) return true;
  const isElectrical = [left[0], right[0]].some((other) => other?.includes('electrical'));
  const isPair = /min|max/.test(words) && [left[0], right[0]].some((other) => /min|max/.test(other ?? ''));
  return !isElectrical && (isPair || !cells.every((cell) => MAINS.test(cell)));
}

const BELT = /\b(belts?|marking)\b/;

/** A Qty ahead of the belts counts the machines, unless it stands right before them and they have no other count. */
function countsMachines({ words, left, right }: ColumnClues): boolean {
  const at = right.findIndex((other) => BELT.test(other));
  if (at < 0 || left.some((other) => BELT.test(other)) || /\b(per|set)\b/.test(words)) return false;
  return (at > 0 && !/^(diameter|section)$/.test(right[0] ?? '')) || /^qty( per .*)?$/.test(right[at + 1] ?? '');
}

/** A bare Qty counts the nearest part that a heading names, looking left first, unless that has a count of its own. */
function beltCounts(evidence: ColumnClues): boolean {
  const { cells, left, right } = evidence;
  const isOtherPart = (words = ''): boolean => /component|bearings/.test(words);
  const parts = [...left, ...right].filter((words) => BELT.test(words) || isOtherPart(words));
  if (cells.length === 0 || countsMachines(evidence)) return false;
  return !isOtherPart(parts[0]) || parts.some((words) => isOtherPart(words) && /qty/.test(words));
}

function numbers({ cells }: ColumnClues): boolean {
  return cells.some((cell) => /^[\p{N}.]|^\d*[a-z]{2}\d/iu.test(cell));
}

function areCounts({ cells }: ColumnClues): boolean {
  return cells.length > 0 && cells.every((cell) => /^\d\d?$/.test(cell));
}

function isFlag(cell: string): boolean {
  return ['yes', 'no'].includes(senseOf(cell) ?? '');
}

/** Whether a column is what its heading may mean. */
export const CLUES = {
  numbers,
  names: (evidence) => evidence.cells.length > 0 && !areCounts(evidence),
  counts: ({ cells }) => cells.some((cell) => COUNT.test(cell)),
  beltCounts,
  countsAfterBelt: (evidence) => areCounts(evidence) && beltCounts(evidence),
  countsAfterFanBelt: (evidence) => areCounts(evidence) && /fan belt/.test(evidence.left[0] ?? ''),
  markings: ({ cells }: Pick<ColumnClues, 'cells'>) => cells.some((cell) => MARKING.test(cell)),
  knownBelts: ({ cells }: Pick<ColumnClues, 'cells'>) =>
    cells.length > 0 && cells.every((cell) => cell.length < 40 && decodeIfClear(cell)),
  pairs: ({ cells }) =>
    cells.some((cell) => /\d[a-z" ]*(?:[;x×:&]|\/(?!(?:2|4|8|16)\b)|, |,\d{3}|[a-z"],) ?\d/i.test(cell)),
  positions: (evidence) => evidence.unit !== null || emptyOrSome(evidence, (cell) => /\d ?(mm|cm|m|in|")/i.test(cell)),
  masses: (evidence) => inUnitsOf(evidence, 'mass'),
  massesPerLength: (evidence) => inUnitsOf(evidence, 'massPerLength', 'massPerArea'),
  powers: (evidence) => inUnitsOf(evidence, 'power'),
  forces: (evidence) => inUnitsOf(evidence, 'force'),
  // Away from a meter's M, a W is the machine's width.
  meterLengths: (evidence) =>
    inUnitsOf(evidence, 'length') && [...evidence.left, ...evidence.right].some((words) => /^(m|mass)\b/.test(words)),
  levels: (evidence) => inUnitsOf(evidence, 'force', 'frequency'),
  // In French and Spanish a tension is also a voltage.
  tensions: (evidence) =>
    /min|max/.test(evidence.words) ||
    (numbers(evidence) &&
      (!!evidence.unit || evidence.words !== 'tension' || !evidence.cells.every((cell) => VOLTAGE.test(cell)))),
  gaugeForces: (evidence) => evidence.hasDeflection && inUnitsOf(evidence, 'force'),
  deflections: (evidence) =>
    evidence.hasDeflection &&
    numbers(evidence) &&
    !inUnitsOf(evidence, 'force') &&
    [...evidence.left, ...evidence.right].some((words) =>
      /force|deflection|target|tension|new|used|runin|min/.test(words),
    ),
  testsByDeflection: ({ cells }) => cells.some((target) => parseSpec({ target }).target?.gauge?.under),
  runIns: (evidence) => evidence.cells.length === 0 || inUnitsOf(evidence, 'time'),
  flags: ({ cells }) => cells.length > 0 && cells.every(isFlag),
  flagsOrDates: ({ cells }) => cells.every((cell) => isFlag(cell) || isDate(cell)),
  statuses: ({ cells }) => cells.some((cell) => saysRetired(cell) || senseOf(cell) === 'active'),
  beltHertz,
  besideTarget: (evidence) =>
    [...evidence.left.slice(0, 2), evidence.right[0] ?? ''].some((words) =>
      /target|tension|deflection|min|max/.test(words),
    ) && inUnitsOf(evidence, 'force'),
  tolerances: ({ cells, unit }) => cells.some((cell) => /\d/.test(cell) && (unit || /%|[a-z]$/i.test(cell))),
  times: ({ cells }) => cells.length > 0,
  namedTimes: ({ cells, unit }) =>
    cells.some((cell) => (unit || /[a-z]/i.test(cell)) && passes(() => parseInterval(cell))),
  conditions: (evidence) =>
    emptyOrSome(evidence, (cell) => /^used$/i.test(cell)) || evidence.cells.every((cell) => /^new$/i.test(cell)),
  start: isService('start'),
  hours: isService('hours'),
  machine: isService('machine'),
} satisfies Record<string, (evidence: ColumnClues) => boolean>;

export type Clue = keyof typeof CLUES;
