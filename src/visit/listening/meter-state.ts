import type { Warning } from '../../errors.js';
import type { LinkHealth, MeterInfo } from '../../meters/meter.js';
import type { Rejection } from '../../signal/types.js';
import type { Calibration } from '../measurement.js';
import type { VisitPluck } from '../visit.js';
import type { Heard, HeardPluck } from './heard.js';

/** What a meter has told of itself so far. */
export class MeterState {
  info: MeterInfo | null = null;
  sampleRateHz: number | null = null;
  link: LinkHealth | null = null;
  clockCalibration: Calibration | null = null;
  /** Why what arrives is unfit to measure. */
  inputProblem: Warning | null = null;
  /** Cleared by the next good pluck. */
  lastRejection: Rejection | null = null;

  /** The newest of each kind, so that a chatty meter cannot fill the memory or a record. */
  private readonly warningsByCode = new Map<string, Warning>();

  get warnings(): Warning[] {
    return [...this.warningsByCode.values()];
  }

  /** What to put right before plucking, while the meter is connected. */
  get obstacle(): string | null {
    return (this.link?.state === 'live' && this.inputProblem?.message) || null;
  }

  /** Plucks of this meter as a visit holds them, each with where it came from. */
  stepOf(heard: HeardPluck[]): { plucks: VisitPluck[]; meter?: MeterInfo; clock?: Calibration } {
    const { info, clockCalibration } = this;
    const areRings = heard.some(({ modeCount }) => modeCount !== undefined);
    const evidence = areRings ? 'plucks' : 'meter-readings';
    const isByMicrophone =
      areRings && (info?.kind === 'microphone' || (info?.kind === 'file' && info.sensor !== 'optical'));
    const plucks = heard.map(
      (pluck): VisitPluck => ({ ...pluck, evidence, ...(isByMicrophone && { isByMicrophone }) }),
    );
    return { plucks, ...(info && { meter: info }), ...(areRings && clockCalibration && { clock: clockCalibration }) };
  }

  hear(event: Heard): void {
    if (event.kind === 'identity' || event.kind === 'stream') this.inputProblem = null;
    if (event.kind === 'input') {
      this.inputProblem = event.problem;
      // A source with no link to report on is live, as something has come from it.
      this.link ??= { state: 'live', lossRatio: 0, problem: null };
    } else if (event.kind === 'identity') this.info = event.info;
    else if (event.kind === 'stream') this.sampleRateHz = event.sampleRateHz;
    else if (event.kind === 'link') this.link = event.health;
    else if (event.kind === 'clock') this.clockCalibration = event.calibration;
    else if (event.kind === 'rejected') this.lastRejection = event.rejection;
    else if (event.kind === 'warning') this.warningsByCode.set(event.warning.code, event.warning);
    else if (event.kind === 'pluck') this.lastRejection = null;
  }
}
