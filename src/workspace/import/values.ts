import { decodeIfClear } from '../../belts/markings/marking.js';
import { splitPulleys } from '../../drives/geometry/part-numbers.js';
import { InputError, type Warning } from '../../errors.js';
import { columnLetters, type SheetCell, textOf } from '../../sheets/grid.js';
import { asQuantity } from '../../sheets/number-format.js';
import { METRES_PER_INCH } from '../../units/format.js';
import { readDigits } from '../../units/number.js';
import { parseQuantity, splitQuantity } from '../../units/quantity.js';
import { saysRetired, senseOf, UP_TO, withPlainUnits } from './cell-words.js';
import { checkCell, countedBelt, isDate, isPlaceholder, plainCount, ungrouped, withUnit } from './cells.js';
import { nameOf } from './columns/choices.js';
import { passes } from './columns/clues.js';
import type { Column } from './columns/column.js';
import { AT_DEFLECTION, dimensionsOf, headingWords, optionOf, takesUnit } from './columns/match-heading.js';
import type { DriveTable } from './drive-table.js';
import { takeMeterSettings } from './meter-settings.js';
import type { RowValues, Values } from './row-values.js';
import { basisOf, joinTargets } from './targets.js';

const FREE_TEXT = ['tag', 'location', 'route'];
const JOINTS: Values = { target: '..', targetNew: '..', force: '..', forceNew: '..', pulleys: ', ', location: ', ' };
/** A PM frequency of 3 or 52 may be in months, in weeks or a year's count. */
const SURELY_DAYS = /^(2[89]|[346-9]\d|\d{3,})$/;
/** No V-belt pulley is as small as 30 mm, and no motor's is as large as 45 in. */
const PULLEY = { mostInches: 30, leastMm: 45 };

function checkIsDays(text: string, heading: string): void {
  if (!/^\d+$/.test(text) || SURELY_DAYS.test(text) || !/frequency|cycle/.test(headingWords(heading))) return;
  throw new InputError(`"${heading}" is ${text} with no unit. Add one, like --column "${heading}=interval (months)".`);
}

function cellValue(cells: SheetCell[], index: number, column: Column, table: DriveTable, warnings: Warning[]): string {
  const { heading, key } = column as Column & { key: string };
  const cell = cells[index] ?? '';
  const isText = FREE_TEXT.includes(key);
  let text = typeof cell === 'string' || isText || key === 'belt' ? textOf(cell) : asQuantity(cell);
  checkCell(text, heading, isText && key !== 'tag');
  if (!table.isExport && key !== 'tag' && senseOf(text) === 'ditto') {
    throw new InputError(`"${heading}" is ${text}, but no row above it has a value to repeat. Write it out.`);
  }
  if (isText || text.length > 200) return text;
  if (isPlaceholder(text) && !(table.isExport && /^[a-z?]+$/i.test(text))) return '';
  if (!['belt', 'retired', 'status'].includes(key) && isDate(text)) {
    throw new InputError(`"${heading}" holds the date ${text}, as Excel makes of 1/2 or 10-12. Type it again as text.`);
  }
  if (takesUnit(key) && !table.isExport) text = withPlainUnits(text).replace(UP_TO, '-');
  if (typeof cell === 'string' && takesUnit(key) && table.decimalMark !== 'point' && ungrouped(text) !== text) {
    if (table.decimalMark === 'comma') text = ungrouped(text);
    else {
      const message = `The file has decimal points and decimal commas. The point in ${text} was read as a decimal point.`;
      warnings.push({ code: 'point-assumed', message });
    }
  }
  // No motor turns at 1.75 rpm.
  if (key === 'rpm') text = text.replace(/^([1-4])[,.](?=\d{3}\b)/, '$1');
  if (key === 'belts' && !table.isExport) return plainCount(text);
  const unit = (table.columns[index + 1]?.continues === 'unit' && textOf(cells[index + 1])) || column.unit;
  if (key === 'interval' && !unit) checkIsDays(text, heading);
  return withUnit(text, key, unit);
}

