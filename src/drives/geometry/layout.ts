import type { Belt } from '../../belts/belt.js';
import { InputError } from '../../errors.js';
import { parseQuantity } from '../../units/quantity.js';
import { listOf, say, The, type Words } from '../../words.js';
import { type BeltPath, type PlacedPulley, traceBelt } from './belt-path.js';
import type { PulleySize } from './pulley.js';
import { diameterOf, type Pulley, parsePulleySize } from './pulley.js';

export const LAYOUT_COLUMNS = ['name', 'x', 'y', 'size', 'role'] as const;

const MOST_PULLEYS = 50;
/** Each doubles the ways that the belt could run. */
const MOST_TENSIONERS = 4;
const COORDINATE_M = { min: -100, max: 100 };
const ROLES: [spellings: RegExp, role: LayoutRow['role']][] = [
  [/^(driver|drive|motor)$/, 'driver'],
  [/^(driven)?$/, 'driven'],
  [/^(inside)?idler$|^inside(tensioner)?$/, 'idler'],
  [/^(back|backside|outside)(idler|tensioner)?$/, 'back idler'],
  [/^(tensioner|tension(er|ing)?(pulley|roller|idler)|jockey(pulley|wheel)?|takeup)$/, 'tensioner'],
];

/** A layout as one line, which a register can keep in one cell. Each row follows `LAYOUT_COLUMNS`. */
export function layoutText(rows: string[][]): string {
  return rows.map((cells) => cells.map((cell) => cell.replace(/[|;\s]+/g, ' ').trim()).join(' | ')).join('; ');
}

/** A tensioner is an idler on either side of the belt. */
export type LayoutRow = Omit<PlacedPulley, 'diameterM' | 'role'> & {
  size: PulleySize;
  role: Pulley['role'] | 'tensioner';
};

function parsePulley(row: string, index: number): LayoutRow {
  const [typedName, x, y, size, typedRole = ''] = row.split('|').map((cell) => cell.trim());
  const name = typedName?.slice(0, 40) || `pulley ${index + 1}`;
  if (!x || !y || !size) {
    throw new InputError(
      say`${The.layout}: "${name}" needs an x, a y and a size, like "motor | 0mm | 0mm | 24T | driver".`,
    );
  }
  const role = ROLES.find(([spellings]) => spellings.test(typedRole.toLowerCase().replace(/[\s_-]/g, '')))?.[1];
  if (!role)
    throw new InputError(say`${The.layout}, ${name}: the role must be driver, driven, idler, back idler or tensioner.`);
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
  if (pulleys.filter(({ role }) => role === 'tensioner').length > MOST_TENSIONERS)
    throw new InputError(
      say`${The.layout} has over ${MOST_TENSIONERS} tensioners. Call each an idler or a back idler.`,
    );
  const [driver = pulleys.find(({ role }) => role === 'driven'), second] = pulleys.filter(
    ({ role }) => role === 'driver',
  );
  if (!driver || second) throw new InputError(say`${The.layout} needs exactly one pulley whose role is driver.`);
  return pulleys.map((pulley) => (pulley === driver ? { ...pulley, role: 'driver' } : pulley));
}

/**
 * The belt's path, with each tensioner on the side where it can bear on the belt. Where both can, the belt's length
 * decides, or else the shorter path is taken, and `note` says which. Words say why there is no path.
 */
export function traceLayout(
  layout: LayoutRow[],
  belt: Belt | null,
  lengthM: number | null,
): (BeltPath & { note?: string }) | Words {
  const ways = layout.reduce<PlacedPulley[][]>(
    (before, { size, role, ...row }) =>
      (role === 'tensioner' ? (['idler', 'back idler'] as const) : [role]).flatMap((side) =>
        before.map((way) => [...way, { ...row, role: side, diameterM: diameterOf(size, belt) }]),
      ),
    [[]],
  );
  const traced = ways.map(traceBelt);
  const miss = (path: BeltPath | Words): number =>
    'message' in path ? Number.MAX_VALUE : Math.abs(path.lengthM - (lengthM ?? 0));
  const best = traced.reduce((one, other) => (miss(other) < miss(one) ? other : one));
  if ('message' in best || traced.filter((path) => 'spans' in path).length === 1) return best;
  const sides = best.pulleys
    .filter((_, at) => layout[at]?.role === 'tensioner')
    .map(({ name, role }) => `${name} ${role === 'idler' ? 'inside the belt' : 'on its back'}`);
  return {
    ...best,
    note: `The layout is read with ${listOf(sides).plain}. If that is wrong, give the role idler or back idler.`,
  };
}
