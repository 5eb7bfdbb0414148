import { copyFileSync, existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError, StorageError } from '../../src/errors.js';
import { calibrationEntries, latestCalibration, saveCalibration } from '../../src/log/calibrations.js';
import { findRecord, readRecords, saveMeasurement, voidRecord, withRings } from '../../src/log/records.js';
import { openLog } from '../../src/log/store/log.js';
import { packRings, unpackRings } from '../../src/log/store/rings.js';
import { MIGRATIONS } from '../../src/log/store/schema.js';
import { Sqlite } from '../../src/log/store/sqlite.js';
import { verifyLog } from '../../src/log/store/verify.js';
import { startWalk, walkStart } from '../../src/workspace/route-walk.js';
import { scratchFolder } from '../support/command.js';
import { countRecords, latestRecord, recordsOf } from '../support/register.js';
import { newLogPath, tamper } from './log-files.js';
import { at, inLog, sampleMeasurement, sampleRing } from './samples.js';

describe('opening a log', () => {
  it('reads an absent log as empty, without creating it or pretending to save', () => {
    const path = newLogPath();
    const log = openLog(path, { create: false });
    expect([log.exists, countRecords(log)]).toEqual([false, 0]);
    expect(() => saveMeasurement(log, sampleMeasurement())).toThrow(StorageError);
    expect(existsSync(path)).toBe(false);
  });

  it('is one file while open, and a copy of it is whole', () => {
    const folder = join(scratchFolder(), 'new', 'folder');
    const copy = newLogPath();
    const id = inLog(join(folder, 'log'), (log) => {
      const saved = saveMeasurement(log, sampleMeasurement());
      expect(readdirSync(folder)).toEqual(['log']);
      copyFileSync(log.path, copy);
      return saved;
    });
    expect(inLog(copy, (log) => latestRecord(log, 'ahu-3')?.id)).toBe(id);
  });

  it.each([
    ['text', (path) => writeFileSync(path, 'Tag,Belt\n'), /not a beltsonic log/],
    ['another database', (path) => tamper(path, 'CREATE TABLE entries (a)'), /not a beltsonic log/],
    ['a newer log', (path) => inLog(path, () => tamper(path, 'PRAGMA user_version = 99')), /newer beltsonic/],
  ])('refuses %s untouched', (_, make, message) => {
    const path = newLogPath();
    make(path);
    const before = readFileSync(path);
    expect(() => openLog(path, { create: true })).toThrow(message);
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  it('migrates an older log whole, or not at all', () => {
    const path = newLogPath();
    inLog(path, (log) => saveMeasurement(log, sampleMeasurement()));
    const step = 'CREATE TABLE later (a); INSERT INTO later VALUES (7)';
    expect(() => openLog(path, { create: false }, [...MIGRATIONS, step, 'NOT SQL']).write(() => {})).toThrow(
      StorageError,
    );
    expect(inLog(path, countRecords)).toBe(1);
    const migrated = openLog(path, { create: false }, [...MIGRATIONS, step]);
    migrated.write(() => {});
    expect(migrated.row('SELECT a FROM later')).toMatchObject({ a: 7 });
    expect(verifyLog(migrated)).toMatchObject({ recordCount: 1, fault: null });
    migrated.close();
  });

  it('saves again on the same handle once a moved log is back', () => {
    inLog(newLogPath(), (log) => {
      saveMeasurement(log, sampleMeasurement());
      renameSync(log.path, `${log.path}.moved`);
      expect(() => saveMeasurement(log, sampleMeasurement())).toThrow(/moved or deleted/);
      renameSync(`${log.path}.moved`, log.path);
      saveMeasurement(log, sampleMeasurement());
      expect(verifyLog(log)).toMatchObject({ recordCount: 2, fault: null });
    });
  });

  it('stops an SQLite editor from changing a record by accident', () => {
    const path = newLogPath();
    inLog(path, (log) => saveMeasurement(log, sampleMeasurement()));
    for (const sql of ['DELETE FROM entries', "UPDATE entries SET verdict = 'ok'", 'DELETE FROM rings']) {
      expect(() => new Sqlite(path).exec(sql)).toThrow(/append-only/);
    }
  });
});

describe('records', () => {
  it('gives back all that was saved, each ring with its own pluck', () => {
    const saved = sampleMeasurement({ hz: [47, 45], foundHz: 38, note: 'nul \0, half a pair \ud800, 皮带 🔧' });
    const loaded = inLog(newLogPath(), (log) => withRings(log, findRecord(log, saveMeasurement(log, saved))));
    const outline = (measurement) =>
      JSON.stringify(measurement, (key, value) =>
        key === 'ring' ? [value.sampleRateHz, value.samples.length] : value,
      );
    expect(outline(loaded)).toBe(outline(saved));
  });

  it('keeps any ring to 12 bits of its peak', () => {
    const samples = fc.float32Array({ minLength: 1, noNaN: true, min: -1e6, max: 1e6 });
    const rings = fc.array(fc.option(fc.record({ sampleRateHz: fc.constant(333.25), samples }), { nil: undefined }));
    fc.assert(
      fc.property(rings, (saved) => {
        const loaded = unpackRings(packRings(saved));
        expect(loaded.map((ring) => ring?.sampleRateHz)).toEqual(saved.map((ring) => ring?.sampleRateHz));
        for (const [index, ring] of saved.entries()) {
          const peak = Math.max(...Array.from(ring?.samples ?? [], Math.abs));
          for (const [place, sample] of ring?.samples.entries() ?? []) {
            expect(Math.abs(loaded[index]!.samples[place]! - sample)).toBeLessThanOrEqual(peak / 4000 + 1e-44);
          }
        }
      }),
      { seed: 1 },
    );
    expect(packRings([sampleRing(47.3, 4000)]).length).toBeLessThan(1.5 * 4000);
  });

  it("filters by the record's own day, and orders by the true moment", () => {
    inLog(newLogPath(), (log) => {
      const tokyo = saveMeasurement(log, sampleMeasurement({ takenAt: at('2026-03-02', '00:30', '+09:00'), hz: 38 }));
      const denver = saveMeasurement(log, sampleMeasurement({ takenAt: at('2026-03-01', '23:30', '-07:00') }));
      const ids = (filter) => recordsOf(log, filter).map((record) => record.id);
      expect(ids({})).toEqual([tokyo, denver]);
      expect(ids({ to: '2026-03-01' })).toEqual([denver]);
      expect(ids({ from: '2026-03-02' })).toEqual([tokyo]);
      expect(ids({ verdicts: ['low', 'high'], route: 'NORTH', tag: 'ahu-3' })).toEqual([tokyo]);
      expect(ids({ tag: "%' OR 1=1 --" })).toEqual([]);
    });
  });

  it('lists every one of many records made in the same millisecond', () => {
    inLog(newLogPath(), (log) => {
      const ids = log.write(() => Array.from({ length: 30 }, () => saveMeasurement(log, sampleMeasurement())));
      expect(Array.from(readRecords(log), (record) => record.id)).toEqual(ids);
      expect([...readRecords(log, {}, true)]).toHaveLength(30);
    });
  });

  it('keeps a void record, but no longer counts it as the latest', () => {
    inLog(newLogPath(), (log) => {
      const good = saveMeasurement(log, sampleMeasurement());
      const bad = saveMeasurement(log, sampleMeasurement({ takenAt: at('2026-03-03') }));
      expect(() => voidRecord(log, bad, ' ', null)).toThrow(InputError);
      expect(voidRecord(log, bad.slice(0, 8), 'wrong span', 'QA').voided).toMatchObject({ reason: 'wrong span' });
      expect(() => voidRecord(log, bad, 'again', null)).toThrow(/already void/);
      expect([latestRecord(log, 'AHU-3')?.id, countRecords(log), verifyLog(log).fault]).toEqual([good, 2, null]);
    });
  });
});

it('keeps calibrations by kind and subject, the latest in force', () => {
  inLog(newLogPath(), (log) => {
    const clock = { kind: 'clock', subject: 'A1', uncertainty: 1e-4, reference: '440 Hz', technician: null } as const;
    saveCalibration(log, { ...clock, value: 1.001, takenAt: at('2026-01-01') });
    saveCalibration(log, { ...clock, value: 1.002, takenAt: at('2026-05-01') });
    expect(latestCalibration(log, 'clock', 'A1')?.value).toBe(1.002);
    expect(latestCalibration(log, 'mass', 'A1')).toBeNull();
    expect(calibrationEntries(log).map(({ data }) => data.value)).toEqual([1.001, 1.002]);
  });
});

it('resumes a walk until it is a week old', () => {
  inLog(newLogPath(), (log) => {
    const startedMs = startWalk(log, 'Roof', new Date('2026-03-02'));
    expect(['2026-03-04', '2026-03-20'].map((day) => walkStart(log, 'roof', new Date(day)))).toEqual([startedMs, null]);
  });
});
