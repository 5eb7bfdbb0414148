import { describe, expect, it } from 'vitest';
import { findDrive, listDrives } from '../../src/workspace/drives.js';
import { beltsOf, errorOf, load, newLog, read } from './import-support.js';

describe('the number of belts', () => {
  it.each([
    'Qty,Tag,Belt Size,Belt Qty per Unit\n1,A,B56,3',
    'Tag,Qty,Belt,Qty\nA,1,B56,3',
    'Tag,Qty,Belt,Qty per unit\nA,2,B56,3',
    'Tag,No. of units,Belt,Belts each\nA,1,B56,3',
    'Tag,Qty,Belt\nA,3,B56',
    'Tag,RTU V Belt Size,RTU V Belt Qty\nA,B56,3',
    'Tag,Exhaust fan belt,Exhaust fan belt qty\nA,B56,3',
    'Tag,Crusher belt,Crusher belt qty\nA,B56,3',
  ])('is found in %j', async (file) => {
    expect(await beltsOf(file)).toEqual(['A B56 x3']);
  });

  it('is not a count of machines, which is called out', async () => {
    const { drive, said } = await read('Qty,Tag,Belt\n2,A,B56');
    expect([drive.options, said]).toEqual([{ belt: 'B56' }, expect.stringMatching(/"Qty" was left out/)]);
  });
});

describe('a row of two drives', () => {
  it.each([
    'Unit,Supply Fan Belt,Supply Qty,Return Fan Belt,Return Qty\nU1,B60,3,A40,1',
    'Unit,SF Belt,RF Belt,SF Qty,RF Qty\nU1,B60,A40,3,1',
    'Unit,Qty,Supply Belt,Qty,Return Belt\nU1,3,B60,1,A40',
    ',Supply fan,,Return fan,\nUnit,Belt,Qty,Belt,Qty\nU1,B60,3,A40,1',
    'Unit,Supply fan,,Return fan,\n,Belt,Qty,Belt,Qty\nU1,B60,3,A40,1',
  ])('gives both in %j', async (file) => {
    expect(await beltsOf(file)).toEqual(['U1 Return A40 x1', 'U1 Supply B60 x3']);
  });

  it.each([
    ['Unit,Belt,Qty,Unit,Belt,Qty\nA1,B60,3,E1,A40,1\nA2,B62,2,,,', ['A1 B60 x3', 'A2 B62 x2', 'E1 A40 x1']],
    ['AHU,Belt,Qty,,Fan,Belt size,Qty\nA1,B60,3,,E1,A40,1', ['A1 B60 x3', 'E1 A40 x1']],
    ['Unit,Belt 1,Qty 1,Belt 2,Qty 2\nU1,B60,3,A40,1', ['U1 #1 B60 x3', 'U1 #2 A40 x1']],
    ['Unit,Fan belt,Pump belt\nU1,B60,A40', ['U1 Fan B60 x?', 'U1 Pump A40 x?']],
    [
      'Unit,Belt,Qty,Return belt,Return qty\nU1,B60,3,A40,1\nU2,B62,2,-,0',
      ['U1 B60 x3', 'U1 Return A40 x1', 'U2 B62 x2'],
    ],
    ['Unit,Supply belt,Return belt\nU1,B60,', ['U1 Supply B60 x?']],
  ])('names each in %j', async (file, belts) => {
    expect(await beltsOf(file)).toEqual(belts);
  });

  it('shares the place, but not a motor that could be either', async () => {
    const { drives, said } = await read('Unit,Location,Supply belt,Return belt,Motor HP\nU1,Roof,B60,A40,5');
    expect(drives.map(({ location, options }) => [location, options.power])).toEqual(
      Array(2).fill(['Roof', undefined]),
    );
    expect(said).toMatch(/"Motor HP" was left out/);
  });

  it("gives only the belt that --column names, without the other's motor", async () => {
    const { drives } = await read('Unit,Supply belt,Return belt,Return motor HP\nU1,B60,A40,5', ['Supply belt=belt']);
    expect(drives.map(({ tag, options }) => [tag, options])).toEqual([['U1', { belt: 'B60' }]]);
  });

  it.each([
    'Unit,Belt 1,Belt 2\nU1,B60,A40',
    'Unit,Infeed belt,Outfeed belt\nU1,B60,A40',
    'Unit,Belt,Belt\nU1,B60,A40',
    'Unit,Belt\nU1,B60 / A40',
    'Unit,Belt\nU1,B60\nU1,A40',
  ])('is asked about in %j, with no advice to drop one', async (file) => {
    const { warnings, badRows } = await load(newLog(), file);
    const said = [...warnings.map(({ message }) => message), ...badRows.map(({ error }) => error)].join('\n');
    expect(said).toMatch(/(two|several) drives.*give each/i);
    expect(said).not.toMatch(/=none|delete|keep one/i);
  });
});

