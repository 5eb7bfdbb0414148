// What leaves the page by hand: a file of records, or one result in words.

import { targetToSet } from '../../drives/meantime.js';
import { messageOf, UserError } from '../../errors.js';
import { wallClock } from '../../log/wording.js';
import { capitalised, plural } from '../../text.js';
import type { UnitSystem } from '../../units/format.js';
import { nameBelts } from '../../visit/decision/advice.js';
import { decide } from '../../visit/decision/decide.js';
import { describeFinding } from '../../visit/findings.js';
import type { Measurement, Reading } from '../../visit/measurement.js';
import { describeBand, describeHertzBand, describeLevel, describeReading, titleOf } from '../../visit/wording.js';
import type { App } from './app.js';
import { showReadout } from './app.js';
import { isUnsent } from './log-link.js';
import type { Slip } from './storage.js';

/** Each belt by name, as left and as found. */
export function describeBelts(
  { drive, belts, unread = [] }: Measurement,
  told: (reading: Reading) => string,
): string[] {
  const named = (number: number, words: string): string =>
    drive.beltCount > 1 ? `${capitalised(nameBelts([number], drive))}: ${words}` : words;
  return [
    ...belts.map(({ number, beforeAdjustment, asLeft }) =>
      named(number, `${told(asLeft)}${beforeAdjustment ? ` (found at ${told(beforeAdjustment)})` : ''}`),
    ),
    ...unread
      .filter((number) => !belts.some((belt) => belt.number === number))
      .map((number) => named(number, 'not read')),
  ];
}

/** A result as a few lines that anyone can read in a message. */
function describeResult(measurement: Measurement, units: UnitSystem): string {
  const { drive, takenAt, findings = [], note } = measurement;
  const target = targetToSet(drive);
  const { code, headline, action } = decide(measurement, units);
  const told = (reading: Reading): string =>
    [...new Set([describeReading(reading, units), describeLevel(reading, units)])].join(', ');
  const lines = [
    `Belt tension of ${titleOf(measurement, units)}, ${wallClock(takenAt)}`,
    ...describeBelts(measurement, told).map((line) => (drive.beltCount > 1 ? line : `Reading: ${line}`)),
    target && `Target: ${describeHertzBand(target) ?? describeBand(target, units)}`,
    `Result: ${headline}${code === 'leave' ? '' : `; ${action}`}.`,
    ...findings.map((finding) => `Finding: ${describeFinding(finding)}`),
    note && `Note: ${note}`,
  ];
  return lines.filter(Boolean).join('\n');
}

export function countVisits(slips: Slip[]): number {
  return new Set(slips.flatMap(({ entry, visitId }) => (entry.kind === 'drive' ? [] : visitId))).size;
}

/** With no entries chosen, it exports the unsent ones, or else all. */
export async function exportRecords(app: App, way: 'download' | 'share', chosen?: Slip[]): Promise<void> {
  const isOpen = app.visit.hasChanged || app.typed.trim() !== '';
  if (!chosen && isOpen && confirm('This visit is not saved. Save it first, so that the file has it?') && !app.save())
    return;
  const all = app.link.register.slips.filter(({ state }) => state !== 'own');
  const slips = chosen ?? (app.unsent.length > 0 ? all.filter(isUnsent) : all);
  try {
    if (slips.length === 0) throw new UserError('no visit has been saved yet.');
    const { name, exported } = await app.link.export(slips, way, app.isOwner ? 'readings' : 'outbox');
    const visits = countVisits(exported);
    const unsaved = app.drafts.unsaved().map(({ title }) => title);
    const lines = [
      `${visits > 0 ? plural(visits, 'record') : plural(exported.length, 'edit')} in ${name}.`,
      !app.isOwner && 'Give that file to `beltsonic log merge`.',
      exported.length < slips.length &&
        `${slips.length - exported.length} more cannot be read just now: reload the page, and export again.`,
      unsaved.length > 0 && `Not in it, because not saved: ${unsaved.join(', ')}.`,
    ];
    app.exported = { tone: lines[2] || lines[3] ? 'warning' : 'advice', text: lines.filter(Boolean).join(' ') };
  } catch (error) {
    app.exported = { tone: 'bad', text: `Nothing was exported: ${messageOf(error)}` };
  }
  app.redraw();
  scrollTo(0, 0);
}

/** Hands over the result in words: to the share sheet, or else to the clipboard and the screen. */
export async function shareResult(app: App): Promise<void> {
  const { visit } = app;
  const measurement = visit.measurement();
  if (!measurement) return;
  const text = describeResult({ ...measurement, takenAt: visit.saved?.measurement.takenAt ?? visit.readAt }, app.units);
  if (navigator.share) return navigator.share({ text }).catch(() => {});
  const isCopied = await navigator.clipboard?.writeText(text).then(
    () => true,
    () => false,
  );
  app.tell({ tone: 'advice', text: `${isCopied ? 'Copied' : 'To copy'}:\n${text}` });
  showReadout();
}
