import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileMeter } from '../../../src/meters/files/file-meter.js';
import { Decimator } from '../../../src/signal/dsp/decimator.js';
import { type Case, shapeOf } from './conditions.js';
import { Random } from './random.js';
import { fromDb, Scene } from './scene.js';
import { eventsOf, plucksIn } from './score.js';

export interface PublicRecording {
  name: string;
  /** Null for noise with no pluck. */
  hz: number | null;
  tolerance: number;
  rateHz: number;
  channels: Float32Array[];
}

/** Every recording that `truth.csv` in the folder lists, read by the product's own readers. */
export function readRecordings(folder: string): Promise<PublicRecording[]> {
  const [, ...rows] = readFileSync(join(folder, 'truth.csv'), 'utf8').trim().split(/\r?\n/);
  return Promise.all(
    rows.map(async (row) => {
      const [name, hz, tolerance] = row.split(',') as [string, string, string];
      return {
        name,
        hz: hz ? Number(hz) : null,
        tolerance: Number(tolerance),
        ...(await samplesIn(join(folder, name))),
      };
    }),
  );
}

export async function samplesIn(path: string) {
  const blocks: Float32Array[][] = [];
  let rateHz = 0;
  for await (const event of fileMeter(path)(new AbortController().signal)) {
    if (event.kind === 'stream') rateHz = event.sampleRateHz;
    if (event.kind === 'samples') blocks.push(event.block.channels);
  }
  const channels = blocks[0]!.map((_, channel) => Float32Array.from(blocks.flatMap((block) => [...block[channel]!])));
  return { rateHz, channels };
}

export function outcomeOf({ hz, tolerance, rateHz, channels }: PublicRecording) {
  const plucks = plucksIn(eventsOf(channels, rateHz));
  if (plucks.length === 0) return 'none';
  return plucks.length === 1 && hz && Math.abs(plucks[0]!.frequencyHz / hz - 1) < tolerance ? 'read' : 'wrong';
}

/** A modelled pluck in recorded noise, its first mode starting 12 dB above the noise's RMS level. */
export function pluckInNoise({ name, rateHz, channels }: PublicRecording, seed: number, index: number): Case {
  const random = new Random(name, seed, index);
  const noise = channels[0]!;
  const shape = shapeOf(random, { hz: random.spread(30, 400) });
  const atS = random.between(0.5, 2.5);
  const gain = fromDb(12) * Math.sqrt(noise.reduce((sum, sample) => sum + sample * sample, 0) / noise.length);
  const pluck = new Scene(rateHz, noise.length / rateHz, random).pluck(atS, shape).samples;
  const samples = noise.map((sample, at) => sample + gain * pluck[at]!);
  return { rateHz, samples, truths: [{ atS, hz: shape.hz, q: shape.q }] };
}

/**
 * The recording as another day might have made it: at another pitch and rate, begun elsewhere, with more hiss. Noise may
 * also run backwards. This shows whether the engine knows the kind of sound, or only the file.
 */
export function variantOf(recording: PublicRecording, seed: number, index: number): PublicRecording {
  const { name, hz, rateHz, channels } = recording;
  const random = new Random('variant', name, seed, index);
  const speed = hz === null ? random.spread(0.4, 2) : random.spread(0.7, 1.5);
  const factor = rateHz > 40_000 ? random.pick([1, 2, 5, 10]) : 1;
  const peak = Math.max(...channels.map(swingOf));
  const hiss = peak * fromDb(random.between(-80, -50));
  const beginsLoud = hz !== null && swingOf(channels[0]!.subarray(0, 0.02 * rateHz)) > peak / 8;
  const lead = beginsLoud ? random.pick([0, Math.round(random.between(0.1, 1) * rateHz)]) : 0;
  const skip = lead > 0 ? 0 : Math.round(random.between(0, hz === null ? 1.5 : 0.02) * rateHz);
  const isReversed = hz === null && random.chance(0.5);
  const varied = channels.map((channel) => {
    const kept = (isReversed ? channel.toReversed() : channel).subarray(skip, 8 * rateHz);
    const samples = new Float64Array(lead + kept.length);
    samples.set(kept, lead);
    return Float32Array.from(new Decimator(factor).push(samples), (sample) => sample + hiss * random.normal());
  });
  return { ...recording, hz: hz && hz * speed, rateHz: (rateHz * speed) / factor, channels: varied };
}

function swingOf(samples: Float32Array) {
  return samples.reduce((swing, sample) => Math.max(swing, Math.abs(sample - samples[0]!)), 0);
}