/** The cell, with any others that stand under the same merged heading. */
function columnValue(cells: SheetCell[], column: Column, table: DriveTable, warnings: Warning[]): string {
  const parts = [cellValue(cells, column.index, column, table, warnings)];
  for (let index = column.index + 1; table.columns[index]?.continues === 'value'; index++) {
    const more = cellValue(cells, index, column, table, warnings);
    const joint = JOINTS[column.key ?? ''];
    if (more && !(joint && parts[0])) {
      const letters = columnLetters(index);
      throw new InputError(
        `Column ${letters} has a value, but no heading of its own. Give it one, or add --column ${letters}=none.`,
      );
    }
    if (more) parts.push(more);
  }
  return parts.join(JOINTS[column.key ?? '']);
}

/** Whether two columns say the same, as 7.5 hp and 5.5 kW do. */
function agree(key: string, one: string, other: string): boolean {
  const [dimension] = dimensionsOf(key);
  if (one === other || !dimension) return one === other;
  let ratio = 0;
  passes(() => (ratio = parseQuantity(one, dimension, key) / parseQuantity(other, dimension, key)));
  return Math.abs(ratio - 1) < (key === 'power' ? 0.1 : 0.02);
}

function clash(one: Column, other: Column, key: string): InputError {
  const both = `"${one.heading}" and "${other.heading}" both give the ${nameOf(key)}, and they differ.`;
  const remedy =
    key === 'belt'
      ? 'If the row holds two drives, give each a row and a tag of its own. If not, correct one.'
      : `Correct one. If one column means something else, add --column ${columnLetters(one.index)}=none or --column ${columnLetters(other.index)}=none.`;
  return new InputError(`${both} ${remedy}`);
}

function gather(cells: SheetCell[], table: DriveTable): RowValues {
  const row: RowValues = { values: {}, warnings: [] };
  const sources: Partial<Record<string, Column>> = {};
  for (const column of table.columns) {
    const { key, heading } = column;
    if (!key) continue;
    const [value, earlier] = [columnValue(cells, column, table, row.warnings), row.values[key]];
    const deflection = value && AT_DEFLECTION.exec(heading)?.[1];
    if (deflection) row.values[key.includes('New') ? 'deflectionNew' : 'deflection'] ||= deflection;
    if (key === 'location' && table.columns.some((other) => other.key === key && other !== column)) {
      const part = /^\d+$/.test(value) ? `${heading} ${value}` : value;
      row.values.location = [earlier, part].filter((text) => text && !isPlaceholder(text)).join(', ');
    } else if (!earlier) [row.values[key], sources[key]] = [value, column];
    else if (value && optionOf(key).startsWith('target') && basisOf(value) !== basisOf(earlier)) {
      if (key === 'target') row.secondTarget = value;
    } else if (value && !agree(key, earlier, value)) {
      throw clash(sources[key] ?? column, column, key);
    }
  }
  return row;
}

function checkIsOneBelt(cell = ''): void {
  const parts = cell.length < 80 ? cell.split(/ ?(?:[/&+;,\n]| and ) ?/) : [];
  const belts = new Set(
    parts
      .map((part) => decodeIfClear(countedBelt(part)?.belt ?? part))
      .flatMap((belt) => (belt?.pitchLengthM ? belt.marking : [])),
  );
  if (belts.size < 2 || decodeIfClear(cell)) return;
  throw new InputError(
    `"${cell}" names ${belts.size} belts. If the row holds several drives, give each a row and a tag of its own.`,
  );
}

function takeCount({ values, warnings }: RowValues): void {
  checkIsOneBelt(values.belt);
  const counted = countedBelt(values.belt ?? '');
  if (!counted) {
    // Makers write a banded belt as 2/B56, and so do lists that mean two belts. With a quantity beside it, it is banded.
    const belt = !values.belts && /^\d\d? ?\//.test(values.belt ?? '') ? decodeIfClear(values.belt ?? '') : null;
    const message = `This is read as one banded belt of ${belt?.ribs} ribs. For separate belts put their number in brackets, like (2) B56.`;
    if (belt?.variant === 'banded' && !belt.note) warnings.push({ code: 'marking-assumed', message });
    return;
  }
  if (values.belts && Number(values.belts) !== Number(counted.count)) {
    throw new InputError(
      `"${values.belt}" is ${counted.count} belts, but the quantity is ${values.belts}. Correct one.`,
    );
  }
  Object.assign(values, { belt: counted.belt, belts: counted.count });
}

