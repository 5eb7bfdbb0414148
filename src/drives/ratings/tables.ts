import { parseQuantity } from '../../units/quantity.js';
import ratings from './data/ratings.json' with { type: 'json' };

// The data files keep each row as text, much as it is printed. Only the rows that a drive needs are ever parsed.

export type Maker = keyof typeof ratings;
type Point = [x: number, y: number];

/** A row for each speed, and in it a cell for each column. A dash is a cell with no figure. */
export interface RatingGrid {
  unit: string;
  columns: string;
  byRpm: Record<string, string>;
}

export interface SectionTables {
  /** By the small pulley's teeth, or a V-belt's pitch diameter in millimetres. */
  rating: RatingGrid;
  /** By the highest speed ratio that a column covers. */
  ratioAddition?: RatingGrid;
  baseWidthMm?: number;
  widthFactors?: string;
  /** Ranges in millimetres, such as `510-710:0.80`. */
  lengthFactors?: string;
}

export const RATINGS: Record<Maker, Record<string, SectionTables>> = ratings;

/** Markings round a width to hundredths of an inch: 037 is the table's 3/8 in. */
export const SAME_WIDTH_MM = 0.2;

export function remembered<Key, Value>(work: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    const value = known.get(key) ?? work(key);
    known.set(key, value);
    return value;
  };
}

export const numbersIn = remembered((text: string): number[] => (text ? text.split(' ').map(Number) : []));

/** The pairs of `6:0.60 9:1.00`. */
export const pointsIn = remembered((text: string) =>
  text.split(' ').map((pair) => pair.split(':').map(Number) as Point),
);

export const rangesIn = remembered((text: string) =>
  text.split(' ').map((range) => {
    const [from, to, factor] = range.split(/[-:]/);
    return { from: Number(from), to: to ? Number(to) : Infinity, factor: Number(factor) };
  }),
);

/** On the line between two points, or at a point within `slack` of x. Null beyond the ends: nothing is extrapolated. */
export function interpolate(points: Point[], x: number, slack = 1e-6): number | null {
  const index = points.findIndex(([listed]) => listed >= x - slack);
  const [below, above] = [points[index - 1], points[index]];
  if (!above) return null;
  if (above[0] - x <= slack) return above[1];
  return below ? below[1] + ((above[1] - below[1]) * (x - below[0])) / (above[0] - below[0]) : null;
}

/** From a table whose rows each hold from their x upwards. */
export function stepFrom(text: string, x: number): number | null {
  return pointsIn(text).findLast(([from]) => x >= from - 1e-9)?.[1] ?? null;
}

/** From a table whose rows each hold up to their x. */
export function stepUpTo(text: string, x: number): number | null {
  return pointsIn(text).find(([upTo]) => x <= upTo + 1e-6)?.[1] ?? null;
}

/** Each column's power in watts at a speed; null above its last figure. */
const columnsOf = remembered(({ unit, columns, byRpm }: RatingGrid) => {
  const isTorque = unit !== 'kW';
  const size = parseQuantity(`1 ${unit}`, isTorque ? 'torque' : 'power', 'unit');
  const rows = Object.entries(byRpm).map(([rpm, cells]) => ({ rpm: Number(rpm), cells: numbersIn(cells) }));
  return numbersIn(columns).map((heading, index) => {
    const points = rows.flatMap(({ rpm, cells }): Point[] =>
      Number.isFinite(cells[index]) ? [[rpm, cells[index] ?? 0]] : [],
    );
    const slowest = points[0]?.[0] ?? 0;
    const powerAt = (rpm: number): number | null => {
      const cell = interpolate(points, Math.max(rpm, slowest));
      // Below the slowest row, that row's torque holds.
      return cell && cell * size * (isTorque ? (rpm * Math.PI) / 30 : Math.min(1, rpm / slowest));
    };
    return { heading, powerAt };
  });
});

/** Watts, interpolated in speed and then in the pulley's size. A size within half a unit of a column is that column. */
export function ratedPower(grid: RatingGrid, size: number, rpm: number): number | null {
  const columns = columnsOf(grid);
  const index = columns.findIndex(({ heading }) => heading >= size - 0.5);
  const points = columns.slice(Math.max(0, index - 1), index + 1).flatMap(({ heading, powerAt }): Point[] => {
    const watts = powerAt(rpm);
    return watts === null ? [] : [[heading, watts]];
  });
  return interpolate(points, size, 0.5);
}

/** Watts from the first column that covers the ratio, which the tables give to two decimals. */
export function ratioAddition(grid: RatingGrid, ratio: number, rpm: number): number | null {
  const column = columnsOf(grid).find(({ heading }) => Number(ratio.toFixed(2)) <= heading);
  return column?.powerAt(rpm) ?? null;
}
