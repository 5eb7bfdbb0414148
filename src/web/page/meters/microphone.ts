import { InputError, messageOf, NoReadingError } from '../../../errors.js';
import { beginStream, identityEvent, type Source, warningEvent } from '../../../meters/events.js';
import type { LinkHealth, Meter, MeterEvent } from '../../../meters/meter.js';
import { chime } from '../chime.js';
import { settings } from '../storage.js';
import { Mailbox } from './mailbox.js';
import type { SoundBlock } from './sound-blocks.js';

const SOURCE: Source = { kind: 'microphone', name: 'in the browser' };

/** Each is made for speech, and takes a steady ring for noise or bends its decay. */
const PROCESSING = ['echoCancellation', 'noiseSuppression', 'autoGainControl', 'voiceIsolation'];

const WATCH_MS = 500;
/** A live microphone always hears something. */
const SILENT_AFTER_S = 6;
/** An input that is starting up often stutters. */
const SETTLING_S = 1;
/** Lost sound stays on the screen for this long. */
const LOSS_SHOWN_S = 3;

const REFUSALS: Record<string, string> = {
  NotAllowedError:
    'The microphone is not allowed. Tap the icon beside the address, allow the microphone for this site, and tap Listen again.',
  NotFoundError: 'No microphone was found. Plug one in, or type the readings of a hand-held meter.',
  NotReadableError: 'Another app has the microphone. End the call or the recording, and tap Listen again.',
};

// Fetched as the page opens: under a self-signed certificate nothing is cached, and Listen must work out of Wi-Fi range.
const captureModule = fetch('capture.js')
  .then(async (response) => URL.createObjectURL(new Blob([await response.text()], { type: 'text/javascript' })))
  .catch(() => 'capture.js');

export const INSECURE_ADDRESS =
  'A browser gives the microphone only to a secure address. Open this page by https://. Typed readings and recordings work here.';

async function openMicrophone(): Promise<MediaStream> {
  const audio = { channelCount: 1, ...Object.fromEntries(PROCESSING.map((name) => [name, false])) };
  const chosen = settings().microphone;
  const open = (more: MediaTrackConstraints): Promise<MediaStream> =>
    navigator.mediaDevices.getUserMedia({ audio: { ...audio, ...more } });
  try {
    // The one that was chosen may have been unplugged since.
    return await (chosen ? open({ deviceId: { exact: chosen } }).catch(() => open({})) : open({}));
  } catch (error) {
    const known = error instanceof DOMException && REFUSALS[error.name];
    throw new InputError(known || `The microphone cannot be used: ${messageOf(error)}. Try another browser.`);
  }
}

function processingWarnings(track: MediaStreamTrack): MeterEvent[] {
  const isProcessed = Object.entries(track.getSettings()).some(([name, isOn]) => isOn && PROCESSING.includes(name));
  const message = 'This browser keeps its speech filters on, which may cut a ring short. Try another browser.';
  return isProcessed ? [warningEvent('sound-processed', message)] : [];
}

/** Passes on the audio thread's blocks, and says when they stop, fall silent or have holes. Returns how to stop. */
function watch(node: AudioWorkletNode, track: MediaStreamTrack, events: Mailbox<MeterEvent>): () => void {
  const context = node.context as AudioContext;
  const nowS = (): number => performance.now() / 1000;
  let [nextIndex, soundAtS, lossAtS] = [0, nowS(), -Infinity];
  let reported: string | null | undefined;
  node.port.onmessage = ({ data: { startIndex, samples } }: MessageEvent<SoundBlock>) => {
    if (startIndex !== nextIndex && startIndex > SETTLING_S * context.sampleRate) lossAtS = nowS();
    nextIndex = startIndex + samples.length;
    if (samples.some(Boolean)) soundAtS = nowS();
    events.put({ kind: 'samples', block: { startIndex, channels: [samples] } });
  };
  const problemNow = (): string | null => {
    if (context.state !== 'running' || track.muted) {
      return 'The phone has paused the microphone. Keep this page in front, end any call, and pluck again.';
    }
    if (nowS() - soundAtS > SILENT_AFTER_S) return 'The microphone gives only silence. Check that it is not muted.';
    if (nowS() - lossAtS > LOSS_SHOWN_S) return null;
    return 'Some sound was lost, and no ring was joined across the gap. If this goes on, close other apps.';
  };
  const timer = setInterval(() => {
    if (context.state !== 'running' && !document.hidden) context.resume().catch(() => {});
    const problem = problemNow();
    const health: LinkHealth = { state: problem ? 'waiting' : 'live', lossRatio: 0, problem };
    if (problem !== reported) events.put({ kind: 'link', health });
    reported = problem;
  }, WATCH_MS);
  track.onended = () => events.close(new NoReadingError('Lost the microphone. Tap Listen to go on.'));
  return () => clearInterval(timer);
}

/** The one in use, and the others. A headset takes over as the microphone without a word, so the page names it. */
export const microphones: { inUse: MediaTrackSettings['deviceId']; name: string; all: MediaDeviceInfo[] } = {
  inUse: undefined,
  name: '',
  all: [],
};

/** That of the microphone, while it is listened to. A phone plays no sound from a context that began without a tap. */
let running: AudioContext | null = null;

export function soundAgreement(count: number): void {
  if (running) chime(running, count);
  else navigator.vibrate?.(Array(2 * count - 1).fill(120));
}

export const microphoneMeter: Meter = async function* (signal) {
  if (!isSecureContext) throw new InputError(INSECURE_ADDRESS);
  const stream = await openMicrophone();
  // A page that is capturing may start its audio without a tap. Made afterwards, the context gets the input's own rate.
  const context = new AudioContext({ latencyHint: 'playback' });
  const events = new Mailbox<MeterEvent>();
  let stopWatching = (): void => {};
  try {
    await context.audioWorklet.addModule(await captureModule);
    const [track] = stream.getAudioTracks();
    if (!track || signal.aborted) return;
    signal.addEventListener('abort', () => events.close());
    const devices = await navigator.mediaDevices.enumerateDevices().catch(() => []);
    const all = devices.filter(({ kind }) => kind === 'audioinput');
    Object.assign(microphones, { inUse: track.getSettings().deviceId, name: track.label, all });
    running = context;
    const node = new AudioWorkletNode(context, 'capture', { channelCount: 1, channelCountMode: 'explicit' });
    stopWatching = watch(node, track, events);
    // The node makes no sound, but some browsers run only what leads to the speaker.
    context.createMediaStreamSource(stream).connect(node).connect(context.destination);
    yield identityEvent(SOURCE, { sensor: 'mic', model: track.label.slice(0, 100) || null });
    yield* beginStream(SOURCE, { sampleRateHz: context.sampleRate, channelCount: 1, fullScale: 1 });
    yield* processingWarnings(track);
    yield* events;
  } finally {
    stopWatching();
    if (running === context) running = null;
    for (const track of stream.getTracks()) track.stop();
    void context.close();
  }
};
