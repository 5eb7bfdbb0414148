import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/command.js';
import { snapshot } from '../support/drives.js';
import { exportAll } from '../support/register.js';
import { errorOf, read } from './import-support.js';

const list = (header, cells) => `Tag;Belt;Span (mm);${header}\nA;B56;600;${cells}`;

async function targetsOf(header, cells) {
  const { belt: _, span: __, ...targets } = (await read(list(header, cells))).drive.options;
  return targets;
}

describe('a target', () => {
  it.each([
    'New belt (Hz);Used belt (Hz)',
    'Installation frequency (Hz);Run-in frequency (Hz)',
    'Hz new;Hz used',
    'Frequency (Hz);\n;;;New;Used',
    'Frequenz neu (Hz);Frequenz gebraucht (Hz)',
  ])('is for a new and a used belt under %j', async (header) => {
    expect(await targetsOf(header, '47 ~ 50;40 ÷ 43')).toEqual({ targetNew: '47 ~ 50 Hz', target: '40 ÷ 43 Hz' });
  });

  it.each([
    ['New (N);Used (N);Replace at (N)', '400;300;90', { targetNew: '400 N', target: '300 N', replaceBelow: '90 N' }],
    ['Target (Hz);Wear limit (Hz)', '40 bis 43;30', { target: '40-43 Hz', replaceBelow: '30 Hz' }],
    [
      'New min Hz;New max Hz;Used min Hz;Used max Hz',
      '47;50;40;43',
      { targetNew: '47 Hz..50 Hz', target: '40 Hz..43 Hz' },
    ],
    ['Deflection (in);Min force (lb);Max force (lb)', '3/8;5;7', { target: '5 lb..7 lb at 3/8 in' }],
    ['Deflection (in);Tension (lbs)', '3/8;5-7', { target: '5-7 lbs at 3/8 in' }],
    ['Deflection (in);Force (lb)', '1/4-5/16;10', { target: '10 lb at 1/4-5/16 in' }],
    ['Min deflection (mm);Max deflection (mm);Force (kg)', '6;8;4.5', { target: '4.5 kg at 6 mm..8 mm' }],
    ['Max deflection (mm);Force (kg)', '10;3.5', { target: '3.5 kg at max 10 mm' }],
    ['Deflection', '1/4 to 5/16 in at 10 lb', { target: '1/4 to 5/16 in at 10 lb' }],
    ['Target', 'max 10mm at 3.5kg', { target: 'max 10mm at 3.5kg' }],
    ['Target (Hz);Adjusters;Run-in (h)', '40;each;12', { target: '40 Hz', adjusters: 'each', runIn: '12 h' }],
    ['Target (Hz);Run in time', '40;30 min', { target: '40 Hz', runIn: '30 min' }],
    ['Mass (g/m/10mm);Width (mm)', '100;17', { mass: '100 g/m/10mm', width: '17 mm' }],
    ['Mass (g/m per 10 mm);Width (mm)', '100;17', { mass: '100 g/m per 10 mm', width: '17 mm' }],
    ['Deflection (mm);Force (N)', '９;25', { target: '25 N at ９ mm' }],
    ['Deflection (mm);Tension (N)', '9;280', { target: '280 N' }],
    ['Force at 3/8 in (lb)', '5 to 7', { target: '5 to 7 lb at 3/8 in' }],
    ['Gauge force (lb)', '5-7 @ 3/8in', { target: '5-7 lb @ 3/8in' }],
    ['Force new (kg);Force used (kg);Deflection (mm)', '3;2;9', { targetNew: '3 kg at 9 mm', target: '2 kg at 9 mm' }],
    [
      'Test force (N);Deflection new (mm);Deflection used (mm)',
      '25;8;11',
      { targetNew: '25 N at 8 mm', target: '25 N at 11 mm' },
    ],
    ['Force (N);Deflection (mm);Frequency (Hz)', '25;9;41', { target: '41 Hz' }],
    ['Initial tension (N);Final tension (N)', '200;300', {}],
    ['Replacement frequency;Supply Hz;W (in)', 'Yearly;45;48', {}],
  ])('under %s is read from %s', async (header, cells, targets) => {
    expect(await targetsOf(header, cells)).toEqual(targets);
  });

  it.each([
    [list('Force (lb);Deflection (in)', '5;3/8\nB;B56;600;5;'), /no deflection/],
    [list('New min (Hz);New max (Hz)', '47;50\nB;B56;600;47;'), /only one end/],
    ['Tag;Span (in);Tension (lb);Deflection (in)\nA;24;6;3/8', /tension or the force on a gauge/],
  ])('is refused where it is not clear: %j', async (file, message) => {
    expect(await errorOf(file)).toMatch(message);
  });

  it.each(['csv', 'xlsx'])('survives an export to %s', async (extension) => {
    const header = 'Deflection (in);Used force (lb);New min force (lb);New max force (lb);Replace below (N)';
    const { log, drive } = await read(list(header, '3/8;5 ~ 7;7;9;90'));
    const path = join(scratchFolder(), `drives.${extension}`);
    await exportAll(log, path);
    const back = await read(readFileSync(path));
    const headings = back.columns.map(({ heading }) => heading);
    expect(headings.slice(headings.indexOf('Retired'))).toEqual(
      expect.arrayContaining(['Target new', 'Replace below']),
    );
    expect(Object.keys(drive.options)).toEqual(['belt', 'span', 'target', 'targetNew', 'replaceBelow']);
    expect(back.drive.options).toEqual(drive.options);
  });
});

it.each([
  ['Belt;M (g/m);W (mm);S (mm)', '300-3GT-9;2.5;9;90', 0.0225],
  ['Belt;Mass (g/m);Width (mm);Span (mm)', '300-3GT-9;2.5;9;90', 0.0225],
  ['Belt;Mass (g/m);Width (mm);Span (mm)', '300-3GT-9;22;9;90', 0.022],
  ['M (g/m);W (mm/R);S (mm)', '4;20;200', 0.08],
  ['Belt;M (g/m);W (mm/R);S (mm)', '6PK1200;20;6;300', 0.12],
  ['Belt;M (g/m);W (mm/R);S (mm)', 'SPB2500;190;3;800', 0.19],
])("reads a meter's settings under %s from %s", async (header, cells, kgPerM) => {
  const { drive } = await read(`Tag;${header}\nA;${cells}`);
  expect(snapshot(drive.options).massKgPerM?.value).toBeCloseTo(kgPerM, 6);
});
