import type { VNode } from 'preact';
import { wallClock } from '../../../log/wording.js';
import { plural } from '../../../text.js';
import type { UnitSystem } from '../../../units/format.js';
import { describeEvents } from '../../../visit/findings.js';
import { VERDICT_WORDS } from '../../../visit/readings/verdict.js';
import { describeReading } from '../../../visit/wording.js';
import type { App } from '../app.js';
import { visitsTo } from '../round.js';
import type { RecordSummary } from '../storage.js';
import { Notes } from './notes.js';

const SHOWN_SUMMARIES = 10;
const STATE_WORDS: Record<RecordSummary['state'], string> = {
  waiting: 'only on this phone',
  exported: 'exported, not known to be merged',
  logged: 'in the log',
};
const CAN_SHARE = navigator.canShare?.({ files: [new File([], 'records.txt', { type: 'text/plain' })] }) ?? false;

function describeSummary({ kind, frequencyHz, verdict, visit }: RecordSummary, units: UnitSystem): string {
  if (kind) return kind === 'drive' ? 'an edit of the register' : 'a correction';
  const reading =
    (visit?.isMeasured ?? true) && describeReading({ frequencyHz, tensionN: visit?.tensionN ?? null }, units);
  return [reading, visit?.headline ?? VERDICT_WORDS[verdict], ...describeEvents(visit ?? {})]
    .filter(Boolean)
    .join(', ');
}

/** For someone with no log to send them to. */
function PastReadings({ app: { outbox, choice, units } }: { app: App }): VNode | null {
  const visits = visitsTo(choice.unit, outbox.visits);
  if (visits.length === 0) return null;
  return (
    <section class="card">
      <h3>Past readings</h3>
      <ul>
        {visits.map((summary) => (
          <li key={summary.hash}>
            {describeSummary(summary, units)}
            <small class="quiet">{[wallClock(summary.takenAt), summary.visit?.note].filter(Boolean).join(' · ')}</small>
          </li>
        ))}
      </ul>
    </section>
  );
}

export function Records({ app }: { app: App }): VNode | null {
  const { outbox, link, units } = app;
  const { summaries, unsent } = outbox;
  const exported = unsent.filter(({ state }) => state === 'exported');
  if (app.isOwner) return <PastReadings app={app} />;
  if (summaries.length === 0) return null;
  const markMerged = (): void => {
    const question = `Has beltsonic log merge taken the file with ${plural(exported.length, 'record')}?`;
    if (confirm(question)) void outbox.mark(exported, { state: 'logged' });
  };
  return (
    <section class="card">
      <h3>{plural(outbox.visits.length, 'record')} on this phone</h3>
      <Notes
        messages={[
          app.choice.isDescribed &&
            !app.savedMessage &&
            link.problem !== null && { tone: 'warning', text: link.problem },
        ]}
      />
      <ul>
        {summaries
          .filter(({ refusal, replacedBy }, at) => (at < SHOWN_SUMMARIES && !replacedBy) || refusal)
          .map((summary) => (
            <li key={summary.hash}>
              <b>{summary.tag ?? 'No tag'}</b> {describeSummary(summary, units)}
              <small class={summary.refusal ? 'high' : 'quiet'}>
                {wallClock(summary.takenAt)} ·{' '}
                {summary.refusal ? `refused by the log: ${summary.refusal}` : STATE_WORDS[summary.state]}
              </small>
            </li>
          ))}
      </ul>
      {CAN_SHARE && (
        <button type="button" onClick={() => app.export('share')}>
          Share the file
        </button>
      )}
      {exported.length > 0 && (
        <button type="button" onClick={markMerged}>
          Mark {exported.length} as merged
        </button>
      )}
      {unsent.length > 0 && unsent.length < summaries.length && (
        <button type="button" onClick={() => app.export('download', summaries)}>
          Download all {summaries.length}
        </button>
      )}
    </section>
  );
}
