import { METRES_PER_INCH, NEWTONS_PER_LBF } from '../../units/format.js';
import { parseQuantity } from '../../units/quantity.js';
import type { Condition } from '../duty/duty.js';
import continental from './continental.json' with { type: 'json' };
import tables from './tables.json' with { type: 'json' };

interface Table<Row> {
  source: string;
  unit: string;
  /** A key lists the sections that share its row. */
  bySection: Record<string, Row>;
}

interface IndexedTable<Row> {
  unitN: number;
  rows: Map<string, Row>;
}

/** A class of small pulley diameters, with one force or a range for each condition. */
interface PulleyClass {
  fromMm?: number;
  toMm?: number;
  used: number[];
  new: number[];
}

/** A class of small sheaves, or one width, with a force for each class of speed. */
interface SpeedRow {
  fromIn?: number;
  toRpm?: number[];
  used: number[];
  new?: number[];
}

export type SheaveTable = keyof typeof continental.bySheave;
type WidthTable = keyof typeof tables.byWidthMm;
export type PulleyTable = keyof typeof tables.bySmallPulley;

/** Markings round a width to hundredths of an inch: 037 is the table's 3/8 in. */
const SAME_WIDTH_MM = 0.2;

/** Continental does not say which diameter it means, so a sheave whose outside nearly reaches the first class counts. */
const UNDER_FIRST_CLASS = { classical: 0.88, other: 0.95 };

function indexed<Name extends string, Row>(group: Record<Name, Table<Row>>): Record<Name, IndexedTable<Row>> {
  const entries = Object.entries<Table<Row>>(group).map(([name, { unit, bySection }]) => {
    const rows = Object.entries(bySection).flatMap(([key, row]) => key.split(' ').map((one) => [one, row] as const));
    return [name, { unitN: parseQuantity(`1 ${unit}`, 'force', name), rows: new Map(rows) }];
  });
  return Object.fromEntries(entries);
}

const BY_WIDTH = indexed<WidthTable, Record<string, number>>(tables.byWidthMm);
const BY_PULLEY = indexed<PulleyTable, PulleyClass[]>(tables.bySmallPulley);
const BY_SHEAVE = indexed<SheaveTable, SpeedRow[]>(continental.bySheave);
const BY_SPEED = indexed<'timing', { isTension?: boolean; byWidthMm: Record<string, SpeedRow> }>({
  timing: continental.timing,
});
const ALL_TABLES = { ...BY_WIDTH, ...BY_PULLEY, ...BY_SHEAVE, ...BY_SPEED };

function sortedPoints(row: Record<string, number>): [x: number, y: number][] {
  return Object.entries(row)
    .map(([x, y]): [number, number] => [Number(x), y])
    .sort(([a], [b]) => a - b);
}

export function hasSection(name: keyof typeof ALL_TABLES, section: string): boolean {
  return ALL_TABLES[name].rows.has(section);
}

/** A force in newtons, interpolated between the table's widths. Null beyond them. */
export function forceByWidth(name: WidthTable, section: string, widthM: number | null): number | null {
  const { unitN, rows } = BY_WIDTH[name];
  const points = sortedPoints(rows.get(section) ?? {});
  const widthMm = (widthM ?? 0) * 1000;
  const index = points.findIndex(([mm]) => mm >= widthMm - SAME_WIDTH_MM);
  const [below, above] = [points[index - 1], points[index]];
  if (!above) return null;
  if (above[0] - widthMm <= SAME_WIDTH_MM) return above[1] * unitN;
  return below ? (below[1] + ((above[1] - below[1]) * (widthMm - below[0])) / (above[0] - below[0])) * unitN : null;
}

/**
 * In newtons, the force or range of the pulley's class, or of every class where the pulley is unknown.
 * A pulley between two classes takes the lower; one beyond them gets none.
 */
export function forcesByPulley(
  name: PulleyTable,
  section: string,
  diameterM: number | null,
  condition: Condition,
): number[][] {
  const { unitN, rows } = BY_PULLEY[name];
  let classes = rows.get(section) ?? [];
  if (diameterM) {
    const diameterMm = Math.round(diameterM * 1000);
    const index = classes.findIndex(({ toMm = Infinity }) => diameterMm <= toMm);
    const found = classes[diameterMm < (classes[index]?.fromMm ?? 0) ? index - 1 : index];
    classes = found ? [found] : [];
  }
  return classes.map((found) => found[condition].map((force) => force * unitN));
}

