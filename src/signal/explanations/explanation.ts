import * as expected from './expectations.js';
import { familiesAmong, type ModeFamily } from './family.js';
import { NEAR, type SpectralLine } from './lines.js';

/** One account of every line: this family is the belt, and the rest are another span's or strays. */
export interface Explanation {
  belt: ModeFamily;
  /** The log probability density of all the lines under this account. */
  score: number;
}

/** Every way to explain the lines, the likeliest first. */
export function explanationsOf(lines: SpectralLine[]): Explanation[] {
  const families = familiesAmong(lines);
  const others = families.filter(
    ({ members, voicing }) => members.length > 1 && members[0]!.order === 1 && !voicing.clearest,
  );
  return families.map((belt) => ({ belt, score: scoreAsBelt(belt, others, lines) })).sort((a, b) => b.score - a.score);
}

function scoreAsBelt(belt: ModeFamily, others: ModeFamily[], lines: SpectralLine[]): number {
  const scores = new Map(lines.map((line) => [line, expected.stray(line, belt, belt.voicing)]));
  const taken = new Set(belt.members.map(({ line }) => line));
  for (const { line, score } of belt.members) scores.set(line, score);
  let secondSpan = 0;
  for (const other of others) {
    // A whole family far below the belt would be the belt.
    if (taken.has(other.members[0]!.line) || !other.members[0]!.line.mode || other.hz * NEAR < belt.hz) continue;
    let gain = expected.otherSpan(other, belt) + Math.log(other.members[0]!.line.crowd);
    for (const { line, score } of other.members) {
      // A line that both spans claim goes to the one that it suits better.
      const change = score + expected.otherSpansMode(line, other, belt) - scores.get(line)!;
      gain += taken.has(line) ? Math.max(change + expected.silentOvertone(), 0) : change;
    }
    secondSpan = Math.max(secondSpan, gain);
  }
  return [...scores.values()].reduce((sum, score) => sum + score, secondSpan);
}
