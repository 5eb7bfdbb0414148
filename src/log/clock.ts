/** What two well-set clocks may differ by. */
export const CLOCK_SLACK_MS = 10 * 60_000;

export function isInFuture(takenAt: string, now: Date = new Date()): boolean {
  return Date.parse(takenAt) > now.getTime() + CLOCK_SLACK_MS;
}
