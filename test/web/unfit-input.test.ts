import { expect, test } from 'vitest';
import { fileOf } from '../meters/collect.js';
import { pluckSound } from './browser.js';
import { hosted, phone, plant } from './phone.js';

test('the page names a silent microphone in place of asking for a pluck', async (context) => {
  const host = await hosted(plant());
  const { page, tap, shows } = await phone(context, fileOf(pluckSound([60]).fill(0, 44), 'silence.wav'));
  await page.goto(`${host.url}index.html#belt=SPB2500&pulleys=180mm,355mm`);
  await tap('Listen');
  await shows(/No signal.*muted/);
  expect(await page.locator('body').innerText()).not.toMatch(/pluck it/);
});
