import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.js';
import { findDrive, listDrives } from '../../src/workspace/drives.js';
import { sampleDrive } from '../log/samples.js';
import { scratchFolder } from '../support/command.js';
import { snapshot } from '../support/drives.js';
import { addDrive, exportAll, reviseDrive } from '../support/register.js';
import { edited, load, newLog, SHEET, workbook } from './import-support.js';

async function imported(file) {
  const log = newLog();
  expect((await load(log, file)).badRows).toEqual([]);
  return listDrives(log).map((drive) => ({ ...drive, resolved: snapshot(drive.options) }));
}

const PLAIN = 'Tag,Location,Belt,Span (mm),Mass (kg/m)\n007,Süd – €,1040-8M-50,400.5,0.312\n';
const CONTINENTAL = PLAIN.replaceAll(',', ';').replaceAll('.', ',').replaceAll('\n', '\r\n');

describe('a sheet as a plant has it', () => {
  it.each([
    ['plain', PLAIN],
    ['with a byte-order mark', `\ufeff${PLAIN}`],
    ['with semicolons and decimal commas, in Windows-1252', iconv.encode(CONTINENTAL, 'windows-1252')],
    ['with tabs, in UTF-16', iconv.encode(PLAIN.replaceAll(',', '\t'), 'utf-16')],
    ['with title and empty rows', `Belts, "north" plant\n;;;;\n\n${CONTINENTAL.replace('\n', '\n;;;;\n')};;;;\n`],
    ['with other spellings', ' TAG ,location,belt_size,SPAN_MM,Mass [g/m]\n007 , Süd – €,1040-8M-50,400.5,312'],
    [
      'with a row of units',
      'Tag,Location,Belt,Span,Mass,Belts\n,,,mm,(g/m),-\n007,Süd – €,1040-8M-50,4.005E+02,312,n/a',
    ],
    ['with a row of dashes', PLAIN.replace('\n', '\n,,,-,n/a\n')],
    ['with a total and a repeated header', `${PLAIN}${PLAIN.split('\n')[0]}\nTotal,,,400.5,0.312`],
    ['with a column that only sounds like an option', PLAIN.replace(')\n', '),Belt type\n').replace('312', '312,HTD')],
    ['with units in the cells', 'tag,location,belt,span (in),mass\n007,Süd – €,1040-8M-50,400.5 mm,0.312kg/m'],
    [
      'as a workbook',
      workbook([
        ['Plant'],
        [],
        PLAIN.split('\n')[0]!.split(','),
        [],
        ['007', 'Süd – €', '1040-8M-50', 400.5, 0.1 + 0.212],
      ]),
    ],
  ])('reads the same %s', async (_, file) => {
    expect(await imported(file)).toMatchObject([
      { tag: '007', location: 'Süd – €', resolved: { spanM: { value: 0.4005 }, massKgPerM: { value: 0.312 } } },
    ]);
  });

  it.each([
    ['Pulleys (mm)', '280,1000', { pulleys: '280mm, 1000mm' }],
    ['Pulleys (mm)', '280,5 x 1000', { pulleys: '280,5mm, 1000mm' }],
    ['Pulleys (mm)', '280/1000', { pulleys: '280mm, 1000mm' }],
    ['Driver pulley (mm);Driven pulley (mm)', '280;1000', { pulleys: '280 mm, 1000 mm' }],
    ['Span (in);Target (N)', '30 1/2;400-450', { span: '30 1/2 in', target: '400-450 N' }],
    ['Span mm;Target (Hz);Target date', '800;60±5%;May', { span: '800 mm', target: '60Hz±5%' }],
    ['Span (m);Target min (N);Target max (N)', '0,8;400;450', { span: '0,8 m', target: '400 N..450 N' }],
  ])('takes the unit from the header %s', async (header, cells, options) => {
    const [drive] = await imported(`Tag;Belt;${header}\nA;SPB4500;${cells}`);
    expect(drive?.options).toEqual({ belt: 'SPB4500', ...options });
  });

  it("keeps a workbook's 7 shown as 007, and refuses its #REF!", async () => {
    const rows = [['Tag', 'Belt', 'Span (mm)', 'Belts']];
    const padded = edited(workbook([...rows, [7, 'SPB4500', 800, 1]]), {
      'xl/styles.xml': (xml) => xml.replace('yyyy-mm-dd hh:mm', '000'),
      [SHEET]: (xml) => xml.replace('r="A2"', 'r="A2" s="2"'),
    });
    expect((await imported(padded))[0]?.tag).toBe('007');
    const broken = edited(padded, { [SHEET]: (xml) => xml.replace('r="D2"><v>1', 'r="D2" t="e"><v>#REF!') });
    expect((await load(newLog(), broken)).badRows[0]?.error).toMatch(/#REF!/);
  });
});

it('lists each bad row with its cause, and imports none', async () => {
  const log = newLog();
  const rows = [
    'A,SPB4500,800mm,x',
    '',
    'B,SPB4500,800',
    'a,SPB4500,800mm',
    ',SPB4500,1m',
    'C,SPB4500,80,5mm,x',
    'D,QQ9,1m',
  ];
  const { badRows, columns } = await load(log, ['Plant', 'Tag,Belt,Span,Owner', ...rows].join('\n'));
  expect(badRows.map(({ row, error }) => [row, error])).toEqual([
    [5, expect.stringMatching(/no unit/)],
    [6, expect.stringMatching(/Row 3 has the same tag/)],
    [7, expect.stringMatching(/tag is empty/)],
    [8, expect.stringMatching(/more cells/)],
    [9, expect.stringMatching(/QQ9/)],
  ]);
  expect(columns.at(-1)).toMatchObject({ heading: 'Owner', key: null });
  expect(listDrives(log)).toEqual([]);
});

it('updates only the columns that the sheet has, and nothing in a dry run', async () => {
  const log = newLog();
  addDrive(log, sampleDrive('A', { location: 'Roof', route: 'north' }));
  const sheet = 'Tag,Route,Interval (weeks),Target\na,,4,';
  expect((await load(log, sheet, { dryRun: true })).rows).toMatchObject([
    {
      row: 2,
      tag: 'a',
      action: 'updated',
      changes: [
        { field: 'route', from: 'north', to: null },
        { field: 'target', from: expect.any(String), to: null },
        { field: 'interval', from: null, to: '28 days' },
      ],
    },
  ]);
  expect(findDrive(log, 'A').route).toBe('north');
  await load(log, sheet);
  expect(findDrive(log, 'A')).toMatchObject({ tag: 'A', location: 'Roof', route: null, intervalDays: 28 });
  expect(Object.keys(findDrive(log, 'A').options)).toEqual(['belt', 'mass', 'span']);
  expect((await load(log, sheet)).rows[0]?.action).toBe('unchanged');
});

it.each(['csv', 'xlsx'])('round-trips any text through %s', async (extension) => {
  const pieces = [...'=+-@\'",;|<&\t\n é皮', '007', '_x0041_', '1e5', '\r\n'];
  const texts = fc.sample(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 6 }), { seed: 4, numRuns: 200 });
  const [first, second, path] = [newLog(), newLog(), join(scratchFolder(), `drives.${extension}`)];
  first.write(() => {
    for (const [index, text] of texts.entries()) {
      const details = { location: text.trim() || null, intervalDays: index || null };
      reviseDrive(first, { ...sampleDrive(`=00${index}`, details), isRetired: index % 7 === 0 });
    }
  });
  await exportAll(first, path);
  await load(second, readFileSync(path));
  const details = (log) => listDrives(log, { orRetired: true }).map(({ heads: _, revisions: __, ...drive }) => drive);
  expect(details(second)).toEqual(details(first));
});

