import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { PRESETS } from '../../../../drives/targets/presets.js';
import { messageOf, plainMessageOf } from '../../../../errors.js';
import { titleOf } from '../../../../visit/wording.js';
import type { App } from '../../app.js';
import { choiceAt } from '../../choice.js';
import { unsavedDrafts } from '../../drafts.js';
import { unitOfTag } from '../../round.js';
import { settings } from '../../storage.js';
import { FileButton } from '../file-button.js';
import { Problem } from '../notes.js';
import { DriveFields } from './drive-fields.js';
import { DriveList } from './drive-list.js';

interface ChooserProps {
  app: App;
  onChosen(): void;
}

function RangeForm({ app, onChosen }: ChooserProps): VNode {
  const [problem, setProblem] = useState<string | null>(null);
  const submit = (event: Event & { currentTarget: HTMLFormElement }): void => {
    event.preventDefault();
    const fields = new FormData(event.currentTarget);
    const [from, to, name] = ['from', 'to', 'name'].map((key) => String(fields.get(key)).trim());
    app
      .describe({ location: name }, { target: `${from}Hz..${to}Hz` }, false)
      .then(onChosen, (error: unknown) => setProblem(plainMessageOf(error)));
  };
  return (
    <form onSubmit={submit}>
      <div class="row">
        <label>
          From
          <input name="from" inputMode="decimal" required />
        </label>
        <label>
          To
          <input name="to" inputMode="decimal" required />
        </label>
      </div>
      <label>
        What to call it
        <input name="name" maxLength={64} placeholder="e.g. My bicycle" />
      </label>
      <Problem text={problem} />
      <button type="submit" class="main">
        Use this
      </button>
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

/** The units that no list has: those that were left unsaved, and the owner's own machines. */
function ownLinks({ link: { drives }, units }: App): Parameters<typeof Links>[0]['links'] {
  const drafts = unsavedDrafts();
  for (const { tag } of drives) drafts.delete(unitOfTag(tag));
  const machines = (settings().machines ?? [])
    .map((address) => [address, choiceAt(address, [])] as const)
    .filter(([, { unit, isDescribed }]) => isDescribed && !drafts.has(unit));
  return [
    ...[...drafts.values()].map(({ address, title }): [string, string, string] => [address, title, 'Not saved']),
    ...machines.map(([address, { job }]): [string, string] => [address, titleOf(job, units)]),
  ];
}

function PresetForm({ app, onChosen }: ChooserProps): VNode {
  const submit = (event: Event & { currentTarget: HTMLFormElement }): void => {
    event.preventDefault();
    void app.describe({}, { preset: String(new FormData(event.currentTarget).get('preset')) }, false).then(onChosen);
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
  const list = link.drives.length > 0 && <DriveList {...props} />;
  // A description that needs correcting comes before the list.
  const isListFirst = list && choice.problem === null;
  const [isFormOpen, setFormOpen] = useState(choice.problem !== null);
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
      {!isListFirst && list}
      {(!link.isServed || link.problem !== null) && (
        <FileButton label="Open a route file" accept=".json,.jsonl,.txt" onFile={openRoute} />
      )}
      <Problem text={problem} />
    </section>
  );
}
