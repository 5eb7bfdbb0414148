import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateRawSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { mergeLog } from '../../../src/log/merge.js';
import { readOutbox, receiveOutbox } from '../../../src/log/outbox/receive.js';
import { outboxRecord, outboxText } from '../../../src/log/outbox/record.js';
import { findRecord, readRecords, saveMeasurement, withRings } from '../../../src/log/records.js';
import { openLog } from '../../../src/log/store/log.js';
import { verifyLog } from '../../../src/log/store/verify.js';
import { run, scratchFolder } from '../../support/command.js';
import { pluck, sessionOf } from '../../visit/jobs.js';

function newLog() {
  const log = openLog(join(scratchFolder(), 'log.sqlite'), { create: true });
  onTestFinished(() => log.close());
  return log;
}

const RING = { sampleRateHz: 500, samples: Float32Array.from({ length: 200 }, (_, index) => Math.sin(index / 2)) };

/** Found loose and left in range, with a ring on its last pluck. */
function measured(tag = 'Nowhere-1') {
  const measurement = pluck(sessionOf({}, { tag }), 40, 40.1, 40, 46, 46.1, 46.2).measurement();
  measurement.belts[0].asLeft.plucks[2].ring = RING;
  return measurement;
}

const reversed = (value) =>
  value?.constructor === Object
    ? Object.fromEntries(
        Object.entries(value)
          .map(([key, inner]) => [key, reversed(inner)])
          .reverse(),
      )
    : value;

test('a record is the same entry in every log, however often and in whatever key order it comes', () => {
  const record = outboxRecord(measured());
  const [first, second] = [newLog(), newLog()];
  saveMeasurement(first, measured('Earlier'));
  expect(receiveOutbox(first, [record, record])).toMatchObject({ added: 1, refused: [] });
  expect(receiveOutbox(second, [reversed(record)])).toEqual({ added: 1, held: [record.hash], refused: [] });
  saveMeasurement(second, measured('Later'));
  mergeLog(first, second);
  expect(receiveOutbox(first, [record])).toEqual({ added: 0, held: [record.hash], refused: [] });
  expect(Array.from(readRecords(first), ({ measurement }) => measurement.tag).sort()).toEqual([
    'Earlier',
    'Later',
    'Nowhere-1',
  ]);
  expect(verifyLog(first).fault).toBeNull();
  const { ring } = withRings(first, findRecord(first, record.hash)).belts[0].asLeft.plucks[2];
  expect(ring.samples[3]).toBeCloseTo(RING.samples[3], 3);
});

test.for([
  ['measurement.takenAt is missing', (measurement) => (measurement.takenAt = '2026-02-30T10:00:00.000+00:00')],
  ['measurement.verdict is missing', (measurement) => (measurement.verdict = 'fine')],
  ['measurement.note is missing', (measurement) => (measurement.note = 'x'.repeat(10_001))],
  ['larger than the limit', (measurement) => (measurement.extra = 'x'.repeat(600_000))],
])('refuses one where %s, and keeps the next', ([reason, spoil]) => {
  const spoilt = measured();
  spoil(spoilt);
  const sound = outboxRecord(measured());
  expect(receiveOutbox(newLog(), [outboxRecord(spoilt), sound])).toEqual({
    added: 1,
    held: [sound.hash],
    refused: [{ number: 1, reason: expect.stringContaining(reason) }],
  });
});

test('refuses an edited record, rings that are cut or inflate without end, and what is no record', () => {
  const record = outboxRecord(measured());
  const nested = JSON.parse(`${'['.repeat(100_000)}${']'.repeat(100_000)}`);
  const { added, refused } = receiveOutbox(newLog(), [
    { ...record, measurement: { ...record.measurement, tag: 'Another' } },
    { ...record, rings: record.rings.slice(0, 40) },
    { ...record, rings: deflateRawSync(Buffer.alloc(20 * 2 ** 20)).toString('base64') },
    { ...record, measurement: { ...record.measurement, nested } },
    null,
  ]);
  expect(added).toBe(0);
  expect(refused.map(({ reason }) => reason)).toEqual([
    'it was changed after it was saved',
    'its rings are damaged',
    'its rings are damaged',
    'it is larger than the limit for one record',
    'its shape is missing or out of range',
  ]);
});

test.for([
  ['{"format":"beltsonic-outbox","version":1,"records":[', 'cut short'],
  ['{"belts":[]}', 'neither a log nor'],
  ['{"format":"beltsonic-outbox","version":99,"records":[]}', 'Update beltsonic'],
])('%s is refused whole', ([text, message]) => {
  expect(() => readOutbox(text, 'file')).toThrow(message);
});

test('`log merge` knows an outbox by its content, keeps the sound records and names the others', async () => {
  const folder = scratchFolder();
  const record = outboxRecord(measured());
  const text = JSON.stringify(JSON.parse(outboxText([{ ...record, hash: '0' }, record])), null, 2);
  writeFileSync(join(folder, 'shared.txt'), `\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  const { status, stdout, stderr } = await run(['log', 'merge', 'shared.txt', '--log', 'log.sqlite'], { cwd: folder });
  expect([status, stdout]).toEqual([2, 'Merged shared.txt: added 1 record.\n']);
  expect(stderr).toContain('Record 1 of shared.txt was refused: it was changed');
});

test('takes a record whose figures this version would work out otherwise, since phones run old pages', () => {
  const measurement = measured();
  measurement.belts[0].asLeft.uncertaintyN *= 1.5;
  measurement.setSpread = 0;
  expect(receiveOutbox(newLog(), [outboxRecord(measurement)])).toMatchObject({ added: 1, refused: [] });
});
