// What a visit can record besides a tension.

import type { Family } from '../belts/markings/marking.js';
import type { DriveSnapshot } from '../drives/drive.js';
import { InputError } from '../errors.js';
import { keyOf, nearest } from '../text.js';
import kinds from './findings.json' with { type: 'json' };
import type { Finding, Measurement } from './measurement.js';

/** A finding that was put right at a visit. Its `id` is '' where the log held no such finding. */
export type Closure = Finding & { id: string };

export interface FindingKind {
  code: string;
  label: string;
  /** What cures it. The actions, and the causes below, are our own. */
  action: string;
  /** A published limit to judge it by, with its maker, for each family of belt that has one. */
  limit?: Partial<Record<Family, string>>;
  /** It goes with the belt when that is replaced. */
  isOfBelt?: boolean;
  /** The causes in `diagnose` that it shows, and those that it only points to. */
  causes?: string[];
  hints?: string[];
}

export const FINDING_KINDS: FindingKind[] = Object.entries(kinds).map(([code, kind]) => ({ code, ...kind }));

export const NOT_MEASURED: Record<string, string> = {
  'no-access': 'no access',
  running: 'could not be stopped',
  other: 'not measured',
};

export const BROKEN_BELT = 'broken-belt';

export interface OpenFinding extends Finding {
  /** Made from the visit at which the finding was first seen. */
  id: string;
  /** The ids that it would have had from the visits at which it was seen again. */
  laterIds?: string[];
  /** The day on which it was first seen. */
  since: string;
}

/** What earlier visits have left for this one. */
export interface Briefing {
  findings: OpenFinding[];
  lastNote: { text: string; day: string } | null;
}

export const NO_BRIEFING: Briefing = { findings: [], lastNote: null };

/** A code from a newer version stands for itself. */
export function kindOfFinding(code: string): FindingKind {
  return FINDING_KINDS.find((kind) => kind.code === code) ?? { code, label: code, action: 'attend to the finding' };
}

export function limitOf(code: string, { family }: DriveSnapshot): string | undefined {
  return kindOfFinding(code).limit?.[family ?? 'v'];
}

function knownCode(typed: string, codes: string[], name: string): string {
  const code = keyOf(typed).replace(/[\s_]+/g, '-');
  if (codes.includes(code)) return code;
  const [near] = nearest(code, codes);
  const guess = near ? ` Did you mean ${near}?` : '';
  throw new InputError(`${name}: "${typed.slice(0, 40)}" is not known.${guess}\nGive one of ${codes.join(', ')}.`);
}

/** `worn-sheave`, or `worn-sheave: motor side`. */
export function parseFinding(typed: string, name: string): Finding {
  const [code = '', note = ''] = typed.split(/[:=](.*)/s);
  const codes = FINDING_KINDS.map((kind) => kind.code);
  return { code: knownCode(code, codes, name), note: note.trim() || null };
}

export function parseNotMeasured(typed: string, name: string): string {
  return knownCode(typed, Object.keys(NOT_MEASURED), name);
}

export function nameFinding({ code }: Pick<Finding, 'code'>): string {
  return code === 'other' ? 'other finding' : kindOfFinding(code).label.toLowerCase();
}

export function describeFinding(finding: Finding & { since?: string }): string {
  return `${nameFinding(finding)}${finding.since ? `, since ${finding.since}` : ''}${finding.note ? `: ${finding.note}` : ''}`;
}

export function whyNotMeasured(reason: string): string {
  return Object.hasOwn(NOT_MEASURED, reason) ? String(NOT_MEASURED[reason]) : reason;
}

type Events = Pick<Measurement, 'findings' | 'fixed' | 'closes'> & { newBelt?: unknown };

/** What a visit recorded besides its readings, in a few words each. */
export function describeEvents({ newBelt, findings = [], closes, fixed }: Events): string[] {
  return [
    ...(newBelt ? ['belt replaced'] : []),
    ...findings.map(nameFinding),
    ...(closes?.map(({ code }) => code) ?? fixed ?? []).map((code) => `${nameFinding({ code })} fixed`),
  ];
}

/**
 * The open finding that a closure is for. Where its id is unknown, as after a move or where the log did not hold the
 * finding yet, it is the one with the same words, or for a bare code the only one of that code.
 */
