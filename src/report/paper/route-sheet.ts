import { dayOf } from '../../log/wording.js';
import type { History } from '../../register/history/history.js';
import { whyDue } from '../../register/history/wording.js';
import { plural } from '../../text.js';
import { describeBriefing, FINDING_KINDS } from '../../visit/findings.js';
import { describeReading, describeSet } from '../../visit/wording.js';
import { plainly } from '../../words.js';
import { type Html, html } from '../html.js';
import { paperPage } from './page.js';
import {
  newBeltTarget,
  overloadLead,
  type PaperDrive,
  paperTarget,
  rangeOnPaper,
  wearLimit,
  whereToPluck,
  whyNoTarget,
} from './paper-drive.js';

const STYLE = html`@page { size: landscape; margin: 11mm 11mm 13mm;
  @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 8pt sans-serif; } }
header { display: flex; gap: 6mm; align-items: end; margin-bottom: 2mm; }
h1 { flex: 1; font-size: 16pt; }
header span { width: 55mm; border-bottom: .2mm solid; }
table { width: 100%; margin-top: 2mm; border-collapse: collapse; table-layout: fixed; }
th, td { padding: 1mm 1.5mm; text-align: left; vertical-align: top; border: .2mm solid #888; }
th { border-bottom: .5mm solid #000; }
tbody { border-bottom: .4mm solid; break-inside: avoid; }
td { height: 9mm; }
td > b { font-size: 11pt; }
.number { text-align: center; vertical-align: middle; }
.gauge { text-align: center; vertical-align: middle; color: #555; }
.ticks { height: auto; padding-block: .6mm; font-size: 7.5pt; }
.ticks span, .fixed { margin-right: 2.5mm; white-space: nowrap; }
i { display: inline-block; width: 2.6mm; height: 2.6mm; margin-right: .8mm; vertical-align: -.4mm; border: .2mm solid; }
.first { border-left: .6mm solid #000; }
.how { margin-top: 1mm; font-size: 7.5pt; }
@media screen and (max-width: 60rem) {
  html { font-size: 11pt; }
  table, tbody, tr, td { display: block; height: auto; border-width: 0; }
  tbody { padding-block: 2mm; border-top: .4mm solid; }
  header span, colgroup, thead, .number, .first, .ticks, td:empty { display: none; }
}`;

const COLUMN_PERCENTS = [18, 15, 19, 3.5, 4.5, 4.5, 4.5, 4.5, 4.5, 4.5, 7.5, 10];

const TICKS = [...FINDING_KINDS.map(({ label }) => label), 'No access', 'New belt'].map(
  (label) => html`<span><i></i>${label}</span> `,
);

/** A drive that cannot be worked out is still on the route. */
export interface SheetStop {
  history: History;
  paper: PaperDrive;
}

/** The briefing starts with the open findings, and each of those has a box to tick once it is put right. */
function briefingLines(history: History): Html[] {
  const fixed = html` <span class="fixed"><i></i>Fixed</span>`;
  return describeBriefing(history).map((line, at) => html`<p>${line}${at < history.findings.length && fixed}</p>`);
}

function driveCell(history: History): Html {
  const { tag, location } = history.drive;
  const [was, why] = [history.last?.measurement, whyDue(history)];
  return html`<b>${tag}</b> ${location}
${was && html`<p>${dayOf(was.takenAt)}: ${describeReading(was, history.today.units)}, ${history.decision?.headline}</p>`}
${why && html`<p><b>Due:</b> ${why}</p>`}${briefingLines(history)}`;
}

function targetCell({ history, paper }: SheetStop): Html {
  const [used, whenNew] = [paperTarget(paper.used), newBeltTarget(paper)];
  const [today, other] = history.today.condition === 'new' && whenNew ? [whenNew, used] : [used, whenNew];
  if (paper.obstacle || !today) return html`${whyNoTarget(paper)}`;
  const hasOwnLine = today.gauge !== null && today.gauge !== rangeOnPaper(today);
  return html`<b>${rangeOnPaper(today)}</b> aim ${today.aim}${today === whenNew && ', new'}
${hasOwnLine && html`<p>${today.hertz && today.force}</p><p>Gauge ${today.gauge}</p>`}
${other && html`<p>${other === whenNew ? 'A new belt' : 'Once run in'}: ${rangeOnPaper(other)}</p>`}
<p>${wearLimit(paper[history.today.condition])}</p>`;
}

/** A row for each belt of the set, with three boxes as found and three as left. */
function rowsOf(stop: SheetStop): Html {
  const { history } = stop;
  const { obstacle } = history;
  const today = stop.paper[history.today.condition];
  const { beltCount } = today;
  const warnings = today.warnings.map((each) => html`<p><b>Warning:</b> ${plainly(each)}</p>`);
  const belts = html`<b>${describeSet(today)}</b>${!obstacle && html`<p>${whereToPluck(today)}</p>${warnings}`}`;
  const spanning = (content: Html): Html => html`<td rowspan="${beltCount}">${content}</td>`;
  const described = [driveCell(history), belts, html`${overloadLead(today)}${targetCell(stop)}`];
  const boxes = html`<td class="first"></td><td></td><td></td>`;
  const rows = Array.from(
    { length: beltCount },
    (
      _,
      index,
    ) => html`<tr>${index === 0 && described.map(spanning)}<td class="number">${index + 1}</td>${boxes}${boxes}<td class="first gauge">at</td>
${index === 0 && html`<td rowspan="${beltCount}"></td>`}</tr>`,
  );
  return html`<tbody>${rows}<tr><td class="ticks" colspan="${COLUMN_PERCENTS.length}">${TICKS}</td></tr></tbody>\n`;
}

/** A route to walk with a hand-held meter and a pen. */
export function routeSheet(drives: SheetStop[], route: string | undefined, printedOn: string): string {
  const title = `Belt tension: ${route === undefined ? plural(drives.length, 'drive') : `route ${route}`}`;
  const body = html`<header><h1>${title}</h1><span>Name</span><span>Date</span></header>
<p><b>Stop and isolate each machine first.</b> Pluck each belt three times. If it is out of range, adjust, turn the drive by hand, and pluck again.</p>
<p class="how">Printed on ${printedOn}. To log a drive: <code>beltsonic measure TAG --date YYYY-MM-DD --hz 43.8 43.9 44.1</code>.
After an adjustment, give the first readings with <code>--as-found</code>. For a set, add <code>--each-belt</code>. Log the ticks with
<code>--finding worn-sheave</code>, <code>--fixed worn-sheave</code>, <code>--not-measured no-access</code> and <code>--new-belt</code>, and a gauge with <code>--force</code> and <code>--deflection</code>.</p>
<table><colgroup>${COLUMN_PERCENTS.map((percent) => html`<col style="width: ${percent}%">`)}</colgroup>
<thead><tr><th>Drive</th><th>Belts</th><th>Target, each belt</th><th>No.</th><th class="first" colspan="3">As found, Hz</th>
<th class="first" colspan="3">If adjusted: as left</th><th class="first">Gauge: force at deflection</th><th>Notes</th></tr></thead>
${drives.map(rowsOf)}</table>`;
  return paperPage(title, STYLE, body);
}
