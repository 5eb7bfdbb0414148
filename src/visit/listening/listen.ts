import { NoReadingError } from '../../errors.js';
import type { MeterEvent, MeterInfo } from '../../meters/meter.js';
import type { Calibration } from '../measurement.js';
import { finishedReading, type Heard, type ListenOptions } from './heard.js';
import { SampleRun } from './sample-run.js';

/** A board's ceramic resonator can be this far off. A sound card has a crystal, and bare samples are timed as they come. */
const UNCHECKED_CLOCK_UNCERTAINTY = 0.005;

/** A meter's events with the plucks in them found: the one path that files, plain output and the dashboard share. */
export async function* listen(events: AsyncIterable<MeterEvent>, options: ListenOptions): AsyncGenerator<Heard> {
  const startedMs = performance.now();
  let calibration: Calibration | null = null;
  let info: MeterInfo | null = null;
  let run: SampleRun | undefined;
  try {
    for await (const event of events) {
      const isRunOver = event.kind === 'stream' || (event.kind === 'link' && event.health.state === 'lost');
      if (run && isRunOver) yield* run.finish();
      if (event.kind !== 'reading' && event.kind !== 'rate' && event.kind !== 'burst') yield event;
      switch (event.kind) {
        case 'identity':
          info = event.info;
          calibration = event.info.serial === null ? null : options.calibrations.clockCalibration(event.info.serial);
          yield { kind: 'clock', calibration };
          break;
        case 'stream':
          run = new SampleRun(event, run?.endS ?? 0, info, options);
          if (calibration) run.correctClock(calibration.value, calibration.uncertainty);
          else if (info?.protocol === 'native') run.correctClock(1, UNCHECKED_CLOCK_UNCERTAINTY);
          break;
        case 'rate':
          run?.correctClock(event.sampleRateHz / run.sampleRateHz, event.uncertainty);
          break;
        case 'burst':
          run?.pauses?.noteBurst(event.startIndex);
          break;
        case 'samples':
          yield* run?.push(event.block) ?? [];
          break;
        case 'reading':
          yield { kind: 'pluck', pluck: finishedReading(event.frequencyHz, (performance.now() - startedMs) / 1000) };
      }
    }
  } catch (error) {
    // A pluck that arrived whole just before the meter was lost still counts.
    if (error instanceof NoReadingError) yield* run?.finish() ?? [];
    throw error;
  }
  yield* run?.finish() ?? [];
}
