import type { LogRecord } from '../log/visits.js';
import { dayOf, whenTaken } from '../log/wording.js';
import { plural } from '../text.js';
import type { UnitSystem } from '../units/format.js';
import { headlineAsFound } from '../visit/decision/belt-set.js';
import { describeBand, describeLevel } from '../visit/wording.js';
import { badge, decisionBadge } from './badge.js';
import { anchorOf } from './drive-section.js';
import { type Content, type Html, html, table } from './html.js';
import type { ReportedDrive } from './reported-drives.js';

/** Nobody reads on past this many, and the results mark every drive. */
const MOST_DESCRIBED = 500;

type HasCard = (drive: ReportedDrive) => boolean;

function driveCell(drive: ReportedDrive, hasCard: HasCard): Content {
  const { name, location, record } = drive;
  const link = record && hasCard(drive) ? html`<a href="#${anchorOf(record)}">${name}</a>` : html`<b>${name}</b>`;
  return [link, ' ', location && html`<small>${location}</small>`];
}

export function exceptionsTable(drives: ReportedDrive[], hasCard: HasCard): Html {
  const all = drives.filter((drive) => drive.exceptions.length > 0);
  const rows = all
    .slice(0, MOST_DESCRIBED)
    .map((drive) => [
      driveCell(drive, hasCard),
      drive.exceptions.map(({ kind, text }) => html`<div class="finding">${badge(kind)}<span>${text}</span></div>`),
    ]);
  const more = all.length - rows.length;
  return html`<h2>Exceptions <span>what needs doing, gravest first</span></h2>
${rows.length > 0 ? table('exceptions', ['Drive', 'Finding'], rows) : html`<p>None.</p>`}
${more > 0 && html`<p class="quiet">${plural(more, 'more drive')} with exceptions follow these in the results, each with its marks.</p>`}`;
}

function nextDue({ history }: ReportedDrive): Content {
  if (history.drive.isRetired) return 'retired';
  return history.isDue ? [history.dueAt ?? 'now', ' ', badge('due')] : history.dueAt;
}

function figuresOf({ measurement }: LogRecord, units: UnitSystem): Content[] {
  const { takenAt, enteredAt, drive } = measurement;
  return [
    [dayOf(takenAt), enteredAt && html`<small>entered later</small>`],
    describeLevel(headlineAsFound(measurement), units),
    describeLevel(measurement, units),
    drive.target && describeBand(drive.target, units),
  ];
}

/** Those that the row shows in another way, or that cast no doubt on its verdict. */
const UNMARKED = ['high', 'low', 'due', 'unmeasured', 'corrected', 'work'];

function marksOf({ outcome, exceptions }: ReportedDrive): Content {
  const isSaid = (kind: string): boolean =>
    UNMARKED.includes(kind) || (kind === 'overloaded' && outcome?.code === 'change-drive');
  const kinds = new Set(exceptions.map(({ kind }) => kind).filter((kind) => !isSaid(kind)));
  return [outcome ? decisionBadge(outcome) : badge('unmeasured'), ...[...kinds].map((kind) => [' ', badge(kind)])];
}

export function resultsTable(drives: ReportedDrive[], hasCard: HasCard): Html {
  const rows = drives.map((drive) => [
    driveCell(drive, hasCard),
    ...(drive.record ? figuresOf(drive.record, drive.units) : [null, null, null, null]),
    marksOf(drive),
    nextDue(drive),
  ]);
  return html`<h2>Results <span>static tension in one span; of a set, the belt furthest from its target</span></h2>
${table('results', ['Drive', 'Checked', 'As found', 'As left', 'Target', 'Verdict', 'Next due'], rows)}`;
}

export function voidTable(voided: LogRecord[]): Content {
  const rows = voided
    .slice(0, MOST_DESCRIBED)
    .map(({ id, measurement, voided }) => [
      html`<code>${id}</code>`,
      measurement.tag,
      whenTaken(measurement),
      [voided?.technician, voided?.reason].filter(Boolean).join(': '),
    ]);
  const more = voided.length - rows.length;
  return (
    rows.length > 0 &&
    html`<h2>Void records <span>still in the log, and left out of everything above</span></h2>
${table('void', ['Record', 'Drive', 'Taken', 'Withdrawn by, and why'], rows)}
${more > 0 && html`<p class="quiet">The log holds ${plural(more, 'older one')} as well.</p>`}`
  );
}
