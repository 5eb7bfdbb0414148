import { copyFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { mergeLog } from '../../src/log/merge.js';
import { gatherDrives } from '../../src/report/reported-drives.js';
import { findDrive, listDrives } from '../../src/workspace/drives.js';
import { editDrive } from '../../src/workspace/edit-drive.js';
import { Workspace } from '../../src/workspace/workspace.js';
import { withClock } from '../log/clock.js';
import { newLogPath, tamper } from '../log/log-files.js';
import { inLog, sampleDrive } from '../log/samples.js';
import { addDrive, conflictOf } from '../support/register.js';

const OPTIONS = { belt: 'SPB2500', pulleys: '180mm,355mm' };
const merge = (into, from) => inLog(into, (log) => inLog(from, (other) => mergeLog(log, other)));
const edit = (path, { location, route, ...options }) =>
  inLog(path, (log) => editDrive(log, 'F', { location, route, options }, { context: {} }));
const stateOf = (path) => inLog(path, (log) => ({ ...findDrive(log, 'F'), conflict: conflictOf(log, 'F') }));

function laptops(count) {
  const paths = Array.from({ length: count }, newLogPath);
  withClock(-9, () => inLog(paths[0], (log) => addDrive(log, sampleDrive('F', { options: OPTIONS }))));
  for (const path of paths.slice(1)) copyFileSync(paths[0], path);
  return paths;
}

/** Two laptops that made these edits, the second's later, and then exchanged them. */
function editedApart(first, second) {
  const [a, b] = laptops(2);
  withClock(-2, () => edit(a, first));
  withClock(-1, () => edit(b, second));
  merge(a, b);
  merge(b, a);
  expect(stateOf(a)).toEqual(stateOf(b));
  return [a, b];
}

it('keeps both edits when they are of different fields', () => {
  const [a] = editedApart({ target: '600N..700N' }, { location: 'Yard', belts: '3' });
  expect(stateOf(a)).toMatchObject({ location: 'Yard', options: { target: '600N..700N', belts: '3' }, conflict: null });
  expect(new Workspace(a, {}, null, () => {}).job('F', {}).drive.target).toMatchObject({ minN: 600 });
  expect(inLog(a, listDrives)).toEqual([inLog(a, (log) => findDrive(log, 'F'))]);
});

it.each([
  [{ target: '600N..700N' }, { method: 'optibelt-v-table' }],
  [{ weighed: '480g' }, { belt: 'SPA2500' }],
  [{ span: '800mm' }, { centre: '830mm' }],
  [{ belt: 'SPZ2500', target: '200N..250N' }, { belt: 'SPA2500' }],
])('never combines %o with %o into a drive that neither meant', (first, second) => {
  const { options, conflict } = stateOf(editedApart(first, second)[0]);
  expect(options).toEqual({ ...OPTIONS, ...second });
  expect(conflict.differences.map(({ setAside }) => setAside)).toEqual(expect.arrayContaining(Object.values(first)));
});

it('tells of a conflict in measuring and in the report until that very field is edited', () => {
  const [a, b] = editedApart({ target: '600N..700N' }, { target: '500N..600N' });
  const told = (path) => [
    ...new Workspace(path, {}, null, () => {}).job('F', {}).drive.warnings.map(({ code }) => code),
    ...inLog(path, (log) =>
      gatherDrives(log, { filter: {}, units: 'metric', now: new Date() }),
    ).drives[0].exceptions.map(({ kind }) => kind),
  ];
  edit(a, { route: 'east' });
  edit(b, { location: 'Yard' });
  expect(told(a)).toEqual(['register-conflict', 'conflict', 'unmeasured']);
  merge(a, b);
  expect(stateOf(a).conflict.differences).toEqual([{ field: 'target', kept: '500N..600N', setAside: '600N..700N' }]);
  edit(a, { target: '500N..600N' });
  expect(told(a)).toEqual(['unmeasured']);
  edit(b, { location: 'Roof' });
  merge(b, a);
  expect(told(b)).toEqual(['unmeasured']);
});

it('warns whoever measures a drive whose entry was altered', () => {
  const [path] = laptops(1);
  tamper(path, "UPDATE entries SET body = replace(body, '355mm', '315mm')");
  expect(new Workspace(path, {}, null, () => {}).job('F', {}).drive.warnings).toMatchObject([{ code: 'log-altered' }]);
});

it('sees no conflict when one side goes on correcting its own edit', () => {
  const [a, b] = laptops(2);
  edit(a, { target: '600N..700N' });
  edit(b, { location: 'Yard' });
  merge(b, a);
  edit(a, { target: '650N..700N' });
  edit(b, { route: 'east' });
  merge(a, b);
  expect(stateOf(a)).toMatchObject({ route: 'east', options: { target: '650N..700N' }, conflict: null });
});

it('comes to the same drive in any order of merging, with no options that contradict each other', () => {
  const edits = [
    ...[{ target: '600N..700N' }, { target: '' }, { method: 'optibelt-v-table' }, { weighed: '480g' }],
    ...[{ mass: '0.2kg/m' }, { belt: 'SPB2650' }, { location: 'Yard' }, { location: 'Roof' }, { condition: 'new' }],
  ];
  const step = fc.tuple(fc.option(fc.constantFrom(...edits), { freq: 3 }), fc.nat(2), fc.nat(2), fc.nat(2));
  fc.assert(
    fc.property(fc.array(step, { minLength: 6, maxLength: 14 }), (steps) => {
      const paths = laptops(3);
      for (const [changes, mine, theirs, clock] of steps) {
        if (changes) withClock(200 * (clock - 1), () => edit(paths[mine], changes));
        else merge(paths[mine], paths[theirs]);
      }
      const [forwards, backwards] = [newLogPath(), newLogPath()];
      for (const path of paths) merge(forwards, path);
      for (const path of paths.toReversed()) merge(backwards, path);
      expect(stateOf(backwards)).toEqual(stateOf(forwards));
      const { target, method, mass, weighed } = stateOf(forwards).options;
      expect([target && method, mass && weighed].filter(Boolean)).toEqual([]);
    }),
    { seed: 7, numRuns: 8 },
  );
});
