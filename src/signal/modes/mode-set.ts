import { amplitudeAt } from '../dsp/damped-sinusoid.js';
import type { Channel } from './background.js';
import { fitPeak } from './fit-peak.js';
import { type Mode, qOf } from './mode.js';
import { CLEAR_PROMINENCE, overlap, type Peak, ringPeaks } from './peaks.js';
import { CERTAIN, CONVINCING, STRONG, UNMISTAKABLE } from './significance.js';
import { isMainsHum, type SteadyTone } from './steady-tones.js';

/** No more peaks than this are fitted: those with the most energy. */
const MAX_MODES = 24;
/** In fewer cycles of its window, a peak may be prominent just because the spectrum slopes. */
const SHARP_CYCLES = 25;
const SHARP_BONUS = 4;
/** A real string's mode may take some cycles to build up to this many times its first level. */
const BUILD_UP = 2;
/** Among a machine's lines, a mode must be this much louder than the background, or else be this significant. */
const OVER_NOISE = 1.5;
/** A pluck raises its band by at least this much at once; a machine's line swells. */
const ABRUPT = 2.2;
/** A thud: it is over within two cycles. */
const MIN_Q = 5;
/** What is left of a removed tone stays below this share of its amplitude. */
const TONE_REMNANT = 0.15;
/** A ring beside a tone swings their sum by at least this share of its own amplitude. */
const MIN_SWING = 0.25;
/** A tone is followed in a narrow band, which takes this long to answer. */
const SWING_LAG_S = 0.06;
/** A tone that goes on unchanged has a novelty of about 1. */
const MIN_NOVELTY = 4;
/** A machine's line wanders this far, but is then a poor likeness of a ring. */
const WANDER = 0.02;
/** A mode this near a tone (as a share) and no louder than this beside it may be nothing but that tone changing. */
const ECHO = {
  steady: { apart: 0.007, loudness: 2.5 },
  fading: { apart: WANDER, loudness: 0.4 },
  stopped: { apart: 0.04, loudness: 1.2 },
};

/** A mode at a multiple of a tone, and this much fainter, may be the tone's overtone. */
const FAINT_OVERTONE = 0.4;

/** A peak as one channel shows it. */
interface View {
  channel: Channel;
  peak: Peak;
}

/** The modes heard after one onset, on all channels. Each is fitted on the channel that shows it best. */
export class ModeSet {
  /** The length of the window. */
  readonly seconds: number;
  readonly modes: Mode[];
  /** What was sounding already, other than mains hum. It may be the last strike's ring. */
  readonly earlier: Pick<SteadyTone, 'hz' | 'decay' | 'amplitude'>[];

  constructor(
    readonly channels: Channel[],
    maxHz: number,
  ) {
    const { samples, start, rateHz } = channels[0]!.trace;
    this.seconds = (samples.length - start) / rateHz;
    const all = channels.flatMap((channel) => ringPeaks(channel.trace, maxHz).map((peak) => ({ channel, peak })));
    const distinct: [View, ...View[]][] = [];
    for (const { channel, peak } of all.sort((a, b) => b.peak.prominence - a.peak.prominence)) {
      const same = distinct.find(
        ([other]) => other.channel !== channel && other.peak.windowS >= peak.windowS && overlap(other.peak, peak),
      );
      if (same) same.push({ channel, peak });
      else distinct.push([{ channel, peak }]);
    }
    const energyOf = ({ amplitude, windowS }: Peak): number => amplitude ** 2 * windowS;
    const fitted = distinct
      .sort(([a], [b]) => energyOf(b.peak) - energyOf(a.peak))
      .slice(0, MAX_MODES)
      .flatMap(bestFit)
      .filter((mode) => !isRemnant(mode, this.channelOf(mode)));
    // A mode counts only as far as it stands above the sound before the pluck too.
    this.modes = fitted
      .filter(({ novelty }) => novelty >= MIN_NOVELTY)
      .map((mode) => ({ ...mode, significance: Math.min(mode.significance, 2 * mode.novelty) }));
    this.earlier = [
      ...channels.flatMap(({ tones }) => tones.filter(({ hz, fate }) => fate !== 'steady' || !isMainsHum(hz))),
      ...fitted.filter(({ novelty, significance }) => novelty < MIN_NOVELTY && significance > CERTAIN),
    ];
  }

