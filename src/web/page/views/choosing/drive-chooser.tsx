import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { DriveOptions } from '../../../../drives/options.js';
import { DRIVE_OPTIONS } from '../../../../drives/options.js';
import { PRESETS } from '../../../../drives/targets/presets.js';
import { messageOf } from '../../../../errors.js';
import { addressOf } from '../../../address.js';
import type { App } from '../../app.js';
import { choiceAt } from '../../choice.js';
import { FileButton } from '../file-button.js';
import { Problem } from '../notes.js';
import { DriveList } from './drive-list.js';

/** The options that most drives need, in the order in which they are read off the machine. */
const USUAL_FIELDS = [
  { key: 'belt', label: 'Belt marking', example: 'SPB2500' },
  { key: 'span', label: 'Span, or the pulleys below', example: '400mm' },
  { key: 'pulleys', label: 'Pulleys, driver first', example: '180mm,355mm' },
  { key: 'belts', label: 'Belts side by side', example: '1' },
  { key: 'target', label: "Your own target, if not the maker's", example: '400N..450N' },
  { key: 'tag', label: 'Tag for the record', example: 'AHU-3' },
];

/** A layout comes from a file, and a preset from its own list. Either is shown only where the address has one. */
const UNTYPED_OPTIONS = ['layout', 'preset'];

interface ChooserProps {
  app: App;
  onChosen(): void;
}

interface WayProps extends ChooserProps {
  title: string;
  isOpen?: boolean;
  optionsOf?(fields: DriveOptions): DriveOptions;
  children: ComponentChildren;
}

/** One way to describe a drive. What its fields give becomes the page's address, once it makes a drive. */
function Way({ app, onChosen, title, isOpen, optionsOf = (fields) => fields, children }: WayProps): VNode {
  const [problem, setProblem] = useState<string | null>(null);
  const submit = (event: Event & { currentTarget: HTMLFormElement }): void => {
    event.preventDefault();
    const fields = Array.from(new FormData(event.currentTarget), ([name, value]) => [name, String(value).trim()]);
    const address = addressOf(optionsOf(Object.fromEntries(fields)));
    const { problem } = choiceAt(address, app.link.drives);
    setProblem(problem);
    if (problem !== null) return;
    location.hash = address;
    onChosen();
  };
  return (
    <details open={isOpen}>
      <summary>{title}</summary>
      <form onSubmit={submit}>
        {children}
        <Problem text={problem} />
        <button type="submit" class="main">
          Use this
        </button>
      </form>
    </details>
  );
}

function DriveFields({ typed }: { typed: DriveOptions }): VNode {
  const asTyped = { autocapitalize: 'off', autocomplete: 'off', spellcheck: false } as const;
  const others = DRIVE_OPTIONS.filter(
    ({ key }) => !USUAL_FIELDS.some((field) => field.key === key) && (typed[key] || !UNTYPED_OPTIONS.includes(key)),
  );
  return (
    <>
      {USUAL_FIELDS.map(({ key, label, example }) => (
        <label key={key}>
          {label}
          <input name={key} defaultValue={typed[key]} placeholder={`e.g. ${example}`} {...asTyped} />
        </label>
      ))}
      <details open={others.some(({ key }) => typed[key])}>
        <summary>More about the drive</summary>
        {others.map(({ key, flag, help }) => (
          <label key={key}>
            <span>
              <b>{flag.replaceAll('-', ' ')}</b>: {help.split(';')[0]}
            </span>
            <input name={key} defaultValue={typed[key]} {...asTyped} />
          </label>
        ))}
      </details>
    </>
  );
}

export function DriveChooser(props: ChooserProps): VNode {
  const { link, choice } = props.app;
  const [problem, setProblem] = useState<string | null>(null);
  const openRoute = (file: File): Promise<void> =>
    link.openRouteFile(file).then(
      () => setProblem(null),
      (error: unknown) => setProblem(messageOf(error)),
    );
  const list = link.drives.length > 0 && <DriveList {...props} />;
  // A description that needs correcting comes before the list.
  const isListFirst = list && choice.problem === null;
  return (
    <section class="card">
      {isListFirst ? list : <h3>For a verdict, say what to aim for</h3>}
      <Way {...props} title="A range in Hz" optionsOf={({ from, to }) => ({ target: `${from}Hz..${to}Hz` })}>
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
      </Way>
      <Way {...props} title="A belt's marking and span" isOpen={choice.problem !== null}>
        <DriveFields typed={choice.typed} />
      </Way>
      <Way {...props} title="A known machine">
        <select name="preset" aria-label="Preset">
          {PRESETS.map(({ name, machine }) => (
            <option key={name} value={name}>
              {machine}
            </option>
          ))}
        </select>
      </Way>
      {!isListFirst && list}
      {(!link.isServed || link.problem !== null) && (
        <FileButton label="Open a route file" accept=".json,.jsonl,.txt" onFile={openRoute} />
      )}
      <Problem text={problem} />
    </section>
  );
}
