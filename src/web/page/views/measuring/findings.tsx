import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { plainMessageOf } from '../../../../errors.js';
import { capitalised } from '../../../../text.js';
import type { FindingKind } from '../../../../visit/findings.js';
import { describeFinding, FINDING_KINDS, limitOf, NOT_MEASURED, stillOpen } from '../../../../visit/findings.js';
import { isMarkedFixed, withFinding, withFixed } from '../../../../visit/visit.js';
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
  const { briefing, visit } = app.visit;
  const open = stillOpen(briefing.findings, { newBelt: visit.newBelt });
  return (
    <>
      {open.map((finding) => {
        const isFixed = isMarkedFixed(visit, finding);
        return (
          <div key={finding.id} class={`note open ${isFixed ? 'good' : 'warning'}`}>
            <span>
              {isFixed ? 'Fixed' : 'Open finding'}: {describeFinding(finding)}
            </span>
            <button type="button" onClick={() => app.change((now) => withFixed(now, finding, !isFixed))}>
              {isFixed ? 'Not fixed' : 'Fixed'}
            </button>
          </div>
        );
      })}
    </>
  );
}

export function Findings({ app }: { app: App }): VNode {
  const { job, visit, belts } = app.visit;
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
  const { choice, visit: controller } = app;
  const { visit, job } = controller;
  const [problem, setProblem] = useState<string | null>(null);
  const fitBelt = (marking: string | null): void => {
    try {
      controller.fitBelt(marking);
      setProblem(null);
    } catch (error) {
      setProblem(plainMessageOf(error));
    }
    app.tell(null);
  };
  const label = 'A new belt, not yet run in';
  if (!choice.isDescribed) return null;
  const isRunIn = controller.overrides.condition === 'used';
  if ((job.drive.condition === 'new' || isRunIn) && !visit.newBelt) {
    const setCondition = (isNew: boolean): boolean =>
      app.act(() => controller.correct({ condition: isNew ? 'new' : 'used' }, false));
    return <Tick label={label} isOn={!isRunIn} onChange={setCondition} />;
  }
  return (
    <>
      <Tick label={label} isOn={visit.newBelt !== undefined} onChange={(isOn) => fitBelt(isOn ? '' : null)} />
      {visit.newBelt && job.drive.options.belt && (
        <label>
          Its marking, if that is another
          <input
            key={job.drive.options.belt}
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
