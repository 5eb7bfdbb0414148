import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { plainMessageOf } from '../../../../errors.js';
import type { App } from '../../app.js';
import { recordingMeter } from '../../meters/recording.js';
import { HAS_SERIAL, serialMeter } from '../../meters/serial.js';
import { FileButton } from '../file-button.js';
import { Problem } from '../notes.js';

const PHONE_FLOOR =
  'Phones hear little below about 50 Hz. Pluck a slow belt, and listen to it, a quarter of the way along its span.';

const USUAL_BAUD = 115_200;
const BAUDS = [9600, 19_200, 38_400, 57_600, USUAL_BAUD, 230_400, 460_800, 921_600];

export function TypedReading({ app }: { app: App }): VNode {
  const [text, setText] = useState('');
  const [problem, setProblem] = useState<string | null>(null);
  const add = (event: Event): void => {
    event.preventDefault();
    try {
      app.type(text);
      setText('');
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
            inputMode={app.choice.job.drive.isGaugeTarget ? 'text' : 'decimal'}
            required
            placeholder={app.choice.job.drive.isGaugeTarget ? "or the gauge's force, like 6lb" : undefined}
            value={text}
            onInput={({ currentTarget }) => setText(currentTarget.value)}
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

export function OtherInputs({ app }: { app: App }): VNode {
  const [baud, setBaud] = useState(USUAL_BAUD);
  return (
    <section class="card">
      <h3>Other ways to measure</h3>
      <p class="quiet">{PHONE_FLOOR}</p>
      <FileButton
        label="Open a recording"
        accept="audio/*,.wav,.m4a"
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
