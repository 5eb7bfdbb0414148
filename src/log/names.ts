import { keyOf } from '../text.js';
import type { Query } from './store/entries.js';
import { aboutSubject, readEntries } from './store/entries.js';
import type { Log } from './store/log.js';

// A drive keeps every tag that it has had, so that its records and its old labels still find it.

export interface Names {
  first: string;
  current: string;
  /** All but the current one. */
  former: string[];
}

function renamedDrives(log: Log): Map<string, Names> {
  return log.remember('rename', () => {
    const byKey = new Map<string, Names>();
    for (const { data, isAltered } of readEntries(log, 'rename', { skipsDamaged: true })) {
      if (isAltered) continue;
      const [from, to] = [data.from, data.to].map((tag) => byKey.get(keyOf(tag)));
      const all = [from, to].flatMap((each) => (each ? [...each.former, each.current] : []));
      const former = new Map([...all, data.from].map((tag) => [keyOf(tag), tag]));
      former.delete(keyOf(data.to));
      const names = { first: from?.first ?? data.from, current: data.to, former: [...former.values()] };
      for (const key of [...former.keys(), keyOf(data.to)]) byKey.set(key, names);
    }
    return byKey;
  });
}

/** Undefined for a drive that was never renamed. */
export function namesOf(log: Log, tag: string): Names | undefined {
  return renamedDrives(log).get(keyOf(tag));
}

/** The same for each tag of one drive. */
export function driveKey(log: Log, tag: string): string {
  return keyOf(namesOf(log, tag)?.current ?? tag);
}

/** Matches the entries of a drive, under any of its tags. */
export function aboutDrive(log: Log, tag: string): Required<Pick<Query, 'where' | 'parameters'>> {
  const names = namesOf(log, tag);
  if (!names) return aboutSubject(keyOf(tag));
  const subjects = JSON.stringify([...names.former, names.current].map(keyOf));
  return { where: ['subject IN (SELECT value FROM json_each(:subjects))'], parameters: { subjects } };
}
