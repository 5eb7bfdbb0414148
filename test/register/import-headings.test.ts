import { describe, expect, it } from 'vitest';
import { parseChoice } from '../../src/workspace/import/columns/choices.js';
import { readDriveTable } from '../../src/workspace/import/drive-table.js';
import { errorOf, load, newLog, read } from './import-support.js';

const tableOf = (file, choices: string[] = []) =>
  readDriveTable(Buffer.from(file), choices.map(parseChoice), () => false);
const keysOf = async (file) => (await tableOf(file)).columns.map(({ key }) => key);

describe('a heading', () => {
  it.each(
    [
      'Equipment ID|Asset No|Asset No.|ASSETNUM|Asset #|Unit|Unit No|UNIT TAG|Equip. #|Equipment|EQUNR|Mark|Fan No.',
      'Machine|Machine number|AssetID|asset_code|Functional Location|Equipment Name|Tag #|AHU|Tag (plant)|Drive ref',
    ].flatMap((names) => names.split('|')),
  )('%s holds the tags', async (heading) => {
    expect(await keysOf(`Item;${heading};Belt\n1;AHU-1;B56\n2;AHU-2;B56`)).toEqual([null, 'tag', 'belt']);
  });

  it.each([
    [
      'belt',
      null,
      'BX56',
      'Belt #|Belt No.|Belt(s)|Belts|Belt Size|V-Belt Size|Belt Part Number|BELTSIZE|Fan belt|Size',
    ],
    ['belts', null, '2', 'Qty|QTY.|Quantity|No. of Belts|# of belts|# Belts|Belt Qty|BELTQTY|Belts per set|Qty (pcs)'],
    ['power', 'hp', '5', 'Motor HP|HP|Mtr hp|Horsepower|Nameplate HP|Motor (HP)|HP motor|Fan motor HP|MOTORHP'],
    ['power', 'kW', '5', 'Motor kW|kW|Rated power (kW)|Motor rating [kW]|power_kW|Motor size (kW)'],
    ['rpm', null, '1750', 'Motor RPM|RPM|Mtr. RPM|Nameplate motor RPM|RPM (motor)|Driver speed|Motor FL RPM'],
    ['driver', null, '2VP60', 'Motor Sheave|Drive pulley|Motor sheave size|Driver sheave part no|Sheave (motor)'],
    ['driver', 'in', '4.8', 'Motor Sheave PD (in)|Motor pulley dia, in|Motor sheave (PD, in)|Motor Sheave O.D. (in)'],
    ['driven', 'mm', '250', 'Fan Pulley (mm)|Blower sheave dia mm|Driven pulley Ø [mm]|Pump pulley PCD (mm)'],
    ['driven', 'teeth', '72', 'Driven teeth|Driven sprocket teeth|Driven pulley (teeth)'],
    ['centre', null, '14 in', 'C to C|C-C|C/C|Ctr Dist|Center to Center|C.D.|Shaft centres|Sheave centerline distance'],
    ['span', 'mm', '400', 'Span (mm)|Belt span length, mm|Free span in mm|SpanMM|Span Length [mm]'],
    ['target', 'Hz', '55', 'Frequency (Hz)|Freq Hz|Belt frequency [Hz]|Target Hz|Recommended freq. (Hz)|Tension (Hz)'],
    ['target', 'N', '500', 'Tension (N)|Static tension, N|Required belt tension (N)|Tension per belt (N)'],
    ['interval', null, 'Monthly', 'PM Frequency|Frequency|Inspection freq.|Service interval|PM Schedule|Cycle'],
    ['interval', 'days', '30', 'Frequency (days)|Days between checks|PM interval days|Interval (days)'],
    ['mass', 'g/m', '190', 'Belt weight (g/m)|Unit weight (g/m)|Mass constant g/m'],
    ['weighed', 'g', '325', 'Belt weight (g)'],
    ['location', null, 'Roof', 'Description|Area Served|Building|Equipment location|Room No|Serves'],
  ])('gives the %s in %s', async (key, unit, cell, headings) => {
    for (const heading of headings.split('|')) {
      const { columns } = await tableOf(`Tag;${heading}\nA;${cell}`);
      expect({ ...columns[1], heading }).toMatchObject({ heading, key, unit });
    }
  });

  it.each(
    [
      'Fan RPM=900|RPM (fan)=900|Driven RPM=900|Motor Frame=184T|Supply frequency=60 Hz|Line freq (Hz)=60|Unit cost=12',
      'Qty of filters=4|Filter Qty=4|Filter size=20x20x2|Spare belts=2|Belts (spare)=2|Qty in stock=9|Heater kW=12',
      'Measured tension (N)=400|Frequency as found (Hz)=52|Motor Amps=7|Motor sheave bore (in)=1.125|Cost center=4410',
      'Setpoint=72|DN=50|Motor SF=1.15|Manufacturer=Trane|Weight (kg)=320|Hours=12040|Start=2024-01-05|Machine=Big Bertha|Criticality=A',
      'Belt change date=2025-01-05|Lube frequency=Monthly|VFD Hz=45|Work center=MECH|Motor size=184T|Unit=EA',
    ].flatMap((pairs) => pairs.split('|')),
  )('%s is left out without a word', async (pair) => {
    const [heading, cell] = pair.split('=');
    const { columns, warnings } = await tableOf(`Tag;Belt;Qty;${heading}\nA;B56;2;${cell}`);
    expect([columns[3]?.key, warnings]).toEqual([null, []]);
  });

  it.each(
    [
      'Frequency (Hz)=60|Frequency=3|Tension=OK|Slack side tension (N)=700|Deflection force (lbs)=5|Fan HP=5|Sheave=4.6',
      'Vermogen (kW)=7.5|Aantal=3|Belt #=2|Condition=Good|=17',
    ].flatMap((pairs) => pairs.split('|')),
  )('%s is left out and called out', async (pair) => {
    const [heading, cell] = pair.split('=');
    const { columns, warnings } = await tableOf(`Tag;Belt;${heading}\nA;B56;${cell}`);
    expect(columns[2]?.key).toBeNull();
    expect(warnings).toMatchObject([{ message: expect.stringContaining(`--column "${heading || 'C'}=`) }]);
  });

  it.each([
    ['Unit,Filter,Qty,Belt,Qty\nA,20x20,6,B56,2', ['tag', null, null, 'belt', 'belts']],
    ['Tag,Belt,Unit cost,Filter qty,Qty\nA,B56,9,6,2', ['tag', 'belt', null, null, 'belts']],
    ['Tag,Belt,RPM,Motor RPM\nA,B56,900,1750', ['tag', 'belt', null, 'rpm']],
    ['Tag,Belt,Volts,Frequency (Hz)\nA,B56,400,45', ['tag', 'belt', null, null]],
    ['Tag,Target (N),Tension (N)\nA,500,410', ['tag', 'target', null]],
    ['Unit,Asset No,Belt type,Belt size\nAHU-1,1001,Cogged,BX56', [null, 'tag', null, 'belt']],
    ['Equipment,Unit ID,Belt\nA,X,B56\nB,X,B56\nC,X,B56', ['tag', null, 'belt']],
    ['ASSETNUM,DESCRIPTION,LOCATION,BELT\n1,Supply fan,Roof,B56', ['tag', null, 'location', 'belt']],
  ])('is weighed against the others in %j', async (file, keys) => {
    expect(await keysOf(file)).toEqual(keys);
  });
});

