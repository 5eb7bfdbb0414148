import type { Warning } from '../../errors.js';

/** By key, with their units. A column that is there but empty gives ''. */
export type Values = Partial<Record<string, string>>;

export interface RowValues {
  values: Values;
  /** What had to be assumed. */
  warnings: Warning[];
  /** A target that the row gives as well, in hertz beside newtons or the other way round. */
  secondTarget?: string;
  /** A driven pulley that cannot be kept without the driver. */
  lonePulley?: string;
  /** The list has a column for the number of belts, and this row leaves it empty. */
  lacksCount?: boolean;
}