/** The row's figure at this speed, or all of them where it is unknown. The first and last classes are open-ended. */
function atSpeed(row: SpeedRow, toRpm: number[], rpm: number | null, condition: Condition): number[] {
  const forces = row[condition] ?? row.used;
  const index = toRpm.filter((top) => (rpm ?? 0) > top).length;
  return rpm ? forces.slice(index, index + 1) : forces;
}

/** In newtons, every force that Continental's table allows for what is known. A larger sheave takes the last class. */
export function forcesBySheave(
  name: SheaveTable,
  section: string,
  diameterM: number | null,
  rpm: number | null,
  condition: Condition,
): number[] {
  const { unitN, rows } = BY_SHEAVE[name];
  let classes = rows.get(section) ?? [];
  if (diameterM) {
    // The classes of narrow belts are outside diameters, up to 0.1 in over the pitch diameter.
    const inches = diameterM / METRES_PER_INCH + (/V|P[ZB]/.test(section) ? 0.1 : 0) + 0.01;
    const reach = UNDER_FIRST_CLASS[/^[A-D]X?$/.test(section) ? 'classical' : 'other'];
    const found = classes.findLast(({ fromIn = 0 }, index) => inches >= fromIn * (index ? 1 : reach));
    classes = found ? [found] : [];
  }
  return classes.flatMap((row) => atSpeed(row, row.toRpm ?? [], rpm, condition)).map((force) => force * unitN);
}

/** Continental's figure for a timing belt of a stock width. With no speed it is that of a motor's, the fastest class. */
export function continentalTimingRow(
  section: string,
  widthM: number | null,
  rpm: number | null,
  condition: Condition,
): { forceN: number; isTension: boolean } | null {
  const { isTension = false, byWidthMm = {} } = BY_SPEED.timing.rows.get(section) ?? {};
  const row = Object.entries(byWidthMm).find(
    ([mm]) => Math.abs(Number(mm) - (widthM ?? 0) * 1000) <= SAME_WIDTH_MM,
  )?.[1];
  const lbf = row && atSpeed(row, continental.timing.toRpm, rpm, condition).at(-1);
  return lbf ? { forceN: lbf * NEWTONS_PER_LBF, isTension } : null;
}

/** Optibelt's c1 for (D − d)/C, read to the nearest 0.05. Null beyond the table. */
export function arcOfContactFactor(ratio: number): number | null {
  const rounded = Math.round(ratio * 20) / 20;
  return sortedPoints(tables.arcOfContactFactor.byRatioUpTo).find(([upTo]) => rounded <= upTo)?.[1] ?? null;
}

/** Gates' K for (D − d)/C, interpolated and rounded as its table is. Null beyond the table. */
export function gatesArcFactor(ratio: number): number | null {
  const steps = tables.gatesVBelt.arcFactorByTenths;
  const [low, high] = [steps[Math.floor(ratio * 10)], steps[Math.ceil(ratio * 10 - 1e-9)]];
  return low && high ? Math.round(100 * (low + (high - low) * ((ratio * 10) % 1))) / 100 : null;
}

/** Gates' speed constant M and stretch constant Y, in its own units. */
export function gatesConstants(section: string): { m: number; y: number } | null {
  return Object.entries(tables.gatesVBelt.constants).find(([name]) => name === section)?.[1] ?? null;
}

/** Gates' tensions in newtons for an automotive K belt. They are close to proportional to the ribs, so the nearest row is scaled. */
export function automotiveTensions(ribs: number): number[] {
  const rows = Object.entries(tables.gatesAutomotive.lbfByRibs);
  const [rowRibs, row] = rows.reduce((best, next) =>
    Math.abs(+next[0] - ribs) < Math.abs(+best[0] - ribs) ? next : best,
  );
  return [row.new, ...row.inService].map((lbf) => (lbf * NEWTONS_PER_LBF * ribs) / Number(rowRibs));
}

/** The most that a timing belt should carry: Cross & Morse's figure for its width, else SDP/SI's per inch. */
export function workingLimit(section: string, widthM: number | null): { forceN: number; source: string } | null {
  const forceN = forceByWidth('crossMorseWorkingLoad', section, widthM);
  if (forceN) return { forceN, source: tables.byWidthMm.crossMorseWorkingLoad.source };
  const { source, newtonsPerInch } = tables.allowableTension;
  const perInch = Object.entries(newtonsPerInch).find(([name]) => name === section)?.[1];
  return perInch && widthM ? { forceN: (perInch * widthM) / METRES_PER_INCH, source } : null;
}