describe('a file that is no register', () => {
  const small = workbook([['Tag'], ['A']]);

  it.each([
    ['empty', () => '', /no header row/],
    ['headed but empty', () => 'Tag,Belt\n', /no drives/],
    ['cut off in a quote', () => 'Tag,Belt\nA,"SPB', /unpaired quote/],
    ['one endless line', () => 'Tag,'.repeat(1e6), /past the limit/],
    ['too many drives', () => `Tag\n${'A\n'.repeat(20_001)}`, /over 20000 drives/],
    ['an old workbook', () => Buffer.from('d0cf11e0a1b11ae1', 'hex'), /Save it as/],
    ['an .ods file', () => zipSync({ 'content.xml': new Uint8Array(9) }), /\.ods.*save it as \.xlsx/],
    ['half a workbook', () => small.subarray(0, 1500), /not a readable/],
    ['a zip bomb', () => zipSync({ [SHEET]: new Uint8Array(70 * 2 ** 20) }, { level: 1 }), /64 MiB unpacked/],
    ['a far cell', () => edited(small, { [SHEET]: (xml) => xml.replace('r="A2"', 'r="XFD1048576"') }), /5000000 cells/],
  ])('is refused when %s', async (_, make, message) => {
    await expect(load(newLog(), make())).rejects.toThrow(message);
  });

  it('is never a crash', async () => {
    const log = newLog();
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(Buffer.from(PLAIN), small), damage, async (file, changes) => {
        const bytes = Buffer.from(file);
        for (const [place, byte] of changes) bytes[place % bytes.length] = byte;
        await load(log, bytes, { dryRun: true }).catch((error) => expect(error).toBeInstanceOf(InputError));
      }),
      { seed: 5, numRuns: 200 },
    );
  });
});
