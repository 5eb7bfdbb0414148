import { copyFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { mergeLog } from '../../../src/log/merge.js';
import { sha256 } from '../../../src/log/store/entries.js';
import { Site } from '../../../src/log/sync/site.js';
import { newLogPath, tamper } from '../log-files.js';
import { inLog, sampleMeasurement } from '../samples.js';
import { hashesIn, laptopWith, measure, newSite, sync } from './sites.js';

const counts = (sent: number, received: number) => ({ sent, received, badRows: [], heldBack: 0 });

it('gives what a merge gives, with every kind of entry from a log of the first format', async (context) => {
  const { url } = await newSite(context);
  const [old, other, merged] = [newLogPath(), laptopWith(2), newLogPath()];
  copyFileSync('fixtures/log-format-1.sqlite', old);
  measure(other, 1, { hz: [45, 47], note: 'nul \0, half \ud800, \\u0000, 皮带 🔧' });
  for (const path of [old, other]) inLog(merged, (log) => inLog(path, (from) => mergeLog(log, from)));
  const size = hashesIn(old).length;
  expect(await sync(old, url)).toMatchObject(counts(size, 0));
  expect(await sync(other, url)).toMatchObject({ ...counts(3, size), receivedByKind: { measurement: 4, void: 1 } });
  expect(await sync(old, url)).toMatchObject(counts(0, 3));
  expect(await sync(other, url)).toMatchObject(counts(0, 0));
  expect([hashesIn(old), hashesIn(other)]).toEqual([hashesIn(merged), hashesIn(merged)]);
});

it('lets laptops make the schema and send at once, copies among them', async (context) => {
  const { url, name, sql } = await newSite(context);
  await sql(`ALTER DATABASE ${name} SET default_transaction_isolation = serializable`);
  const laptops = [laptopWith(250), laptopWith(250), laptopWith(1), newLogPath(), newLogPath()];
  copyFileSync(laptops[0]!, laptops[3]!);
  const results = await Promise.all(laptops.map((path) => sync(path, url)));
  expect(results.reduce((sum, { sent }) => sum + sent, 0)).toBe(501);
  await Promise.all(laptops.map((path) => sync(path, url)));
  expect(laptops.map((path) => hashesIn(path).length)).toEqual(Array(5).fill(501));
});

it('misses no row that commits late', async (context) => {
  const { url, sql, connect } = await newSite(context);
  const [reader, quick] = [laptopWith(1), laptopWith(1)];
  await sync(reader, url);
  const data = sampleMeasurement({ ringLength: 0 });
  const body = JSON.stringify({ parents: [], ringsHash: null, kind: 'measurement', data });
  const slow = await connect();
  await slow.query('BEGIN');
  await slow.query('INSERT INTO beltsonic.entries (hash, body) VALUES ($1, $2)', [sha256(body), body]);
  const sending = sync(quick, url);
  await vi.waitUntil(async () => (await sql('SELECT FROM pg_locks WHERE NOT granted')).length > 0, 10_000);
  expect(await sync(reader, url)).toMatchObject(counts(0, 0));
  await slow.query('COMMIT');
  await Promise.all([slow.end(), sending]);
  expect(await sync(reader, url)).toMatchObject(counts(0, 2));
});

it.for(['sent', 'received'])('finishes a sync that was cut off while entries were %s', async (cutAt, context) => {
  const { url } = await newSite(context);
  const [first, second] = [laptopWith(300), laptopWith(300)];
  await sync(first, url);
  const cut = () => expect.unreachable('cut off');
  await expect(sync(second, url, (label, work) => work(label === cutAt ? cut : () => {}))).rejects.toThrow('cut off');
  expect(hashesIn(second)).toHaveLength(cutAt === 'sent' ? 300 : 500);
  expect(await sync(second, url)).toMatchObject(cutAt === 'sent' ? counts(100, 300) : counts(0, 100));
  await sync(first, url);
  expect(hashesIn(first)).toEqual(hashesIn(second));
});

it('sends next time a record that was saved in mid-sync', async (context) => {
  const { url } = await newSite(context);
  await sync(laptopWith(2), url);
  const laptop = laptopWith(1);
  await sync(laptop, url, (label, work) => {
    if (label === 'received') measure(laptop);
    return work(() => {});
  });
  expect(await sync(laptop, url)).toMatchObject(counts(1, 0));
});

it('looks only at what is new', async (context) => {
  const { url } = await newSite(context);
  const laptop = laptopWith(3);
  await sync(laptopWith(3), url);
  await sync(laptop, url);
  const [holding, list] = [vi.spyOn(Site.prototype, 'holding'), vi.spyOn(Site.prototype, 'list')];
  context.onTestFinished(() => void vi.restoreAllMocks());
  measure(laptop);
  await sync(laptop, url);
  expect([holding.mock.calls, list.mock.settledResults[0]?.value]).toEqual([
    [[[expect.any(String)]]],
    [expect.anything()],
  ]);
});

describe('a cursor is not trusted', () => {
  it('after the database is restored, even where the same entry lands on the same seq', async (context) => {
    const { url, sql } = await newSite(context);
    const [lost, reader, newcomer] = [laptopWith(1), laptopWith(1), laptopWith(1)];
    const readersCopy = newLogPath();
    copyFileSync(reader, readersCopy);
    for (const path of [lost, reader]) await sync(path, url);
    // As a restore does, this fires no trigger.
    await sql('SET session_replication_role = replica; TRUNCATE beltsonic.entries RESTART IDENTITY');
    for (const path of [newcomer, readersCopy]) await sync(path, url);
    expect(await sync(reader, url)).toMatchObject(counts(1, 1));
  });

  it('after the schema is made anew', async (context) => {
    const { url, sql } = await newSite(context);
    const laptop = laptopWith(2);
    await sync(laptop, url);
    await sql('DROP SCHEMA beltsonic CASCADE');
    await sync(laptopWith(3), url);
    expect(await sync(laptop, url)).toMatchObject(counts(2, 3));
  });

  it('beyond what a restored log holds', async (context) => {
    const { url } = await newSite(context);
    const [laptop, backup] = [laptopWith(1), newLogPath()];
    await sync(laptop, url);
    copyFileSync(laptop, backup);
    measure(laptop, 2);
    await sync(laptop, url);
    copyFileSync(backup, laptop);
    measure(laptop);
    expect(await sync(laptop, url)).toMatchObject(counts(1, 2));
  });
});

describe('a bad row', () => {
  it.for([
    ["body = replace(body, 'Roof', 'Yard')", 'its contents do not match its hash'],
    ["rings = rings || 'x'", 'its rings do not match their hash'],
    ['rings = NULL', 'its rings are missing'],
  ])('with %s is named, holds up only what follows it, and can be mended', async ([change, problem], context) => {
    const { url, sql } = await newSite(context);
    const [original, laptop] = [newLogPath(), laptopWith(1)];
    const ids = measure(original, 4);
    const other = laptopWith(1);
    await sync(original, url);
    await sql(`UPDATE beltsonic.entries SET ${change} WHERE seq = 2`);
    const refused = { badRows: [{ seq: 2, id: ids[1], problem }], heldBack: 2 };
    await sync(other, url);
    expect(await sync(laptop, url)).toMatchObject({ sent: 1, received: 2, ...refused });
    expect(await sync(laptop, url)).toMatchObject({ sent: 0, received: 0, ...refused });
    expect(hashesIn(laptop)).toHaveLength(3);

    await sql('DELETE FROM beltsonic.entries WHERE seq = 2');
    expect((await sync(laptop, url)).badRows).toMatchObject([{ problem: expect.stringContaining(ids[1]!) }]);
    expect(await sync(original, url)).toMatchObject(counts(1, 2));
    expect(await sync(laptop, url)).toMatchObject(counts(0, 3));
    expect(hashesIn(laptop)).toEqual(hashesIn(original));
  });

  it('is refused though its hash matches, when it is no entry', async (context) => {
    const { url, sql } = await newSite(context);
    await sync(newLogPath(), url);
    const data = sampleMeasurement({ ringLength: 0 });
    const entry = (change) => JSON.stringify({ parents: [], ringsHash: null, kind: 'measurement', data, ...change });
    const bodies = [
      'not JSON',
      'null',
      entry({ kind: 7 }),
      entry({ parents: 'x' }),
      entry({ data: { takenAt: data.takenAt, tag: 'A' } }),
      entry({ data: { ...data, takenAt: 'yesterday' } }),
      entry({ data: { ...data, frequencyHz: 'high' } }),
    ];
    for (const body of bodies) {
      await sql("INSERT INTO beltsonic.entries (hash, body, kind) VALUES ($1, $2, 'measurement')", [
        sha256(body),
        body,
      ]);
    }
    await sync(laptopWith(1), url);
    const { received, badRows } = await sync(newLogPath(), url);
    expect([received, badRows.length]).toEqual([1, bodies.length]);
    expect(await sql('SELECT * FROM beltsonic.records')).toHaveLength(bodies.length + 1);
  });
});

it.for([false, true])('sends nothing that is damaged (synced before: %s)', async (hasSynced, context) => {
  const { url, sql } = await newSite(context);
  const laptop = laptopWith(1);
  if (hasSynced) await sync(laptop, url);
  const [id] = measure(laptop);
  tamper(laptop, "UPDATE entries SET body = replace(body, 'Roof', 'Yard') WHERE seq = 2");
  await expect(sync(laptop, url)).rejects.toThrow(new RegExp(`${id}.*do not match its hash`));
  expect(await sql('SELECT FROM beltsonic.entries')).toHaveLength(hasSynced ? 1 : 0);
});

it('refuses a database of a newer format, or one that cannot hold all text', async (context) => {
  const { url, sql } = await newSite(context);
  await sync(newLogPath(), url);
  await sql('UPDATE beltsonic.site SET format = 99');
  await expect(sync(laptopWith(1), url)).rejects.toThrow(/newer beltsonic/);
  const latin = await newSite(context, "TEMPLATE template0 ENCODING 'LATIN1'");
  await expect(sync(laptopWith(1), latin.url)).rejects.toThrow(/LATIN1.*\n.*UTF8/);
});
