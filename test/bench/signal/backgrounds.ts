import { Decimator } from '../../../src/signal/dsp/decimator.js';
import { areAgreed } from '../../../src/visit/readings/agreement.js';
import { Random } from './random.js';
import type { PublicRecording } from './recordings.js';
import { fromDb, Scene } from './scene.js';
import { eventsOf, plucksIn } from './score.js';

/** Fills an empty scene with background sound, at any level. */
export type Background = (scene: Scene, random: Random) => Scene;

/** A gain that wanders by up to about this many decibels either way, a few times in `periodS`. */
function wandering(random: Random, decibels: number, periodS: number) {
  const waves = [1, 2.3, 5.1].map((pace) => ({ pace: (pace * random.between(4, 8)) / periodS, phase: random.angle() }));
  return (sample: number, t: number) =>
    sample * fromDb((decibels / 2) * waves.reduce((sum, { pace, phase }) => sum + Math.sin(pace * t + phase), 0));
}

function nowAndThen(scene: Scene, random: Random, gapS: number, sound: (atS: number) => unknown) {
  const seconds = scene.samples.length / scene.rateHz;
  for (let atS = gapS * random.unit(); atS < seconds; atS += gapS * random.spread(0.2, 3)) sound(atS);
  return scene;
}

/** What goes on behind a pluck. */
export const STEADY_BACKGROUNDS: Record<string, Background> = {
  fan: (scene, random) => scene.machineNoise(1).hum(random.pick([50, 60]), random.spread(0.01, 0.5)),
  wind: (scene, random) =>
    scene
      .pinkNoise(1)
      .butterworth('low', random.spread(80, 600), 2)
      .map(wandering(random, random.between(2, 7), 4))
      .whiteNoise(0.02),
  traffic: (scene, random) => {
    const [hz, swing, phase] = [random.spread(25, 70), random.between(0.02, 0.15), random.angle()];
    const engine = Array.from({ length: 6 }, () => random.spread(0.03, 0.3));
    return scene
      .pinkNoise(1)
      .tones(0, engine, (t) => hz * (1 + swing * Math.sin(0.5 * t + phase)))
      .butterworth('low', random.spread(500, 1500), 2)
      .map(wandering(random, 4, 12));
  },
};

/** A recording from a random point on, run back and forth for as long as is needed. */
export function recorded({ rateHz, channels: [samples] }: Pick<PublicRecording, 'rateHz' | 'channels'>): Background {
  return (scene, random) => {
    const thinned = new Decimator(Math.round(rateHz / scene.rateHz)).push(Float64Array.from(samples!));
    const [last, from] = [thinned.length - 1, Math.floor(2 * thinned.length * random.unit())];
    scene.samples.set(scene.samples.map((_, at) => thinned[Math.abs(((from + at) % (2 * last)) - last)]!));
    return scene;
  };
}

/** Those, and what else a live screen hears while nobody plucks. */
export const BACKGROUNDS: Record<string, Background> = {
  ...STEADY_BACKGROUNDS,
  footsteps: (scene, random) =>
    nowAndThen(scene, random, 0.7, (atS) =>
      scene.knock(atS, random.spread(0.2, 2), random.spread(0.003, 0.05)),
    ).pinkNoise(0.03),
  rain: (scene, random) =>
    nowAndThen(scene, random, 0.08, (atS) =>
      scene.ring(atS, random.spread(400, 3000), random.spread(3, 25), random.spread(0.02, 1)),
    ).whiteNoise(0.02),
};

/** What the engine says of a background alone, heard for half a minute at a time. `agreed` counts runs of three readings. */
export function scoreBackground(background: Background, seed: number, minutes: number) {
  const events = Array.from({ length: 2 * minutes }, (_, index) => {
    const random = new Random('background', seed, index);
    const { samples, rateHz } = background(new Scene(8000, 30, random), random);
    return eventsOf([Float32Array.from(samples)], rateHz);
  }).flat();
  const rejections = events.flatMap((event) => (event.kind === 'rejected' ? [event.rejection] : []));
  const plucks = plucksIn(events);
  return {
    readings: plucks.length,
    agreed: plucks.filter((_, at) => areAgreed(plucks.slice(at, at + 3), 3)).length,
    rejections: rejections.length,
    mentioned: rejections.filter(({ mayBePluck }) => mayBePluck).length,
  };
}
