import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { PRESETS } from '../../../../drives/targets/presets.js';
import { messageOf, plainMessageOf } from '../../../../errors.js';
import { titleOf } from '../../../../visit/wording.js';
import type { App } from '../../app.js';
import { addressOfDrive, optionsIn } from '../../choice.js';
import type { Description } from '../../describing.js';
import { hertzTarget } from '../../drive-form.js';
import { FileButton } from '../file-button.js';
import { Problem } from '../notes.js';
import { DriveFields } from './drive-fields.js';
import { DriveList } from './drive-list.js';

interface ChooserProps {
  app: App;
  onChosen(): void;
}

/** Hands a description over, and keeps the reason if it is refused. */
function useDescribing({
  app,
  onChosen,
}: ChooserProps): [problem: string | null, describe: (description: Description) => void] {
  const [problem, setProblem] = useState<string | null>(null);
  const describe = (description: Description): void => {
    try {
      if (app.describe(description)) onChosen();
    } catch (error) {
      setProblem(plainMessageOf(error));
    }
  };
  return [problem, describe];
}

const typedIn = (form: HTMLFormElement, key: string): string => String(new FormData(form).get(key)).trim();

function NameField({ label, example, name }: { label: string; example: string; name?: string }): VNode {
  return (
    <label>
      {label}
      <input name="name" maxLength={64} placeholder={`e.g. ${example}`} defaultValue={name} />
    </label>
  );
}

/** On a machine that is only a range, it corrects that machine. */
function RangeForm(props: ChooserProps): VNode {
  const [problem, describe] = useDescribing(props);
  const [shown] = useState(() => props.app.fields());
  const isRange = props.app.choice.known?.isMachine && Object.keys(optionsIn(shown)).join() === 'target';
  const [, from, to] = (isRange && /^(.+?) ?Hz(?:\.\.(.+?) ?Hz)?$/i.exec(shown.target ?? '')) || [];
  const submit = (event: SubmitEvent & { currentTarget: HTMLFormElement }): void => {
    event.preventDefault();
    const [least, most, location] = ['from', 'to', 'name'].map((key) => typedIn(event.currentTarget, key));
    const isAnother = !from || event.submitter?.id === 'another-range';
    describe({
      fields: { tag: isAnother ? undefined : shown.tag, location, target: hertzTarget(least, most) },
      shown,
      isAnother,
    });
  };
  return (
    <form onSubmit={submit}>
      <div class="row">
        <label>
          From
          <input name="from" inputMode="decimal" required defaultValue={from} />
        </label>
        <label>
          To
          <input name="to" inputMode="decimal" placeholder="or ±5 % if empty" defaultValue={to} />
        </label>
      </div>
      <NameField label="What to call it" example="My bicycle" name={from && shown.location} />
      <Problem text={problem} />
      <button type="submit" class="main">
        Use this
      </button>
      {from && (
        <button type="submit" id="another-range">
          Keep it as another machine
        </button>
      )}
    </form>
  );
}

function Links({
  title,
  links,
  onChosen,
}: {
  title?: string;
  links: [address: string, words: string, state?: string][];
  onChosen(): void;
}): VNode | null {
  if (links.length === 0) return null;
  return (
    <>
      {title && <h3>{title}</h3>}
      <ul>
        {links.map(([address, words, state]) => (
          <li key={address}>
            <a href={`#${address}`} onClick={onChosen}>
              <b>{words}</b> {state && <small class="low">{state}</small>}
            </a>
          </li>
        ))}
      </ul>
    </>
  );
}

/** The units that no list has: the owner's own machines, and others that were left unsaved. */
function ownLinks(app: App): Parameters<typeof Links>[0]['links'] {
  const { register } = app.link;
  const unsaved = new Map(app.drafts.unsaved().map((visit) => [visit.name, visit]));
  const machines = register.drives.flatMap((drive): [string, string, string?][] => {
    const today = drive.isMachine && register.historyOf(drive)?.today;
    const names = unsaved.size > 0 && (drive.isMachine || app.isOnList(drive)) ? register.namesOf(drive) : [];
    const state = names.filter((name) => unsaved.delete(name)).length > 0 ? 'Not saved' : undefined;
    return today
      ? [
          [
            addressOfDrive(drive, register),
            titleOf(
              {
                tag: [drive.tag, drive.location].filter(Boolean).join(', ') || null,
                location: drive.location,
                drive: today,
              },
              app.units,
            ),
            state,
          ],
        ]
      : [];
  });
  return [
    ...[...unsaved.values()].map(({ address, title }): [string, string, string] => [address, title, 'Not saved']),
    ...machines,
  ];
}

function PresetForm(props: ChooserProps): VNode {
  const [problem, describe] = useDescribing(props);
  const submit = (event: Event & { currentTarget: HTMLFormElement }): void => {
    event.preventDefault();
    const [preset, location] = ['preset', 'name'].map((key) => typedIn(event.currentTarget, key));
    describe({ fields: { preset, location }, isAnother: true });
  };
  return (
    <form onSubmit={submit}>
      <select name="preset" aria-label="Machine">
        {PRESETS.map(({ name, machine }) => (
          <option key={name} value={name}>
            {machine}
          </option>
        ))}
      </select>
      <NameField label="Its name, if you have several" example="The printer in the garage" />
      <Problem text={problem} />
      <button type="submit" class="main">
        Use this
      </button>
    </form>
  );
}

export function DriveChooser(props: ChooserProps): VNode {
  const { app, onChosen } = props;
  const { link, choice } = app;
  const [problem, setProblem] = useState<string | null>(null);
  const openRoute = (file: File): Promise<void> =>
    link.openRouteFile(file).then(
      () => setProblem(null),
      (error: unknown) => setProblem(messageOf(error)),
    );
  const list = link.register.drives.some((drive) => app.isOnList(drive)) && <DriveList {...props} />;
  // A description that needs correcting comes before the list.
  const isListFirst = list && choice.problem === null;
  const [isFormOpen, setFormOpen] = useState(choice.problem !== null);
  const machine = choice.known?.isMachine ? choice.known : null;
  const deleteMachine = (): void => {
    if (machine && confirm(`Delete ${titleOf(app.visit.job, app.units)} from this phone, with its past readings?`))
      void app.deleteMachine(machine);
  };
  return (
    <section class="card">
      <Links title="Measured on this phone" links={ownLinks(app)} onChosen={onChosen} />
      {isListFirst ? list : <h3>For a verdict, say what to aim for</h3>}
      <details>
        <summary>A printer, a bicycle or another known machine</summary>
        <PresetForm {...props} />
      </details>
      <details>
        <summary>A range in Hz</summary>
        <RangeForm {...props} />
      </details>
      <details open={isFormOpen} onToggle={({ currentTarget }) => setFormOpen(currentTarget.open)}>
        <summary>
          {choice.isDescribed ? 'Correct this drive, or describe another' : "A belt's marking and span"}
        </summary>
        {isFormOpen && <DriveFields {...props} />}
      </details>
      {machine && (
        <button type="button" onClick={deleteMachine}>
          Delete this machine
        </button>
      )}
      {!isListFirst && list}
      {(!link.isServed || link.problem !== null) && (
        <FileButton label="Open a route file" accept=".json,.jsonl,.txt" onFile={openRoute} />
      )}
      <Problem text={problem} />
    </section>
  );
}
