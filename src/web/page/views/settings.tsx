import type { VNode } from 'preact';
import { driveFacts } from '../../../log/wording.js';
import type { UnitSystem } from '../../../units/format.js';
import type { App } from '../app.js';
import { changeSettings, settings } from '../storage.js';
import { Prose } from './notes.js';

/** Where the target comes from, and what this phone remembers. */
export function Settings({ app }: { app: App }): VNode {
  const { technician = '', units = '' } = settings();
  const change: typeof changeSettings = (changes) => {
    changeSettings(changes);
    app.follow();
  };
  return (
    <>
      {app.choice.isDescribed && (
        <section class="card">
          <h3>Where the figures come from</h3>
          {driveFacts(app.visit.job.drive, app.units).map(([label, text]) => (
            <p key={label} class="quiet">
              <b>{label}</b> <Prose text={text} />
            </p>
          ))}
        </section>
      )}
      <section class="card">
        <label>
          Your name, for the records
          <input
            autocomplete="name"
            maxLength={100}
            value={technician}
            onInput={({ currentTarget }) => change({ technician: currentTarget.value })}
          />
        </label>
        <label>
          Units
          <select
            value={units}
            onChange={({ currentTarget }) => change({ units: (currentTarget.value as UnitSystem | '') || undefined })}
          >
            <option value="">As the drive is described</option>
            <option value="metric">Newtons and millimetres</option>
            <option value="imperial">Pounds and inches</option>
          </select>
        </label>
      </section>
    </>
  );
}
