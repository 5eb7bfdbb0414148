import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { plainMessageOf } from '../../../../errors.js';
import { capitalised } from '../../../../text.js';
import type { FindingKind } from '../../../../visit/findings.js';
import { describeFinding, FINDING_KINDS, limitOf, NOT_MEASURED, openAfter } from '../../../../visit/findings.js';
import { withFinding, withFittedBelt, withFixed } from '../../../../visit/visit.js';
import type { App } from '../../app.js';
import { Problem } from '../notes.js';

function Tick({ label, isOn, onChange }: { label: string; isOn: boolean; onChange(isOn: boolean): void }): VNode {
  return (
    <label class="tick">
      <input type="checkbox" checked={isOn} onChange={({ currentTarget }) => onChange(currentTarget.checked)} />
      {label}
    </label>
  );
}

/** What earlier visits left open. It stays in view, with the way to close each. */
export function OpenFindings({ app }: { app: App }): VNode {
  const { briefing, visit } = app.visit.session;
  const open = openAfter(briefing.findings, { newBelt: visit.newBelt }, '');
  return (
    <>
      {open.map((finding) => {
        const isFixed = visit.fixed?.includes(finding.code) ?? false;
        return (
          <div key={finding.code + finding.note} class={`note open ${isFixed ? 'good' : 'warning'}`}>
            <span>
              {isFixed ? 'Fixed' : 'Open finding'}: {describeFinding(finding)}
            </span>
            <button type="button" onClick={() => app.change((now) => withFixed(now, finding.code, !isFixed))}>
              {isFixed ? 'Not fixed' : 'Fixed'}
            </button>
          </div>
        );
      })}
    </>
  );
}

export function Findings({ app }: { app: App }): VNode {
  const { job, visit, belts } = app.visit.session;
  const [isOpen, setOpen] = useState(false);
  const tickOf = ({ code, label }: FindingKind): VNode => {
    const found = visit.findings?.find((finding) => finding.code === code);
    return (
      <div key={code}>
        <Tick
          label={label}
          isOn={found !== undefined}
          onChange={(isOn) => app.change((now) => withFinding(now, code, isOn ? null : undefined))}
        />
        <small class="quiet">{limitOf(code, job.drive)}</small>
        {found && (
          <input
            aria-label="What you saw"
            placeholder="What you saw"
            maxLength={500}
            value={found.note ?? ''}
            onInput={({ currentTarget: { value } }) => app.change((now) => withFinding(now, code, value))}
          />
        )}
      </div>
    );
  };
  const reasons = Object.entries(NOT_MEASURED).map(([reason, words]) => (
    <Tick
      key={reason}
      label={reason === 'other' ? 'For a reason in the note' : capitalised(words)}
      isOn={visit.notMeasured === reason}
      onChange={(isOn) => app.change((now) => ({ ...now, notMeasured: isOn ? reason : undefined }))}
    />
  ));
  return (
    <>
      <button type="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        Findings{visit.findings?.length ? ` (${visit.findings.length})` : ''}
        {belts.length === 0 && !app.isOwner && ', or no access'}
      </button>
      {isOpen && (
        <section class="card ticks">
          {FINDING_KINDS.map(tickOf)}
          {belts.length === 0 && <h3>It cannot be measured</h3>}
          {belts.length === 0 && reasons}
        </section>
      )}
    </>
  );
}

/** A new belt is set tighter, and only the technician knows whether it has run since the label or the list was made. */
export function NewBelt({ app }: { app: App }): VNode | null {
  const { choice } = app;
  const { visit, job } = app.visit.session;
  const [problem, setProblem] = useState<string | null>(null);
  const fitBelt = (marking: string | null): void => {
    try {
      const fitted = marking === null ? null : choice.withNewBelt(marking);
      if (fitted || app.visit.session.belts.length === 0 || confirm("Drop the new belt's readings?"))
        app.change((now) => withFittedBelt(now, fitted));
      setProblem(null);
    } catch (error) {
      setProblem(plainMessageOf(error));
    }
    app.redraw();
  };
  const label = 'A new belt, not yet run in';
  if (!choice.isDescribed) return null;
  if (choice.job.drive.condition === 'new' && !visit.newBelt) {
    return choice.otherCondition === null ? null : (
      <Tick label={label} isOn onChange={() => location.replace(`#${choice.otherCondition}`)} />
    );
  }
  return (
    <>
      <Tick label={label} isOn={visit.newBelt !== undefined} onChange={(isOn) => fitBelt(isOn ? '' : null)} />
      {visit.newBelt && job.drive.options.belt && (
        <label>
          Its marking, if that is another
          <input
            defaultValue={job.drive.options.belt}
            autocomplete="off"
            onChange={({ currentTarget }) => fitBelt(currentTarget.value.trim())}
          />
        </label>
      )}
      <Problem text={problem} />
    </>
  );
}
