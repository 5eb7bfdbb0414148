import type { Band, Rejection } from '../types.js';

export type Refusal = Pick<Rejection, 'code' | 'reason'>;

/** From this ratio up, one of two candidates may be the other's overtone. */
const LEAST_OVERTONE = 1.9;

export const TOO_QUIET: Refusal = { code: 'too-quiet', reason: 'Too quiet: hold the sensor closer, or pluck harder.' };
export const TOO_NOISY: Refusal = {
  code: 'too-noisy',
  reason: 'Too noisy: hold the sensor closer, or wait for quiet.',
};
export const TOO_BRIEF: Refusal = {
  code: 'rang-too-briefly',
  reason: 'Rang too briefly: pluck mid-span and let the belt ring freely.',
};
export const DRIVEN: Refusal = {
  code: 'not-a-free-ring',
  reason: 'Not a free ring, perhaps a voice: pluck gently, with the drive at rest.',
};
export const INCOMPLETE: Refusal = {
  code: 'incomplete-ring',
  reason: 'No whole ring: record from before the pluck until it dies away.',
};
export const SAMPLES_LOST: Refusal = {
  code: 'samples-lost',
  reason: 'Samples lost during the pluck: check the cable and pluck again.',
};

export function figure(hz: number): string {
  return String(Number(hz.toPrecision(hz < 1000 ? 3 : 4)));
}

export function steadyTone(hz: number): Refusal {
  return { code: 'steady-tone', reason: `Steady tone at ${figure(hz)} Hz, not a pluck: switch off its source.` };
}

export function maskedBy(hz: number): Refusal {
  return { code: 'steady-tone', reason: `Hidden by a tone at ${figure(hz)} Hz: silence it, or pluck harder.` };
}

export function twoCandidates(oneHz: number, otherHz: number, isEitherUnheard = false): Refusal {
  const [lowHz, highHz] = [Math.min(oneHz, otherHz), Math.max(oneHz, otherHz)];
  // A quarter of the way along, each of the first three modes is strong.
  const remedy =
    isEitherUnheard || highHz > LEAST_OVERTONE * lowHz
      ? 'pluck and listen a quarter of the way along'
      : 'damp other spans and pluck again';
  return { code: 'two-candidates', reason: `Two candidates, ${figure(lowHz)} and ${figure(highHz)} Hz: ${remedy}.` };
}

export function outOfBand(hz: number, band: Band): Refusal {
  const [side, limitHz] = hz < band.minHz ? ['below', band.minHz] : ['above', band.maxHz];
  return {
    code: `${side}-band`,
    reason: `Rang at ${figure(hz)} Hz, ${side} the ${figure(limitHz)} Hz limit: check belt, span and band.`,
  };
}
