import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, scratchFolder } from '../support/command.js';

const target = (options: string, ...more: string[]) => run(['target', ...options.split(' '), ...more]);
const FAN = '--belt SPB4500 --pulleys 280mm,1000mm --belts 5';

function layoutFile(content: string | Buffer) {
  const path = join(scratchFolder(), 'layout.csv');
  writeFileSync(path, content);
  return path;
}

test('a marking and two pulleys give the target, its working and the other methods', async () => {
  const { stdout, status } = await target(FAN);
  for (const text of [
    'each belt to 30.4 Hz, which is 904 N',
    '630–1039 N',
    'aim: Continental table',
    '828–1012 N',
    'optibelt-v-table',
    '8770 N',
  ]) {
    expect(stdout).toContain(text);
  }
  expect(status).toBe(0);
});

test('--json gives the fixed keys in SI units, whatever --units says', async () => {
  const { json } = await target(`${FAN} --maker challenge --json --units imperial`);
  const band = { minN: expect.closeTo(828.1, 1), nominalN: expect.closeTo(920.1, 1), maxN: expect.closeTo(1012.1, 1) };
  const hertz = { minHz: expect.closeTo(29.1, 1), nominalHz: expect.closeTo(30.7, 1), maxHz: expect.closeTo(32.2, 1) };
  expect(json()).toMatchObject([
    {
      massKgPerM: 0.19,
      spanM: expect.closeTo(1.134, 3),
      centreM: expect.closeTo(1.19, 3),
      target: { method: 'challenge', ...band, ...hertz },
      alternatives: [{ method: 'optibelt-v-table', nominalN: 700 }, { method: 'continental' }],
    },
  ]);
});

test('a full imperial answer fits 80 columns and advises the recheck of a new V-belt', async () => {
  const { stdout } = await target(
    `${FAN} --center 50in --power 100hp --rpm 1450 --bearings 3in,12in --condition new --units imperial`,
  );
  for (const text of ['lbf at full load', 'ft/min', '30 minutes', 'Warning:']) expect(stdout).toContain(text);
  expect(stdout).not.toMatch(/.{81}|\d N\b/);
});

test('a drive given by its sheaves is answered in inches and pounds, with the deflection as a fraction', async () => {
  const { stdout } = await target('--belt B56 --pulleys 2BK52,2BK70 --rpm 1750');
  for (const text of ['2 × B56', '56.2 lbf', '5.30 lbf', '5/16 in', 'Note:']) expect(stdout).toContain(text);
  expect(stdout).not.toMatch(/.{81}|\d (N|mm)\b|Warning/);
});

test('a registered drive needs only its tag, keeps its layout, and yields to typed options', async () => {
  const log = ['--log', join(scratchFolder(), 'audit.sqlite')];
  const layout = layoutFile('name,x,y,size\na,0,0,200mm\nb,800mm,0,200mm\nc,0,600mm,200mm\n');
  expect((await run(['drives', 'add', 'AHU-3', '--belt', 'SPB', '--layout', layout, ...log])).status).toBe(0);
  rmSync(layout);
  const { json } = await target('AHU-3 --condition new --json', ...log);
  expect(json()).toMatchObject([
    { tag: 'AHU-3', spanM: expect.closeTo(1, 9), target: { nominalN: expect.closeTo(1011.3, 1) } },
  ]);
});

test('with no method it names the missing input, and that is no failure', async () => {
  const { stdout, status } = await target('--belt 8VX2000 --span 1500mm');
  expect([status, stdout]).toEqual([0, expect.stringMatching(/No target.*add --pulleys/)]);
});

test.for([
  ['--belt 1040-8M-50 --span 400', /--span: "400" has no unit.*400mm/],
  ['--belt 1040-9Q-50 --span 400mm', /not known/],
  ['--belt 48-8M-50 --span 400mm', /pulley/],
  ['--belt SPB1250 --pulleys 280mm,1000mm', /too short/],
  [`${FAN} --centre 1m --center 2m`, /same option/],
  [`${FAN} --target 550Hz`, /more than SPB4500 can bear.*\n.*write 550N/],
  [`${FAN} --bearings 60mm`, /--bearings/],
] as const)('%s is bad input', async ([options, message]) => {
  const { status, stdout, stderr } = await target(options);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)]);
  expect(stderr.trimEnd().split('\n').length).toBeLessThanOrEqual(2);
});

test.for([
  ['plain', 'name,x,y,size,role\nmotor,0,0,24T,driver\nidler,200.5mm,50mm,60mm,back idler\nlüfter,450mm,0,48T\n'],
  [
    'a German spreadsheet',
    Buffer.from(
      'Linie 2;;\r\n\r\nRole;Name;X (mm);Y (mm);Teeth;Diameter [mm]\r\n;motor;0;0;24;\r\nBack;"idler";200,5;50;;60\r\n;;;;;\r\n;lüfter;450;0;48;\r\n',
      'latin1',
    ),
  ],
  [
    'UTF-16 with tabs',
    Buffer.from(
      '\ufeffname\tx\ty\tsize\trole\nmotor\t0\t0\t24T\nidler\t20.05cm\t5cm\t6cm\tback\nlüfter\t0.45m\t0\t48T',
      'utf16le',
    ),
  ],
] as const)('a layout saved as %s names the span to pluck', async ([, content]) => {
  const { json } = await target('--belt 1200-8M-30 --json --layout', layoutFile(content));
  expect(json()).toMatchObject([
    {
      spanM: expect.closeTo(0.449, 3),
      spanSource: 'layout, lüfter to motor',
      pulleys: [{ role: 'driver' }, { role: 'back idler', wrapDeg: expect.closeTo(12.7, 0) }, { role: 'driven' }],
      warnings: [],
    },
  ]);
});

test.for([
  ['', /not a layout/],
  ['name,x,y,size\n', /not a layout/],
  ['name,x,y,size\na,0,0,24T\nb,200,5mm,0,48T\n', /more cells than its header/],
] as const)('the layout file %j is refused', async ([content, message]) => {
  const { status, stderr } = await target('--belt 8M-30 --layout', layoutFile(content));
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
