import { type LogRecord, remarksOf } from '../../../log/visits.js';
import { dayOf } from '../../../log/wording.js';
import type { UnitSystem } from '../../../units/format.js';
import { type ChartScale, chartScale } from '../../../visit/chart-scale.js';
import { headlineAsFound, wasAdjusted } from '../../../visit/decision/belt-set.js';
import type { Measurement } from '../../../visit/measurement.js';
import { isMeasured } from '../../../visit/measurement.js';
import { describeLevel } from '../../../visit/wording.js';
import { verdictWord } from '../../text/record-text.js';

const CHART_COLUMNS = 22;

function marksOf(measurement: Measurement, { levelOf, bandOf }: ChartScale): [level: number, mark: string][] {
  if (!isMeasured(measurement)) return [];
  const [low, high] = bandOf(measurement);
  const marks: [number | undefined, string][] = [
    [low, '['],
    [high, ']'],
    [wasAdjusted(measurement) ? levelOf(headlineAsFound(measurement)) : undefined, 'o'],
    [levelOf(measurement), '*'],
  ];
  return marks.filter((mark): mark is [number, string] => mark[0] !== undefined);
}

/** A table whose last column, read downwards, is the trend: each reading on one scale with its target band. */
export function historyRows(records: LogRecord[], units: UnitSystem): string[][] {
  const scale = chartScale(records.map((record) => record.measurement).filter(isMeasured), units);
  const levels = records.flatMap(({ measurement }) => marksOf(measurement, scale).map(([level]) => level));
  const [least, most] = [Math.min(...levels) * 0.95, Math.max(...levels) * 1.05];
  const rows = records.map((record) => {
    const { id, measurement } = record;
    const chart = Array<string>(CHART_COLUMNS).fill('.');
    for (const [level, mark] of marksOf(measurement, scale)) {
      chart[Math.round(((level - least) / (most - least)) * (CHART_COLUMNS - 1))] = mark;
    }
    const found = describeLevel(headlineAsFound(measurement), units);
    const left = describeLevel(measurement, units);
    return [
      id,
      dayOf(measurement.takenAt),
      found,
      left,
      verdictWord(record),
      chart.join(''),
      remarksOf(record).join(', '),
    ];
  });
  return [['Record', 'Day', 'As found', 'As left', 'Verdict', 'o found * left [band]'], ...rows];
}
