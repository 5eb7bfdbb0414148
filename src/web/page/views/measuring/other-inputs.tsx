import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { plainMessageOf } from '../../../../errors.js';
import { gaugeFigureWanted } from '../../../../visit/readings/reading.js';
import type { App } from '../../app.js';
import { microphones } from '../../meters/microphone.js';
import { recordingMeter } from '../../meters/recording.js';
import { HAS_SERIAL, serialMeter } from '../../meters/serial.js';
import { changeSettings } from '../../storage.js';
import { FileButton } from '../file-button.js';
import { Problem } from '../notes.js';
import { UnitSwitch } from '../unit-switch.js';

const PHONE_FLOOR =
  'Phones hear little below about 50 Hz. Pluck a slow belt, and listen to it, a quarter of the way along its span.';

const USUAL_BAUD = 115_200;
const BAUDS = [9600, 19_200, 38_400, 57_600, USUAL_BAUD, 230_400, 460_800, 921_600];

export function TypedReading({ app }: { app: App }): VNode {
  const [problem, setProblem] = useState<string | null>(null);
  const add = (event: Event): void => {
    event.preventDefault();
    try {
      app.type(app.typed);
      setProblem(null);
    } catch (error) {
      setProblem(plainMessageOf(error));
    }
  };
  return (
    <form onSubmit={add}>
      <div class="row">
        <label>
          Or type a meter's reading, in Hz
          <input
            inputMode={app.visit.job.drive.isGaugeTarget ? 'text' : 'decimal'}
            required
            placeholder={app.visit.job.drive.isGaugeTarget ? `or ${gaugeFigureWanted(app.visit.job.drive)}` : undefined}
            value={app.typed}
            onInput={({ currentTarget }) => {
              app.typed = currentTarget.value;
              app.redraw();
            }}
          />
        </label>
        <button type="submit" class="narrow">
          Add
        </button>
      </div>
      <Problem text={problem} />
    </form>
  );
}

function GaugeCheck({ app }: { app: App }): VNode {
  const [units, setUnits] = useState(app.units);
  const [problem, setProblem] = useState<string | null>(null);
  const [forceUnit, lengthUnit] = units === 'metric' ? ['N', 'mm'] : ['lb', 'in'];
  const submit = (event: Event & { currentTarget: HTMLFormElement }): void => {
    event.preventDefault();
    const fields = new FormData(event.currentTarget);
    const withUnit = (name: string, unit: string): string =>
      String(fields.get(name))
        .trim()
        .replace(/[\d¼-¾⅛-⅞]$/, `$&${unit}`);
    try {
      app.type(`${withUnit('force', forceUnit)} at ${withUnit('deflection', lengthUnit)}`);
      setProblem(null);
      scrollTo(0, 0);
    } catch (error) {
      setProblem(plainMessageOf(error));
    }
  };
  return (
    <details>
      <summary>A spring gauge</summary>
      <form onSubmit={submit}>
        <UnitSwitch units={units} onUnits={setUnits} />
        <div class="row">
          <label>
            Force, in {forceUnit}
            <input name="force" inputMode="decimal" required />
          </label>
          <label>
            Deflection, in {units === 'metric' ? 'mm' : 'inches'}
            <input name="deflection" inputMode={units === 'metric' ? 'decimal' : 'text'} required />
          </label>
        </div>
        <Problem text={problem} />
        <button type="submit">Record the check</button>
      </form>
    </details>
  );
}

/** Known only once the microphone has been allowed. */
export function MicrophoneChoice({ app }: { app: App }): VNode | null {
  const { inUse, name, all } = microphones;
  if (app.listener.input !== 'microphone' || !name) return null;
  if (all.length < 2) return <p class="quiet">Microphone: {name}</p>;
  const choose = (microphone: string): void => {
    changeSettings({ microphone });
    app.listen('microphone');
  };
  return (
    <label>
      Microphone
      <select value={inUse} onChange={({ currentTarget }) => choose(currentTarget.value)}>
        {!all.some(({ deviceId }) => deviceId === inUse) && <option value={inUse}>{name}</option>}
        {all.map(({ deviceId, label }) => (
          <option key={deviceId} value={deviceId}>
            {label}
          </option>
        ))}
      </select>
    </label>
  );
}

export function OtherInputs({ app }: { app: App }): VNode {
  const [baud, setBaud] = useState(USUAL_BAUD);
  return (
    <section class="card">
      <h3>Other ways to measure</h3>
      <p class="quiet">{PHONE_FLOOR}</p>
      {app.choice.isDescribed && <GaugeCheck app={app} />}
      <FileButton
        label="Open a recording"
        accept="audio/*,.wav,.m4a,.mp3,.aac,.flac,.ogg,.caf"
        onFile={(file) => app.listen('file', recordingMeter(file))}
      />
      {HAS_SERIAL && (
        <div class="row">
          <button type="button" onClick={() => app.listen('serial', serialMeter(baud))}>
            Serial meter
          </button>
          <select
            aria-label="Baud rate"
            value={baud}
            onChange={({ currentTarget }) => setBaud(Number(currentTarget.value))}
          >
            {BAUDS.map((rate) => (
              <option key={rate} value={rate}>
                {rate} baud
              </option>
            ))}
          </select>
        </div>
      )}
    </section>
  );
}
