import * as expected from './expectations.js';
import { CLEAR, type SpectralLine } from './lines.js';
import { fitStiffString, type Place, type StiffString } from './stiff-string.js';
import { DIRECT, VOICINGS, type Voicing } from './voicings.js';

export interface Member extends Place {
  line: SpectralLine;
  /** The log density of its frequency, decay and level, given the members below it, and of any silence just under it. */
  score: number;
}

/** Lines taken as the modes of one span. */
export interface ModeFamily extends expected.Interval {
  firstModeHz: number;
  /** The lowest first. */
  members: Member[];
  voicing: Voicing;
  string: StiffString;
  /** Its members' scores, less what its overtones would score as strays. */
  gain: number;
}

interface Candidate {
  line: SpectralLine;
  asStray: number;
}

/** Two modes fit some first mode and stiffness by chance; three seldom do. */
export const CONFIRMING = 3;
/** The lowest line may be any mode up to this one. */
const MAX_LOWEST_ORDER = 4;
/** No more modes than this in a row are silent. */
const MAX_GAP = 2;
/** Standard deviations from its place within which a line is tried. */
const REACH = 4;
/** The law is for pinned ends. Pulleys clamp them, which moves a stiff span's modes by this share of its B. */
const CLAMPED = 0.1;

/** For each line, and each mode that it could be, the likeliest family that can be grown upwards from it. */
export function familiesAmong(lines: SpectralLine[]): ModeFamily[] {
  const loudest = Math.max(...lines.map(({ mode, level }) => (mode ? level : 0)));
  return lines.flatMap((lowest, at) => {
    if (!lowest.mode && lowest.level < CLEAR * loudest) return [];
    const above = lines
      .slice(at + 1)
      .map((line) => ({ line, asStray: expected.stray(line, expected.spanOf([lowest, line]), DIRECT) }));
    return Array.from({ length: lowest.mode ? MAX_LOWEST_ORDER : 1 }, (_, below) => {
      return VOICINGS.filter(({ mutes }) => !mutes(below + 1)).flatMap((voicing) => {
        const seed = seedOf(lowest, below + 1, voicing);
        const grown = extensionsOf(seed, above).flatMap((pair) => growthOf(pair, above));
        return likeliest([seed, ...grown].filter(isTelling)) ?? [];
      });
    }).flat();
  });
}

/**
 * A family must hold something new. Without its first mode, it needs more modes than it leaves unheard below and
 * between them. Modes 2 and 4 alone are just modes 1 and 2 of a family an octave up.
 */
function isTelling({ members, voicing }: ModeFamily): boolean {
  const orders = members.map(({ order }) => order);
  const unheard = ordersBelow(orders.at(-1)!).filter((order) => !orders.includes(order) && !voicing.mutes(order));
  const isDistinct = voicing.clearest
    ? orders.includes(voicing.clearest)
    : orders[0] === 1 || (orders.reduce(commonDivisor) === 1 && orders.length > unheard.length);
  return isDistinct && members.some(({ line }) => line.mode);
}

function ordersBelow(order: number): number[] {
  return Array.from({ length: order - 1 }, (_, at) => at + 1);
}

function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}

function seedOf(line: SpectralLine, order: number, voicing: Voicing): ModeFamily {
  const { hz, error } = line;
  const string = fitStiffString([{ order, hz, error }], voicing.stiffness);
  // What sounded before the pluck needs no cause, but as the first mode it has to have been left as it was.
  const first = line.mode
    ? expected.firstModeAt(string.placeOf(1).hz, line.q, order, voicing)
    : Math.log(line.background) + expected.silentOvertone();
  let score = first + Math.log(voicing.chance);
  for (const below of ordersBelow(order)) score += expected.unheardBelow(string.placeOf(below), voicing);
  return familyOf([{ order, hz, error, line, score }], voicing, score, string);
}

function familyOf(
  members: Member[],
  voicing: Voicing,
  gain: number,
  string = fitStiffString(members, voicing.stiffness),
): ModeFamily {
  // Spreading the span instead makes this several times slower, and a pluck has hundreds of families.
  const { hz, lowestLevel, level, lasting } = expected.spanOf(members.map(({ line }) => line));
  const firstModeHz = members[0]!.order === 1 ? hz : string.placeOf(1).hz;
  return { hz, lowestLevel, level, lasting, firstModeHz, members, voicing, string, gain };
}

function likeliest(families: ModeFamily[]): ModeFamily | undefined {
  return families.sort((a, b) => b.gain - a.gain)[0];
}

/** A family at each stage, as the likeliest next mode is added for as long as there is one. */
function growthOf(family: ModeFamily, candidates: Candidate[]): ModeFamily[] {
  const next = likeliest(extensionsOf(family, candidates));
  return next ? [family, ...growthOf(next, candidates)] : [family];
}

/** The family with one more mode, in each way that costs less than leaving the place silent. */
function extensionsOf({ members, voicing, string, gain }: ModeFamily, candidates: Candidate[]): ModeFamily[] {
  const top = members.at(-1)!;
  const extensions: ModeFamily[] = [];
  let silence = 0;
  for (let order = top.order + 1; order <= top.order + MAX_GAP + 1; order++) {
    const place = string.placeOf(order);
    let isSounding = false;
    for (const { line, asStray } of candidates) {
      const ownError = Math.sqrt(line.error ** 2 + (CLAMPED * string.stiffness) ** 2);
      const error = Math.sqrt(place.error ** 2 + ownError ** 2);
      const miss = (line.hz / place.hz - 1) / error;
      if (!(Math.abs(miss) < REACH) || line.hz <= top.hz) continue;
      // Modes that still ring from the last strike may be left unchanged by this one.
      isSounding ||= !line.mode && !members[0]!.line.mode;
      const score = silence + studentT(miss) - Math.log(error) + expected.overtone(line, order, members, voicing);
      const added = score - asStray;
      if (!line.mode || added < expected.silentOvertone()) continue;
      const family = familyOf(
        [...members, { order, hz: line.hz, error: ownError, line, score }],
        voicing,
        gain + added,
      );
      if (family.string.stiffness > -2 * family.string.stiffnessError) extensions.push(family);
    }
    if (!isSounding) silence += expected.silentOvertone(voicing.mutes(order));
  }
  return extensions;
}

/** The log density of Student's t with two degrees of freedom: a bell curve that forgives an outlier. */
function studentT(miss: number): number {
  return -1.5 * Math.log(2 + miss * miss);
}
