// What each use of a drive needs. Commands, the wizard, the import and the page all ask here.

import type { Obstacle } from '../errors.js';
import { InputError } from '../errors.js';
import type { Words } from '../words.js';
import type { Drive, Fault, Gap } from './drive.js';

/** What can be done with a drive: `gauge` is a force at a deflection, and `tension` one that is read off directly. */
export type Use = 'show' | 'register' | 'pluck' | 'gauge' | 'tension' | 'rate' | 'weigh' | 'note';

const SPAN: Gap[] = ['pulleys', 'span', 'exactSpan'];
const ALL: Gap[] = ['mass', ...SPAN, 'method'];
const roughly = (gaps: Gap[]): Gap[] => gaps.filter((gap) => gap !== 'exactSpan');

/** The gaps that stop each use, by what the target is given in. */
const NEEDS: Record<Use, Gap[] | Record<Drive['targetForm'], Gap[]>> = {
  show: { frequency: [], gauge: [], force: roughly(ALL), none: roughly(ALL) },
  register: { frequency: [], gauge: [], force: ALL, none: ALL },
  pluck: { frequency: [], gauge: ALL, force: ALL, none: ALL },
  gauge: { frequency: ALL, gauge: [], force: SPAN, none: ALL },
  tension: { frequency: ALL, gauge: SPAN, force: [], none: ALL },
  rate: [],
  note: [],
  weigh: ['span', 'exactSpan'],
};

/** Rating, weighing and noting a finding advise no tension, so nothing about the target stops them. */
const HARMLESS: Partial<Record<Use, Fault[]>> = {
  note: ['target', 'limit', 'marking', 'geometry'],
  rate: ['target', 'limit'],
  weigh: ['target', 'limit', 'marking'],
};

/** What stands in the way of a use, faults first. */
export function obstaclesTo({ missing, problems, targetForm }: Drive, use: Use): Obstacle<Gap | Fault>[] {
  const needs = NEEDS[use];
  const gaps = Array.isArray(needs) ? needs : needs[targetForm];
  return [
    ...problems.filter(({ part }) => !HARMLESS[use]?.includes(part)),
    ...missing.filter(({ part }) => gaps.includes(part)),
  ];
}

/** For a command that cannot go on without it: throws the first obstacle as an InputError. */
export function requireFor(drive: Drive, use: Use): Drive {
  const [obstacle] = obstaclesTo(drive, use);
  if (obstacle) throw new InputError(obstacle);
  return drive;
}

/** What a drive with no faults still needs before it can be judged; null when nothing is missing. */
export function whyIncomplete(drive: Drive): Words | null {
  if (drive.problems.length > 0) return null;
  return obstaclesTo(drive, 'register')[0] ?? gapIn(drive, 'target') ?? null;
}

export function gapIn({ missing }: Drive, part: Gap): Words | undefined {
  return missing.find((gap) => gap.part === part);
}