function closedBy({ id, code, note }: Closure, open: OpenFinding[]): OpenFinding | undefined {
  const ofCode = open.filter((finding) => finding.code === code);
  return (
    ofCode.find((finding) => finding.id === id || finding.laterIds?.includes(id)) ??
    ofCode.find((finding) => finding.note === note) ??
    (id === '' && note === null && ofCode.length === 1 ? ofCode[0] : undefined)
  );
}

/** The findings that a visit's repairs and new belt leave open. */
export function stillOpen(open: OpenFinding[], { closes, fixed = [], newBelt }: Events): OpenFinding[] {
  const closed = closes?.map((closure) => closedBy(closure, open)) ?? open.filter(({ code }) => fixed.includes(code));
  return open.filter((finding) => !closed.includes(finding) && !(newBelt && kindOfFinding(finding.code).isOfBelt));
}

/** A visit as the findings see it. */
export interface Sighting extends Events, Partial<Pick<Measurement, 'note' | 'visit'>> {
  visitId: string;
  day: string;
}

/** What a visit found, each with the id that it has if it is new. */
export function foundAt({ findings = [], visitId, day }: Sighting): OpenFinding[] {
  return findings.map(({ code, note }, at) => {
    const before = findings.slice(0, at).filter((other) => other.code === code).length;
    return { id: `${visitId.slice(0, 6)}-${code}${before > 0 ? `-${before + 1}` : ''}`, code, note, since: day };
  });
}

/** Two findings of one code are two where each has a note of its own, and the notes differ. */
function isSeenAgain(open: OpenFinding, found: Finding, { note: visitNote, visit }: Sighting): boolean {
  if (open.code !== found.code) return false;
  if (open.note === found.note) return true;
  // Records from before format 3, which have no `visit`, kept one finding of each code.
  return found.code !== 'other' && (!visit || open.note === null || found.note === null || found.note === visitNote);
}

/** The findings that are open after a visit. One that is seen again keeps its id and first day, and takes the newer note. */
export function openAfter(before: OpenFinding[], sighting: Sighting): OpenFinding[] {
  const open = [...before];
  for (const found of foundAt(sighting)) {
    const at = open.findIndex((each) => isSeenAgain(each, found, sighting));
    const seen = open[at];
    if (!seen) open.push(found);
    else open[at] = { ...seen, note: found.note ?? seen.note, laterIds: [...(seen.laterIds ?? []), found.id] };
  }
  return stillOpen(open, sighting);
}

/** `3fa9c2-oil`, `oil` or `oil: from the gearbox`, as a closure. Throws an InputError if that fits several findings. */
export function parseClosure(typed: string, open: OpenFinding[], name: string): Closure {
  const listed = (some: OpenFinding[]): string =>
    some.map((finding) => `\n  ${name} ${finding.id}    ${describeFinding(finding)}`).join('');
  const byId = open.find(({ id, laterIds = [] }) => [id, ...laterIds].includes(keyOf(typed)));
  if (byId) return { id: byId.id, code: byId.code, note: byId.note };
  if (/^[0-9a-f]{6}-/.test(keyOf(typed))) {
    throw new InputError(`${name}: this drive has no open finding ${typed.slice(0, 40)}.${listed(open)}`);
  }
  const { code, note } = parseFinding(typed, name);
  const ofCode = open.filter((finding) => finding.code === code);
  const noted = ofCode.filter((finding) => keyOf(finding.note ?? '') === keyOf(note ?? ''));
  // A note that fits no finding says how the only one was fixed, except where the note is all that names it.
  const fitting = note !== null && (noted.length > 0 || code === 'other') ? noted : ofCode;
  const [only, second] = fitting;
  if (only && !second) return { id: only.id, code, note: only.note };
  if (ofCode.length === 0) return { id: '', code, note };
  const problem = second ? `fits ${fitting.length} open findings` : 'fits no open finding';
  throw new InputError(`${name} "${typed.slice(0, 60)}" ${problem}. Give one of these:${listed(ofCode)}`);
}

export function describeBriefing({ findings, lastNote }: Briefing): string[] {
  return [
    ...findings.map((finding) => `Open finding: ${describeFinding(finding)}`),
    ...(lastNote && !findings.some(({ note }) => note === lastNote.text)
      ? [`Note of ${lastNote.day}: ${lastNote.text}`]
      : []),
  ];
}
