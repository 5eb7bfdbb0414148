import { NoReadingError } from '../../errors.js';
import type { MeterEvent, MeterInfo } from '../../meters/meter.js';
import type { Calibration } from '../measurement.js';
import { finishedReading, type Heard, type ListenOptions } from './heard.js';
import { UNCHECKED_CLOCK_UNCERTAINTY, withLastCheck } from './meter-check.js';
import { SampleRun } from './sample-run.js';

function isPassedOn(event: MeterEvent): event is MeterEvent & Heard {
  return !['identity', 'reading', 'rate', 'burst'].includes(event.kind);
}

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
      if (isPassedOn(event)) yield event;
      switch (event.kind) {
        case 'identity': {
          const checked = withLastCheck(event.info, options.calibrations);
          info = checked.info;
          calibration = checked.calibration;
          yield { kind: 'identity', info };
          yield { kind: 'clock', calibration };
          for (const warning of checked.warnings) yield { kind: 'warning', warning };
          break;
        }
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
