import { stat } from 'node:fs/promises';
import { promisify } from 'node:util';
import type { SerialPort } from 'serialport';
import { InputError, messageOf } from '../../errors.js';

const BUSY = 'another program is using it. Close any serial monitor or other beltsonic';

// serialport passes on the system's words, and no code.
const OPEN_PROBLEMS: [pattern: RegExp, problem: string][] = [
  [
    /no such (file|device)|file not found/i,
    'there is no such port. Plug the meter in; `beltsonic ports` lists what is there',
  ],
  [
    /permission denied|not permitted/i,
    'permission is denied. Join the group that owns the port (`sudo usermod -aG dialout $USER`), then log in again',
  ],
  [/busy|cannot lock/i, `it is busy: ${BUSY}; ModemManager lets go of a new port within a minute`],
  // Windows says this of a port that is in use.
  [/access denied/i, `it is busy: ${BUSY}`],
  [
    /baud rate|parameter is incorrect/i,
    'it is not a serial port, or cannot run at this baud rate. Check --port and --baud',
  ],
];

export function openError(path: string, error: unknown): InputError {
  const reason = messageOf(error).replace(path, '');
  const known = OPEN_PROBLEMS.find(([pattern]) => pattern.test(reason))?.[1];
  return new InputError(
    `Cannot open ${path}: ${known ?? `${messageOf(error)}. Unplug the meter and plug it in again`}.`,
  );
}

export async function openPort(path: string, baud: number): Promise<SerialPort> {
  const stats = process.platform === 'win32' ? null : await stat(path).catch(() => null);
  if (stats && !stats.isCharacterDevice()) {
    throw new InputError(`Cannot open ${path}: it is not a serial port. To read a recording or capture, use --file.`);
  }
  const { SerialPort } = await import('serialport');
  const port = new SerialPort({ path, baudRate: baud, autoOpen: false });
  await promisify(port.open.bind(port))().catch((error: unknown) => {
    throw openError(path, error);
  });
  // A failure also closes the port or fails the write, and is handled there.
  port.on('error', () => {});
  // Windows opens a port with RTS off, which holds an ESP board in its bootloader.
  if (process.platform === 'win32') await setControlLines(port, true);
  return port;
}

/** Sets DTR and RTS together. False where the port has no such lines, as a pseudo-terminal has not. */
export function setControlLines(port: SerialPort, isOn: boolean): Promise<boolean> {
  return new Promise((resolve) => port.set({ dtr: isOn, rts: isOn }, (error) => resolve(!error)));
}

/** Closing fails only when the port has already gone, which is as good. */
export function closePort(port: SerialPort): Promise<void> {
  return new Promise((resolve) => port.close(() => resolve()));
}
