// The part of STK500 version 1 (Atmel's application note AVR061) that an Uno's or a Nano's bootloader speaks.

import { setTimeout as sleep } from 'node:timers/promises';
import type { SerialPort } from 'serialport';
import { InputError, NoReadingError } from '../../errors.js';
import { closePort, openPort, setControlLines } from '../serial/open-port.js';

export const PAGE_BYTES = 128;

const COMMAND = {
  getSync: 0x30,
  getParameter: 0x41,
  enterProgramming: 0x50,
  leaveProgramming: 0x51,
  loadAddress: 0x55,
  writePage: 0x64,
  readPage: 0x74,
  readSignature: 0x75,
};
const END_OF_COMMAND = 0x20;
const IN_SYNC = 0x14;
const OK = 0x10;
const MAJOR_VERSION = 0x81;
/** A page's length, most significant byte first, and `F` for flash. */
const FLASH_PAGE = [0, PAGE_BYTES, 0x46];

const ATMEGA328P = '1E 95 0F';
/** Optiboot's speed, and that of the Nano's old bootloader. Each is tried twice, as a reset can be missed. */
const BAUD_RATES = [115_200, 57_600, 115_200, 57_600];
/** What each bootloader leaves of the 32 KiB. The old one has version 1. */
const PROGRAM_BYTES = { optiboot: 32_256, old: 30_720 };
const SYNC_TRIES = 3;
/** After a reset a bootloader blinks, deaf to the port, and then waits about a second for a command. */
const WAIT_MS = { reset: 100, blinking: 400, sync: 400, lateAnswers: 100, answer: 3000 };

/** A board that is waiting in its bootloader. Every method throws a NoReadingError if it stops answering. */
export class Bootloader {
  /** How much flash a program may use. */
  programBytes = 0;
  private received = Buffer.alloc(0);
  private onArrival = (): void => {};

  private constructor(private readonly port: SerialPort) {
    port.on('close', () => this.onArrival());
    port.on('data', (bytes: Buffer) => {
      this.received = Buffer.concat([this.received, bytes]);
      this.onArrival();
    });
  }

  /** Resets the board on `path`, and makes sure that it is an ATmega328P. */
  static async open(path: string): Promise<Bootloader> {
    for (const baud of BAUD_RATES) {
      const bootloader = new Bootloader(await openPort(path, baud));
      try {
        if (await bootloader.synchronise()) return await bootloader.identify();
      } catch (error) {
        await bootloader.close();
        throw error;
      }
      await closePort(bootloader.port);
    }
    throw new InputError(
      `No Uno R3 or classic Nano bootloader answers on ${path}, so nothing was changed.\nCheck the port and the board: an Uno R4, Nano Every, Mega or ESP32 will not do. Unplug any wires from pins 0 and 1, or press reset as the command starts.`,
    );
  }

  async readPage(address: number): Promise<Buffer> {
    await this.loadAddress(address);
    return this.ask([COMMAND.readPage, ...FLASH_PAGE], PAGE_BYTES);
  }

  async writePage(address: number, page: Uint8Array): Promise<void> {
    await this.loadAddress(address);
    await this.ask([COMMAND.writePage, ...FLASH_PAGE, ...page]);
  }

  /** Starts the board's program, if the board is still there, and frees the port. */
  async close(): Promise<void> {
    await this.exchange([COMMAND.leaveProgramming], 0, WAIT_MS.sync);
    await closePort(this.port);
  }

  private async synchronise(): Promise<boolean> {
    // A pulse on DTR resets the board. A port with no DTR may have a board that was reset by hand.
    if (await setControlLines(this.port, false)) {
      await sleep(WAIT_MS.reset);
      await setControlLines(this.port, true);
      await sleep(WAIT_MS.blinking);
    }
    for (let tries = 0; tries < SYNC_TRIES; tries++) {
      await this.exchange([COMMAND.getSync], 0, WAIT_MS.sync);
      // The old program's last output may come before the answer, and answers to earlier tries after it.
      if (!this.received.includes(Buffer.of(IN_SYNC, OK))) continue;
      await sleep(WAIT_MS.lateAnswers);
      if (await this.exchange([COMMAND.getSync], 0, WAIT_MS.answer)) return true;
    }
    return false;
  }

  private async identify(): Promise<this> {
    const bytes = await this.ask([COMMAND.readSignature], 3);
    const signature = bytes.toString('hex').toUpperCase().replace(/..\B/g, '$& ');
    if (signature !== ATMEGA328P) {
      throw new InputError(
        `The chip on ${this.port.path} has the signature ${signature}, and not an ATmega328P's ${ATMEGA328P}, so nothing was changed.\nUse an Uno R3 or a classic Nano with that chip.`,
      );
    }
    const [version] = await this.ask([COMMAND.getParameter, MAJOR_VERSION], 1);
    this.programBytes = version === 1 ? PROGRAM_BYTES.old : PROGRAM_BYTES.optiboot;
    await this.ask([COMMAND.enterProgramming]);
    return this;
  }

  /** The bootloader counts flash in 16-bit words. */
  private async loadAddress(address: number): Promise<void> {
    await this.ask([COMMAND.loadAddress, (address / 2) & 0xff, (address / 2) >> 8]);
  }

  private async ask(command: number[], answerBytes = 0): Promise<Buffer> {
    const answer = await this.exchange(command, answerBytes, WAIT_MS.answer);
    if (answer) return answer;
    throw new NoReadingError(`The board on ${this.port.path} stopped answering. Check its cable, and run this again.`);
  }

  /** Null unless a well-formed answer comes in time. */
  private async exchange(command: number[], answerBytes: number, waitMs: number): Promise<Buffer | null> {
    if (!this.port.isOpen) return null;
    this.received = Buffer.alloc(0);
    this.port.write(Buffer.of(...command, END_OF_COMMAND));
    const isAnswered = (): boolean =>
      this.received.length === answerBytes + 2 && this.received[0] === IN_SYNC && this.received.at(-1) === OK;
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, waitMs);
      this.onArrival = () => {
        if (this.port.isOpen && !isAnswered()) return;
        clearTimeout(timer);
        resolve();
      };
    });
    return isAnswered() ? this.received.subarray(1, -1) : null;
  }
}
