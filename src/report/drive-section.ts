import { StorageError } from '../errors.js';
import { isDescriptionName } from '../log/identity.js';
import { withRings } from '../log/records.js';
import type { Log } from '../log/store/log.js';
import type { LogRecord, RecordFilter } from '../log/visits.js';
import { matches, remarksOf } from '../log/visits.js';
import { dayOf, describeBelts, EVIDENCE_WORDS, sourcesOf, whenTakenInFull } from '../log/wording.js';
import { HISTORY_LENGTH } from '../register/history/trend.js';
import { plural } from '../text.js';
import { formatForce, formatFrequency, formatPercent, type UnitSystem } from '../units/format.js';
import { decidingBelt, headlineAsFound, wasAdjusted } from '../visit/decision/belt-set.js';
import { decide, headlineOf } from '../visit/decision/decide.js';
import { describeFinding } from '../visit/findings.js';
import type { Measurement, Reading } from '../visit/measurement.js';
import { isMeasured } from '../visit/measurement.js';
import { summarizePlucks } from '../visit/readings/agreement.js';
import { VERDICT_WORDS } from '../visit/readings/verdict.js';
import { describeLevel } from '../visit/wording.js';
import { plainly } from '../words.js';
import { badge, decisionBadge } from './badge.js';
import { type Content, type Html, html, table } from './html.js';
import type { ReportedDrive, Scope } from './reported-drives.js';
import { visitsOf } from './reported-drives.js';
import { ringChart, spectrumChart } from './ring-charts.js';
import { bandGauge, trendChart } from './tension-charts.js';

const EARLIER_RECORDS = 5;

function readingCell({ tensionN, uncertaintyN, frequencyHz, verdict, plucks }: Reading, units: UnitSystem): Html {
  const details = [
    tensionN !== null && frequencyHz !== null && formatFrequency(frequencyHz),
    plucks.length > 1 && `median of ${plucks.length}`,
  ];
  return html`<b>${describeLevel({ tensionN, frequencyHz }, units)}</b>${uncertaintyN !== null && ` ± ${formatForce(uncertaintyN, units, 2)}`}
<span class="${verdict}">${VERDICT_WORDS[verdict]}</span> <small>${details.filter(Boolean).join(', ')}</small>`;
}

function readingsTable(measurement: Measurement, units: UnitSystem): Html {
  const rows = measurement.belts.map((belt) => [
    belt.number,
    readingCell(belt.beforeAdjustment ?? belt.asLeft, units),
    belt.beforeAdjustment ? readingCell(belt.asLeft, units) : html`<span class="quiet">not adjusted</span>`,
    bandGauge(belt, measurement, units),
  ]);
  return table('readings', ['Belt', 'As found', 'As left', '○ found  ● left  against the target band'], rows);
}

/** Null where the record has no ring, as when it was typed. */
function ringCharts(log: Log, record: LogRecord): Content {
  try {
    const { plucks } = decidingBelt(withRings(log, record)).asLeft;
    const { frequencyHz } = summarizePlucks(plucks);
    const [typical] = plucks.toSorted(
      (a, b) => Math.abs(a.frequencyHz - frequencyHz) - Math.abs(b.frequencyHz - frequencyHz),
    );
    return typical?.ring && [ringChart(typical.ring), spectrumChart(typical.ring, typical.frequencyHz)];
  } catch (error) {
    if (error instanceof StorageError) return html`<p class="altered">Its rings are damaged in the log.</p>`;
    throw error;
  }
}

