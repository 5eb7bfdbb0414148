import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { audioDevicesIn, LIST_DIRECT_SHOW } from './direct-show.js';

export interface MicrophoneEntry {
  /** What `--mic` takes. */
  name: string;
  description: string;
}

const LISTING_TIMEOUT_MS = 10_000;
/** ALSA lists each card in many guises, of which `plughw` takes any format, and also plugins that record nothing. */
const NOT_AN_ALSA_INPUT = /^(?!plughw:).*:|^(?:null|jack|oss|speex|upmix|vdownmix|\w*rate)$/;

/** From `arecord -L`, which gives each name with its description indented below. */
export function alsaInputsIn(listing: string): MicrophoneEntry[] {
  const entries = [...listing.matchAll(/^(\S+)(?:\n[ \t]+(.*))?/gm)];
  return entries.flatMap(([, name = '', description = '']) =>
    NOT_AN_ALSA_INPUT.test(name) ? [] : { name, description },
  );
}

/** From macOS's `system_profiler`, which gives each device's name as a heading over its properties. */
export function coreAudioInputsIn(listing: string): MicrophoneEntry[] {
  const devices = [...listing.matchAll(/^ {8}(\S.*):\n((?:\n| {10}.*\n?)*)/gm)];
  return devices.flatMap(([, name = '', properties = '']) =>
    properties.includes('Input Channels')
      ? { name, description: /Manufacturer: (.*)/.exec(properties)?.[1] ?? '' }
      : [],
  );
}

/** All that a program prints. One that is missing prints nothing, and ffmpeg fails after it has listed. */
async function listingOf([program = '', ...args]: string[]): Promise<string> {
  const { stdout = '', stderr = '' } = await promisify(execFile)(program, args, { timeout: LISTING_TIMEOUT_MS }).catch(
    (failure: { stdout?: string; stderr?: string }) => failure,
  );
  return program === 'ffmpeg' ? stderr : stdout;
}

export async function listMicrophones(): Promise<MicrophoneEntry[]> {
  if (process.platform === 'darwin') return coreAudioInputsIn(await listingOf(['system_profiler', 'SPAudioDataType']));
  if (process.platform !== 'win32') return alsaInputsIn(await listingOf(['arecord', '-L']));
  return audioDevicesIn(await listingOf(LIST_DIRECT_SHOW)).map(({ name }) => ({ name, description: '' }));
}
