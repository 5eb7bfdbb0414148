import { extname } from 'node:path';
import { InputError, StorageError } from '../errors.js';
import { safeDestination, writeOutputFile } from '../log/export/output-file.js';
import type { Log } from '../log/store/log.js';
import { type OnProgress, type Verification, verifyLog } from '../log/store/verify.js';
import { plural } from '../text.js';
import { forgetStatuses } from '../workspace/statuses.js';
import { driveSection } from './drive-section.js';
import { type Content, type Html, html } from './html.js';
import { countDue, heading, integrity, METHOD, summary } from './overview.js';
import type { ReportedDrive, Scope } from './reported-drives.js';
import { gatherDrives, momentOf } from './reported-drives.js';
import { STYLE } from './style.js';
import { exceptionsTable, resultsTable, voidTable } from './tables.js';

/** With more drives than this, only the exceptions get a card. */
const FEW_DRIVES = 50;
/** Cards stop here, so that the page can still be mailed. */
const MOST_BYTES = 4.8e6;
const LEAST_CARDS = 20;

export interface ReportOptions extends Scope {
  title?: string;
  /** A card for every drive, however long that makes the page. */
  hasAllCards?: boolean;
  onProgress?: OnProgress;
}

export interface WrittenReport extends Pick<Verification, 'newestHashes' | 'hash' | 'lost' | 'fault'> {
  /** Those with a record in the report. */
  drives: number;
  /** Drives with at least one. */
  exceptions: number;
  due: number;
  overdue: number;
  cards: number;
}

function bytesOf(content: Content): number {
  return Buffer.byteLength(html`${content}`.markup);
}

/** The cards of the gravest exceptions, as many as there is room for. */
function cardsWithin(
  roomBytes: number,
  drives: ReportedDrive[],
  cardOf: (drive: ReportedDrive) => Html,
): Map<ReportedDrive, Html> {
  const cards = new Map<ReportedDrive, Html>();
  let bytes = 0;
  for (const drive of drives.filter(({ exceptions }) => exceptions.length > 0)) {
    const card = cardOf(drive);
    bytes += bytesOf(card);
    if (bytes > roomBytes && cards.size >= LEAST_CARDS) break;
    cards.set(drive, card);
  }
  return cards;
}

function cardsHeading(cardCount: number, measured: ReportedDrive[]): Content {
  if (cardCount === measured.length) return cardCount > 0 && html`<h2>Drives</h2>`;
  const exceptionCount = measured.filter(({ exceptions }) => exceptions.length > 0).length;
  const which =
    cardCount < exceptionCount
      ? `the ${cardCount} gravest of ${plural(exceptionCount, 'exception')}`
      : 'the exceptions only';
  return cardCount > 0 && html`<h2>Drives <span>${which}; every drive is in the results above</span></h2>`;
}

/** Writes the audit as one page that needs no other file and runs no script. A log that does not verify is said so on it. */
export async function writeReport(log: Log, path: string, options: ReportOptions): Promise<WrittenReport> {
  const { title, onProgress } = options;
  const now = momentOf(options);
  if (/^\.(pdf|csv|xlsx|json|docx)$/i.test(extname(path))) {
    throw new InputError('The report is a web page: end --out in .html. For a PDF, print that page from a browser.');
  }
  // A page without exceptions must not come of a mistyped path.
  if (!log.exists) {
    throw new StorageError(
      `There is no log at ${log.path}, so no report was written. Check the path, or save a record first.`,
    );
  }
  // A slip in the path is told before the long work, and before any status is stored.
  safeDestination(log, path);
  const verification = verifyLog(log, (fraction) => onProgress?.(0.4 * fraction));
  if (verification.fault) forgetStatuses(log);
  const scope = { ...options, isDamaged: verification.fault !== null };
  const { drives, voided } = gatherDrives(log, scope, (fraction) => onProgress?.(0.4 + 0.4 * fraction));
  const measured = drives.filter(({ record }) => record);
  const opening = (hasCard: (drive: ReportedDrive) => boolean): Html => html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Belt tension audit${title && `: ${title}`}</title>${STYLE}</head><body>
${heading(title, drives, options)}${summary(drives, now)}${integrity(verification)}${exceptionsTable(drives, hasCard)}
${drives.length > 0 && resultsTable(drives, hasCard)}`;
  const closing = html`${voidTable(voided)}${METHOD}</body></html>\n`;
  const cardOf = (drive: ReportedDrive): Html => driveSection(log, drive, options);
  const isLong = measured.length > FEW_DRIVES && !options.hasAllCards;
  const chosen = isLong ? cardsWithin(MOST_BYTES - bytesOf([opening(() => false), closing]), measured, cardOf) : null;
  const hasCard = (drive: ReportedDrive): boolean => chosen?.has(drive) ?? true;
  const carded = measured.filter(hasCard);
  function* page(): Generator<string> {
    yield html`${opening(hasCard)}${cardsHeading(carded.length, measured)}`.markup;
    for (const [index, drive] of carded.entries()) {
      onProgress?.(0.8 + (0.2 * index) / carded.length);
      yield (chosen?.get(drive) ?? cardOf(drive)).markup;
    }
    yield closing.markup;
  }
  await writeOutputFile(log, path, page());
  const { newestHashes, hash, lost, fault } = verification;
  const exceptions = drives.filter((drive) => drive.exceptions.length > 0).length;
  return {
    drives: measured.length,
    exceptions,
    ...countDue(drives, now),
    cards: carded.length,
    newestHashes,
    hash,
    lost,
    fault,
  };
}
