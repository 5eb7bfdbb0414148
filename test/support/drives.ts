import { checkDrive } from '../../src/drives/design/check.js';
import { workingJson } from '../../src/drives/details.js';
import { snapshotOf } from '../../src/drives/drive.js';
import { requireFor } from '../../src/drives/obstacles.js';
import { solve } from '../../src/drives/solve.js';
import { parseSpec } from '../../src/drives/spec.js';

/** Whatever follows from the options. The context may hold a `baseline`. */
export const anySolved = (options, { baseline = null, ...context } = {}) =>
  solve(parseSpec(options), baseline, context);

/** A drive that could be registered. It throws what stands in the way of that. */
export const solved = (options, context?) => requireFor(anySolved(options, context), 'register');

/** The same as a record keeps it. */
export const snapshot = (options, context?) => snapshotOf(solved(options, context));

/** As `target --json` prints it. */
export const working = (options) => workingJson(solved(options));

export function checked(options) {
  const drive = requireFor(anySolved(options), 'rate');
  return checkDrive(drive, drive.belt);
}
