import {
  amplitudeAt,
  type Fit,
  fitWave,
  glideEvidence,
  type Stretch,
  type Wave,
  without,
  withSettling,
} from '../dsp/damped-sinusoid.js';
import { type Envelope, signalLevelOf } from '../dsp/envelope.js';
import { type Glide, likelyGlide } from './glide.js';
import type { Mode, ModeSource } from './mode.js';
import { noiseUnder } from './noise-under-fit.js';

/** A fit needs this many points to be judged by what it leaves over. */
export const MIN_FIT_POINTS = 6;
/** After this many time constants a ring holds no more information. */
const LIFETIMES = 5.5;
/** Points that give a band's level just before the onset. */
const PRIOR_POINTS = 5;
/** Echoes and neighbours are so like the ring that a fit absorbs them: they are this many times stronger than they show. */
const ABSORBED = 4;
/** A real glide may follow another law than the fitted one; the further the correction reaches, the less it is trusted. */
const GLIDE_DOUBT = 0.3;

export function fitMode(source: ModeSource, stretch: Stretch, seed: Wave, seen?: Glide): Mode | null {
  const { envelope, peak } = source;
  let fit = fitRing(envelope, stretch, seed, seed.glide !== 0);
  const { change, weight } = glideEvidence(fit.regression);
  const points = audible(envelope, stretch, fit.wave).to - stretch.from;
  // A small glide is handled as a linear correction; one that leaves a visible misfit must be fitted.
  const isBent = change * change * weight > Math.min(0.3, 8 / points) * fit.regression.cost;
  if (isBent || fit.wave.glide !== 0) fit = fitRing(envelope, stretch, fit.wave, true);
  const mode = describe(source, stretch, fit, seen);
  const strayHz = Math.abs(mode.heardHz - peak.hz);
  return strayHz < (0.015 + Math.min(Math.abs(mode.glide), 0.06) / 2) * peak.hz + 1 / peak.windowS && mode.errorHz > 0
    ? mode
    : null;
}

function fitRing(envelope: Envelope, stretch: Stretch, seed: Wave, glide: boolean): Fit {
  const fromS = envelope.times[stretch.from]!;
  // The excess tension goes with amplitude squared, so the glide settles at twice the decay.
  const settling = 2 * Math.max(seed.decay, 0.1 / envelope.times[stretch.to - 1]!);
  const wave = withSettling(seed, settling, fromS + 1 / (settling + 3 / (envelope.times[stretch.to - 1]! - fromS)));
  return fitWave(envelope, audible(envelope, stretch, seed), wave, { decay: true, glide });
}

function audible(envelope: Envelope, { from, to }: Stretch, wave: Wave): Stretch {
  const points = Math.ceil(LIFETIMES / (Math.max(wave.decay, 0) * envelope.hopS));
  return { from, to: Math.min(to, from + Math.max(points, MIN_FIT_POINTS)) };
}

function describe(source: ModeSource, stretch: Stretch, { wave, regression }: Fit, seen?: Glide): Mode {
  const { envelope, before } = source;
  const noise = noiseUnder(without(envelope, stretch, wave), before, stretch, wave);
  const centre = 2 * Math.PI * envelope.centreHz;
  const overBackground = noise.before.density > 0 ? noise.across / noise.before.density : 0;
  const absorbed = Math.min(Math.max(overBackground / ABSORBED, 1), ABSORBED);
  // Half of the noise is across the wave, where it moves the phase.
  const phaseNoise = (absorbed * noise.across * source.crowding ** 2) / 2;
  const { change, weight } = glideEvidence(regression);
  const likely = likelyGlide((wave.glide + change) / centre, phaseNoise / weight / centre ** 2, seen);
  const leverage = regression.tg / regression.tt;
  const omega = wave.omega + regression.phaseT / regression.tt - leverage * (likely.glide * centre - wave.glide);
  const fromS = envelope.times[stretch.from]!;
  const reach = leverage * Math.exp(wave.settling * fromS);
  const glideVariance = (likely.variance + (GLIDE_DOUBT * reach * likely.glide) ** 2) * centre ** 2;
  const omegaVariance = phaseNoise / regression.tt;
  return {
    hz: (centre + omega) / (2 * Math.PI),
    errorHz: Math.sqrt(omegaVariance + leverage ** 2 * glideVariance) / (2 * Math.PI),
    cautiousErrorHz: Math.sqrt(omegaVariance + (leverage ** 2 * phaseNoise) / weight) / (2 * Math.PI),
    heardHz: (centre + wave.omega + wave.glide * Math.exp(-wave.settling * regression.meanT)) / (2 * Math.PI),
    glide: likely.glide,
    heardGlide: likely.glide * Math.exp(-wave.settling * fromS),
    glideVariance: likely.variance,
    decay: wave.decay,
    decayError: Math.sqrt(noise.across / 2 / regression.tt),
    amplitude: amplitudeAt(wave, 0),
    openingLevel: signalLevelOf(
      envelope,
      0,
      Math.max(2, Math.min(0.3 / Math.abs(wave.decay * envelope.hopS), stretch.to / 8)),
    ),
    priorLevel: signalLevelOf(before, before.times.length - PRIOR_POINTS, before.times.length),
    significance: regression.energy / noise.power,
    novelty: Math.min(regression.energy, amplitudeAt(wave, fromS) ** 2 * noise.before.block) / noise.before.density,
    fromS,
    toS: envelope.times[stretch.to - 1]!,
    isClean: noise.isClean,
    source,
    wave,
  };
}
