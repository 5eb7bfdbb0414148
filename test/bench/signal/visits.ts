// Visits to a belt whose first mode the sensor barely hears. Each is scored as a whole, by the median of its plucks.
import type { Pluck } from '../../../src/signal/types.js';
import { type Background, STEADY_BACKGROUNDS } from './backgrounds.js';
import { shapeOf } from './conditions.js';
import { Random } from './random.js';
import { fromDb, Scene } from './scene.js';
import { eventsOf, plucksIn } from './score.js';

export interface Visit {
  rateHz: number;
  channels: Float32Array[];
  hz: number;
}

export interface VisitKind {
  name: string;
  make(random: Random): Visit;
}

type Range = readonly [low: number, high: number];

interface Phone {
  hz: Range;
  /** Where the belt is plucked and heard, as a share of the span. */
  place: number;
  /** The bass cut. */
  cutHz: Range;
  cutOrders: number[];
  /** How far the background is below the first quarter second of a ring. */
  marginDb: Range;
  mostStiffness: number;
  hasEchoes: boolean;
  backgrounds: Background[];
}

const PHONE: Phone = {
  hz: [28, 150],
  place: 0.5,
  cutHz: [50, 200],
  cutOrders: [2, 4],
  marginDb: [0, 30],
  mostStiffness: 0.04,
  hasEchoes: false,
  backgrounds: Object.values(STEADY_BACKGROUNDS),
};

const rms = (samples: Float64Array) => Math.sqrt(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);

/** Three plucks, heard as acceleration: mode n arrives as `sin(nπp)·sin(nπq)`, rounded off by the finger. */
export function byPhone(name: string, changes: Partial<Phone>): VisitKind {
  const phone = { ...PHONE, ...changes };
  const make = (random: Random) => {
    const [rateHz, gapS, firstS] = [
      random.pick([8000, 8000, 16_000]),
      random.between(1.8, 3),
      random.between(0.8, 1.5),
    ];
    const [belt, noise] = [0, 1].map(() => new Scene(rateHz, firstS + 3 * gapS, random)) as [Scene, Scene];
    const shape = shapeOf(random, {
      hz: random.spread(...phone.hz),
      q: random.between(20, 80),
      stiffness: random.between(0, random.pick([0.004, phone.mostStiffness])),
      lossPower: random.between(0.4, 1.4),
      click: random.pick([0, 0.1, 0.5]),
    });
    const [stray, finger, steepness] = [random.pick([0.01, 0.04, 0.08]), random.between(3, 8), random.pick([2, 4])];
    const somewhere = () => Math.PI * (phone.place + random.between(-stray, stray));
    const heard = somewhere();
    for (let pluck = 0; pluck < 3; pluck++) {
      const [plucked, strength] = [somewhere(), random.between(0.7, 1.3)];
      const modeAt = (n: number) => (Math.sin(n * plucked) * Math.sin(n * heard)) / (1 + (n / finger) ** steepness);
      const amplitudes = Array.from({ length: random.pick([5, 7, 10]) }, (_, at) => strength * modeAt(at + 1));
      belt.pluck(firstS + pluck * gapS, { ...shape, amplitudes });
    }
    if (phone.hasEchoes) belt.echoes(random.between(0.3, 1.2), fromDb(random.between(-24, -12)), 40);
    const cut = ['high', random.spread(...phone.cutHz), random.pick(phone.cutOrders)] as const;
    belt.butterworth(...cut);
    random.pick(phone.backgrounds)(noise, random);
    // Wind on the microphone itself can be so strong in the bass that the cut does not show in it.
    if (random.chance(0.7)) noise.butterworth(...cut);
    const ringLevel = rms(belt.samples.subarray(firstS * rateHz, (firstS + 0.25) * rateHz));
    const gain = ringLevel / rms(noise.samples) / fromDb(random.between(...phone.marginDb));
    belt.whiteNoise(ringLevel * fromDb(random.between(-60, -40)));
    const samples = Float32Array.from(belt.samples, (sample, at) => sample + gain * noise.samples[at]!);
    return { rateHz, channels: [samples], hz: shape.hz };
  };
  return { name, make };
}

interface Frame {
  hz: Range;
  /** The time in which the pull falls by 1/e. */
  lifeS: Range;
  /** The first mode's life over the pull's. */
  firstLife: Range;
  /** How far the first mode is below the pull on the pull's own axis, and on another. */
  weakerDb: Range;
  acrossDb: Range;
  frameQ: Range;
  /** How far the hiss is below the pull. */
  marginDb: Range;
  leadS: number;
}

const FRAME: Frame = {
  hz: [65, 130],
  lifeS: [0.04, 0.1],
  firstLife: [0.55, 2],
  weakerDb: [5, 10],
  acrossDb: [-2, 5],
  frameQ: [4, 12],
  marginDb: [14, 30],
  leadS: 1,
};

