import { dayOf } from '../log/wording.js';
import { significant, type UnitSystem } from '../units/format.js';
import { chartScale } from '../visit/chart-scale.js';
import { headlineAsFound, wasAdjusted } from '../visit/decision/belt-set.js';
import { asFound, type BeltReadings, type Measurement, type Reading, type Verdict } from '../visit/measurement.js';
import { type Axis, chart, numberAxis, padded, pathThrough, scale } from './chart.js';
import { type Html, html } from './html.js';

/** Hollow as found and solid as left, so that they differ on a black-and-white print. */
function dot(when: 'found' | 'left', verdict: Verdict, x: number, y: number, radius: number): Html {
  return html`<circle class="${when} ${verdict}" cx="${x}" cy="${y}" r="${radius}"/>`;
}

/** One belt, as found and as left with its uncertainty, against the target band. A set shares one scale. */
export function bandGauge(belt: BeltReadings, measurement: Measurement, units: UnitSystem): Html {
  const { levelOf, uncertaintyOf, bandOf } = chartScale([measurement], units);
  const whiskerOf = (reading: Reading): number[] =>
    [-1, 1].map((side) => levelOf(reading) + side * uncertaintyOf(reading));
  const reaches = measurement.belts.flatMap((each) => [levelOf(asFound(each)), ...whiskerOf(each.asLeft)]);
  const x = scale(padded([...reaches, ...bandOf(measurement)]), [12, 208]);
  const [low, high = 0] = bandOf(measurement);
  const { beforeAdjustment: before, asLeft } = belt;
  const [from, to] = whiskerOf(asLeft).map(x);
  const label = (level: number, anchor: string, shift: number): Html =>
    html`<text x="${x(level) + shift}" y="24" text-anchor="${anchor}">${significant(level, 3)}</text>`;
  return html`<svg class="gauge" viewBox="0 0 220 26" role="img" aria-label="Tension against the target band">
<path class="axis" d="M0 8H220"/>${
    low !== undefined &&
    html`<path class="band" d="M${x(low)} 1H${x(high)}V15H${x(low)}Z"/>
${label(low, 'end', 2)}${label(high, 'start', -2)}`
  }<path class="whisker" d="M${from} 5v6m0-3H${to}m0-3v6"/>
${before && dot('found', before.verdict, x(levelOf(before)), 8, 4)}${dot('left', asLeft.verdict, x(levelOf(asLeft)), 8, 4.5)}</svg>`;
}

/** Where each measurement goes along the axis: by its time, or evenly where a wrong clock would upset their order. */
function positionsOf(history: Measurement[]): number[] {
  const times = history.map(({ takenAt }) => Date.parse(takenAt));
  return times.every((time, index) => time >= (times[index - 1] ?? time)) ? times : [...times.keys()];
}

function timeAxis(history: Measurement[], positions: number[]): Axis {
  const [first = 0, last = 0] = [positions[0], positions.at(-1)];
  const room = 0.05 * (last - first) || 1;
  const dayAt = (index: number): string => dayOf(history.at(index)?.takenAt ?? '');
  const ticks: Axis['ticks'] = [
    [first, dayAt(0)],
    [last, dayAt(-1)],
  ];
  return { range: [first - room, last + room], ticks };
}

/** Tension over time, oldest first: it falls between checks and jumps where it was adjusted. */
export function trendChart(history: Measurement[], units: UnitSystem): Html {
  const { unit, levelOf, bandOf } = chartScale(history, units);
  const levels = history.flatMap((each) => [levelOf(each), levelOf(headlineAsFound(each)), ...bandOf(each)]);
  const times = positionsOf(history);
  const time = timeAxis(history, times);
  return chart(`Trend, ${unit}`, time, numberAxis(padded(levels)), (x, y) => {
    const xOf = (each: Measurement): number => x(times[history.indexOf(each)] ?? 0);
    // Each record's own band reaches halfway to its neighbours.
    const edges = [time.range[0], ...times.slice(1).map((at, index) => (at + (times[index] ?? at)) / 2), time.range[1]];
    const bands = history.map((each, index) => {
      const [low, high] = bandOf(each).map(y);
      const [from, to] = edges.slice(index, index + 2).map(x);
      return low === undefined ? '' : `M${from} ${low}H${to}V${high}H${from}Z`;
    });
    const line = history.flatMap((each) =>
      [headlineAsFound(each), each].map((reading): [number, number] => [xOf(each), y(levelOf(reading))]),
    );
    const dots = history.map((each) => {
      const found = headlineAsFound(each);
      return [
        wasAdjusted(each) && dot('found', found.verdict, xOf(each), y(levelOf(found)), 2.4),
        dot('left', each.verdict, xOf(each), y(levelOf(each)), 2.8),
      ];
    });
    return html`<path class="band plain" d="${bands}"/><path class="history" d="${pathThrough(line)}"/>${dots}`;
  });
}
