import type { VNode } from 'preact';
import { wallClock } from '../../../log/wording.js';
import { plural } from '../../../text.js';
import { formatFrequency } from '../../../units/format.js';
import { VERDICT_WORDS } from '../../../visit/readings/verdict.js';
import type { App } from '../app.js';
import type { Slip } from '../storage.js';
import { Notes } from './notes.js';

const SHOWN_SLIPS = 10;

const STATE_WORDS: Record<Slip['state'], string> = {
  waiting: 'only on this phone',
  exported: 'exported, not known to be merged',
  logged: 'in the log',
};

const CAN_SHARE = navigator.canShare?.({ files: [new File([], 'outbox.txt', { type: 'text/plain' })] }) ?? false;

export function Records({ app }: { app: App }): VNode | null {
  const { outbox, link } = app;
  const { slips, unsent } = outbox;
  const exported = unsent.filter(({ state }) => state === 'exported');
  if (slips.length === 0) return null;
  const markMerged = (): void => {
    const question = `Has beltsonic log merge taken the file with ${plural(exported.length, 'record')}?`;
    if (confirm(question)) void outbox.mark(exported, { state: 'logged' });
  };
  return (
    <section class="card">
      <h3>{plural(slips.length, 'record')} on this phone</h3>
      <Notes messages={[app.choice.isDescribed && link.problem !== null && { tone: 'warning', text: link.problem }]} />
      <ul>
        {slips
          .filter(({ refusal }, at) => at < SHOWN_SLIPS || refusal)
          .map(({ hash, tag, takenAt, frequencyHz, verdict, state, refusal }) => (
            <li key={hash}>
              <b>{tag ?? 'No tag'}</b> {frequencyHz && `${formatFrequency(frequencyHz)}, `}
              {VERDICT_WORDS[verdict]}
              <small class={refusal ? 'high' : 'quiet'}>
                {wallClock(takenAt)} · {refusal ? `refused by the log: ${refusal}` : STATE_WORDS[state]}
              </small>
            </li>
          ))}
      </ul>
      {CAN_SHARE && slips.length > 0 && (
        <button type="button" onClick={() => app.export('share')}>
          Share the file
        </button>
      )}
      {exported.length > 0 && (
        <button type="button" onClick={markMerged}>
          Mark {exported.length} as merged
        </button>
      )}
      {unsent.length > 0 && unsent.length < slips.length && (
        <button type="button" onClick={() => app.export('download', slips)}>
          Download all {slips.length}
        </button>
      )}
    </section>
  );
}
