import { copyFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { latestCalibration } from '../../src/log/calibrations.js';
import { readRecords, saveMeasurement, withRings } from '../../src/log/records.js';
import { verifyLog } from '../../src/log/store/verify.js';
import { conflictOf } from '../../src/register/conflicts.js';
import { listDrives } from '../../src/register/register.js';
import { commandOnNewLog } from './log-files.js';
import { inLog, sampleMeasurement, sampleRing } from './samples.js';

// The fixture stands for every log that users already have. Never write it again: a new format gets a new fixture.
const NEWEST_HASHES = [
  '621e5929ec0cf01a435ac5a0baf065b2add744a53ff690f8d6f1303955765a5e',
  '975e3064b2b1c7afe0eec4ab026f2ed188c2b73044f6c0869ba67f995c0bb45f',
];

function copyOfFormat1() {
  const command = commandOnNewLog();
  copyFileSync('fixtures/log-format-1.sqlite', command.path);
  return command;
}

it('opens a log of the first format whole, and goes on writing it', () => {
  inLog(copyOfFormat1().path, (log) => {
    expect(verifyLog(log)).toMatchObject({ fault: null, recordCount: 4, newestHashes: NEWEST_HASHES });
    const records = [...readRecords(log)];
    expect(records).toMatchObject([
      { measurement: { tag: 'AHU-3', tensionN: expect.closeTo(446.7, 1), verdict: 'ok', note: 'Retensioned.' } },
      { voided: { reason: 'plucked the wrong span' } },
      { measurement: { tag: '007', location: 'Kühlturm', evidence: 'typed', verdict: 'low' } },
      { measurement: { setSpread: expect.closeTo(0.042, 3) } },
    ]);
    const { ring } = withRings(log, records[0]!).belts[0]!.beforeAdjustment!.plucks[1]!;
    expect(ring?.samples[45]).toBeCloseTo(sampleRing(38.1).samples[45]!, 2);
    expect(listDrives(log, { orRetired: true })).toMatchObject([
      { tag: '007', isRetired: true },
      { tag: 'AHU-3', intervalDays: 30, options: { belt: '1040-8M-50' } },
    ]);
    expect(conflictOf(log, 'AHU-3')?.differences).toEqual([{ field: 'route', kept: 'west', setAside: 'east' }]);
    expect(latestCalibration(log, 'clock', 'A1')?.value).toBe(1.002);
    saveMeasurement(log, sampleMeasurement());
    expect(verifyLog(log, undefined, NEWEST_HASHES)).toMatchObject({ fault: null, recordCount: 5 });
  });
});

it('shows and reports a log of the first format', async () => {
  const { beltsonic } = copyOfFormat1();
  expect((await beltsonic('drives', 'show', 'AHU-3')).stdout).toMatch(/290 N +447 N +in range/);
  expect((await beltsonic('report', '--out', 'audit.html', '--json')).json()).toMatchObject([
    { drives: 2, verified: true },
  ]);
});
