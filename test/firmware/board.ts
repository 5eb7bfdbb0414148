import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { avrInstruction } from 'avr8js';
import { onTestFinished, type TestContext, vi } from 'vitest';
import { scratchFolder } from '../support/command.js';
import { needProgram } from '../support/needs.js';
import { bootloaderOf, emulate } from './uno.js';

const SPM = 0x95e8;
const SPMCSR = 0x57;
const MCUSR = 0x54;
const EXTERNAL_RESET = 2;
const PAGE_BYTES = 128;
const SLICE_CYCLES = 16_000;

interface BoardOptions {
  chip?: string;
  program?: Uint8Array;
  voltsAt?: (atS: number) => number;
}

/** An emulated board with a real bootloader, on a pseudo-terminal. That has no DTR, so the test presses reset. */
export async function pluggedBoard(
  context: TestContext,
  name,
  { chip, program, voltsAt = () => 2.5 }: BoardOptions = {},
) {
  const socat = needProgram(context, 'socat');
  needProgram(context, 'arduino-builder');
  const folder = scratchFolder();
  const port = join(folder, 'port');
  const bootloader = bootloaderOf(name, folder, chip);
  bootloader.flash.set(program ?? []);
  let chipNow = emulate(bootloader.flash, voltsAt);
  let state: 'off' | 'waiting' | 'running' = 'off';
  let isInBootloader = false;
  let cable: ChildProcessWithoutNullStreams;
  let incoming: number[] = [];
  const outgoing: number[] = [];
  const pageBuffer = new Uint8Array(PAGE_BYTES);

  function restart(address: number) {
    chipNow = emulate(chipNow.flash, voltsAt, chipNow.eeprom);
    chipNow.cpu.pc = address / 2;
    chipNow.cpu.data[MCUSR] = EXTERNAL_RESET;
    chipNow.uart.onByteTransmit = (byte) => outgoing.push(byte);
    isInBootloader = address > 0;
    // The bootloader's second of patience begins when the port is opened, as it would with DTR.
    state = isInBootloader ? 'waiting' : 'running';
    incoming = [];
  }

  /** avr8js lacks the instruction with which a bootloader writes the flash. */
  function storeProgramMemory() {
    const { cpu, flash } = chipNow;
    const address = cpu.dataView.getUint16(30, true);
    const page = address - (address % PAGE_BYTES);
    const operation = cpu.data[SPMCSR] & 0x1f;
    if (operation === 1) pageBuffer.set(cpu.data.subarray(0, 2), address % PAGE_BYTES);
    if (operation === 3) flash.fill(0xff, page, page + PAGE_BYTES);
    if (operation === 5) {
      flash.set(pageBuffer, page);
      board.afterPageWrite(page, flash);
    }
    cpu.data[SPMCSR] = 0;
  }

  function runSlice() {
    const { cpu, uart } = chipNow;
    for (const end = cpu.cycles + SLICE_CYCLES; cpu.cycles < end && state === 'running'; cpu.tick()) {
      if (isInBootloader) {
        if (cpu.progMem[cpu.pc] === SPM) storeProgramMemory();
        if (incoming.length > 0 && uart.rxEnable && !uart.rxBusy && !(cpu.data[0xc0] & 0x80))
          uart.writeByte(incoming.shift());
        if (cpu.pc < bootloader.start / 2) state = 'off';
      }
      avrInstruction(cpu);
    }
    if (outgoing.length > 0) cable.stdin.write(Buffer.from(outgoing.splice(0)));
  }

  const board = {
    port,
    programBytes: bootloader.start,
    flash: () => Buffer.from(chipNow.flash),
    afterPageWrite: (_address: number, _flash: Uint8Array) => {},
    pressReset: () => restart(bootloader.start),
    startProgram: () => restart(0),
    async plug() {
      cable = spawn(socat, [`pty,raw,echo=0,link=${port}`, 'stdio']);
      cable.stdin.on('error', () => {});
      cable.stdout.on('data', (bytes) => {
        incoming.push(...bytes);
        if (state === 'waiting') state = 'running';
      });
      await vi.waitUntil(() => existsSync(port), { timeout: 30_000 });
    },
    unplug() {
      state = 'off';
      cable.kill();
    },
  };

  let isOver = false;
  onTestFinished(() => {
    isOver = true;
    board.unplug();
  });
  await board.plug();
  void (async () => {
    while (!isOver) {
      if (state === 'running') runSlice();
      await (state === 'running' ? nextTurn() : sleep(5));
    }
  })();
  return board;
}
