import { copyFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { mergeLog } from '../../../src/log/merge.js';
import { receiveOutbox } from '../../../src/log/outbox/receive.js';
import { outboxRecord } from '../../../src/log/outbox/record.js';
import { saveMeasurement, voidRecord } from '../../../src/log/records.js';
import { gatherDrives } from '../../../src/report/reported-drives.js';
import { editDrive, moveRecord, renameDrive } from '../../../src/workspace/edit-drive.js';
import { historiesOf } from '../../../src/workspace/statuses.js';
import { addDrive, latestRecord } from '../../support/register.js';
import { daysFromNow, withClock } from '../clock.js';
import { newLogPath } from '../log-files.js';
import { inLog, sampleDrive, sampleMeasurement } from '../samples.js';
import { newSite, sync } from './sites.js';

const TAGS = ['AHU-1', 'AHU-2'];
const EDITS = [{ target: '330N..400N' }, { target: '400N..480N' }, { span: '450mm' }, { condition: 'new' }];
const EVENTS = [
  {},
  {},
  { findings: [{ code: 'oil', note: null }] },
  { fixed: ['oil'] },
  { newBelt: { oldMarking: null } },
];

const step = fc.record({
  action: fc.constantFrom(
    ...'save save save phone phone missed edit void rename move merge merge sync sync'.split(' '),
  ),
  mine: fc.nat(2),
  theirs: fc.nat(2),
  tag: fc.constantFrom(...TAGS),
  hz: fc.constantFrom(38, 42, 47),
  choice: fc.nat(19),
  clockDays: fc.constantFrom(0, 0, 0, 0, 0, -200, -3, 2, 400),
});

function play({ action, tag, hz, choice }, log, index) {
  const editor = { context: {} };
  const record = (more) =>
    sampleMeasurement({ tag, hz, ringLength: 0, takenAt: daysFromNow(0), note: `${index}`, ...more });
  const last = latestRecord(log, tag);
  if (action === 'save') saveMeasurement(log, record(EVENTS[choice % 5]));
  if (action === 'phone') receiveOutbox(log, [outboxRecord(record(EVENTS[choice % 5]))]);
  if (action === 'missed')
    saveMeasurement(log, record({ belts: [], verdict: 'none', frequencyHz: null, notMeasured: 'running' }));
  if (action === 'edit') editDrive(log, tag, { options: EDITS[choice % 4] }, editor);
  if (action === 'void' && last) voidRecord(log, last.id, 'a slip', null);
  if (action === 'rename') renameDrive(log, tag, `${tag}-${index}`, editor);
  if (action === 'move' && last)
    moveRecord(
      log,
      last.id,
      TAGS.find((other) => other !== tag),
      editor,
    );
}

const summaryOf = ({ drive, last, decision, why, dueAt, routineAt, findings }) => ({
  tag: drive.tag,
  last_id: last?.id ?? null,
  last_verdict: last?.measurement.verdict ?? null,
  last_decision: decision?.code ?? null,
  due_reason: why,
  due_at: last ? dueAt : (dueAt ?? routineAt),
  open_findings: findings,
});

it('gives each drive one status in every copy, in the report and in SQL, whatever was done and whatever the clocks said', async (context) => {
  const { url, sql } = await newSite(context);
  const origin = newLogPath();
  withClock(-300, () => inLog(origin, (log) => TAGS.map((tag) => addDrive(log, sampleDrive(tag)))));
  const reasons = new Set();
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 24 }), async (steps) => {
      await sql('DROP SCHEMA IF EXISTS beltsonic CASCADE');
      const laptops = [newLogPath(), newLogPath(), newLogPath()];
      for (const path of laptops) copyFileSync(origin, path);
      for (const [index, each] of steps.entries()) {
        const [path, other] = [laptops[each.mine], laptops[each.theirs]];
        if (each.action === 'sync') await sync(path, url);
        else if (each.action !== 'merge') withClock(each.clockDays, () => inLog(path, (log) => play(each, log, index)));
        else withClock(each.clockDays, () => inLog(path, (log) => inLog(other, (from) => mergeLog(log, from))));
      }
      for (const path of [...laptops, ...laptops]) await sync(path, url);

      const listIn = (path) => inLog(path, (log) => historiesOf(log, {}, new Date()).map(summaryOf));
      const expected = listIn(laptops[0]);
      for (const { due_reason } of expected) reasons.add(due_reason);
      for (const days of [0, 5, 500]) {
        const [first, ...others] = withClock(days, () => laptops.map(listIn));
        expect(others).toEqual([first, first]);
        // No date that passes may change which record counts.
        expect(first.map(({ last_id }) => last_id)).toEqual(expected.map(({ last_id }) => last_id));
      }
      const { drives } = inLog(laptops[1], (log) => gatherDrives(log, { filter: {}, now: new Date() }));
      const reported = drives.map(({ name, record }) => [
        name,
        record?.id ?? null,
        record?.measurement.verdict ?? null,
      ]);
      expect(reported.sort()).toEqual(expected.map(({ tag, last_id, last_verdict }) => [tag, last_id, last_verdict]));
      const columns = Object.keys(expected[0]).map((name) => (name === 'due_at' ? 'due_at::text' : name));
      expect(await sql(`SELECT ${columns} FROM beltsonic.drives ORDER BY tag`)).toEqual(expected);
    }),
    { seed: 7, numRuns: 60, endOnFailure: true },
  );
  expect(reasons.size).toBeGreaterThan(6);
}, 400_000);
