import { InputError } from '../../errors.js';
import { parseQuantity } from '../../units/quantity.js';
import { say, The } from '../../words.js';
import type { PlacedPulley } from './belt-path.js';
import type { PulleySize } from './pulley.js';
import { isLoaded, type Pulley, parsePulleySize } from './pulley.js';

export const LAYOUT_COLUMNS = ['name', 'x', 'y', 'size', 'role'] as const;

const MOST_PULLEYS = 50;
const COORDINATE_M = { min: -100, max: 100 };
const ROLES: [spellings: RegExp, role: Pulley['role']][] = [
  [/^(driver|drive|motor)$/, 'driver'],
  [/^(driven)?$/, 'driven'],
  [/^(inside)?idler$|^inside$/, 'idler'],
  [/^(back|backside|outside)(idler)?$/, 'back idler'],
];

/** A layout as one line, which a register can keep in one cell. Each row follows `LAYOUT_COLUMNS`. */
export function layoutText(rows: string[][]): string {
  return rows.map((cells) => cells.map((cell) => cell.replace(/[|;\s]+/g, ' ').trim()).join(' | ')).join('; ');
}

export type LayoutRow = Omit<PlacedPulley, 'diameterM'> & { size: PulleySize };

function parsePulley(row: string, index: number): LayoutRow {
  const [typedName, x, y, size, typedRole = ''] = row.split('|').map((cell) => cell.trim());
  const name = typedName?.slice(0, 40) || `pulley ${index + 1}`;
  if (!x || !y || !size) {
    throw new InputError(
      say`${The.layout}: "${name}" needs an x, a y and a size, like "motor | 0mm | 0mm | 24T | driver".`,
    );
  }
  const role = ROLES.find(([spellings]) => spellings.test(typedRole.toLowerCase().replace(/[\s_-]/g, '')))?.[1];
  if (!role) throw new InputError(say`${The.layout}, ${name}: the role must be driver, driven, idler or back idler.`);
  const coordinate = (text: string, axis: string): number =>
    Number(text) === 0 ? 0 : parseQuantity(text, 'length', say`${The.layout}, ${axis} of ${name}`, COORDINATE_M);
  const parsed = parsePulleySize(size, say`${The.layout}, size of ${name}`);
  return { name, role, size: parsed, xM: coordinate(x, 'x'), yM: coordinate(y, 'y') };
}

/** The pulleys in the order that the belt meets them. With no driver named, it is the first that is no idler. */
export function parseLayout(text: string): LayoutRow[] {
  const rows = text.split(/[;\n]/, MOST_PULLEYS * 2).filter((row) => row.trim());
  if (rows.length > MOST_PULLEYS)
    throw new InputError(say`${The.layout} has more than the limit of ${MOST_PULLEYS} pulleys.`);
  const pulleys = rows.map((row, index) => parsePulley(row, index));
  if (pulleys.length < 2) throw new InputError(say`${The.layout} needs two pulleys or more. List them in belt order.`);
  const [driver = pulleys.find(isLoaded), second] = pulleys.filter(({ role }) => role === 'driver');
  if (!driver || second) throw new InputError(say`${The.layout} needs exactly one pulley whose role is driver.`);
  return pulleys.map((pulley) => (pulley === driver ? { ...pulley, role: 'driver' } : pulley));
}
