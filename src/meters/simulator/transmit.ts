import { setTimeout as sleep } from 'node:timers/promises';
import { encodeFrame, packSamples } from '../../../device-protocol/codec.js';
import type { Protocol } from '../meter.js';
import { noise, type Sound, seededRandom, type Voice, voiceOf } from './sounds.js';

const BITS = 10;
const FRAME_SAMPLES = 64;
const NOISE_LEVEL = 0.003;
const QUICKEST_READING_S = 1.2;

/** A sound that begins `afterS` after the one before began, or after the start. */
export type SoundStep = Sound & { afterS: number };

export interface Simulation {
  /** May be endless. Each step is asked for as the one before it begins. */
  script: Iterable<SoundStep>;
  protocol: Protocol;
  sampleRateHz: number;
  seed: number;
  serial: string;
  /** How long the meter goes on after the last step begins. */
  tailS: number;
}

/** What a meter sends, and when, in seconds from its start. */
export interface Transmission {
  atS: number;
  text: string;
}

export function transmit(simulation: Simulation): Iterable<Transmission> {
  return simulation.protocol === 'readings' ? transmitReadings(simulation.script) : transmitSamples(simulation);
}

/** Holds each transmission back until its time, and ends when `signal` aborts. */
export async function* inRealTime(
  transmissions: Iterable<Transmission>,
  signal?: AbortSignal,
): AsyncGenerator<Transmission> {
  const startMs = performance.now();
  for (const transmission of transmissions) {
    const waitMs = startMs + transmission.atS * 1000 - performance.now();
    if (waitMs > 0) await sleep(waitMs, undefined, { signal }).catch(() => {});
    if (signal?.aborted) return;
    yield transmission;
  }
}

function* transmitReadings(script: Iterable<SoundStep>): Generator<Transmission> {
  let atS = 0;
  let count = 0;
  for (const step of script) {
    // Readings that come quickly, or on a steady beat, would be taken for a tuner's. So every third pluck comes late.
    atS += Math.max(QUICKEST_READING_S, step.afterS) * (++count % 3 === 0 ? 1.5 : 1);
    if (step.sound !== 'knock') yield { atS, text: `${Number(step.frequencyHz.toFixed(2))} Hz\r\n` };
  }
}

function* transmitSamples(simulation: Simulation): Generator<Transmission> {
  const { protocol, sampleRateHz, serial } = simulation;
  const format = { sampleRateHz, bits: BITS, channelCount: 1 };
  const hello = encodeFrame({ type: 'hello', ...format, sensor: 'mic', model: 'simulator', serial });
  let frame: number[] = [];
  let index = 0;
  let nextHelloIndex = 0;
  for (const level of levelsOf(simulation)) {
    const code = Math.round((level + 1) * 2 ** (BITS - 1));
    if (frame.push(Math.min(2 ** BITS - 1, Math.max(0, code))) < FRAME_SAMPLES) continue;
    const atS = (index + FRAME_SAMPLES) / sampleRateHz;
    if (protocol === 'samples') {
      yield { atS, text: `${frame.join('\r\n')}\r\n` };
    } else {
      const isHelloDue = index >= nextHelloIndex;
      if (isHelloDue) nextHelloIndex += sampleRateHz;
      yield {
        atS,
        text: (isHelloDue ? hello : '') + encodeFrame({ type: 'data', index, digits: packSamples(frame, BITS) }),
      };
    }
    index += FRAME_SAMPLES;
    frame = [];
  }
}

/** One level a sample. Each sound stops the one before, as a finger on the belt does. */
function* levelsOf({ script, sampleRateHz, seed, tailS }: Simulation): Generator<number> {
  const random = seededRandom(seed);
  let voice: Voice = () => 0;
  function* play(forS: number): Generator<number> {
    const count = Math.round(forS * sampleRateHz);
    for (let index = 0; index < count; index++) yield voice(index / sampleRateHz) + NOISE_LEVEL * noise(random);
  }
  for (const step of script) {
    yield* play(step.afterS);
    voice = voiceOf(step, sampleRateHz, random);
  }
  yield* play(tailS);
}
