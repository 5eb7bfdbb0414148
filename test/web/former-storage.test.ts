import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hosted, phone, plant } from './phone.js';

const fixture = (name: string) => JSON.parse(readFileSync(`fixtures/${name}.json`, 'utf8'));

/** The page, opened on what an earlier version of it stored. */
async function pageWith(context, site, storage) {
  const mobile = await phone(context);
  await mobile.page.goto((await hosted(site)).url);
  await mobile.shows('No drive chosen');
  await mobile.page.evaluate(async ({ localStorage: shelved, records, slips, route }) => {
    Object.assign(localStorage, shelved);
    const opening = indexedDB.open('beltsonic', 1);
    await new Promise((resolve) => opening.addEventListener('success', resolve));
    const writing = opening.result.transaction(['records', 'slips', 'route'], 'readwrite');
    for (const record of records) writing.objectStore('records').put(record);
    for (const slip of slips) writing.objectStore('slips').put(slip);
    writing.objectStore('route').put(route, location.pathname);
    await new Promise((resolve) => writing.addEventListener('complete', resolve));
  }, storage);
  await mobile.page.reload();
  return mobile;
}

test("opens a phone's storage of the first version whole", async (context) => {
  const site = plant();
  const { records } = fixture('outbox-version-1');
  const { takenAt, tag, frequencyHz, verdict } = records[0].measurement;
  const { page, shows, exported } = await pageWith(context, site, {
    localStorage: { 'beltsonic settings': '{"technician":"Day shift"}' },
    records,
    slips: [{ hash: records[0].hash, takenAt, tag, frequencyHz, verdict, state: 'waiting', refusal: null }],
    route: fixture('route-version-1'),
  });
  await shows(/1 unsent[\s\S]*HTD-1[\s\S]*CONV-1 46\.1 Hz.*in range/);
  expect(await page.getByLabel('Your name').inputValue()).toBe('Day shift');
  const merged = await site.command('log', 'merge', await exported(join(site.folder, 'outbox.json')));
  expect(merged).toMatchObject([{ added: { measurement: 1 } }]);
});

test("opens a phone's storage of the second version whole: its records, edit, machine, findings and unsaved visit", async (context) => {
  const site = plant();
  copyFileSync('fixtures/log-format-2.sqlite', site.env.BELTSONIC_LOG);
  const { page, mishaps, tap, shows, exported } = await pageWith(context, site, fixture('phone-storage-version-2'));
  await shows(/BIKE\s+Shed/);
  await page.getByRole('link', { name: 'My printer' }).click();
  await shows(/Past readings\s+110\.0 Hz \(found at 95\.0 Hz\), in range/);
  await page.evaluate(() => (location.hash = 'tag=FAN-1A'));
  await shows('Open finding: worn sheave');
  await tap('Fixed');
  await tap('Save');
  await tap('Change');
  await page.getByRole('link', { name: /HTD-1.*Not saved/ }).click();
  await shows(/As found\s+30\.0 Hz[\s\S]*As left\s+40\.0 Hz/);
  await tap('Save');
  await site.command('log', 'merge', await exported(join(site.folder, 'outbox.json')));
  expect(await site.command('drives', 'list')).toMatchObject([
    { tag: 'BIKE', location: 'Shed', last: { frequencyHz: 52 } },
    { tag: 'FAN-1A', findings: [] },
    { tag: 'HTD-1', last: { frequencyHz: 40 } },
  ]);
  expect(mishaps).toEqual([]);
});
