import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { obstaclesTo } from '../../src/drives/obstacles.js';
import { anySolved, checked } from '../support/drives.js';
import { needPublicData } from '../support/needs.js';
import { optionsOf } from './options-of.js';

const SLIPS = ['implausible-target', 'implausible-pulley', 'implausible-speed', 'small-pulley', 'inputs-disagree'];

/** Whether `beltsonic target` gives one, with no slip suspected. */
function givesTarget(line: string) {
  const drive = anySolved(optionsOf(line));
  return (
    obstaclesTo(drive, 'show').length === 0 &&
    !!drive.target &&
    !drive.warnings.some(({ code }) => SLIPS.includes(code))
  );
}

function everydayLines(context): string[] {
  const rows = parse(readFileSync(needPublicData(context, 'faults/everyday-drives.csv')), { columns: true });
  return rows.map(({ options }) => options.replaceAll("'", ''));
}

test('19 of the 28 with a known load are rated, and one is overloaded at any duty', (context) => {
  const loaded = everydayLines(context).filter((line) => anySolved(optionsOf(line)).loaded);
  expect(loaded).toHaveLength(28);
  expect(loaded.filter((line) => checked(optionsOf(line)).rating?.verdict !== 'not-rated')).toHaveLength(19);
  expect(
    loaded.filter((line) => anySolved(optionsOf(line)).warnings.some(({ code }) => code === 'overloaded')),
  ).toEqual(['--belt 2/B62 --pulleys 5.4in,8in --power 15hp --rpm 1750']);
});

test('49 of the 52 everyday drives get a target', (context) => {
  const lines = everydayLines(context);
  expect(lines).toHaveLength(52);
  expect(lines.filter((line) => !givesTarget(line))).toEqual([
    '--preset ender-3',
    '--belt 40015-00 --pulleys 32T,70T',
    '--belt B56 --power 5hp --rpm 1750',
  ]);
});

test.for([
  '--belt A-48 --pulleys AK30,AK84H --power 3/4hp --rpm 1725',
  '--belt Browning Gripnotch AX51 --pulleys 1VL44,AK79 --centre 17.5in',
  '--belt BX 66 --pulleys 2BK57H,2BK100H --power 10 HP',
  '--belt Gates Tri-Power BX90 --pulleys 2TB62,2TB124',
  '--belt 5VX1060 --pulleys 4-5V-850,4-5V-1400 --rpm 1780',
  '--belt 3/3VX630 --pulleys 3/3V4.75,3/3V10.6',
  '--belt CX112 --pulleys 3C90,3C200 --rpm 1160',
  '--belt Carlisle BP60 --pulleys 5.4",9.4"',
  '--belt RBP75-3 --pulleys 3B60,3B124',
  '--belt 4L280 FHP --pulleys AK25,AK46',
  '--belt 5L480 --centre 14in',
  '--belt A38 (4L400) --span 12 1/2in',
  '--belt QXPB 2000 --pulleys SPB160-4,SPB315-4',
  '--belt 16N2500 --pulleys 200mm,400mm',
  '--belt SPA 1250 Lw --centre 390mm',
  '--belt 17 x 1500 Li --pulleys 140mm,280mm',
  '--belt 360J6 --pulleys 1.5in,4in',
  '--belt PJ 1270 12 --span 400mm',
  '--belt 8MGTC-1600-36 --pulleys 8MX-34S-36,8MX-71S-36',
  '--belt 14GTR-2380-37 --pulleys 36T,80T',
  '--belt Y-1280 --pulleys 28T,56T --rpm 1750',
  '--belt Conti CXP 1440-8M-30 --pulleys P36-8M-30,P72-8M-30 --power 15kW --rpm 1460',
  '--belt 450H150 --pulleys TL20H150,TL40H150',
  '--belt 16 AT5/600 --pulleys 20T,40T',
  '--belt 120T HTD 5M 15mm --pulleys 18T,36T',
  '--belt Gates LL-2GT-9RF --span 250mm',
  '--preset prusa-mk3s',
  '--preset Prusa Core One',
  '--preset railcore-300zl',
  '--belt Gates Carbon Drive CDN 122T --pulleys 46T,24T',
  '--belt K060882 --span 12in',
  '--belt AVX13 x 1025 --span 300mm',
  '--belt T43215 --pulleys 21T,42T --target 100Hz..120Hz',
])('%s gets a target', (line) => {
  expect(givesTarget(line)).toBe(true);
});
