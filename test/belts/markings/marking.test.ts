import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeBelt } from '../../../src/belts/belt-json.js';
import { decodeMarking } from '../../../src/belts/markings/marking.js';
import { InputError } from '../../../src/errors.js';
import { needPublicData } from '../../support/needs.js';

const mm = (metres) => metres && Number((metres * 1000).toFixed(1));

// marking, profile, pitch length and width in mm, then the mass in kg/m
const MARKINGS = [
  ['1040-8M-50', '8M', 1040, 50, 0.312],
  ['HTD 1040-8M50', '8M', 1040, 50, 0.312],
  ['8M-1040-50', '8M', 1040, 50, 0.312],
  ['Optibelt OMEGA 1200 8M 30', '8M', 1200, 30, 0.174],
  ['111-3M-9', '3M', 111, 9, 0.02664],
  ['TP 720-8M-30', '8M', 720, 30, 0.201],
  ['720-8M30DD', '8M', 720, 30, 0.201],
  ['1400-H14M-40', '14M', 1400, 40, 0.392],
  ['1400-DH14M-40', '14M', 1400, 40, null],
  ['1400-G14M-40', 'G14M', 1400, 40, 0.316],
  ['1400-R14M-40', 'R14M', 1400, 40, 0.394],
  ['1400-S14M-400', 'S14M', 1400, 40, 0.392],
  ['250S8M1200', 'S8M', 1200, 25, 0.156],
  ['1120-8S20', '8S', 1120, 20, 0.113],
  ['1288-14G55', '14G', 1288, 55, 0.54175],
  ['200-2GT-6', '2GT', 200, 6, 0.0078],
  ['2GT-200-6', '2GT', 200, 6, 0.0078],
  ['2MR-200-06', '2GT', 200, 6, 0.0078],
  ['GT2-6mm', '2GT', null, 6, 0.0078],
  ['300-3MGT-9', '3GT', 300, 9, 0.0225],
  ['PowerGrip GT3 300-3MGT-9', '3GT', 300, 9, 0.0225],
  ['8MGT-1200-36', 'G8M', 1200, 36, 0.16416],
  ['1200-8MGT-30', '8GT', 1200, 30, 0.1872],
  ['190XL 025', 'XL', 482.6, 6.4, 0.013335],
  ['U150XL037', 'XL', 381, 9.4, 0.020676],
  ['390H075DD', 'H', 990.6, 19.1, null],
  ['700XXH200', 'XXH', 1778, 50.8, 0.74676],
  ['80MXL025', 'MXL', null, 6.4, 0.00762],
  ['12T5-280', 'T5', 280, 12, 0.0288],
  ['T5-280-12', 'T5', 280, 12, 0.0288],
  ['25 AT10/1000', 'AT10', 1000, 25, 0.1575],
  ['6 T2,5/177,5', 'T2.5', 177.5, 6, 0.009],
  ['U8M50E', 'U8M', null, 50, 0.3285],
  ['HPU8M50E', 'HPU8M', null, 50, 0.3535],
  ['SPB 4500 Lw', 'SPB', 4500, null, 0.19],
  ['SPBX 2000', 'XPB', 2000, null, 0.183],
  ['XPB 2000 Ld', 'XPB', 2000, null, 0.183],
  ['A40', 'A', 1046, null, 0.1],
  ['A 1046 Ld', 'A', 1046, null, 0.1],
  ['BX56', 'BX', 1462.4, null, 0.165],
  ['D120', 'D', 3123, null, 0.635],
  ['Z19½', 'Z', 517.3, null, 0.06],
  ['Gates 13 x 1050', 'A', 1080, null, 0.1],
  ['3V500', '3V', 1270, null, 0.081849],
  ['5VX1000', '5VX', 2540, null, 0.183],
  ['3/5V1000', '5V', 2540, null, 0.756],
  ['6PK1200', 'PK', 1200, null, 0.108],
  ['8PJ1105', 'PJ', 1105, null, 0.0656],
  ['490J8', 'PJ', 1244.6, null, 0.0656],
  ['540L10', 'PL', 1371.6, null, 0.32],
  ['1065M10', 'PM', 2705.1, null, 1.1],
  ['K060882', 'PK', 2240.3, null, 0.108],
  ['4L420', '4L', 1046.5, null, 0.085],
  ['3L250', '3L', 619.8, null, 0.045],
  ['A42/4L440', 'A', 1096.8, null, 0.1],
  ['2/B62', 'B', 1614.8, null, 0.462],
  ['3R5VX800', '5VX', 2032, null, 0.651],
  ['5VT1000', '5VT', 2540, null, 0.212],
  ['16N2500', 'SPB', 2500, null, 0.19],
  ['Challenge 13 x 1050', 'A', 1050, null, 0.1],
  ['Gates 13A1025', 'A', 1055, null, 0.1],
  ['8MGTC-1280-21', 'G8M', 1280, 21, 0.09576],
  ['Poly Chain GT Carbon 14M-2380-37', 'G14M', 2380, 37, 0.2923],
  ['Falcon Pd 8GTR-1280-21', '8GTR', 1280, 21, 0.09765],
  ['SilentSync B-1120', 'SS-B', 1120, 35, 0.261],
  ['W-1280', 'SS-W', 1280, 32, 0.147],
  ['1200-8MBH-22', '8MBH', 1200, 22, 0.13728],
  ['1120 RPC8 30', 'RPC8', 1120, 30, 0.1695],
  ['XL037E', 'XL', null, 9.4, 0.019736],
  ['LL-2GT-6RF', '2GT', null, 6, 0.0078],
  ['100T 5mm HTD 9mm', '5M', 500, 9, 0.0396],
  ['GT2 200 teeth 6mm', '2GT', 400, 6, 0.0078],
  ['100T XL037', 'XL', 508, 9.4, 0.019736],
  ['300-EV3GT-9', '3GT', 300, 9, 0.0225],
  ['405-EV5GT-20', '5GT', 405, 20, 0.08],
  ['100 MTS3M 300 G', 'S3M', 300, 10, 0.02],
  ['150 S3M 300', 'S3M', 300, 15, 0.03],
  ['560-S8M-600', 'S8M', 560, 60, 0.3744],
  ['60 S2M 200', 'S2M', 200, 6, 0.0078],
  ['160 S2M 272 GB', 'S2M', 272, 16, 0.0208],
  ['960-8YU-20', '8YU', 960, 20, 0.1248],
  ['25 ATL10', 'ATL10', null, 25, 0.1575],
  ['Super HC MN SPZ1000', 'XPZ', 1000, null, 0.065],
  ['SPA 1400 MN', 'XPA', 1400, null, 0.105],
  ['8MGT-1200-21 Poly Chain GT Carbon', 'G8M', 1200, 21, 0.09576],
  ['Poly Chain 8MGT-1200-30', 'G8M', 1200, 30, 0.1368],
  ['1200-8MGT-30 PowerGrip GT3', '8GT', 1200, 30, 0.1872],
  ['AVX10 x 1000', 'XPZ', 987, null, 0.076],
  ['AVX13', 'XPA', null, null, 0.118],
  ['E240', 'E', 6176, null, 0.958],
  ['CDX 118T', '11M', 1298, null, null],
  ['11M-118T-12CT', '11M', 1298, 12, null],
] as const;

