import { InputError } from '../../errors.js';
import { startProgram } from '../program.js';

// On Windows ffmpeg records through DirectShow, which has no default device and wants each name in full.

interface Device {
  name: string;
  /** What ffmpeg is given. */
  address: string;
}

export const LIST_DIRECT_SHOW = [
  'ffmpeg',
  '-nostdin',
  '-hide_banner',
  '-list_devices',
  'true',
  '-f',
  'dshow',
  '-i',
  'dummy',
];

const NOT_A_MICROPHONE = /stereo ?mix|what u hear|virtual|loopback/i;

/** From ffmpeg's listing, which marks each device with its kind or, before version 5, groups them under headings. */
export function audioDevicesIn(listing: string): Device[] {
  const audioFrom = listing.indexOf('DirectShow audio devices');
  const entries = listing.matchAll(/\] +"(.+)"(?: \(([a-z, ]+)\))?\r?$(?:\s+.*Alternative name "(.+)")?/gm);
  return [...entries].flatMap(({ 1: name = '', 2: kinds, 3: alternative, index }) => {
    const isAudio = kinds ? kinds.includes('audio') : audioFrom >= 0 && index > audioFrom;
    // ffmpeg takes a colon for the start of a second device.
    return isAudio ? [{ name, address: name.includes(':') ? (alternative ?? name) : name }] : [];
  });
}

/** The device that `wanted` names, whole or in part; with no name, the only microphone. */
export function chooseDevice(devices: Device[], wanted: string | undefined): string {
  if (wanted !== undefined && (devices.length === 0 || wanted.startsWith('@device'))) return wanted;
  if (devices.length === 0) {
    throw new InputError(
      'ffmpeg finds no microphone.\nPlug one in, and let desktop apps use it under Settings, Privacy, Microphone.',
    );
  }
  const exact = devices.find(({ name }) => name === wanted);
  const matching = devices.filter(({ name }) =>
    wanted === undefined ? !NOT_A_MICROPHONE.test(name) : name.toLowerCase().includes(wanted.toLowerCase()),
  );
  const chosen = exact ?? (matching.length === 1 ? matching[0] : undefined);
  if (chosen) return chosen.address;
  const problem = wanted === undefined ? 'Say which input to use' : `"${wanted}" does not name one input`;
  const choices = devices.map(({ name }) => `  --mic "${name}"`);
  throw new InputError([`${problem}. Part of a name will do:`, ...choices].join('\n'));
}

/** What to give ffmpeg as its input. Null if it is not installed. */
export async function directShowInput(wanted: string | undefined, signal: AbortSignal): Promise<string | null> {
  const program = await startProgram(LIST_DIRECT_SHOW, signal);
  if (program === null) return null;
  // It lists on standard error, and may then fail for want of an input.
  await program.failure();
  program.stop();
  return `audio=${chooseDevice(audioDevicesIn(program.messages()), wanted)}`;
}
