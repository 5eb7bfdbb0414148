import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { targetToSet } from '../../../../drives/meantime.js';
import type { DriveOptions } from '../../../../drives/options.js';
import { InputError, plainMessageOf } from '../../../../errors.js';
import { keyOf } from '../../../../text.js';
import type { UnitSystem } from '../../../../units/format.js';
import { describeBand, describeHertzBand } from '../../../../visit/wording.js';
import { plainly } from '../../../../words.js';
import type { App } from '../../app.js';
import { optionsIn } from '../../choice.js';
import type { Field, Form } from '../../drive-form.js';
import { formOf } from '../../drive-form.js';
import { Notes, Problem } from '../notes.js';
import { UnitSwitch } from '../unit-switch.js';

const AS_TYPED = { autocapitalize: 'off', autocomplete: 'off', spellcheck: false } as const;

const UNIT_WORDS: Partial<Record<string, string>> = { T: 'teeth', in: 'inches' };

interface FieldProps {
  field: Field;
  value: string;
  /** A field that is still being typed in is not yet wrong. */
  isLeft: boolean;
  onValue(value: string): void;
  onFocus(key: string | null): void;
}

function FormField({
  field: { key, label, hint, choices, isOpen, unit, problem },
  value,
  isLeft,
  onValue,
  onFocus,
}: FieldProps): VNode {
  const shown = isLeft ? problem : undefined;
  const common = {
    ...{ id: `field-${key}`, name: key, value },
    'aria-describedby': `about-${key}`,
    'aria-invalid': shown !== undefined,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) => onValue(currentTarget.value),
    onFocus: () => onFocus(key),
    onBlur: () => onFocus(null),
  };
  const options = [
    ...(choices ?? []),
    ...(value && !isOpen && !choices?.some(([each]) => each === value) ? [[value, value]] : []),
  ].map(([each, words]) => (
    <option key={each} value={each}>
      {words}
    </option>
  ));
  return (
    <div class="field">
      <label for={common.id}>{`${label}${unit ? `, in ${UNIT_WORDS[unit] ?? unit}` : ''}`}</label>
      {choices && !isOpen ? (
        <select {...common}>
          <option value="">–</option>
          {options}
        </select>
      ) : (
        <input {...common} {...AS_TYPED} list={choices && `list-${key}`} />
      )}
      {isOpen && <datalist id={`list-${key}`}>{options}</datalist>}
      <div id={`about-${key}`}>{shown ? <Problem text={shown} /> : <small class="quiet">{hint}</small>}</div>
    </div>
  );
}

function Preview({ form: { drive, problem, isReady }, units }: { form: Form; units: UnitSystem }): VNode | null {
  if (!isReady) return <p class="quiet">{problem ?? 'No target yet.'}</p>;
  const { plain = drive, warnings } = drive;
  const target = targetToSet(drive);
  const bands =
    target && [...new Set([describeHertzBand(target), describeBand(target, units)])].filter(Boolean).join(', ');
  return (
    <>
      <p>{bands ? <b>Target {bands}</b> : `No target yet. ${plain.targetHint ?? ''}`}</p>
      <Notes messages={warnings.map((each) => ({ tone: 'warning', text: plainly(each) }))} />
    </>
  );
}

/** Asks what the dashboard asks, each field once the answers before it call for it. */
export function DriveFields({ app, onChosen }: { app: App; onChosen(): void }): VNode {
  const [shown] = useState(() => app.fields());
  const { tag: givenTag = '', location: givenPlace = '' } = shown;
  const given = optionsIn(shown);
  const [typed, setTyped] = useState<DriveOptions>(given);
  const [names, setNames] = useState({ tag: givenTag, location: givenPlace });
  const [units, setUnits] = useState(app.units);
  const [focused, setFocused] = useState<string | null>(null);
  const [isForRegister, setForRegister] = useState(true);
  const [failure, setFailure] = useState<string | null>(null);
  const tag = names.tag.trim();
  const { known, subject } = app.choice;
  const isSame = keyOf(tag) === keyOf(givenTag);
  const form = formOf(typed, units, isSame ? app.visit.before?.kept : null, app.link.register.plant.catalogue);
  const isListed = tag !== '' && app.link.register.withTag(tag).length > 0;
  // A label may hold only part of a description, so it is no ground for an edit.
  const mayRegister = tag !== '' && !(isSame && subject.isReadOnly) && !(known?.isMachine && app.isOwner);

  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    setFocused(null);
    try {
      if (!form.isReady) throw new InputError(form.problem ?? 'Correct the field that is marked.');
      const fields = { ...form.options, tag, location: names.location.trim() };
      const isAnother = event.submitter?.id === 'another-machine';
      if (app.describe({ fields, shown, isForRegister: mayRegister && isForRegister, isAnother })) onChosen();
    } catch (error) {
      setFailure(plainMessageOf(error));
    }
  };
  const fieldsOf = (fields: Field[]): VNode[] =>
    fields.map((field) => (
      <FormField
        key={field.key}
        field={field}
        value={typed[field.key] ?? ''}
        isLeft={focused !== field.key}
        onFocus={setFocused}
        onValue={(value) => {
          setTyped({ ...typed, [field.key]: value });
          setFailure(null);
        }}
      />
    ));
  const nameField = (key: keyof typeof names, label: string): VNode => (
    <label>
      {label}
      <input
        name={key}
        maxLength={64}
        value={names[key]}
        onInput={({ currentTarget: { value } }) => setNames({ ...names, [key]: value })}
      />
    </label>
  );
  return (
    <form onSubmit={submit}>
      <UnitSwitch units={units} onUnits={setUnits} />
      {fieldsOf(form.asked)}
      {nameField('tag', 'Tag, if it has one')}
      {nameField('location', 'Name or place')}
      <details open={form.others.some(({ key, problem }) => given[key] || problem) || undefined}>
        <summary>More about the drive</summary>
        {fieldsOf(form.others)}
      </details>
      {mayRegister && (
        <label class="tick">
          <input type="checkbox" checked={isForRegister} onChange={() => setForRegister(!isForRegister)} />
          {isListed
            ? 'Correct the register too'
            : `Keep it in the register${known?.listed ? ', as another drive' : ''}`}
        </label>
      )}
      <div class="outcome" aria-live="polite">
        {failure === null ? <Preview form={form} units={units} /> : <Problem text={failure} />}
        <button type="submit" class="main">
          Use this
        </button>
      </div>
      {known?.isMachine && (
        <button type="submit" id="another-machine">
          Keep it as another machine
        </button>
      )}
    </form>
  );
}
