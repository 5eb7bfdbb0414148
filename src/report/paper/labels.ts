import { encode } from 'uqr';
import type { Drive } from '../../drives/drive.js';
import { describeRunIn } from '../../drives/run-in.js';
import { doubtsDescription, isOverloaded, TARGET_DOUBTS } from '../../drives/warning-kinds.js';
import { describeSet } from '../../visit/wording.js';
import { type Html, html } from '../html.js';
import type { LabelStock } from './label-stock.js';
import { paperPage } from './page.js';
import {
  newBeltTarget,
  overloadLead,
  type PaperDrive,
  paperTarget,
  wearLimit,
  whereToPluck,
  whyNoTarget,
} from './paper-drive.js';

/** The blank margin that the QR standard asks for, in modules. */
const QUIET_ZONE = 4;
const LONG_TAG = 14;
const LONG_AIM = 12;

/** Below this height the type is set smaller. The code keeps its size, so that it still scans. */
const ROOMY_MM = 62;

function styleFor({ paper, width, height, rows, gap }: LabelStock): Html {
  const top = paper && ((paper.height - rows * height) / 2).toFixed(2);
  return html`@page { ${paper ? html`size: ${paper.name}; margin: 0;` : 'margin: 8mm;'} }
main { display: grid; grid: auto-flow ${height}mm / repeat(2, ${width}mm); column-gap: ${gap}mm; justify-content: center; padding-top: ${top ?? 0}mm; }
main + main { break-before: page; }
article { display: grid; grid-template: auto 1fr auto / 1fr 42mm; padding: 2mm 1.5mm 2mm 3.5mm; overflow: hidden; font-size: ${height < ROOMY_MM ? 7 : 8.3}pt; line-height: 1.15; }
article { outline: .2mm dashed #999; outline-offset: -.1mm; }
${paper && html`@media print { article { outline: 0; } }`}
header { border-bottom: .4mm solid; }
h1 { font-size: 1.9em; line-height: 1.05; }
h1.long { font-size: 1.15em; }
header p { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
section { display: flex; flex-direction: column; justify-content: space-evenly; }
.belt { font-size: 1.15em; font-weight: 700; }
.aim { font-size: 1.8em; line-height: 1; }
dl { display: grid; grid-template-columns: max-content 1fr; column-gap: 1.5mm; }
dd { font-weight: 600; }
aside { grid-area: 1 / 2 / 4 / 3; align-self: center; font-size: 6pt; text-align: center; }
svg { display: block; width: 42mm; }
footer { padding-top: .4mm; font-size: .92em; border-top: .2mm solid; }
@media screen and (max-width: ${2 * width + gap + 20}mm) { main { grid: auto-flow auto / minmax(0, ${width}mm); row-gap: 2mm; padding-top: 2mm; } }`;
}

function qrCode(address: string): Html {
  const { data, size } = encode(address, { ecc: 'M', border: QUIET_ZONE });
  const runs = data.flatMap((row, y) =>
    Array.from(
      row.map(Number).join('').matchAll(/1+/g),
      ({ 0: run, index }) => `M${index} ${y}h${run.length}v1h-${run.length}z`,
    ),
  );
  return html`<svg viewBox="0 0 ${size} ${size}" role="img" aria-label="QR code" shape-rendering="crispEdges"><rect width="${size}" height="${size}" fill="#fff"/><path d="${runs.join('')}"/></svg>`;
}

function targetLines(paper: PaperDrive): Html {
  const [used, whenNew] = [paperTarget(paper.used), newBeltTarget(paper)];
  const runIn = paper.new.spec.runInS !== undefined && describeRunIn(paper.new);
  const forNew =
    whenNew &&
    html`<p>A new belt${runIn && `, for ${runIn}`}: <b>${whenNew.aim}</b><br>${[whenNew.hertz, whenNew.force].filter(Boolean).join(', ') || whenNew.gauge}</p>`;
  if (!used) return forNew ?? html`<p>${whyNoTarget(paper)}</p>`;
  const lines = [
    ['In range', used.hertz],
    ['Tension', used.force],
    ['Gauge', used.gauge],
  ].filter(([, text]) => text);

  const aim =
    used.aim.length > LONG_AIM ? html`Aim: <b class="belt">${used.aim}</b>` : html`<b class="aim">${used.aim}</b>`;
  return html`<p>${aim}${whenNew && ' once run in'}</p>
<dl>${lines.map(([name, text]) => html`<dt>${name}</dt><dd>${text}</dd>`)}</dl>
${forNew}`;
}

/** A label has room for the gravest warning in a few words. Scanning it gives them all. */
function alarm(drive: Drive): string | null {
  if (isOverloaded(drive)) return 'No tension cures an overload.';
  if (drive.warnings.some(doubtsDescription)) return 'Check its details before adjusting.';
  return (
    Object.entries(TARGET_DOUBTS).find(([doubt]) =>
      [...drive.warnings, drive.reminder].some((each) => each?.code === doubt),
    )?.[1] ?? null
  );
}

function label(paper: PaperDrive, address: string, printedOn: string): Html {
  const { tag, location } = paper.registered;
  return html`<article><header><h1 class="${tag.length > LONG_TAG ? 'long' : ''}">${tag}</h1><p>${location}</p></header>
<section><p class="belt">${describeSet(paper.used)}</p>${overloadLead(paper.used)}${targetLines(paper)}</section>
<aside><a href="${address}">${qrCode(address)}</a>Printed ${printedOn}</aside>
<footer><b>Stop and isolate the machine first. ${alarm(paper.used)}</b> ${whereToPluck(paper.used)} ${wearLimit(paper.used)}</footer></article>\n`;
}

/** A sticker for each guard, whose QR code holds the address that `addressOf` gives. */
export function labelsPage(
  drives: PaperDrive[],
  addressOf: (drive: PaperDrive) => string,
  printedOn: string,
  stock: LabelStock,
): string {
  const perSheet = 2 * stock.rows;
  const sheets = Array.from({ length: Math.ceil(drives.length / perSheet) }, (_, sheet) => {
    const some = drives.slice(sheet * perSheet, (sheet + 1) * perSheet);
    return html`<main>${some.map((drive) => label(drive, addressOf(drive), printedOn))}</main>`;
  });
  return paperPage('Belt tension labels', styleFor(stock), sheets);
}
