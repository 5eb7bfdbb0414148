import { encode } from 'uqr';
import type { Drive } from '../../drives/drive.js';
import { doubtsDescription, isOverloaded } from '../../drives/warning-kinds.js';
import { describeSet } from '../../visit/wording.js';
import { type Html, html } from '../html.js';
import { paperPage } from './page.js';
import { newBeltTarget, type PaperDrive, paperTarget, wearLimit, whereToPluck, whyNoTarget } from './paper-drive.js';

/** The blank margin that the QR standard asks for, in modules. */
const QUIET_ZONE = 4;
const LONG_TAG = 14;

// Two across and four down fit A4 and Letter alike.
const STYLE = html`@page { margin: 8mm; }
body { display: grid; grid-template-columns: repeat(2, 96mm); justify-content: center; }
article { display: grid; grid-template: auto 1fr auto / 1fr 42mm; min-height: 64mm; padding: 2mm 2mm 2.5mm 4mm;
  border: .2mm dashed #999; break-inside: avoid; }
header, footer { grid-column: span 2; margin-right: 2mm; }
header { display: flex; gap: 3mm; align-items: baseline; justify-content: space-between; border-bottom: .5mm solid; }
h1 { flex: 0 0 auto; max-width: 60%; font-size: 18pt; line-height: 1.15; }
h1.long { font-size: 11pt; }
header p { max-height: 2.5em; overflow: hidden; text-align: right; }
section { display: flex; flex-direction: column; justify-content: space-evenly; }
.belt { font-size: 11pt; font-weight: 700; }
.aim { font-size: 18pt; line-height: 1.05; }
dl { display: grid; grid-template-columns: max-content 1fr; column-gap: 1.5mm; line-height: 1.2; }
dd { font-weight: 600; }
a { align-self: center; }
svg { display: block; width: 42mm; }
footer { padding-top: .6mm; font-size: 8pt; border-top: .2mm solid; }
footer small { float: right; font-size: 7pt; }`;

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
  const forNew =
    whenNew &&
    html`<p>A new belt: <b>${whenNew.aim}</b><br>${[whenNew.hertz, whenNew.force].filter(Boolean).join(', ')}</p>`;
  if (!used) return forNew ?? html`<p>${whyNoTarget(paper)}</p>`;
  const lines = [
    ['In range', used.hertz],
    ['Tension', used.force],
    ['Gauge', used.gauge?.force],
    ['Deflect', used.gauge?.deflection],
  ].filter(([, text]) => text);

  return html`<p><b class="aim">${used.aim}</b>${whenNew && ' once run in'}</p>
<dl>${lines.map(([name, text]) => html`<dt>${name}</dt><dd>${text}</dd>`)}</dl>
${forNew}`;
}

/** A label has room for the gravest warning in a few words. Scanning it gives them all. */
function alarm(drive: Drive): string | null {
  if (isOverloaded(drive)) return 'Overloaded: no tension cures that.';
  return drive.warnings.some(doubtsDescription) ? 'Check its details before adjusting.' : null;
}

function label(paper: PaperDrive, address: string, printedOn: string): Html {
  const { tag, location } = paper.registered;
  return html`<article><header><h1 class="${tag.length > LONG_TAG ? 'long' : ''}">${tag}</h1><p>${location}</p></header>
<section><p class="belt">${describeSet(paper.used)}</p>${targetLines(paper)}</section>
<a href="${address}">${qrCode(address)}</a>
<footer><small>${printedOn}</small><b>Stop and isolate the machine first.</b><p><b>${alarm(paper.used)}</b> ${whereToPluck(paper.used)} ${wearLimit(paper.used)}</p></footer></article>\n`;
}

/** A sticker for each guard, whose QR code holds the address that `addressOf` gives. */
export function labelsPage(drives: PaperDrive[], addressOf: (drive: PaperDrive) => string, printedOn: string): string {
  return paperPage(
    'Belt tension labels',
    STYLE,
    drives.map((drive) => label(drive, addressOf(drive), printedOn)),
  );
}