  /** How surely a mode is a new sound, on the scale of its significance. */
  certaintyOf(mode: Mode): number {
    const { hasLines, backgroundLevel } = this.channelOf(mode);
    const { prominence, amplitude, hz, windowS } = mode.source.peak;
    // A real string beats, so a peak may be certain although one sinusoid fits it badly.
    const isSharp = amplitude > backgroundLevel && prominence > CLEAR_PROMINENCE && hz * windowS > SHARP_CYCLES;
    const isAbrupt = mode.openingLevel > ABRUPT * mode.priorLevel && loudnessOf(mode) > OVER_NOISE * backgroundLevel;
    if (hasLines && !isAbrupt) return (mode.significance * CERTAIN) / STRONG;
    return isSharp ? SHARP_BONUS * mode.significance : mode.significance;
  }

  /** The earlier tone that a mode cannot be told from, if any. */
  toneBehind(mode: Mode): SteadyTone | undefined {
    return this.channelOf(mode).tones.find(({ hz, amplitude, fate }) => {
      const { apart, loudness } = ECHO[fate];
      const multiple = Math.max(1, Math.round(mode.heardHz / hz));
      const offset = Math.abs(mode.heardHz / (multiple * hz) - 1);
      if (multiple > 1) return multiple <= 3 && offset < WANDER && loudnessOf(mode) < FAINT_OVERTONE * amplitude;
      if (fate === 'steady' && mode.significance > UNMISTAKABLE)
        return offset < apart && loudnessOf(mode) < FAINT_OVERTONE * amplitude;
      const reach = mode.significance < STRONG ? Math.max(apart, WANDER) : apart;
      return offset < reach && loudnessOf(mode) < loudness * amplitude;
    });
  }

  channelOf(mode: Mode): Channel {
    return this.channels.find(({ trace }) => trace === mode.source.trace)!;
  }
}

/** The channel where a peak is most prominent may also hold a louder neighbour that spoils its fit. */
function bestFit(views: View[]): Mode[] {
  const quality = (modes: Mode[]): number => Math.max(0, ...modes.map(({ significance }) => significance));
  let best: Mode[] = [];
  for (const { channel, peak } of views) {
    if (quality(best) > CONVINCING) break;
    const modes = fitPeak(channel.trace, peak);
    if (quality(modes) > quality(best)) best = modes;
  }
  return best;
}

/** Whether a mode is just what the removal of a tone left behind. */
function isRemnant(mode: Mode, { tones }: Channel): boolean {
  return tones.some(
    ({ hz, amplitude, swing }) =>
      Math.abs(hz - mode.heardHz) <
        Math.min(2 / mode.source.peak.windowS + ECHO.steady.apart * hz, ECHO.stopped.apart * hz) &&
      (loudnessOf(mode) < TONE_REMNANT * amplitude ||
        swing < MIN_SWING * amplitudeAt(mode.wave, mode.fromS + SWING_LAG_S)),
  );
}

export function isThud(mode: Mode): boolean {
  return mode.decay > 0 && qOf(mode) < MIN_Q;
}

/** The share of a ring's amplitude that shows in a peak's window: among brief rings it goes with the lifetime cubed. */
export function passedShare(decay: number, windowS: number): number {
  return (1 + (Math.max(decay, 0) * windowS) / 8) ** -3;
}

/** A mode's amplitude through a window of the given length. */
export function persistenceOf({ source, decay, amplitude }: Mode, windowS: number): number {
  const { peak, crowding } = source;
  return (crowding === 1 ? peak.amplitude / passedShare(decay, peak.windowS) : amplitude) * passedShare(decay, windowS);
}

/** A mode's amplitude at the onset, as its peak shows it. What swelled only later gets no credit for that. */
export function loudnessOf(mode: Mode): number {
  return Math.min(persistenceOf(mode, 0), BUILD_UP * mode.openingLevel);
}