describe('a header of several rows', () => {
  const options = { belt: 'BX56', belts: '2', power: '10 hp', rpm: '1750', pulleys: '4.8 in, 12.4 in' };
  const row = 'A,900,12.4,10,1750,4.8,BX56,2,20x20,6';

  it.each([
    [',Fan,,Motor,,,Belt,,Filters,\nUnit,RPM,Sheave (in),HP,RPM,Sheave (in),Size,Qty,Size,Qty'],
    ['Unit,Fan,,Motor,,,Belt,,Filters,\n,RPM,Sheave (in),HP,RPM,Sheave (in),Size,Qty,Size,Qty'],
    ['Unit,Fan,,Motor,,,Belt,,Filters,\n,RPM,Sheave,Power,RPM,Sheave,Size,Qty,Size,Qty\n,,in,hp,,in,,,,'],
  ])('reads each name within its group: %j', async (header) => {
    expect((await read(`Air balance\n${header}\n${row}`)).drive.options).toEqual(options);
  });

  it('reads Min and Max under a target', async () => {
    const { drive } = await read('Tag,Belt,Span (mm),Tension (N),\n,,,Min,Max\nA,SPB2500,800,500,600');
    expect(drive.options.target).toBe('500 N..600 N');
  });

  it('takes no title or form field for a group', async () => {
    const { drive } = await read('Fan data,Date:,2026-01-05,Measured by: Kim\nTag,Belts,RPM,Target\nA,2,1450,55Hz');
    expect(drive.options).toEqual({ belts: '2', rpm: '1450', target: '55Hz' });
  });
});

describe('--column', () => {
  const list = 'Snarenlijst\nInstallatie;Snaar;Aantal;Part;Vermogen (kW);Qty\nL1;SPB2500;3;800;7,5;9';

  it('maps headings, with their units, and leaves others out', async () => {
    const choices = ['installatie=tag', 'Snaar=belt', 'C=belts', 'Part=span (mm)', 'Vermogen=power', 'Qty=none'];
    const { drive, warnings } = await read(list, choices);
    expect(drive).toMatchObject({
      tag: 'L1',
      options: { belt: 'SPB2500', belts: '3', span: '800 mm', power: '7,5 kW' },
    });
    expect(warnings).toEqual([]);
  });

  it('wins over a known heading', async () => {
    expect((await read('Tag,Unit,Target\n1,AHU-1,55Hz', ['Unit=tag'])).drive.tag).toBe('AHU-1');
  });

  it.each([
    [[], /Installatie, Snaar, .*--column "Installatie=tag"/],
    [['Installatie'], /needs a heading and what it holds/],
    [['Installatie=tagg'], /Did you mean tag/],
    [['Installati=tag'], /no column is headed "Installati".*Installatie, Snaar/],
  ])('says what is wrong with %j', async (columns, message) => {
    await expect(load(newLog(), list, { columns })).rejects.toThrow(message);
  });

  it('is offered when two columns disagree', async () => {
    expect(await errorOf('Tag,Motor HP,Motor kW\nA,7.5,5.5')).toBeUndefined();
    expect(await errorOf('Tag,Motor HP,Motor kW\nA,7.5,7.5')).toMatch(/both give the power.*--column C=none/);
  });
});