function respellings(marking: string) {
  const atBoundaries = (gap) => marking.replace(/(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)/gi, gap);
  return [marking.toLowerCase(), ` ${marking} `, atBoundaries(' '), atBoundaries('-')].concat(
    [' ', ' - ', '–', '—', '‑', '−', '\u00a0'].map((dash) => marking.replaceAll('-', dash)),
  );
}

test.for(MARKINGS)('%s decodes, however it is spelled', ([marking, profile, lengthMm, widthMm, massKgPerM]) => {
  const belt = describeBelt(marking);
  expect([belt.profile, mm(belt.pitchLengthM)]).toEqual([profile, lengthMm]);
  expect(belt.widthM).toEqual(widthMm && expect.closeTo(widthMm / 1000, 3.8));
  expect(belt.massKgPerM).toEqual(massKgPerM && expect.closeTo(massKgPerM, 5));
  for (const spelling of respellings(marking)) expect(describeBelt(spelling), spelling).toEqual(belt);
  expect(decodeMarking(belt.marking)).toEqual({ ...decodeMarking(marking), maker: null });
});

test("part numbers from makers' catalogues give their published sizes", (context) => {
  const rows = parse(readFileSync(needPublicData(context, 'markings.csv')), { columns: true });
  expect(rows.length).toBeGreaterThan(0);
  for (const row of rows) {
    for (const spelling of [row.marking, ...respellings(row.marking), row.marking.replace(/[ -]/g, '')]) {
      const { pitchM, pitchLengthM, widthM, doubleSided } = decodeMarking(spelling);
      // Catalogues round a classical V-belt's length to 10 mm.
      const lengthRatio = row.length_mm ? pitchLengthM! / (row.length_mm / 1000) : pitchLengthM;
      expect({ pitchM, lengthRatio, widthM, doubleSided }, spelling).toEqual({
        pitchM: row.pitch_mm ? expect.closeTo(row.pitch_mm / 1000, 8) : null,
        lengthRatio: row.length_mm ? expect.closeTo(1, row.pitch_mm ? 3 : 2) : null,
        widthM: row.width_mm ? expect.closeTo(row.width_mm / 1000, 3.8) : null,
        doubleSided: row.double_sided === 'yes',
      });
    }
  }
});

