import type { Verification } from '../log/store/verify.js';
import { describeIntegrity } from '../log/store/verify.js';
import type { RecordFilter } from '../log/visits.js';
import { dayOf, timeWithZone } from '../log/wording.js';
import { daysOverdue } from '../register/history/history.js';
import { plural } from '../text.js';
import { localTime } from '../visit/local-time.js';
import type { DecisionCode } from '../visit/measurement.js';
import { VERDICT_WORDS } from '../visit/readings/verdict.js';
import { type Html, html } from './html.js';
import type { ReportedDrive, Scope } from './reported-drives.js';

function describeFilter({ tag, route, by, verdicts, from, to }: RecordFilter): string {
  const limits = [
    tag && `drive ${tag}`,
    route && `route ${route}`,
    by && `by ${by}`,
    verdicts && `left ${verdicts.map((verdict) => VERDICT_WORDS[verdict]).join(' or ')}`,
    from && `from ${from}`,
    to && `up to ${to}`,
  ].filter(Boolean);
  return limits.length > 0 ? `Only ${limits.join(', ')}` : 'All drives and dates';
}

function describeChecks(drives: ReportedDrive[]): string {
  const measurements = drives.flatMap(({ record }) => record?.measurement ?? []);
  const days = measurements.map(({ takenAt }) => dayOf(takenAt)).sort();
  if (days.length === 0) return 'none';
  const technicians = [...new Set(measurements.flatMap(({ technician }) => technician ?? []))].sort();
  return `${[...new Set([days[0], days.at(-1)])].join(' to ')}${technicians.length > 0 ? ` by ${technicians.join(', ')}` : ''}`;
}

export function heading(title: string | undefined, drives: ReportedDrive[], { filter, now }: Scope): Html {
  return html`<header class="title"><div><h1>Belt tension audit</h1>${title && html`<p>${title}</p>`}</div>
<dl><dt>Scope</dt><dd>${describeFilter(filter)}</dd>
<dt>Latest checks</dt><dd>${describeChecks(drives)}</dd>
<dt>Issued</dt><dd>${timeWithZone(localTime(now))}</dd></dl></header>`;
}

export function integrity({ fault, recordCount, hash, lost }: Verification): Html {
  const state = fault
    ? html`<b>The log does not verify: do not rely on this report.</b> ${fault.message}`
    : html`<b>The log verifies</b> (${plural(recordCount, 'record')}). To show later that none was changed or removed, keep this page
and give its hash to <code>beltsonic log verify</code>.`;
  const hashes = describeIntegrity({ hash, lost }).map((line) => html`<br><code>${line}</code>`);
  return html`<p class="integrity${fault && ' failed'}">${state}${hashes}</p>`;
}

export function countDue(drives: ReportedDrive[], now: Date): { due: number; overdue: number } {
  const due = drives.flatMap(({ history }) => (history.isDue ? history : []));
  return { due: due.length, overdue: due.filter((history) => daysOverdue(history, now) > 0).length };
}

/** Each drive counts in one tile. */
const TILES = {
  ok: VERDICT_WORDS.ok,
  low: VERDICT_WORDS.low,
  high: VERDICT_WORDS.high,
  work: 'need other work',
  none: VERDICT_WORDS.none,
  unmeasured: 'not measured',
};
const TILE_BY_DECISION: Partial<Record<DecisionCode, keyof typeof TILES>> = {
  leave: 'ok',
  tighten: 'low',
  slacken: 'high',
  none: 'none',
};

export function tileOf({ record, outcome }: ReportedDrive): keyof typeof TILES {
  if (!outcome || (!record && outcome.code === 'read-again')) return 'unmeasured';
  return TILE_BY_DECISION[outcome.code] ?? 'work';
}

export function summary(drives: ReportedDrive[], now: Date): Html {
  const active = drives.filter((drive) => !drive.isRetired);
  const { due, overdue } = countDue(drives, now);
  const withFindings = active.filter(({ exceptions }) => exceptions.some(({ kind }) => kind === 'open')).length;
  const tile = (kind: string, count: number, label: string): Html =>
    html`<div class="${count > 0 ? kind : 'zero'}"><b>${count}</b> ${label}</div>`;
  const tiles = Object.entries(TILES).map(([kind, label]) => {
    const count = active.filter((drive) => tileOf(drive) === kind).length;
    return (count > 0 || kind !== 'none') && tile(kind, count, label);
  });
  return html`<h2>Summary <span>${plural(active.length, 'drive')}, each as left at its latest check</span></h2>
<div class="tiles">${tiles}<hr>${withFindings > 0 && tile('open', withFindings, 'with findings')}${tile('due', overdue, 'overdue')}${tile('due', due, 'due in all')}</div>`;
}

export const METHOD = html`<footer><p><b>Method.</b> Static tension is T = 4·m·L²·f², from the belt's mass per length m, the free span L and
the span's first natural frequency f, with the machine stopped. A gauge check uses force and deflection instead. Each ± is a 95 % interval
from frequency, span and mass together. Times are those on the technician's clock.</p>
<p><b>The hash</b> covers everything in the log when this page was issued. It shows later changes only if this page is kept apart from the log,
and it does not prove who measured, or that a reading was true.</p></footer>`;
