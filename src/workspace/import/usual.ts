import type { Drive } from '../../drives/drive.js';
import { solve } from '../../drives/solve.js';
import { parseSpec } from '../../drives/spec.js';
import type { Values } from './row-values.js';

/** The row's belt as the catalogue has it, to tell which of two things a figure means. Any span will do for that. */
export function usualDrive({ belt, width }: Values): Drive {
  return solve(parseSpec({ belt, width, span: '500mm' }));
}
