import type { Warning } from '../../errors.js';
import type { LinkHealth, MeterInfo } from '../../meters/meter.js';
import type { Rejection } from '../../signal/types.js';
import type { Calibration, Measurement } from '../measurement.js';
import type { Heard } from './heard.js';

/** What a meter has told of itself so far. */
export class MeterState {
  info: MeterInfo | null = null;
  sampleRateHz: number | null = null;
  link: LinkHealth | null = null;
  clockCalibration: Calibration | null = null;
  /** Cleared by the next good pluck. */
  lastRejection: Rejection | null = null;
  private sendsReadings = false;
  /** The newest of each kind, so that a chatty meter cannot fill the memory or a record. */
  private readonly warningsByCode = new Map<string, Warning>();

  get warnings(): Warning[] {
    return [...this.warningsByCode.values()];
  }

  /** Where the plucks came from, as a record tells it. With no meter, they were typed. */
  provenance(): Pick<Measurement, 'evidence' | 'gauge' | 'meter' | 'calibrations'> {
    const { info, clockCalibration } = this;
    return {
      evidence: info === null ? 'typed' : this.sendsReadings ? 'meter-readings' : 'plucks',
      gauge: null,
      meter: info,
      calibrations: clockCalibration && !this.sendsReadings ? [clockCalibration] : [],
    };
  }

  hear(event: Heard): void {
    if (event.kind === 'identity') this.info = event.info;
    else if (event.kind === 'stream') this.sampleRateHz = event.sampleRateHz;
    else if (event.kind === 'link') this.link = event.health;
    else if (event.kind === 'clock') this.clockCalibration = event.calibration;
    else if (event.kind === 'rejected') this.lastRejection = event.rejection;
    else if (event.kind === 'warning') this.warningsByCode.set(event.warning.code, event.warning);
    else if (event.kind === 'pluck') {
      this.lastRejection = null;
      this.sendsReadings = event.pluck.ring === undefined;
    }
  }
}