function earlierTable(visits: LogRecord[], record: LogRecord, filter: RecordFilter, units: UnitSystem): Content {
  const others = visits.filter(({ hash, measurement }) => hash !== record.hash && matches(measurement, filter));
  const earlier = others.slice(-EARLIER_RECORDS).reverse();
  if (earlier.length === 0) return null;
  const rows = earlier.map((each) => {
    const { measurement } = each;
    const signed = [measurement.technician, measurement.note].filter(Boolean).join(': ');
    const evidence = measurement.evidence !== record.measurement.evidence && EVIDENCE_WORDS[measurement.evidence];
    return [
      dayOf(measurement.takenAt),
      describeLevel(headlineAsFound(measurement), units),
      wasAdjusted(measurement) ? describeLevel(measurement, units) : 'as found',
      html`<span class="${decide(measurement).tone}">${headlineOf(measurement)}</span>`,
      [...remarksOf(each), evidence, signed].filter(Boolean).join('; '),
    ];
  });
  const unlisted = others.length - earlier.length;
  const headers = ['Earlier records', 'As found', 'As left', 'Verdict', 'Technician and note'];
  return html`<div>${table('earlier', headers, rows)}
${unlisted > 0 && html`<small>The log holds ${plural(unlisted, 'older record')} as well.</small>`}</div>`;
}

function factList({ id, measurement }: LogRecord, { history }: ReportedDrive, units: UnitSystem): Html {
  const { note, warnings, setSpread } = measurement;
  type Fact = [label: string, text: string | null | undefined];
  const former = history.last?.id === id && history.formerVerdict;
  const toRead: Fact[] = [
    [
      'New belt',
      measurement.newBelt && 'The belt was replaced at this visit, and any reading as found is of the old one.',
    ],
    ...(measurement.findings ?? []).map((finding): Fact => ['Finding', describeFinding(finding)]),
    ['Note', note],
    ['Verdict', former ? `By today's target. Against that of the day it was: ${VERDICT_WORDS[former]}.` : null],
    ...warnings.map((each): Fact => ['Warning', plainly(each)]),
  ];
  const toLookUp: Fact[] = [
    ['Next due', history.dueAt],
    ['Set spread', setSpread === null ? null : formatPercent(setSpread)],
    ...sourcesOf(measurement, units),
    ['Record', id],
  ];
  return html`<dl>${toRead.map(([label, text]) => text && html`<dt>${label}</dt><dd>${text}</dd>`)}</dl>
<p class="sources">${toLookUp.map(([label, text]) => text && html`<b>${label}</b> ${text}. `)}</p>`;
}

export function anchorOf(record: LogRecord): string {
  return `record-${record.id}`;
}

/** One drive's latest record with its evidence. */
export function driveSection(log: Log, reported: ReportedDrive, scope: Scope): Html {
  const { record, outcome, history, units } = reported;
  if (!record || !outcome) return html``;
  const { measurement } = record;
  const { route, technician, evidence, drive } = measurement;
  const byline = [describeBelts(drive), route && `route ${route}`, whenTakenInFull(measurement), technician];
  const marks = [
    (evidence === 'typed' || evidence === 'gauge') && EVIDENCE_WORDS[evidence],
    reported.isRetired && 'retired',
  ];
  const visits = visitsOf(log, history, scope);
  // A trend needs the earlier readings whatever the filter. Machines with no tag have none, being only alike.
  const upToRecord = visits.slice(0, visits.findIndex(({ hash }) => hash === record.hash) + 1);
  const measurements = upToRecord
    .map((visit) => visit.measurement)
    .filter(isMeasured)
    .slice(-HISTORY_LENGTH);
  const trend = measurements.length > 1 && !isDescriptionName(history.drive.id) && trendChart(measurements, units);
  const rings = ringCharts(log, record);
  return html`<section class="drive" id="${anchorOf(record)}">
<header><h3>${reported.name} <span>${reported.location}</span></h3>
${marks.map((mark) => mark && html`<span class="badge none">${mark}</span>`)}${record.isAltered && badge('altered')}${history.isDue && badge('due')}${decisionBadge(outcome)}</header>
<p class="quiet">${byline.filter(Boolean).join(' · ')}</p>
${readingsTable(measurement, units)}
<div class="evidence">${trend}${rings}${earlierTable(visits, record, scope.filter, units)}</div>
${factList(record, reported, units)}</section>\n`;
}