describe('a ditto', () => {
  it.each(['""""', "''", '〃', 'ditto', 'do.', 'Same as above', 'dto.', 'idem'])('written %s repeats', async (mark) => {
    const { drives } = await read(`Tag,Location,Belt,Qty\nA1,Roof,B56,2\nEast wing,,,\nA2,${mark},${mark},${mark}`);
    expect(drives[1]).toMatchObject({ tag: 'A2', location: 'Roof', options: { belt: 'B56', belts: '2' } });
  });

  it('needs a row above it', async () => {
    expect(await errorOf('Tag,Location\nA1,ditto')).toMatch(/no row above/);
  });

  it('is not an inch mark in a column of units', async () => {
    expect((await read('Tag,Span,Unit\nA,500,mm\nB,31.5,""""')).drives[1]?.options.span).toBe('31.5 "');
  });
});

it('questions a tag that names several machines, and no other', async () => {
  const several = ['EF-5 thru 8', 'EF-3 & EF-4', 'P-1 to P-4', 'CT-1/CT-2', 'P-101A/B', 'RLT 1 bis 3', 'UH-1, 2'];
  const tags = [...several, 'AHU-1-2', 'RLT 01', '4711/2-A', 'Line 2 fan 3'];
  const { rows } = await read(['Tag;Belt', ...tags.map((tag) => `${tag};B56`)].join('\n'));
  expect(rows.filter(({ warnings }) => warnings?.[0]?.code === 'several-tags').map(({ tag }) => tag)).toEqual(several);
});

it.each(['All units', 'Total belts', 'Sub total', 'Gesamt', 'Total général', 'Totales'])(
  'takes %s for no drive',
  async (tag) => {
    expect(await beltsOf(`Tag,Belt,Qty\nA1,B56,2\n${tag},B56,2`)).toEqual(['A1 B56 x2']);
  },
);

describe('a machine that is gone', () => {
  it.each([
    ['Status', 'OPERATING', 'DECOMMISSIONED'],
    ['Asset status', 'NOT READY', 'Removed 2023'],
    ['In service', 'Yes', 'No'],
    ['Decommissioned', '', '2024-03-01'],
    ['Zustand', 'in Betrieb', 'stillgelegt'],
    ['Estado', 'Activo', 'Baja'],
  ])('is retired by %s, until the list says otherwise', async (heading, active, gone) => {
    const [log, list] = [newLog(), `Tag,Belt,${heading}\nA,B56,${active}\nB,B56,`];
    await load(log, list + gone);
    expect(listDrives(log).map(({ tag }) => tag)).toEqual(['A']);
    await load(log, list.replace('NOT READY', 'Active') + active);
    expect(findDrive(log, 'B').isRetired).toBe(false);
  });

  it('is only called out when a note says so', async () => {
    const { drives, said } = await read('Tag,Belt,Notes\nA,B56,Decommissioned');
    expect([drives.length, said]).toEqual([1, expect.stringMatching(/some drives are retired/)]);
  });
});
