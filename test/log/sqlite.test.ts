// What queries may rely on, whichever driver this Node uses. test/platforms runs it on both.
import { writeFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { saveMeasurement } from '../../src/log/records.js';
import { openLog } from '../../src/log/store/log.js';
import { Sqlite } from '../../src/log/store/sqlite.js';
import { countRecords } from '../support/register.js';
import { newLogPath } from './log-files.js';
import { inLog, sampleMeasurement } from './samples.js';

function open(path = newLogPath()) {
  const database = new Sqlite(path);
  onTestFinished(() => database.close());
  return database;
}

it('gives plain rows, with blobs as Buffers, and undefined for none', () => {
  const database = open();
  const sql = "SELECT :bytes AS bytes, CAST(:text AS BLOB) AS text, x'' AS empty, NULL AS none, 1 << 62 AS huge";
  const bytes = Uint8Array.of(9, 0, 255, 9).subarray(1, 3);
  expect(database.get(sql, { bytes, text: 'a\0é\ud800' })).toStrictEqual({
    bytes: Buffer.of(0, 255),
    text: Buffer.from('a\0é\ufffd'),
    empty: Buffer.of(),
    none: null,
    huge: 2 ** 62,
  });
  expect(database.get('SELECT 1 WHERE 0')).toBeUndefined();
});

it.for([0, 1, 100, 250])('gives %i rows at once, as plainly, and then holds no lock', (count) => {
  const path = newLogPath();
  const database = open(path);
  database.exec(
    `CREATE TABLE numbers AS WITH up(n) AS (SELECT 0 UNION SELECT n + 1 FROM up LIMIT 300) SELECT n FROM up`,
  );
  const sql = "SELECT n, CAST(n AS BLOB) AS text, x'' AS empty, NULL AS none FROM numbers LIMIT :count";
  const rows = Array.from({ length: count }, (_, n) => ({
    n,
    text: Buffer.from(`${n}`),
    empty: Buffer.of(),
    none: null,
  }));
  for (const _ of [1, 2]) expect(database.all(sql, { count, spare: 1 })).toStrictEqual(rows);
  const other = new Sqlite(path, () => expect.unreachable('locked'));
  other.exec('BEGIN EXCLUSIVE');
  other.close();
});

it('ignores spare parameters, takes a missing one as null, and binds infinity', () => {
  const database = open();
  const sql = "SELECT :a AS a, :a > 1e308 AS isAbove, ':spare' AS quoted -- it's :spare\n, :b AS b";
  const row = { a: Infinity, isAbove: 1, quoted: ':spare', b: 2 };
  expect(database.get(sql, { a: Infinity, b: 2, spare: 1 })).toEqual(row);
  expect(database.get(sql, { a: -Infinity })).toMatchObject({ a: -Infinity, isAbove: 0, b: null });
});

it("names a failure by SQLite's code", () => {
  const withCode = (code) => expect.objectContaining({ code });
  const database = open();
  database.exec('CREATE TABLE once (a UNIQUE); INSERT INTO once VALUES (1)');
  expect(() => database.run('INSERT INTO once VALUES (1)')).toThrow(withCode('SQLITE_CONSTRAINT'));
  expect(() => database.get('SELECT * FROM absent')).toThrow(withCode('SQLITE_ERROR'));
  const path = newLogPath();
  writeFileSync(path, 'x'.repeat(4096));
  expect(() => open(path).get('SELECT * FROM once')).toThrow(withCode('SQLITE_NOTADB'));
});

it.for([
  ['a writer', 'BEGIN IMMEDIATE'],
  ['a writer in mid-commit', 'BEGIN EXCLUSIVE'],
  ['a reader', 'BEGIN; CREATE TEMP TABLE copy AS SELECT * FROM entries'],
])('says once that it waits for %s, and then saves', ([, locking]) => {
  const path = newLogPath();
  inLog(path, (log) => saveMeasurement(log, sampleMeasurement()));
  const other = open(path);
  other.exec(locking);
  let waits = 0;
  const onWait = () => {
    waits++;
    other.exec('ROLLBACK');
  };
  const log = openLog(path, { create: true, onWait });
  for (const hz of [45, 46]) saveMeasurement(log, sampleMeasurement({ hz }));
  log.close();
  expect([waits, inLog(path, countRecords)]).toEqual([1, 3]);
});

it.for(['row', 'rows'])('says so too when the lock comes between two calls of %s', (method) => {
  const path = newLogPath();
  const log = openLog(path, { create: true, onWait: () => other.exec('ROLLBACK') });
  saveMeasurement(log, sampleMeasurement());
  expect([log[method]('SELECT seq FROM entries')].flat()).toEqual([{ seq: 1 }]);
  const other = open(path);
  other.exec('BEGIN EXCLUSIVE');
  expect([log[method]('SELECT seq FROM entries')].flat()).toEqual([{ seq: 1 }]);
  log.close();
});
