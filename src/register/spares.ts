import { keyOf } from '../text.js';
import type { History } from './history/history.js';
import { sortedByTag } from './registered-drive.js';

/** The belts of one marking that some drives take. */
export interface Spare {
  /** Null for the drives whose belt is not known. */
  belt: string | null;
  belts: number;
  drives: number;
  tags: string[];
}

export function sparesFor(histories: History[]): Spare[] {
  const byMarking = new Map<string, Spare>();
  for (const { drive, today } of histories) {
    const key = keyOf(today.marking ?? '');
    const spare = byMarking.get(key) ?? { belt: today.marking, belts: 0, drives: 0, tags: [] };
    byMarking.set(key, { ...spare, belts: spare.belts + today.beltCount, drives: spare.tags.push(drive.tag) });
  }
  return sortedByTag([...byMarking.values()], ({ belt }) => belt ?? '').sort(
    (a, b) => Number(!a.belt) - Number(!b.belt),
  );
}
