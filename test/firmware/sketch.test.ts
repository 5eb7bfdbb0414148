import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { usart0Config } from 'avr8js';
import { expect, test } from 'vitest';
import { seededRandom } from '../../src/meters/simulator/sounds.js';
import { readContent } from '../meters/collect.js';
import { run, scratchFolder } from '../support/command.js';
import { needProgram } from '../support/needs.js';
import { compileSketch, emulate, flashOf } from './uno.js';

const compile = (context, board = 'uno') =>
  compileSketch(needProgram(context, 'arduino-builder'), scratchFolder(), board);

/** What the converter made of the voltage at each sampling instant, centred as the decoder gives it. */
const codesOf = (conversions) => conversions.map(({ volts }) => Math.floor((volts / 5) * 1024) - 512);

const PLUCKS = [
  { atS: 1, hz: 47.3 },
  { atS: 3, hz: 112.6 },
  { atS: 4.5, hz: 583 },
];

function pluckVolts(atS) {
  const pluck = PLUCKS.findLast((candidate) => candidate.atS <= atS);
  const cycles = pluck ? pluck.hz * (atS - pluck.atS) : 0;
  const mode = (n) => Math.sin(2 * Math.PI * n * cycles) * Math.exp((-n * cycles) / 15);
  return 2.5 + 1.4 * mode(1) + 0.5 * mode(2) + 0.01 * (((atS * 1e4) ** 2 % 1) - 0.5);
}

test('plucks on A0 are read within 0.1 %, with no sample lost', async (context) => {
  const uno = emulate(compile(context), pluckVolts);
  uno.runFor(6);

  const { info, sampleRateHz, channels, gaps } = await readContent(uno.output());
  expect([info.model, sampleRateHz, gaps]).toEqual(['uno', 4000, []]);
  expect(channels[0].length).toBeGreaterThan(6 * 4000 - 3 * 64);
  expect(channels[0]).toEqual(codesOf(uno.conversions).slice(0, channels[0].length));
  expect(uno.output().toString().match(/HELLO/g).length).toBeGreaterThanOrEqual(6);
  expect(Math.abs(uno.uart.baudRate / 115200 - 1)).toBeLessThan(0.025);

  // Samples keep to the timer's 4000 cycles, but for the time that the watchdog's interrupt takes.
  const lateness = uno.conversions.slice(1).map(({ cycle }, index) => cycle - 4000 * index);
  expect(Math.max(...lateness) - Math.min(...lateness)).toBeLessThan(160);

  const [{ plucks, rejected }] = (await run(['analyze', '-', '--json'], { input: uno.output() })).json();
  expect([plucks.length, rejected]).toEqual([3, []]);
  for (const [index, { hz }] of PLUCKS.entries()) {
    expect(Math.abs(plucks[index].frequencyHz / hz - 1)).toBeLessThan(0.001);
  }
});

test('when the link is too slow, INDEX shows the gaps and every sample sent is in its place', async (context) => {
  const nano = emulate(compile(context, 'nano:cpu=atmega328'), (atS) => 2.5 + 2 * Math.sin(400 * atS));
  nano.runFor(0.2);
  // Half the baud rate.
  nano.cpu.writeData(usart0Config.UBRRL, 33);
  nano.runFor(1);

  const { channels, gaps, streams } = await readContent(nano.output());
  const isLost = (index) => gaps.some(({ at, lost }) => index >= at && index < at + lost);
  const kept = codesOf(nano.conversions).filter((_, index) => !isLost(index));
  expect([streams.length, gaps.length > 5]).toEqual([1, true]);
  expect(channels[0]).toEqual(kept.slice(0, channels[0].length));
});

test('the shipped image is what the sketch builds, from avr-libc and libgcc alone', (context) => {
  const folder = scratchFolder();
  needProgram(context, 'avr-g++');
  const trace = execFileSync('make', ['-s', '-C', 'device-protocol/firmware', `OUT=${folder}`], { encoding: 'utf8' });
  const imageIn = (where) => flashOf(readFileSync(join(where, 'beltsonic_meter.hex'), 'utf8'));
  expect(imageIn(folder).equals(imageIn('device-protocol/firmware'))).toBe(true);
  expect([...new Set(trace.match(/\w+\.a\b/g))].sort()).toEqual(['libatmega328p.a', 'libc.a', 'libgcc.a']);
});

test('boards that are given one build by hand each draw a serial number, and keep it', async (context) => {
  const image = compile(context);
  const start = (seed, eeprom = undefined) => {
    const random = seededRandom(seed);
    const board = emulate(image, () => 2.5 + 0.005 * random(), eeprom);
    board.runFor(0.5);
    return { eeprom: board.eeprom, serial: /HELLO.*,(\w{8})\*/.exec(board.output().toString())[1] };
  };
  const [first, second] = [start(1), start(2)];
  expect(second.serial).not.toBe(first.serial);
  expect(start(3, first.eeprom).serial).toBe(first.serial);
});
