import { InputError, NoReadingError } from '../errors.js';
import type { DecisionCode } from '../visit/measurement.js';

export const EXIT = { done: 0, failure: 1, badInput: 2, noReading: 3, outOfRange: 4 } as const;

export function exitStatusOf(error: unknown): number {
  if (error instanceof InputError) return EXIT.badInput;
  return error instanceof NoReadingError ? EXIT.noReading : EXIT.failure;
}

export function exitStatusFor(decision: DecisionCode): number {
  if (decision === 'leave' || decision === 'none') return EXIT.done;
  return decision === 'read-again' ? EXIT.noReading : EXIT.outOfRange;
}

/** Notes an outcome. Over several files or markings the gravest stands, which is the lowest that is not 0. */
export function noteExitStatus(status: number): void {
  const current = Number(process.exitCode ?? EXIT.done);
  if (status !== EXIT.done && (current === EXIT.done || status < current)) process.exitCode = status;
}
