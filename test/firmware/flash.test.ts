import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { noise, seededRandom } from '../../src/meters/simulator/sounds.js';
import { run, scratchFolder } from '../support/command.js';
import { CONVEYOR, fileHolding, logIn, recordsIn } from '../support/measuring.js';
import { needProgram } from '../support/needs.js';
import { ptyPair } from '../support/pty.js';
import { inTerminal } from '../support/tmux.js';
import { pluggedBoard } from './board.js';
import { flashOf } from './uno.js';

const IMAGE = flashOf(readFileSync('device-protocol/firmware/beltsonic_meter.hex', 'utf8'));
const SLOWLY = { timeout: 300_000 };
const random = seededRandom(1);
/** Somebody's machine, which is larger than the meter. */
const MACHINE = Uint8Array.from({ length: 5000 }, () => 256 * random());

function pluckedEvery2s(atS) {
  const ageS = (atS + 1) % 2;
  const mode = (n) => Math.sin(2 * Math.PI * 47.3 * n * ageS) * Math.exp(-4 * n * ageS);
  return 2.5 + (atS < 1 ? 0 : 1.2 * mode(1) + 0.4 * mode(2)) + 0.01 * noise(random);
}

/** Gives a way to flash the board, always with the same data folder. */
function flasherOf(board) {
  const env = { XDG_DATA_HOME: scratchFolder() };
  return (...args) => {
    board.pressReset();
    return run(['meter', 'flash', '--port', board.port, '--yes', '--json', ...args], { env });
  };
}

test.for([
  ['optiboot', '115200'],
  ['old', '57600'],
])(
  'a blank board with the %s bootloader is flashed, tested and measured with',
  SLOWLY,
  async ([name, baud], context) => {
    const avrdude = needProgram(context, 'avrdude');
    const board = await pluggedBoard(context, name, { voltsAt: pluckedEvery2s });
    const expected = board.flash();
    const flashed = await flasherOf(board)('--sensor', 'optical');
    expect(flashed.status, flashed.stderr).toBe(0);
    const [{ serial, sensor }] = flashed.json();
    expect([serial, sensor]).toEqual([expect.stringMatching(/^[0-9A-F]{8}$/), 'optical']);

    board.pressReset();
    const dump = join(scratchFolder(), 'flash.hex');
    await promisify(execFile)(avrdude, [
      '-c',
      'arduino',
      '-p',
      'm328p',
      '-P',
      board.port,
      '-b',
      baud,
      '-U',
      `flash:r:${dump}:i`,
    ]);
    IMAGE.copy(expected, 0, 0, board.programBytes);
    expected.write(`BSM1${serial}\0optical\0`, IMAGE.indexOf('BSM1'));
    expect(flashOf(readFileSync(dump, 'utf8')).equals(expected)).toBe(true);

    board.startProgram();
    const meter = ['--port', board.port, '--timeout', '120', '--json'];
    const tested = await run(['meter', 'test', ...meter]);
    expect(tested.json()).toMatchObject([{ meter: { serial, sensor }, sampleRateHz: 4000, problems: [] }]);
    expect(tested.status).toBe(0);

    const log = logIn();
    const measured = await run(['measure', ...CONVEYOR, ...meter, '--count', '1', ...log]);
    expect(measured.status, measured.stderr).toBe(0);
    expect(await recordsIn(log)).toMatchObject([
      { frequencyHz: expect.closeTo(47.3, 1), verdict: 'ok', meter: { serial } },
    ]);
  },
);

test(
  'a cable that is pulled half-way is mended by running it again, and the old program comes back',
  SLOWLY,
  async (context) => {
    const board = await pluggedBoard(context, 'optiboot', { program: MACHINE });
    const [before, flash] = [board.flash(), flasherOf(board)];
    board.afterPageWrite = (address) => address === 512 && board.unplug();
    const pulled = await flash();
    expect([pulled.status, pulled.stderr]).toEqual([3, expect.stringMatching(/Check its cable.*\n.*again mends it/)]);

    board.afterPageWrite = () => {};
    await board.plug();
    const [{ backup, serial }] = (await flash()).json();
    expect([pulled.stderr.includes(backup), backup.includes(serial)]).toEqual([true, true]);
    expect(board.flash().subarray(128, 2048).equals(IMAGE.subarray(128, 2048))).toBe(true);

    expect((await flash('--restore', backup)).status).toBe(0);
    expect(board.flash().equals(before)).toBe(true);
  },
);

test('a page that does not take is found by reading back', SLOWLY, async (context) => {
  const board = await pluggedBoard(context, 'optiboot');
  board.afterPageWrite = (address, flash) => address === 256 && flash.fill(0xff, 300, 310);
  const { status, stderr } = await flasherOf(board)();
  expect([status, stderr]).toEqual([3, expect.stringMatching(/read back at address 256 differs/)]);
});

test('another chip is refused by its signature, and left as it was', async (context) => {
  const board = await pluggedBoard(context, 'optiboot', { chip: 'atmega328', program: MACHINE });
  const before = board.flash();
  const { status, stderr } = await flasherOf(board)();
  expect([status, stderr]).toEqual([2, expect.stringMatching(/signature 1E 95 14.*nothing was changed/)]);
  expect(board.flash().equals(before)).toBe(true);
});

test('a port with no bootloader gets the boards that will do', async (context) => {
  const { status, stderr } = await run(['meter', 'flash', '--yes', '--port', (await ptyPair(context)).hostPath]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/No Uno R3 or classic Nano bootloader answers/)]);
});

test('without a yes, or with a file that is no program, the port is not even opened', async (context) => {
  const flash = ['meter', 'flash', '--port', join(scratchFolder(), 'absent')];
  expect((await run(flash)).stderr).toMatch(/Nothing was changed.*--yes/);
  expect((await run([...flash, '--yes', '--restore', fileHolding('hello')])).stderr).toMatch(/no Intel HEX program/);
  const terminal = inTerminal(context, flash);
  await terminal.shows('Go on? (y/n)');
  terminal.press('n', 'Enter');
  await terminal.shows('Nothing was changed');
});
