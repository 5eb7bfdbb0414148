import { expect, test } from 'vitest';
import { obstaclesTo } from '../../src/drives/obstacles.js';
import { anySolved, snapshot } from '../support/drives.js';
import { optionsOf } from './options-of.js';

const FAN = '--belt SPB2500 --pulleys 180mm,355mm';

test.for([
  [`${FAN} --target 550Hz`, /154779 N on this span, is more than SPB2500 can bear.*\n.*write 550N/],
  [`${FAN} --target 781daN`, /one span of one belt/],
  [`${FAN} --power 30kW --rpm 145 --belts 3`, /Check --power and --rpm/],
  ['--belt 1040-8M-50 --span 276mm --target 800Hz', /working limit is 1559 N/],
  ['--belt U8M50E --span 1m --target 7200N', /working limit is 7100 N/],
  ['--belt 1400-14M-55 --pulleys 28T,56T --power 55kW --rpm 145', /can bear/],
  ['--belt 6PK1200 --span 250mm --target 480Hz', /can bear/],
  ['--belt 8M --span 276mm --target 800Hz', /can bear/],
  ['--span 820mm --target 550Hz', /more than any belt can bear/],
] as const)('%s is refused, unless no tension is to be advised', ([line, message]) => {
  expect(() => snapshot(optionsOf(line))).toThrow(message);
  const drive = anySolved(optionsOf(line));
  expect(drive).toMatchObject({ target: null, problems: [{ part: 'limit' }] });
  expect(obstaclesTo(drive, 'rate')).toEqual([]);
});

test.for([
  [`${FAN} --power 30kW --rpm 1450`, 'implausible-target', /give --belts/],
  [`${FAN} --power 30W --rpm 1450 --belts 3`, 'implausible-target', /Check --power and its unit/],
  [`${FAN} --target 2340N`, 'implausible-target', /not for the set/],
  [`${FAN} --target 1560N --belts 2`, 'implausible-target', /total for all 2 belts, give 780 N/],
  [`${FAN} --target 1.200N`, 'implausible-target', /write 1200/],
  ['--belt B56 --pulleys 4.5in,7in --target 5lb', 'implausible-target', /gauge's force.*80.0 lbf/],
  ['--belt SPB2500 --pulleys 18mm,35.5mm', 'small-pulley', /decimal point/],
  ['--belt Z --pulleys 71in,90in --span 4m --target 100N', 'implausible-pulley', /far too large/],
  ['--belt 1040-8M-50 --pulleys 48mm,72mm', 'small-pulley', /18.8 teeth.*write 48T,72T/],
  ['--belt 1600-8M-50 --pulleys 64mm,128mm', 'implausible-pulley', /write 64T,128T/],
  ['--belt 1400-14M-55 --pulleys 16T,40T', 'small-pulley', /at least 28/],
  ['--belt 1040-8M-50 --pulleys 72T,48T --rpm 5900', 'implausible-speed', /56.6 m\/s, and its limit is 33/],
  ['--belt 13 x 1050 --pulleys 100mm,200mm', 'marking-assumed', /inside length/],
  ['--belt SPB2500 --span 800mm', 'whole-range', /Add --pulleys/],
] as const)('%s warns first of %s', ([line, code, message]) => {
  expect(snapshot(optionsOf(line)).warnings[0]).toMatchObject({ code, message: expect.stringMatching(message) });
});

test.for([
  FAN,
  `${FAN} --belts 3 --power 30kW --rpm 1450`,
  `${FAN} --belts 3 --power 30kW --rpm 1450 --condition new`,
  `${FAN} --belts 3 --target 1011N`,
  `${FAN} --target 1345N`,
  `${FAN} --target 40Hz`,
  '--belt SPZ800 --pulleys 63mm,125mm --power 0.25kW --rpm 1400',
  '--belt A26 --pulleys AK25,AK41 --power 0.33hp',
  '--belt 3/5VX800 --pulleys 7.1in,9.25in',
  '--belt 13 x 1050 --pulleys 100mm,200mm --centre 300mm',
  '--belt 13 x 1050 --pulleys 100mm,200mm --maker challenge',
  '--belt 5M690 --width 15mm --span 200mm',
  '--belt 1040-8M-50 --pulleys 122mm,183mm',
  '--belt 1600-8M-50 --pulleys 80mm,162mm',
  '--belt OMEGA HP 1200 8M 30 --pulleys 32T,64T --power 15kW --rpm 1450',
  '--belt 8GTR-1280-21 --pulleys 32T,64T --rpm 50 --condition new',
  '--belt 3GT-6 --span 42mm --target 500Hz',
])('%s is ordinary, and gets no warning', (line) => {
  expect(snapshot(optionsOf(line))).toMatchObject({ target: expect.anything(), warnings: [] });
});

test('a drive has a shape without a mass or a bearable load, and the load can be judged from it', () => {
  const options = optionsOf('--belt 1400-DH14M-40 --pulleys 16T,40T --power 900kW --rpm 1450');
  expect(anySolved(options)).toMatchObject({
    duty: { pullN: expect.any(Number) },
    shapeWarnings: [{ code: 'small-pulley' }],
    loaded: { loadW: expect.closeTo(900_000) },
  });
});
