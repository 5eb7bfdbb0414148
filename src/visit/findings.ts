// What a visit can record besides a tension.

import type { Family } from '../belts/markings/marking.js';
import type { DriveSnapshot } from '../drives/drive.js';
import { InputError } from '../errors.js';
import { keyOf, nearest } from '../text.js';
import kinds from './findings.json' with { type: 'json' };
import type { Finding, Measurement } from './measurement.js';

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

export interface OpenFinding extends Finding {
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

type Events = Pick<Measurement, 'findings' | 'fixed'> & { newBelt?: unknown };

/** What a visit recorded besides its readings, in a few words each. */
export function describeEvents({ newBelt, findings = [], fixed = [] }: Events): string[] {
  return [
    ...(newBelt ? ['belt replaced'] : []),
    ...findings.map(nameFinding),
    ...fixed.map((code) => `${nameFinding({ code })} fixed`),
  ];
}

/** The findings that are open after a visit. One that is seen again keeps its first day, and takes the newer note. */
export function openAfter(
  before: OpenFinding[],
  { findings = [], fixed = [], newBelt }: Events,
  day: string,
): OpenFinding[] {
  const open = [...before];
  for (const { code, note } of findings) {
    const at = open.findIndex((each) => each.code === code && (code !== 'other' || each.note === note));
    const seen = open[at];
    if (seen) open[at] = { ...seen, note: note ?? seen.note };
    else open.push({ code, note, since: day });
  }
  return open.filter(({ code }) => !fixed.includes(code) && !(newBelt && kindOfFinding(code).isOfBelt));
}

export function describeBriefing({ findings, lastNote }: Briefing): string[] {
  return [
    ...findings.map((finding) => `Open finding: ${describeFinding(finding)}`),
    ...(lastNote && !findings.some(({ note }) => note === lastNote.text)
      ? [`Note of ${lastNote.day}: ${lastNote.text}`]
      : []),
  ];
}