test.for([
  'P48-8M-50',
  '48-8M-50',
  '144-8M-85',
  '22-14M-170',
  '72-3M-9',
  '20-2GT-6',
  '24L050',
  '21 T5/20-2',
  '20T GT2',
])('%s is named as a pulley', (marking) => expect(() => decodeMarking(marking)).toThrow(/marks a pulley/));

test.for([
  ['GT3-9', /2GT-9 or 3GT-9 or 5GT-9/],
  ['GT2-5mm', /2GT-5 for that width or 5GT for that pitch/],
  ['8M-1200-21', /1200-8M-21 for HTD or 1200-G8M-21 for Poly Chain/],
  ['SP2500', /SPZ2500 or SPA2500/],
  ['SBP2500', /Did you mean SPB2500\?/],
  ['1040-9M-50', /Did you mean .*1040-8M-50/],
  ['3xSPB2500', /--belt SPB2500 --belts 3/],
  ['banana', /not known.*\n.*--mass/],
  ['1040-8M-0', /not known/],
  ['SPB0', /not known/],
  ['CT1028', /not known. Markings look like/],
  ['10A1025', /AVX10x1025 for an engine's belt or 10\/A1025 for a band/],
  ['11M1250', /Polyflex/],
] as const)('%s is refused with what to write', ([marking, message]) => {
  expect(() => decodeMarking(marking)).toThrow(message);
});

test.for([
  ['1041-8M-50', /not a whole number of 8M teeth/],
  ['1400-S14M-40', /read as 40 mm/],
  ['3-5V1000', /one banded belt of 3 ribs/],
  ['13 x 1050', /inside length.*--maker challenge/],
  ['13A1025', /inside length/],
  ['5M690', /Polyflex/],
  ['AP42', /ordinary wrapped belt/],
] as const)('%s says what was assumed', ([marking, note]) => {
  expect(decodeMarking(marking).note).toMatch(note);
});

test.for([
  ['1200 8M HP 30', '8M', 'HP'],
  ['Hawk Pd 1200-8M-30', '8M', 'Hawk'],
  ['QXPB2000', 'XPB', 'Quattro'],
  ['Gates BP56', 'B', 'Predator'],
  ['5VP1000', '5V', 'Predator'],
  ['Carlisle BP56', 'B', null],
  ['B56 HP', 'B', null],
])('%s is of the section %s and the line %s', ([marking, profile, line]) => {
  expect(decodeMarking(marking)).toMatchObject({ profile, line });
});

test('every size of a curvilinear belt decodes by rule', () => {
  const sizes = [fc.constantFrom(3, 5, 8, 14, 20), fc.integer({ min: 25, max: 600 }), fc.integer({ min: 6, max: 70 })];
  const property = fc.property(...sizes, fc.constantFrom('-', ' ', ''), (pitch, teeth, width, gap) => {
    const { pitchM, pitchLengthM, widthM } = decodeMarking(`${pitch * teeth}${gap}${pitch}M${gap}${width}`);
    expect([pitchM, pitchLengthM, widthM].map(mm)).toEqual([pitch, pitch * teeth, width]);
  });
  fc.assert(property, { seed: 2, numRuns: 1000 });
});

test('no text crashes the parser or gives a senseless belt', () => {
  const piece = fc.constantFrom(...'0123458 -/.XDPHLTSGVAMUE', 'GT', 'SPB', 'XL', 'PK', '14M', '1200', 'HTD', 'Lw');
  const text = fc.oneof(fc.string({ unit: piece, maxLength: 7 }), fc.string({ unit: 'binary' }));
  const isSensible = (marking) => {
    try {
      const { pitchLengthM, widthM, massKgPerM, marking: spelling } = describeBelt(marking);
      const sizes = [pitchLengthM, widthM, massKgPerM];
      return sizes.every((size) => size === null || (size > 0 && size < 100)) && !/NaN|undefined/.test(spelling);
    } catch (error) {
      return error instanceof InputError && error.message.split('\n').length <= 2;
    }
  };
  fc.assert(fc.property(text, isSensible), { seed: 3, numRuns: 10_000 });
});
