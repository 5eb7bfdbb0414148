import { forceUnit, KG_PER_POUND, METRES_PER_INCH, type UnitSystem } from '../../units/format.js';
import { decidingBelt, headlineAsFound, wasAdjusted } from '../../visit/decision/belt-set.js';
import { decide, headlineOf } from '../../visit/decision/decide.js';
import { describeFinding } from '../../visit/findings.js';
import { candidateVisits, readRecords, type VisitFilter } from '../records.js';
import type { Log } from '../store/log.js';
import type { OnProgress } from '../store/verify.js';
import { type LogRecord, recordJson, remarksOf } from '../visits.js';
import { EVIDENCE_WORDS } from '../wording.js';
import { type ExportColumn, forceCell, rounded, targetColumns } from './columns.js';
import { writeExportFile } from './export-file.js';

function resultOf({ measurement, voided, isAltered }: LogRecord): string {
  if (isAltered) return 'ALTERED';
  return voided ? 'void' : headlineOf(measurement);
}

function columnsIn(units: UnitSystem): ExportColumn<LogRecord>[] {
  const unit = forceUnit(units);
  const force = (newtons?: number | null): number | null => forceCell(newtons, units);
  const target = targetColumns(({ measurement }: LogRecord) => measurement.drive.target, units);
  const [lengthUnit, metres] = units === 'metric' ? ['mm', 0.001] : ['in', METRES_PER_INCH];
  const [massUnit, kgPerM] = units === 'metric' ? ['kg/m', 1] : ['lb/ft', KG_PER_POUND / (12 * METRES_PER_INCH)];
  return [
    ['Id', ({ id }) => id],
    ['Time', ({ measurement }) => new Date(`${measurement.takenAt.slice(0, 19)}Z`)],
    ['Tag', ({ measurement }) => measurement.tag],
    ['Location', ({ measurement }) => measurement.location],
    ['Route', ({ measurement }) => measurement.route],
    ['Verdict', ({ measurement }) => measurement.verdict],
    ['Result', resultOf],
    ['Frequency (Hz)', ({ measurement }) => rounded(measurement.frequencyHz)],
    [`Tension (${unit})`, ({ measurement }) => force(measurement.tensionN)],
    [`Uncertainty (${unit})`, ({ measurement }) => force(decidingBelt(measurement).asLeft.uncertaintyN)],
    ...target.force,
    ['Adjusted', ({ measurement }) => (wasAdjusted(measurement) ? 'yes' : 'no')],
    [`As found (${unit})`, ({ measurement }) => force(headlineAsFound(measurement).tensionN)],
    ['As found verdict', ({ measurement }) => headlineAsFound(measurement).verdict],
    [
      `Each belt (${unit})`,
      ({ measurement }) => measurement.belts.flatMap((belt) => force(belt.asLeft.tensionN) ?? []).join(' / '),
    ],
    ['Set spread (%)', ({ measurement }) => rounded(measurement.setSpread && measurement.setSpread * 100)],
    ['Belt', ({ measurement }) => measurement.drive.marking],
    ['Belts', ({ measurement }) => measurement.drive.beltCount],
    ['Condition', ({ measurement }) => measurement.drive.condition],
    [
      `Span (${lengthUnit})`,
      ({ measurement }) => rounded(measurement.drive.spanM && measurement.drive.spanM.value / metres),
    ],
    [
      `Mass (${massUnit})`,
      ({ measurement }) => rounded(measurement.drive.massKgPerM && measurement.drive.massKgPerM.value / kgPerM),
    ],
    ['Method', ({ measurement }) => measurement.drive.target?.method],
    ['Evidence', ({ measurement }) => EVIDENCE_WORDS[measurement.evidence]],
    ['Meter', ({ measurement }) => measurement.meter?.serial ?? measurement.meter?.name],
    ['Technician', ({ measurement }) => measurement.technician],
    ['Warnings', ({ measurement }) => measurement.warnings.map((warning) => warning.message).join(' ')],
    ['Note', ({ measurement }) => measurement.note],
    ['Void reason', ({ voided }) => voided?.reason],
    ['Taken at', ({ measurement }) => measurement.takenAt],
    ['Time zone', ({ measurement }) => measurement.timeZone],
    ['Hash', ({ hash }) => hash],
    [
      'Action',
      ({ measurement, voided, isAltered }) => (voided || isAltered ? null : decide(measurement, units).action),
    ],
    ...target.hertz,
    ['Remarks', (record) => remarksOf(record).join(', ') || null],
    ['Entered at', ({ measurement }) => measurement.enteredAt],
    ['Findings', ({ measurement }) => measurement.findings?.map(describeFinding).join('; ')],
  ];
}

export interface ExportOptions {
  filter: VisitFilter;
  units: UnitSystem;
  onProgress?: OnProgress;
  onRecord?(record: LogRecord): void;
}

/** Writes the matching records, oldest first, one at a time. Returns how many there were. */
export async function exportRecords(
  log: Log,
  path: string,
  { filter, units, onProgress, onRecord }: ExportOptions,
): Promise<number> {
  const expected = candidateVisits(log, filter).length;
  let count = 0;
  function* each<Item>(itemOf: (record: LogRecord) => Item): Generator<Item> {
    for (const record of readRecords(log, filter)) {
      count++;
      onRecord?.(record);
      onProgress?.(count / expected);
      yield itemOf(record);
    }
  }
  await writeExportFile(log, path, {
    sheetName: 'Records',
    objects: () => each(recordJson),
    *rows() {
      const columns = columnsIn(units);
      yield columns.map(([header]) => header);
      yield* each((record) => columns.map(([, cellOf]) => cellOf(record) ?? null));
    },
  });
  return count;
}
