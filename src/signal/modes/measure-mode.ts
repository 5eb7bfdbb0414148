import { fitMode, MIN_FIT_POINTS } from './fit-mode.js';
import type { Glide } from './glide.js';
import { audiblePoints, CUT, type Mode } from './mode.js';
import { OVERWHELMING } from './significance.js';

/**
 * The most precise fit of a roughly fitted mode. Clicks, a frame's rattle and clipping spoil the start of a ring, and a finger
 * may stop it early, so it is trimmed at either end until the model explains what is left.
 */
export function measureMode(rough: Mode): Mode {
  const { envelope } = rough.source;
  const whole = bestStart(rough, envelope.times.length) ?? rough;
  if (whole.isClean && whole.significance > OVERWHELMING) return whole;
  const cut = bestStart(rough, Math.floor(CUT * audiblePoints(envelope)));
  return cut && cut.errorHz < whole.errorHz / 2 ? cut : whole;
}

function bestStart(rough: Mode, to: number): Mode | null {
  const { source, wave, fromS } = rough;
  const lastFrom = Math.min(
    0.6 * to,
    to - MIN_FIT_POINTS,
    Math.max(fromS, 2 / Math.max(wave.decay, 0)) / source.envelope.hopS,
  );
  let best: Mode | null = null;
  let seen: Glide | undefined;
  for (let from = 0; from <= lastFrom; from = Math.max(from + 1, Math.round(1.6 * from))) {
    const mode = fitMode(source, { from, to }, wave, seen);
    if (!mode) continue;
    // A glide that the start of the ring shows is still there when the start is trimmed away.
    if (!seen && mode.isClean && mode.glide > 2 * Math.sqrt(mode.glideVariance))
      seen = { glide: mode.glide, variance: mode.glideVariance };
    const isBetter = mode.errorHz < (best?.errorHz ?? Number.POSITIVE_INFINITY);
    if (isBetter) best = mode;
    if (mode.isClean && (!isBetter || mode.errorHz > Math.abs(mode.heardHz - mode.hz) / 2)) break;
  }
  return best;
}
