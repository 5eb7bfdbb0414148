import { InputError } from '../../errors.js';
import { keyOf } from '../../text.js';

/** A sheet of labels, in millimetres, as its maker's template gives it. The labels are centred on the paper. */
export interface LabelStock {
  /** Null for plain paper of any size, whose labels are cut out. */
  paper: { name: string; width: number; height: number } | null;
  width: number;
  height: number;
  rows: number;
  /** Between the two columns. */
  gap: number;
}

const LETTER = { name: 'letter', width: 215.9, height: 279.4 };
const A4 = { name: 'A4', width: 210, height: 297 };

export const STOCKS: Record<string, LabelStock> = {
  plain: { paper: null, width: 96, height: 64, rows: 4, gap: 0 },
  'avery-5163': { paper: LETTER, width: 101.6, height: 50.8, rows: 5, gap: 4.76 },
  'avery-5164': { paper: LETTER, width: 101.6, height: 84.67, rows: 3, gap: 4.76 },
  'avery-l7165': { paper: A4, width: 99.1, height: 67.7, rows: 4, gap: 2.5 },
  'avery-l7173': { paper: A4, width: 99.1, height: 57, rows: 5, gap: 2.5 },
};

export function findStock(typed: string): LabelStock {
  const name = keyOf(typed).replace(/\s+/g, '-');
  const [, stock] = Object.entries(STOCKS).find(([each]) => each === name || each === `avery-${name}`) ?? [];
  if (stock) return stock;
  throw new InputError(`--stock: "${typed.slice(0, 40)}" is not known. Choose from ${Object.keys(STOCKS).join(', ')}.`);
}
