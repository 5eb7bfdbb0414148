import { copyFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { voidRecord } from '../../../src/log/records.js';
import { findDrive } from '../../../src/workspace/drives.js';
import { addDrive, reviseDrive } from '../../support/register.js';
import { newLogPath } from '../log-files.js';
import { at, inLog, sampleDrive } from '../samples.js';
import { measure, newSite, sync } from './sites.js';

it.for(['UTF8', 'SQL_ASCII'])('shows records, whatever their text, in %s', async (encoding, context) => {
  const { url, sql } = await newSite(context, `TEMPLATE template0 ENCODING '${encoding}'`);
  const laptop = newLogPath();
  const [id] = measure(laptop, 1, { foundHz: 38, note: "\0\0 \ud800 \\u0000 \\\0 '); -- 皮带 🔧" });
  const options = { mass: '', span: '', belt: '', target: '45Hz..49Hz' };
  const [voided] = measure(laptop, 1, { options, takenAt: at('2026-03-03') });
  inLog(laptop, (log) => voidRecord(log, voided!, 'wrong span', null));
  await sync(laptop, url);
  expect(await sql('SELECT * FROM beltsonic.records ORDER BY taken_at')).toMatchObject([
    {
      id,
      taken_at: new Date('2026-03-02T09:00Z'),
      tag: 'AHU-3',
      belt: '1040-8M-50',
      verdict: 'ok',
      frequency_hz: 47.3,
      tension_n: expect.closeTo(446.7, 1),
      target_min_n: 400,
      span_m: 0.4,
      was_adjusted: true,
      note: "?? ? \\u0000 \\? '); -- 皮带 🔧",
      is_void: false,
      is_intact: true,
    },
    { tension_n: null, span_m: null, target_min_n: null, target_min_hz: 45, was_adjusted: false, is_void: true },
  ]);
});

it('shows each drive once, with its last record that stands, and marks concurrent edits', async (context) => {
  const { url, sql } = await newSite(context);
  const [first, second, third] = [newLogPath(), newLogPath(), newLogPath()];
  const edit = (path, tag, change) => inLog(path, (log) => reviseDrive(log, { ...findDrive(log, tag), ...change }));
  for (const tag of ['AHU-3', 'Lüfter']) inLog(first, (log) => addDrive(log, sampleDrive(tag)));
  copyFileSync(first, second);
  inLog(third, (log) => addDrive(log, sampleDrive('Lüfter')));
  edit(first, 'AHU-3', { route: 'east' });
  const [id] = measure(first, 1, { tag: 'ahu-3' });
  const [voided] = measure(first, 1, { takenAt: at('2026-03-03') });
  inLog(first, (log) => voidRecord(log, voided!, 'wrong span', null));
  edit(second, 'AHU-3', { location: 'Yard' });
  for (const path of [first, second, third]) await sync(path, url);
  const drives = () => sql('SELECT * FROM beltsonic.drives ORDER BY tag');
  expect(await drives()).toMatchObject([
    { tag: 'AHU-3', location: 'Yard', route: 'east', has_concurrent_edits: true, last_id: id, last_verdict: 'ok' },
    { tag: 'Lüfter', belt: '1040-8M-50', is_retired: false, has_concurrent_edits: false, last_id: null },
  ]);
  edit(second, 'AHU-3', { route: 'east', intervalDays: 30 });
  await sync(second, url);
  const [settled] = await drives();
  expect(settled).toMatchObject({ location: 'Yard', route: 'east', interval_days: 30, has_concurrent_edits: false });
});
