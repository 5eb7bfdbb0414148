import type { VNode } from 'preact';
import type { LogRecord } from '../../../log/visits.js';
import { recordsIn } from '../../../log/visits.js';
import { wallClock } from '../../../log/wording.js';
import { solveDrive } from '../../../register/figures.js';
import { judgedToday } from '../../../register/history/rejudge.js';
import { driveOf } from '../../../register/registered-drive.js';
import { plural } from '../../../text.js';
import type { UnitSystem } from '../../../units/format.js';
import { decide } from '../../../visit/decision/decide.js';
import { describeEvents } from '../../../visit/findings.js';
import type { Measurement } from '../../../visit/measurement.js';
import { asTaken, describeReading } from '../../../visit/wording.js';
import type { App } from '../app.js';
import { countVisits, describeBelts, exportRecords } from '../handing-over.js';
import { isUnsent } from '../log-link.js';
import { entryOf } from '../phone-register.js';
import type { Slip } from '../storage.js';
import { Notes } from './notes.js';

const SHOWN_RECORDS = 10;
const STATE_WORDS: Record<Slip['state'], string> = {
  waiting: 'only on this phone',
  own: 'only on this phone',
  exported: 'exported, not known to be merged',
  logged: 'in the log',
};
const CAN_SHARE = navigator.canShare?.({ files: [new File([], 'records.txt', { type: 'text/plain' })] }) ?? false;

function describeVisit(measurement: Measurement, units: UnitSystem): string {
  const belts = describeBelts(measurement, (reading) =>
    describeReading(asTaken(reading), units, measurement.drive.target),
  );
  return [...belts, decide(measurement, units).headline, ...describeEvents(measurement)].join(', ');
}

/** The visits to a machine that is in no register, judged by the range that it has now. */
function PastReadings({ app: { visit, choice, units } }: { app: App }): VNode | null {
  const { stored, plant } = visit.subject;
  const drive = driveOf(stored);
  if (!drive?.records.length) return null;
  const today = choice.known && solveDrive(drive, plant);
  return (
    <section class="card">
      <h3>Past readings</h3>
      <ul>
        {drive.records.toReversed().map(({ hash, measurement }) => (
          <li key={hash}>
            {describeVisit(
              today && measurement.belts.length > 0
                ? judgedToday(measurement, drive, today, plant).measurement
                : measurement,
              units,
            )}
            <small class="quiet">
              {[wallClock(measurement.takenAt), measurement.note].filter(Boolean).join(' · ')}
            </small>
          </li>
        ))}
      </ul>
    </section>
  );
}

function SavedRecords({ app }: { app: App }): VNode | null {
  const { outbox, link, units, unsent } = app;
  const slips = link.register.slips.filter(({ state }) => state !== 'own');
  if (slips.length === 0) return null;
  const records = recordsIn(slips.map(entryOf)).reverse();
  const exported = unsent.filter(({ state }) => state === 'exported');
  const markMerged = (): void => {
    const question = `Has beltsonic log merge taken the file with ${plural(countVisits(exported), 'record')}?`;
    if (confirm(question)) void outbox.mark(exported, { state: 'logged' });
  };
  const refusedEdits = slips.filter(({ entry, refusal }) => entry.kind === 'drive' && refusal);
  const slipOf = ({ visitId }: LogRecord): Slip | undefined => {
    const own = slips.filter((slip) => slip.visitId === visitId);
    return own.find(({ refusal }) => refusal) ?? own.findLast(isUnsent) ?? own.at(-1);
  };
  const refused = new Set(slips.flatMap(({ refusal, visitId }) => (refusal ? visitId : [])));
  const stateOf = (takenAt: string, slip: Slip | undefined): VNode => (
    <small class={slip?.refusal ? 'high' : 'quiet'}>
      {wallClock(takenAt)} · {slip?.refusal ? `refused by the log: ${slip.refusal}` : slip && STATE_WORDS[slip.state]}
    </small>
  );
  return (
    <section class="card">
      <h3>{plural(records.length, 'record')} on this phone</h3>
      <Notes
        messages={[
          app.choice.isDescribed &&
            !app.savedMessage &&
            link.problem !== null && { tone: 'warning', text: link.problem },
        ]}
      />
      <ul>
        {records
          .filter(({ visitId }, at) => at < SHOWN_RECORDS || refused.has(visitId))
          .map((record) => (
            <li key={record.hash}>
              <b>{record.measurement.tag ?? 'No tag'}</b>{' '}
              {record.voided ? 'withdrawn' : describeVisit(record.measurement, units)}
              {stateOf(record.measurement.takenAt, slipOf(record))}
            </li>
          ))}
        {refusedEdits.map((slip) => (
          <li key={slip.hash}>An edit of the register {stateOf(slip.entry.data.takenAt, slip)}</li>
        ))}
      </ul>
      {CAN_SHARE && (
        <button type="button" onClick={() => exportRecords(app, 'share')}>
          Share the file
        </button>
      )}
      {exported.length > 0 && (
        <button type="button" onClick={markMerged}>
          Mark {countVisits(exported) || 'the edits'} as merged
        </button>
      )}
      {unsent.length > 0 && unsent.length < slips.length && (
        <button type="button" onClick={() => exportRecords(app, 'download', slips)}>
          Download all {records.length}
        </button>
      )}
    </section>
  );
}

/** Records wait for their own plant's log, and can be exported meanwhile. */
function OtherPlants({ app }: { app: App }): VNode {
  const tagsOf = (slips: Slip[]): string[] => [
    ...new Set(slips.flatMap(({ entry: { data } }) => ('tag' in data && data.tag) || [])),
  ];
  return (
    <>
      {app.link.unsentElsewhere.map((slips) => (
        <section class="card" key={slips[0]?.hash}>
          <h3>{plural(countVisits(slips), 'record')} for another plant's log</h3>
          <p class="quiet">
            {tagsOf(slips).slice(0, SHOWN_RECORDS).join(', ')}. They are sent when you open that plant's page.
          </p>
          <button type="button" onClick={() => exportRecords(app, 'download', slips)}>
            Download them
          </button>
        </section>
      ))}
    </>
  );
}

export function Records({ app }: { app: App }): VNode {
  return (
    <>
      {(app.isOwner || app.choice.known?.isMachine) && <PastReadings app={app} />}
      {!app.isOwner && <SavedRecords app={app} />}
      <OtherPlants app={app} />
    </>
  );
}
