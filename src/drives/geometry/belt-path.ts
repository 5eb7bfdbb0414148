import type { Words } from '../../words.js';
import { say, The } from '../../words.js';
import type { Pulley } from './pulley.js';

interface Point {
  xM: number;
  yM: number;
}

export type PlacedPulley = Omit<Pulley, 'wrapRad'> & Point;

/** A free length of belt between two pulleys. */
export interface Span {
  from: string;
  to: string;
  lengthM: number;
}

export interface BeltPath {
  pulleys: Pulley[];
  spans: Span[];
  lengthM: number;
}

interface Tangent extends Span {
  start: Point;
  end: Point;
  headingRad: number;
  ends: PlacedPulley[];
}

/** 1 where the belt runs anticlockwise round the loop, −1 where clockwise. */
type Sense = 1 | -1;

const TURN_RAD = 2 * Math.PI;
const TOLERANCE = 1e-9;

/** Positive where the belt turns left round the pulley. */
function signedRadius({ diameterM, role }: PlacedPulley, sense: Sense): number {
  return (role === 'back idler' ? -sense : sense) * (diameterM / 2);
}

function distance(a: Point, b: Point): number {
  return Math.hypot(b.xM - a.xM, b.yM - a.yM);
}

function tangent(from: PlacedPulley, to: PlacedPulley, sense: Sense): Tangent {
  const step = signedRadius(to, sense) - signedRadius(from, sense);
  const lengthM = Math.sqrt(distance(from, to) ** 2 - step ** 2);
  const headingRad = Math.atan2(to.yM - from.yM, to.xM - from.xM) - Math.atan2(step, lengthM);
  const touch = (pulley: PlacedPulley): Point => ({
    xM: pulley.xM + signedRadius(pulley, sense) * Math.sin(headingRad),
    yM: pulley.yM - signedRadius(pulley, sense) * Math.cos(headingRad),
  });
  return { from: from.name, to: to.name, lengthM, headingRad, start: touch(from), end: touch(to), ends: [from, to] };
}

/** A point's distance along a span from its start, and to its left. */
function relativeTo({ start, headingRad }: Tangent, { xM, yM }: Point): { along: number; left: number } {
  const [x, y, cos, sin] = [xM - start.xM, yM - start.yM, Math.cos(headingRad), Math.sin(headingRad)];
  return { along: x * cos + y * sin, left: y * cos - x * sin };
}

function cutsThrough(span: Tangent, pulley: PlacedPulley): boolean {
  const { along, left } = relativeTo(span, pulley);
  return along > 0 && along < span.lengthM && Math.abs(left) < pulley.diameterM / 2 - TOLERANCE;
}

function straddles(span: Tangent, other: Tangent): boolean {
  return relativeTo(span, other.start).left * relativeTo(span, other.end).left < -TOLERANCE;
}

/** The taut belt that runs round in one sense, or null where it would cross itself or miss a pulley. */
function pathInSense(placed: PlacedPulley[], sense: Sense): BeltPath | null {
  const tangents = placed.map((pulley, index) => tangent(pulley, placed[(index + 1) % placed.length] ?? pulley, sense));
  let turnedRad = 0;
  let lengthM = 0;
  const pulleys = placed.map((pulley, index): Pulley => {
    const side = Math.sign(signedRadius(pulley, sense));
    const turnRad = side * ((tangents[index]?.headingRad ?? 0) - (tangents.at(index - 1)?.headingRad ?? 0));
    const wrapRad = Math.max(0, turnRad - TURN_RAD * Math.floor(turnRad / TURN_RAD + TOLERANCE));
    turnedRad += side * wrapRad;
    lengthM += (wrapRad * pulley.diameterM) / 2 + (tangents[index]?.lengthM ?? 0);
    return { name: pulley.name, role: pulley.role, diameterM: pulley.diameterM, wrapRad };
  });
  const isTangled = tangents.some(
    (span) =>
      placed.some((pulley) => !span.ends.includes(pulley) && cutsThrough(span, pulley)) ||
      tangents.some((other) => straddles(span, other) && straddles(other, span)),
  );
  // A belt that bears on every pulley and never crosses itself turns exactly once.
  if (isTangled || Math.abs(turnedRad - sense * TURN_RAD) > 1e-6) return null;
  return { pulleys, spans: tangents.map(({ from, to, lengthM }) => ({ from, to, lengthM })), lengthM };
}

/** The belt round pulleys listed in either direction. Where it could run both ways, the shorter is meant. Words say why none can. */
export function traceBelt(placed: PlacedPulley[]): BeltPath | Words {
  for (const [index, pulley] of placed.entries()) {
    const other = placed
      .slice(index + 1)
      .find((next) => distance(pulley, next) <= (pulley.diameterM + next.diameterM) / 2);
    if (other) return say`${The.layout}: ${pulley.name} and ${other.name} overlap. Check their centres and sizes.`;
  }
  const paths = [pathInSense(placed, 1), pathInSense(placed, -1)].filter((path) => path !== null);
  const [shortest] = paths.sort((a, b) => a.lengthM - b.lengthM);
  if (shortest) return shortest;
  const remedy = 'List them in the order that the belt meets them, and check the position and side of each idler.';
  return say`${The.layout}: no belt can bear on these pulleys in this order without crossing itself.\n${remedy}`;
}
