// What the dashboard and the page say of which visit is on the screen.

import { wallClock } from '../log/wording.js';
import { changesOf } from '../visit/measurement.js';
import type { Message } from '../visit/session/guidance.js';
import { splitVisit } from '../visit/session/saved-visit.js';
import { flagOf } from '../words.js';
import type { VisitController } from './visit-controller.js';

export interface VisitStanding extends Message {
  /** What `switchVisit` would do, as the label of a button. */
  otherwise: string;
}

const timeOf = (takenAt: string): string => takenAt.slice(11, 16);

/** Whether a reading continues today's visit or begins another; null where the drive has had none today. */
export function describeStanding(controller: VisitController): VisitStanding | null {
  const { saved, earlier, continues, visit } = controller;
  const tone = 'advice';
  if (earlier && !saved) {
    const text = `This is a new visit, apart from that of ${timeOf(earlier.measurement.takenAt)}.`;
    return { tone, text, otherwise: 'Continue the earlier visit' };
  }
  if (!saved) return null;
  const visitOf = `the visit of ${timeOf(saved.measurement.takenAt)}`;
  if (!continues)
    return { tone, text: `This is ${visitOf}. A new reading begins another.`, otherwise: 'Continue this visit' };
  const text = splitVisit(visit)
    ? `These readings continue ${visitOf}.`
    : `This is ${visitOf}. A new reading continues it.`;
  return { tone, text, otherwise: 'Begin another visit' };
}

/** What to say on finding a draft. */
export function describeDraft({ isUnsaved, readAt }: VisitController): Message | null {
  return isUnsaved ? { tone: 'warning', text: `This visit, of ${wallClock(readAt)}, has not been saved yet.` } : null;
}

/** What a move would change in the other drive's description, such as "belt SPB2650"; null where nothing. */
export function describeMovedChanges({ visit }: VisitController): string | null {
  return (
    Object.entries(changesOf(visit))
      .map(([key, value]) => `${flagOf(key)} ${value || 'none'}`)
      .join(', ') || null
  );
}
