import { copyFileSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { calibrationEntries, saveCalibration } from '../../src/log/calibrations.js';
import { mergeLog } from '../../src/log/merge.js';
import { readRecords, saveMeasurement, voidRecord } from '../../src/log/records.js';
import { verifyLog } from '../../src/log/store/verify.js';
import { findDrive, listDrives } from '../../src/workspace/drives.js';
import { unsettledIn } from '../../src/workspace/edit-drive.js';
import { addDrive, countRecords, latestRecord, reviseDrive } from '../support/register.js';
import { newLogPath, tamper } from './log-files.js';
import { at, inLog, sampleDrive, sampleMeasurement } from './samples.js';

const merge = (into: string, from: string) =>
  inLog(into, (log) => inLog(from, (other) => ({ ...mergeLog(log, other), conflicts: unsettledIn(log).conflicts })));
const edit = (path: string, changes: object) =>
  inLog(path, (log) => reviseDrive(log, { ...findDrive(log, 'AHU-3'), ...changes }));

function copies(count: number) {
  const paths = Array.from({ length: count }, newLogPath);
  inLog(paths[0]!, (log) => [addDrive(log, sampleDrive('AHU-3')), saveMeasurement(log, sampleMeasurement())]);
  for (const path of paths.slice(1)) copyFileSync(paths[0]!, path);
  return paths as [string, string, ...string[]];
}

function contents(path: string) {
  return inLog(path, (log) => {
    const { fault, newestHashes } = verifyLog(log);
    expect(fault).toBeNull();
    return [
      [...readRecords(log)],
      listDrives(log),
      calibrationEntries(log).map(({ hash, order }) => [hash, order]),
      newestHashes,
    ];
  });
}

it('gives the same log whatever was done to three copies, in any order and when repeated', () => {
  const which = fc.nat(2);
  const steps = fc.array(fc.tuple(fc.constantFrom('save', 'void', 'edit', 'calibrate', 'merge'), which, which), {
    minLength: 6,
    maxLength: 14,
  });
  fc.assert(
    fc.property(steps, (history) => {
      const paths = copies(3);
      for (const [index, [action, mine, theirs]] of history.entries()) {
        const [path, takenAt] = [paths[mine]!, at(`2026-04-0${theirs + 1}`)];
        if (action === 'merge') merge(path, paths[theirs]!);
        if (action === 'edit') edit(path, { location: `bay ${index}` });
        inLog(path, (log) => {
          const latest = latestRecord(log, 'AHU-3');
          if (action === 'void' && latest) voidRecord(log, latest.id, `reason ${index}`, null);
          if (action === 'save') saveMeasurement(log, sampleMeasurement({ note: `${index}`, takenAt }));
          if (action === 'calibrate')
            saveCalibration(log, {
              kind: 'clock',
              subject: 'A1',
              value: 1 + index,
              uncertainty: 0,
              reference: 'a fork',
              takenAt,
              technician: null,
            });
        });
      }
      const [forwards, backwards] = [newLogPath(), newLogPath()];
      for (const path of paths) merge(forwards, path);
      for (const path of [...paths.toReversed(), ...paths]) merge(backwards, path);
      merge(paths[1], forwards);
      expect(contents(backwards)).toEqual(contents(forwards));
      expect(contents(paths[1])).toEqual(contents(forwards));
      expect(inLog(forwards, countRecords)).toBe(1 + history.filter(([action]) => action === 'save').length);
    }),
    { seed: 3, numRuns: 20 },
  );
});

it('joins the branches with the next record, and leaves the other log untouched', () => {
  const [a, b] = copies(2);
  for (const path of [a, b]) inLog(path, (log) => saveMeasurement(log, sampleMeasurement({ note: path })));
  const before = readFileSync(b);
  expect(merge(a, b).added.measurement).toBe(1);
  expect(readFileSync(b).equals(before)).toBe(true);
  expect(inLog(a, verifyLog).newestHashes).toHaveLength(2);
  const id = inLog(a, (log) => saveMeasurement(log, sampleMeasurement()));
  expect(inLog(a, verifyLog)).toMatchObject({ fault: null, newestHashes: [expect.stringMatching(`^${id}`)] });
});

it('reports a drive edited on both sides until an edit settles it', () => {
  const [a, b] = copies(2);
  edit(a, { location: 'Roof' });
  edit(b, { location: 'Yard' });
  const conflicts = [{ tag: 'AHU-3', differences: [{ field: 'location', kept: 'Yard', setAside: 'Roof' }] }];
  expect(merge(a, b).conflicts).toEqual(conflicts);
  expect(merge(b, a).conflicts).toEqual(conflicts);
  edit(a, { location: 'Roof' });
  expect(merge(b, a).conflicts).toEqual([]);
  expect(inLog(b, (log) => findDrive(log, 'AHU-3').location)).toBe('Roof');
});

it('sees no conflict in an edit on one side, even when each side registered the drive itself', () => {
  const [a, b] = [newLogPath(), newLogPath()];
  for (const path of [a, b]) inLog(path, (log) => addDrive(log, sampleDrive('AHU-3'), path));
  edit(a, { location: 'Roof' });
  expect(merge(b, a).conflicts).toEqual([]);
  expect(inLog(b, (log) => findDrive(log, 'AHU-3').location)).toBe('Roof');
});

it('takes nothing from a log that does not verify', () => {
  const [a, b] = copies(2);
  inLog(b, (log) => [1, 2].map((hz) => saveMeasurement(log, sampleMeasurement({ hz: 40 + hz }))));
  tamper(b, "UPDATE entries SET body = replace(body, 'Roof', 'Yard') WHERE seq = 4");
  expect(() => merge(a, b)).toThrow(/was altered[\s\S]*Nothing was merged/);
  expect(inLog(a, countRecords)).toBe(1);
});
