// Puts a program on a board, after saving the one that is there.

import { randomBytes } from 'node:crypto';
import { closeSync, fsyncSync, mkdirSync, openSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import intelHex from 'nrf-intel-hex';
import { InputError, messageOf, NoReadingError, StorageError } from '../../errors.js';
import { Bootloader, PAGE_BYTES } from './bootloader.js';

// The package exports the class itself, though its types put it under `default`.
const MemoryMap = intelHex as unknown as typeof intelHex.default;

export const SENSORS = ['mic', 'optical'] as const;
export type Sensor = (typeof SENSORS)[number];

const FLASH_BYTES = 32_768;
const ERASED = 0xff;
/** The sketch's `Identity`: its mark, and the offsets from it of two strings that end in a zero. */
const IDENTITY = { mark: 'BSM1', serial: 4, sensor: 13, end: 21 };

export interface Flashing {
  path: string;
  backupFolder: string;
  onProgress(step: string, fraction: number): void;
}

export interface Flashed {
  /** Null where the program is no meter, or one that draws its own number. */
  serial: string | null;
  sensor: string | null;
  /** The file that holds the program which the board had before it was a meter, or before a restore. */
  backup: string;
}

/** The whole pages of an Intel HEX file, from address 0. */
export function parseProgram(text: string, name: string): Buffer {
  try {
    const blocks = MemoryMap.fromHex(text.trim());
    const length = Math.max(0, ...[...blocks].map(([address, bytes]) => address + bytes.length));
    if (!blocks.has(0) || length > FLASH_BYTES) throw new Error('It does not begin at address 0 and fit in 32 KiB');
    return Buffer.from(blocks.slicePad(0, Math.ceil(length / PAGE_BYTES) * PAGE_BYTES, ERASED));
  } catch (error) {
    throw new InputError(
      `${name} is no Intel HEX program for an ATmega328P. ${messageOf(error).slice(0, 100)}.\nName a .hex file that meter flash saved.`,
    );
  }
}

function identityIn(program: Buffer): Pick<Flashed, 'serial' | 'sensor'> {
  const at = program.subarray(0, PAGE_BYTES).indexOf(IDENTITY.mark);
  const field = (from: number, to: number): string | null =>
    at < 0 ? null : (/^\w+(?=\0)/.exec(program.toString('latin1', at + from, at + to))?.[0] ?? null);
  return { serial: field(IDENTITY.serial, IDENTITY.sensor), sensor: field(IDENTITY.sensor, IDENTITY.end) };
}

/** A board that is a meter already keeps its serial number, and with it its checks, and its sensor unless one is named. */
export function flashMeter(image: Buffer, sensor: Sensor | undefined, flashing: Flashing): Promise<Flashed> {
  return replaceProgram(flashing, (old) => {
    const known = identityIn(old);
    const program = Buffer.from(image);
    const at = program.indexOf(IDENTITY.mark);
    program.fill(0, at + IDENTITY.serial, at + IDENTITY.end);
    program.write(known.serial ?? randomBytes(4).toString('hex').toUpperCase(), at + IDENTITY.serial);
    program.write(sensor ?? known.sensor ?? 'mic', at + IDENTITY.sensor);
    return program;
  });
}

export function restoreProgram(saved: Buffer, flashing: Flashing): Promise<Flashed> {
  return replaceProgram(flashing, (old) => {
    if (saved.subarray(old.length).some((byte) => byte !== ERASED)) {
      throw new InputError(
        `That program reaches into this board's bootloader, so nothing was changed. Choose one of at most ${old.length} bytes.`,
      );
    }
    const program = Buffer.alloc(old.length, ERASED);
    saved.copy(program);
    return program;
  });
}

async function replaceProgram(flashing: Flashing, programFor: (old: Buffer) => Buffer): Promise<Flashed> {
  const board = await Bootloader.open(flashing.path);
  let backup: string | undefined;
  const eachPage = async (step: string, addresses: number[], work: (address: number) => Promise<unknown>) => {
    for (const [done, address] of addresses.entries()) {
      await work(address);
      flashing.onProgress(step, (done + 1) / addresses.length);
    }
  };
  try {
    const old = Buffer.alloc(board.programBytes);
    await eachPage('Saving the old program', pagesOf(old), async (at) => old.set(await board.readPage(at), at));
    const program = programFor(old);
    backup = saveBackup(old, identityIn(program).serial, flashing.backupFolder);
    const changed = pagesOf(program).filter((at) => !pageAt(program, at).equals(pageAt(old, at)));
    await eachPage('Writing', changed, (at) => board.writePage(at, pageAt(program, at)));
    await eachPage('Reading back', changed, async (at) => {
      if (pageAt(program, at).equals(await board.readPage(at))) return;
      throw new NoReadingError(
        `What was read back at address ${at} differs from what was written. Run this again with another cable; if it fails again, the chip is worn or locked.`,
      );
    });
    return { ...identityIn(program), backup };
  } catch (error) {
    if (!(error instanceof NoReadingError)) throw error;
    const state = backup
      ? `The board may be half written, and running this again mends it. Its old program is safe in ${backup}`
      : 'Nothing was changed.';
    throw new NoReadingError(`${error.message}\n${state}`);
  } finally {
    await board.close();
  }
}

function pagesOf(program: Buffer): number[] {
  return Array.from({ length: program.length / PAGE_BYTES }, (_, page) => page * PAGE_BYTES);
}

function pageAt(program: Buffer, address: number): Buffer {
  return program.subarray(address, address + PAGE_BYTES);
}

/**
 * A backup is named after the meter that took its place. Where that meter is flashed again, perhaps after a cable was
 * pulled half-way, the backup that stands is still the one of the board's own program.
 */
function saveBackup(old: Buffer, newSerial: string | null, folder: string): string {
  const prefix = `before-${newSerial ?? 'restore'}-`;
  try {
    mkdirSync(folder, { recursive: true });
    const isSameMeter = newSerial !== null && identityIn(old).serial === newSerial;
    const earlier = isSameMeter && readdirSync(folder).find((name) => name.startsWith(prefix));
    if (earlier) return join(folder, earlier);
    const path = join(folder, `${prefix}${new Date().toISOString().replace(/[:.]/g, '-')}.hex`);
    const used = old.subarray(0, Math.max(PAGE_BYTES, old.findLastIndex((byte) => byte !== ERASED) + 1));
    const descriptor = openSync(path, 'wx');
    writeFileSync(descriptor, `${new MemoryMap([[0, used]]).asHexString()}\n`);
    fsyncSync(descriptor);
    closeSync(descriptor);
    return path;
  } catch (error) {
    throw new StorageError(
      `Cannot save the board's old program in ${folder}, so nothing was changed: ${messageOf(error)}. Check the disk.`,
    );
  }
}
