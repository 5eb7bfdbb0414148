import { NoReadingError } from '../../errors.js';
import type { MeterEvent } from '../../meters/meter.js';
import type { Calibration } from '../measurement.js';
import { finishedReading, type Heard, type ListenOptions } from './heard.js';
import { SampleRun } from './sample-run.js';

/** A meter's events with the plucks in them found: the one path that files, plain output and the dashboard share. */
export async function* listen(events: AsyncIterable<MeterEvent>, options: ListenOptions): AsyncGenerator<Heard> {
  const startedMs = performance.now();
  let calibration: Calibration | null = null;
  let run: SampleRun | undefined;
  try {
    for await (const event of events) {
      const isRunOver = event.kind === 'stream' || (event.kind === 'link' && event.health.state === 'lost');
      if (run && isRunOver) yield* run.finish();
      if (event.kind !== 'reading' && event.kind !== 'rate') yield event;
      switch (event.kind) {
        case 'identity':
          calibration = event.info.serial === null ? null : options.calibrations.clockCalibration(event.info.serial);
          yield { kind: 'clock', calibration };
          break;
        case 'stream':
          run = new SampleRun(event.sampleRateHz, event.channelCount, run?.endS ?? 0, options);
          if (calibration) run.correctClock(calibration.value, calibration.uncertainty);
          break;
        case 'rate':
          run?.correctClock(event.sampleRateHz / run.sampleRateHz, event.uncertainty);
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
