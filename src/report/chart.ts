import { type Content, type Html, html } from './html.js';

export type Extent = [least: number, most: number];
type Scale = (value: number) => number;

export interface Axis {
  range: Extent;
  ticks: [value: number, label: string][];
}

const [WIDTH, HEIGHT] = [228, 96];
const MARGIN = { top: 10, right: 12, bottom: 16 };

export function scale([least, most]: Extent, [start, end]: Extent): Scale {
  return (value) => Number((start + ((value - least) / (most - least || 1)) * (end - start)).toFixed(1));
}

/** A range around `values`, with room at both ends. */
export function padded(values: number[]): Extent {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const room = Math.max(0.12 * (most - least), 0.04 * most);
  return [Math.max(0, least - room), most + room];
}

/** An axis with a few ticks at multiples of 1, 2 or 5. */
export function numberAxis(range: Extent, unit = ''): Axis {
  const [least, most] = range;
  const rough = (most - least) / 4.5;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = ([1, 2, 5].find((multiple) => multiple * decade >= rough) ?? 10) * decade;
  const first = Math.ceil(least / step);
  const count = Math.floor(most / step) - first + 1;
  const ticks = Array.from({ length: count }, (_, index): [number, string] => {
    const value = Number(((first + index) * step).toPrecision(6));
    return [value, `${value}${index === count - 1 ? unit : ''}`];
  });
  return { range, ticks };
}

export function pathThrough(points: [x: number, y: number][]): string {
  return points.map(([x, y], index) => `${index === 0 ? 'M' : 'L'}${x} ${y}`).join('');
}

/** A small captioned plot. `draw` gets the functions that place a value on each axis. */
export function chart(caption: string, xAxis: Axis, yAxis: Axis, draw: (x: Scale, y: Scale) => Content): Html {
  const left = yAxis.ticks.length > 0 ? 32 : 6;
  const [right, base] = [WIDTH - MARGIN.right, HEIGHT - MARGIN.bottom];
  const [x, y] = [scale(xAxis.range, [left, right]), scale(yAxis.range, [base, MARGIN.top])];
  const anchorAt = (position: number): string =>
    position > right - 12 ? 'end' : position < left + 12 ? 'start' : 'middle';
  const yTicks = yAxis.ticks.map(
    ([value, label]) =>
      html`<path class="grid" d="M${left} ${y(value)}H${right}"/><text x="${left - 4}" y="${y(value) + 3}" text-anchor="end">${label}</text>`,
  );
  const xTicks = xAxis.ticks.map(
    ([value, label]) =>
      html`<path class="axis" d="M${x(value)} ${base}v3"/><text x="${x(value)}" y="${HEIGHT - 3}" text-anchor="${anchorAt(x(value))}">${label}</text>`,
  );
  return html`<figure><figcaption>${caption}</figcaption><svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${caption}">
${yTicks}${draw(x, y)}<path class="axis" d="M${left} ${base}H${right}"/>${xTicks}</svg></figure>`;
}
