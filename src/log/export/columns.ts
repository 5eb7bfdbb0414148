import type { AnyTarget } from '../../drives/targets/target.js';
import type { Cell } from '../../sheets/cells.js';
import { forceIn, forceUnit, type UnitSystem } from '../../units/format.js';

export type ExportColumn<Item> = [header: string, cellOf: (item: Item) => Cell | undefined];

export function rounded(value: number | null | undefined): number | null {
  return typeof value === 'number' ? Number(value.toPrecision(5)) : null;
}

export function forceCell(newtons: number | null | undefined, units: UnitSystem): number | null {
  return rounded(newtons && forceIn(newtons, units));
}

/** A target's two ends, as frequencies and as forces. */
export function targetColumns<Item>(
  targetOf: (item: Item) => AnyTarget | null,
  units: UnitSystem,
): Record<'hertz' | 'force', ExportColumn<Item>[]> {
  return {
    hertz: [
      ['Target min (Hz)', (item) => rounded(targetOf(item)?.minHz)],
      ['Target max (Hz)', (item) => rounded(targetOf(item)?.maxHz)],
    ],
    force: [
      [`Target min (${forceUnit(units)})`, (item) => forceCell(targetOf(item)?.minN, units)],
      [`Target max (${forceUnit(units)})`, (item) => forceCell(targetOf(item)?.maxN, units)],
    ],
  };
}
