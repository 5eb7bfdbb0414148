import { vi } from 'vitest';
import { DAY_MS } from '../../src/units/format.js';
import { localTime } from '../../src/visit/local-time.js';

export function daysFromNow(days: number) {
  return localTime(new Date(Date.now() + days * DAY_MS)).takenAt;
}

/** Does `work` with the clock standing this many days from now. */
export function withClock<Result>(days: number, work: () => Result) {
  vi.setSystemTime(Date.now() + days * DAY_MS);
  try {
    return work();
  } finally {
    vi.useRealTimers();
  }
}
