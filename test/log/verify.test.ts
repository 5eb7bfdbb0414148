import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { StorageError } from '../../src/errors.js';
import { readRecords, saveMeasurement, voidRecord, withRings } from '../../src/log/records.js';
import { sha256 } from '../../src/log/store/entries.js';
import { verifyLog } from '../../src/log/store/verify.js';
import { addDrive } from '../support/register.js';
import { newLogPath, tamper } from './log-files.js';
import { at, inLog, sampleDrive, sampleMeasurement } from './samples.js';

function logOfFour() {
  const path = newLogPath();
  const ids = inLog(path, (log) =>
    log.write(() =>
      [1, 2, 3, 4].map((day) =>
        saveMeasurement(log, sampleMeasurement({ hz: 37 + day, takenAt: at(`2026-03-0${day}`) })),
      ),
    ),
  );
  return { path, ids };
}

const faultIn = (path: string, hashes?: string[]) => inLog(path, (log) => verifyLog(log, undefined, hashes).fault);

it.each([
  ['body', `UPDATE entries SET body = replace(body, '"low"', '"ok"') WHERE seq >= 2`],
  ['body, to bytes that are no text', "UPDATE entries SET body = CAST(x'ff00fe' AS TEXT) WHERE seq = 2"],
  ['kind', "UPDATE entries SET kind = 'hidden' WHERE seq = 2"],
  ['tag column', "UPDATE entries SET subject = 'other' WHERE seq = 2"],
  ['type of the tag column', 'UPDATE entries SET subject = CAST(subject AS BLOB) WHERE seq = 2'],
  ['time column', 'UPDATE entries SET at_ms = at_ms + 1 WHERE seq = 2'],
  ['day column', "UPDATE entries SET day = '2020-01-01' WHERE seq = 2"],
  ['route column', 'UPDATE entries SET route = NULL WHERE seq = 2'],
  ['verdict column', "UPDATE entries SET verdict = 'ok' WHERE seq = 2"],
  ['rings', 'UPDATE rings SET data = substr(data, 2) WHERE rowid = 2'],
  ['rings, by removing them', 'DELETE FROM rings WHERE rowid = 2'],
])('names the first record with an altered %s', (_, sql) => {
  const { path, ids } = logOfFour();
  expect(faultIn(path)).toBeNull();
  tamper(path, sql);
  expect(faultIn(path)).toMatchObject({ kind: 'altered', id: ids[1] });
});

it.each([1, 2, 4])('names record %i of 4 when it is removed, even after more are saved', (seq) => {
  const { path, ids } = logOfFour();
  tamper(path, `DELETE FROM entries WHERE seq = ${seq}`);
  expect(faultIn(path)).toMatchObject({ kind: 'missing', id: ids[seq - 1] });
  inLog(path, (log) => saveMeasurement(log, sampleMeasurement()));
  expect(faultIn(path)).toMatchObject({ kind: 'missing', id: ids[seq - 1] });
});

it('names a record that was altered and hashed afresh', () => {
  const { path, ids } = logOfFour();
  const sql = 'SELECT CAST(body AS BLOB) AS body FROM entries WHERE seq = 2';
  const body = inLog(path, (log) => String(log.row<{ body: Buffer }>(sql)?.body)).replace('day shift', 'nobody');
  tamper(path, `UPDATE entries SET body = '${body.replaceAll("'", "''")}', hash = '${sha256(body)}' WHERE seq = 2`);
  expect(faultIn(path)).toMatchObject({ kind: 'missing', id: ids[1] });
});

it('finds a log that was cut short with care only by a hash kept elsewhere', () => {
  const { path, ids } = logOfFour();
  tamper(path, 'DELETE FROM entries WHERE seq = 4; DELETE FROM heads');
  expect(faultIn(path)).toMatchObject({ kind: 'unlinked', id: ids[2] });
  tamper(path, 'INSERT INTO heads SELECT hash FROM entries WHERE seq = 3');
  expect(faultIn(path, [ids[2]!])).toBeNull();
  expect(faultIn(path, [ids[3]!])).toMatchObject({ kind: 'missing', id: ids[3] });
});

it.each([
  ['a correction', "DELETE FROM entries WHERE kind = 'void'", 'missing'],
  ['the register', "UPDATE entries SET body = replace(body, '400mm', '500mm') WHERE kind = 'drive'", 'altered'],
])('covers %s too', (_, sql, kind) => {
  const { path, ids } = logOfFour();
  inLog(path, (log) => [addDrive(log, sampleDrive('AHU-3')), voidRecord(log, ids[0]!, 'wrong span', null)]);
  tamper(path, sql);
  expect(faultIn(path)?.kind).toBe(kind);
});

it('never passes a file in which a changed byte changes what is read, and never crashes on one', () => {
  const { path } = logOfFour();
  const original = readFileSync(path);
  const contents = (log) => Array.from(readRecords(log, { tag: 'AHU-3' }), (record) => withRings(log, record));
  const expected = JSON.stringify(inLog(path, contents));
  const usedPlaces = [...original.keys()].filter((place) => original[place] !== 0);
  fc.assert(
    fc.property(fc.nat(usedPlaces.length - 1), fc.integer({ min: 1, max: 255 }), (index, bits) => {
      const damaged = Buffer.from(original);
      damaged[usedPlaces[index]!]! ^= bits;
      writeFileSync(path, damaged);
      try {
        if (!faultIn(path)) expect(JSON.stringify(inLog(path, contents))).toBe(expected);
      } catch (error) {
        if (!(error instanceof StorageError)) throw error;
      }
    }),
    { seed: 2, numRuns: 150 },
  );
});