function bareNumber(text = ''): number | null {
  const { digits, unit } = splitQuantity(text, 'A size');
  return digits && !unit ? readDigits(digits, 'A size') : null;
}

/** Forms give sheaves and centres with no unit. Where only one unit can fit the belt, that is taken, and said. */
function assumeUnits({ values, warnings }: RowValues): void {
  const belt = values.driver || values.driven || values.centre ? decodeIfClear(values.belt ?? '') : null;
  if (!belt) return;
  const assume = (key: string, unit: string | null): void => {
    if (!unit || !bareNumber(values[key])) return;
    values[key] += ` ${unit}`;
    const what = key === 'centre' ? 'Centres' : 'Pulleys';
    const message = `${what} with no unit were read in ${unit === 'in' ? 'inches' : unit}, as only that fits the belt.`;
    if (!warnings.some((warning) => warning.message === message)) warnings.push({ code: 'unit-assumed', message });
  };
  const sizes = [values.driver, values.driven].flatMap((size) => bareNumber(size) ?? []);
  // A timing pulley's number may be its teeth, and a small one beside a metric belt may be centimetres.
  const isInchBelt = !/^(SP|XP)/.test(belt.profile) && !/ L[a-z]$/.test(belt.marking);
  const smallest = belt.family === 'v' ? Math.min(...sizes) : Number.NaN;
  const unit = smallest >= PULLEY.leastMm ? 'mm' : smallest <= PULLEY.mostInches && isInchBelt ? 'in' : null;
  for (const key of ['driver', 'driven']) assume(key, unit);
  const fits = (unitM: number): boolean => {
    const share = ((bareNumber(values.centre) ?? 0) * unitM) / (belt.pitchLengthM ?? Infinity);
    return share > 0.12 && share < 0.5;
  };
  assume('centre', fits(0.001) ? 'mm' : fits(METRES_PER_INCH) && isInchBelt ? 'in' : null);
}

/** A pulley that the sheet has no column for stays as `registered`. */
function joinPulleys(row: RowValues, registered = ''): void {
  const { values, warnings } = row;
  if (!values.driver && !values.driven) return;
  if (values.pulleys) throw new InputError('Give the pulleys in one column or in two, and not in both ways.');
  const several = [values.driver, values.driven].find((size) => size && splitPulleys(size).length > 1);
  if (several) throw new InputError(`"${several}" is more than one size. Give the diameter alone, with no bore.`);
  const [oldDriver, oldDriven] = splitPulleys(registered);
  const { driver = oldDriver, driven = oldDriven } = values;
  if (driver) values.pulleys = [driver, driven].filter(Boolean).join(', ');
  else {
    row.lonePulley = driven;
    warnings.push({ code: 'pulley-unused', message: "The driven pulley was left out, as the motor's is not given." });
  }
}

/** Leaves `status` as retired or active, from whichever column says so. */
function takeStatus({ values }: RowValues): void {
  const { retired, inService, status } = values;
  if ((retired ?? inService ?? status) === undefined) return;
  const answer = isDate(retired ?? '') ? 'yes' : senseOf(retired ?? '');
  if (retired && !['yes', 'no', 'retired', 'active'].includes(answer ?? '')) {
    throw new InputError(`Retired must be yes or no, not "${retired}".`);
  }
  const isRetired = answer === 'yes' || senseOf(inService ?? '') === 'no' || saysRetired(retired || status || '');
  values.status = isRetired ? 'retired' : 'active';
}

/** What a row says, in the form of the drive options. */
export function valuesOf(cells: SheetCell[], table: DriveTable, registeredPulleys?: string): RowValues {
  if (cells.slice(table.columns.length).some(Boolean)) {
    throw new InputError('It has more cells than the header. Put quotes round any value with a comma in it.');
  }
  const row = gather(cells, table);
  if (!table.isExport) takeCount(row);
  row.lacksCount = !table.isExport && row.values.belts === '';
  assumeUnits(row);
  joinPulleys(row, registeredPulleys);
  if (!table.isExport) takeMeterSettings(row, table.columns);
  joinTargets(row);
  takeStatus(row);
  return row;
}