/** One pluck on three axes of a toolhead, which feels the belt's pull at twice its frequency, and the frame's own modes. */
export function throughFrame(name: string, changes: Partial<Frame>): VisitKind {
  const frame = { ...FRAME, ...changes };
  const make = (random: Random) => {
    const [rateHz, hz, atS] = [random.pick([1600, 3200, 3200]), random.spread(...frame.hz), frame.leadS];
    const seconds = atS + (atS > 0 ? 1.2 : 0.5);
    const axes = [0, 1, 2].map(() => new Scene(rateHz, seconds, random));
    const ring = (ringHz: number, lifeS: number, levels: number[]) => {
      for (const [at, axis] of axes.entries()) axis.ring(atS, ringHz, Math.PI * ringHz * lifeS, levels[at]!);
    };
    const some = (most: number) => most * random.spread(0.1, 1);
    const pullS = random.between(...frame.lifeS);
    const [weaker, across] = [frame.weakerDb, frame.acrossDb].map((range) => fromDb(-random.between(...range)));
    ring(hz, Math.max(pullS * random.spread(...frame.firstLife), 0.04), [weaker!, some(across!), across!]);
    ring(2 * hz * random.between(0.999, 1.003), pullS, [1, some(0.3), some(0.8)]);
    if (random.chance(0.4))
      ring(
        3 * hz * random.between(1, 1.01),
        pullS * random.spread(0.4, 1),
        axes.map(() => some(0.3)),
      );
    if (random.chance(0.6))
      ring(
        4 * hz,
        pullS * random.spread(0.4, 1),
        axes.map(() => some(0.4)),
      );
    for (const at of [0, 1]) {
      const [frameHz, level] = [random.spread(25, 60), random.between(1, 3)];
      const levels = axes.map((_, axis) => (axis === at ? level : some(0.4 * level)));
      ring(frameHz, random.spread(...frame.frameQ) / (Math.PI * frameHz), levels);
    }
    if (random.chance(0.5))
      ring(
        random.spread(350, 750),
        random.spread(0.005, 0.03),
        axes.map(() => some(1)),
      );
    const [hiss, click] = [fromDb(-random.between(...frame.marginDb)), random.pick([0, 0.5, 1.5])];
    const channels = axes.map((axis) => Float32Array.from(axis.knock(atS, click, 0.002).whiteNoise(hiss).samples));
    return { rateHz, channels, hz };
  };
  return { name, make };
}

export const BY_PHONE = [
  byPhone('everyday belts, mid-span', {}),
  byPhone('slow belts, mid-span', { hz: [20, 60] }),
  byPhone('slow belts, a quarter along', { hz: [20, 60], place: 0.25 }),
];

export const THROUGH_FRAME = [
  throughFrame('through the frame', {}),
  throughFrame('the same, trimmed', { leadS: 0 }),
  throughFrame('a slack belt, dying fast', {
    hz: [70, 95],
    firstLife: [0.5, 0.8],
    acrossDb: [2, 6],
    marginDb: [12, 20],
  }),
];

/** Beyond the usual ranges, to show the limits. */
export const HARSHER = [
  byPhone('sixth-order cut', { hz: [20, 80], cutHz: [60, 140], cutOrders: [6], marginDb: [10, 40] }),
  byPhone('stiff, among echoes', { mostStiffness: 0.1, hasEchoes: true, place: 0.45 }),
  throughFrame('a tight belt on a livelier frame', { hz: [110, 200], frameQ: [8, 20], lifeS: [0.03, 0.2] }),
  throughFrame('a fainter first mode', { weakerDb: [10, 16], acrossDb: [5, 12] }),
];

export function visitOf({ name, make }: VisitKind, seed: number, index: number): Visit {
  return make(new Random(name, seed, index));
}

/** Plucks further apart than this are different modes, and give no reading. */
const WIDEST_RATIO = 1.4;

type Verdict = 'read' | 'refused' | 'off' | 'far off';

/** `far off` is by more than 10 %, as an overtone is, and `off` by more than 1 %. */
export function verdictOn(plucks: Pluck[], hz: number): Verdict {
  const sorted = plucks.map(({ frequencyHz }) => frequencyHz).sort((a, b) => a - b);
  if (!(sorted.at(-1)! / sorted[0]! < WIDEST_RATIO)) return 'refused';
  const error = Math.abs((sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2 / hz - 1);
  return error > 0.1 ? 'far off' : error > 0.01 ? 'off' : 'read';
}

/** How many of some visits got each verdict, and each of their plucks with whether it was far off. */
export function scoreVisits(kind: VisitKind, seed: number, count: number) {
  const verdicts: Record<Verdict, number> = { read: 0, refused: 0, off: 0, 'far off': 0 };
  const plucks = Array.from({ length: count }, (_, index) => {
    const { channels, rateHz, hz } = visitOf(kind, seed, index);
    const heard = plucksIn(eventsOf(channels, rateHz));
    verdicts[verdictOn(heard, hz)]++;
    return heard.map((pluck) => ({ ...pluck, isFarOff: verdictOn([pluck], hz) === 'far off' }));
  }).flat();
  return { verdicts, plucks };
}
