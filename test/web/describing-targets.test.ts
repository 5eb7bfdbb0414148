import { expect, test } from 'vitest';
import { hosted, phone, plant } from './phone.js';

test('the page takes one figure for a range, warns beside a doubtful target, and judges a deflection', async (context) => {
  const { url } = await hosted(plant());
  const { page, tap, shows, status, type, mishaps } = await phone(context);
  await page.goto(url);
  await page.getByText('A range in Hz').click();
  await page.getByLabel('From', { exact: true }).fill('100Hz');
  await page.keyboard.press('Enter');
  await shows('Target 95.0–105.0 Hz');
  await shows('aim 100.0');
  await type(105.04);
  await shows(/105\.04 Hz\s+too tight/i, status);

  await tap('Change');
  await page.getByText('Correct this drive').click();
  await page.locator('#field-target').fill('');
  await page.locator('#field-belt').fill('A42');
  await page.locator('#field-pulleys').fill('4, 7.5');
  await shows(/Target .* Hz.*\s+!\s+A pulley of .* is far too small/, page.locator('form:has(#field-pulleys)'));

  await page.goto(`${url}#target=${encodeURIComponent('max 10mm at 3.5kg')}`);
  await page.reload();
  await shows('at most 10 mm under 3.5kg');
  await type('12mm');
  await shows(/tighten to 8 mm under 3\.5kg/i, status);
  await type('9mm');
  await shows(/9\.00 mm\s+in range/i, status);
  await tap('Save');
  await shows('Saved');
  expect(mishaps).toEqual([]);
});
