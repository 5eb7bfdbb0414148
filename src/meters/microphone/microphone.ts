import { InputError, NoReadingError } from '../../errors.js';
import { identityEvent, type Source } from '../events.js';
import { readWav } from '../files/audio/wav.js';
import type { Meter, MeterEvent } from '../meter.js';
import { type Program, startProgram } from '../program.js';
import { directShowInput } from './direct-show.js';
import { withoutOverruns, withoutSilentDrops } from './lost-sound.js';

interface Recorder {
  command: string[];
  env?: Record<string, string>;
}

/** What arecord says of a device that cannot give one channel of 16 bits. */
const FORMAT_REFUSED = /non available/;

/** Ways to record one channel as a WAV stream, best first. */
async function* recordersFor(
  platform: NodeJS.Platform,
  device: string | undefined,
  signal: AbortSignal,
): AsyncGenerator<Recorder> {
  const name = device ?? 'default';
  const soxInput = platform === 'win32' ? ['-t', 'waveaudio', name] : ['-d'];
  const sox: Recorder = {
    command: ['sox', '-q', '-V2', '-c', '1', ...soxInput, '-b', '16', '-c', '1', '-t', 'wav', '-'],
    env: device === undefined ? {} : { AUDIODEV: device },
  };
  const ffmpeg = (...input: string[]): Recorder => ({
    command: ['ffmpeg', '-nostdin', '-v', 'warning', ...input, '-ac', '1', '-f', 'wav', 'pipe:1'],
  });
  if (platform === 'darwin') {
    const avFoundation = ffmpeg('-f', 'avfoundation', '-i', `:${name}`);
    // sox cuts a device's name short here, and can pick another.
    yield* device === undefined ? [sox, avFoundation] : [avFoundation, sox];
  } else if (platform === 'win32') {
    yield sox;
    const input = await directShowInput(device, signal);
    // Left to itself, DirectShow hands over half a second at a time.
    if (input !== null) yield ffmpeg('-f', 'dshow', '-audio_buffer_size', '50', '-i', input);
  } else {
    // A device that records only in stereo, or in another format, is read through ALSA's converter.
    for (const input of [name, `plug:"${name}"`]) {
      yield { command: ['arecord', '-q', '-D', input, '-f', 'S16_LE', '-r', '48000', '-c', '1', '-t', 'wav'] };
    }
    // ffmpeg asks ALSA for its smallest buffers, and a write for each can cost more than it keeps up with.
    yield* [sox, ffmpeg('-f', 'alsa', '-i', name, '-af', 'asetnsamples=1024')];
  }
}

/** The computer's microphone, through the first recorder program that is installed. */
export function microphoneMeter({ device }: { device?: string } = {}, platform = process.platform): Meter {
  return async function* (signal) {
    const source: Source = { kind: 'microphone', name: device ?? 'microphone' };
    let program: Program | null = null;
    try {
      for await (const { command, env } of recordersFor(platform, device, signal)) {
        program = await startProgram(command, signal, { ...env, LC_ALL: 'C' });
        if (!program) continue;
        const recorder = command[0] ?? '';
        const problem = `${recorder} has given no sound yet. Check the microphone, and that this terminal may use it.`;
        yield { kind: 'link', health: { state: 'waiting', lossRatio: 0, problem, code: 'no-signal' } };
        if ((await program.output.peek(1)).length > 0) return yield* record(program, recorder, source);
        const failure = (await program.failure()) ?? 'it gave no sound';
        if (!FORMAT_REFUSED.test(program.messages())) {
          throw new InputError(
            `Cannot record with ${recorder}: ${failure}.\nPlug in a microphone, or name one with --mic DEVICE.`,
          );
        }
        program.stop();
      }
      throw new InputError(
        'Recording from a microphone needs arecord, sox or ffmpeg, and none can be used here.\nInstall one (sox works on every system), or record with a phone and use --file.',
      );
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      program?.stop();
    }
  };
}

async function* record(program: Program, recorder: string, source: Source): AsyncGenerator<MeterEvent> {
  yield identityEvent(source, { sensor: 'mic', model: recorder });
  yield { kind: 'link', health: { state: 'live', lossRatio: 0, problem: null } };
  yield* withoutOverruns(withoutSilentDrops(readWav(program.output, source)), program);
  const failure = await program.failure();
  if (failure !== null)
    throw new NoReadingError(`Lost the microphone: ${failure}.\nCheck its cable and measure again.`);
}
