import { decodeIfClear } from '../../belts/markings/marking.js';
import { InputError } from '../../errors.js';
import { UNSAVED_FORMULA } from '../../sheets/grid.js';
import { PIECES, senseOf } from './cell-words.js';

// One cell's text, from the way that lists write it to the way that the drive options do.

const ERROR = /^#(REF!|N\/A|VALUE!|DIV\/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|##+$)/;
const MONTH = '(?:Jan|Feb|Mar|Mär|Mrz|Apr|Ma[iy]|Ju[nl]|Aug|Sep|O[ck]t|Nov|De[cz])';
/** As Excel writes them. SEP-01, in capitals, is a separator's tag. */
const DATE = new RegExp(
  String.raw`^(?:\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}|\d\d?[-. ]+${MONTH}(?:[- ]\d+)?|${MONTH}[- ]\d\d)(?: [\d:]+)?$`,
);
const DECIMAL_COMMA = /(?<![\d,.])(?:[\d.]*\d,(?:\d\d?|\d{4,})|0,\d{3}|\d{1,3}\.\d{3},\d+)(?![\d,])/;
const POINT_GROUPS = /(?<![\d,]|(?<!\.)\.)[1-9]\d{0,2}(?:\.\d{3})+(?![\d,]|\.\d|e[+-]?\d)/gi;

export function isPlaceholder(cell: string): boolean {
  return /^(\p{Pd}+|\?+)$/u.test(cell) || senseOf(cell) === 'nothing';
}

export function isDate(cell: string): boolean {
  return DATE.test(cell);
}

/** Refuses a cell that the spreadsheet has spoilt. In `isText`, such as a location, only a formula can be. */
export function checkCell(cell: string, heading: string, isText: boolean): void {
  if (cell === UNSAVED_FORMULA) {
    throw new InputError(
      `"${heading}" is a formula with no saved value. Open the workbook in a spreadsheet and save it.`,
    );
  }
  if (!isText && ERROR.test(cell)) throw new InputError(`"${heading}" holds the error ${cell}. Mend its formula.`);
}

export function hasDecimalComma(cell: string): boolean {
  return DECIMAL_COMMA.test(cell);
}

/** A point that cannot be grouping thousands, as in 7.5. */
export function hasDecimalPoint(cell: string): boolean {
  return /\d\.\d/.test(ungrouped(cell).replace(/\.\d{3},/g, ''));
}

/** 1.200 as 1200. */
export function ungrouped(cell: string): string {
  return cell.replace(POINT_GROUPS, (number) => number.replaceAll('.', ''));
}

/** A cell with its column's unit, unless it has its own. */
export function withUnit(cell: string, key: string, unit: string | null): string {
  if (!unit) return cell;
  const [, force, deflection] = /^(.+?)((?: at | ?@).+)$/i.exec(cell) ?? [];
  if (force) return withUnit(force, key, unit) + deflection;
  const suffix = /^teeth$/i.test(unit) ? 'T' : unit;
  if ((key === 'pulleys' || key === 'bearings') && /^[-\d.,;/x×: ]+$/i.test(cell)) {
    // Where anything else parts the items, a comma is a decimal comma.
    const items = cell.split(/[;x×:]|, /i.test(cell) ? /[;x×:]|, /i : /^\S+ ?\/ ?\S+$/.test(cell) ? '/' : ',');
    return items.map((item) => item.trim() + suffix).join(', ');
  }
  const tolerance = /^([\d.,]+) *((?:±|\+\/?-).*%)$/.exec(cell);
  if (tolerance) return `${tolerance[1]}${suffix}${tolerance[2]}`;
  return /^(?:[^\p{L}"″]|to|(?<=\d)[eE])*\p{N}$/u.test(cell) ? `${cell} ${suffix}` : cell;
}

const COUNTED_BELTS = [
  `\\((?<count>\\d\\d?)x?\\)[ -]*(?<belt>.+)`,
  `(?:qty:? ?|set of )?(?<count>\\d\\d?) ?(?:[x×*@]|${PIECES} ) ?(?<belt>.+)`,
  `(?<belt>.+?),? ?\\((?:x|qty:? ?|set of )?(?<count>\\d\\d?)(?:x| ?${PIECES})?\\)`,
  `(?<belt>.+?),? ?(?:[x×*]|qty:?|set of) ?(?<count>\\d\\d?)`,
].map((pattern) => new RegExp(`^${pattern}$`, 'i'));

/** "(2) 5V1000" or "B56 x 2" as a marking and a count. Null for a plain marking, such as 13 x 1050 or 3/5VX800. */
export function countedBelt(cell: string): { belt: string; count: string } | null {
  for (const pattern of cell.length < 80 ? COUNTED_BELTS : []) {
    const { belt, count } = pattern.exec(cell)?.groups ?? {};
    if (!belt || !count) continue;
    const [whole, single] = [decodeIfClear(cell), decodeIfClear(belt)];
    const isOneMarking = whole && whole.variant !== 'banded';
    if (cell.startsWith('(') || (single?.pitchLengthM && !isOneMarking)) return { belt, count };
  }
  return null;
}

/** "2 ea", "(2)" or "set of 2" as 2. */
export function plainCount(cell: string): string {
  return new RegExp(`^(?:set of |x ?|\\()?(\\d+) ?(?:x|\\)|${PIECES})?$`, 'i').exec(cell)?.[1] ?? cell;
}
