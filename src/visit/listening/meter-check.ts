// What a meter's last check against a reference tone means for the readings that it gives now.

import { type Warning, warning } from '../../errors.js';
import type { LastCheck, MeterInfo } from '../../meters/meter.js';
import { DAY_MS } from '../../units/format.js';
import { onTerminal, say } from '../../words.js';
import type { Calibration } from '../measurement.js';
import type { ListenOptions } from './heard.js';

/** A board's ceramic resonator can be this far off. A sound card has a crystal, and bare samples are timed as they come. */
export const UNCHECKED_CLOCK_UNCERTAINTY = 0.005;
const CHECK_LASTS_DAYS = 365;

/** A check as the log keeps it: a clock calibration whose `value` is 1 unless it corrects the meter. */
export interface MeterCheck extends Calibration {
  /** Absent, with the keys below, in a check of version 0.2, which kept only those that passed. */
  result?: LastCheck['result'];
  toneHz?: number;
  heardHz?: number;
  /** The meter, or the capture, that heard the tone. */
  meter?: MeterInfo;
}

/** What a meter's checks are kept under: its serial number, or else where it is plugged in and what it is. */
export function checkSubjectOf({ serial, name, model, protocol, kind }: MeterInfo): string {
  return serial ?? `${name} (${model ?? protocol ?? kind}, no serial number)`;
}

export function describeCheck({ takenAt, result, reference, isMatchedByPort }: LastCheck): string {
  return `${result} on ${takenAt.slice(0, 10)} against ${reference}${isMatchedByPort ? ', for the meter then on this input' : ''}`;
}

interface CheckedMeter {
  info: MeterInfo;
  /** The correction to apply. Only a serial number shows that it is this meter's. */
  calibration: Calibration | null;
  warnings: Warning[];
}

/** The meter with its last check, as a record names it. */
export function withLastCheck(info: MeterInfo, calibrations: ListenOptions['calibrations']): CheckedMeter {
  const isKnown = info.serial !== null || info.kind !== 'file';
  const check: MeterCheck | null = isKnown ? calibrations.clockCalibration(checkSubjectOf(info)) : null;
  if (!check) return { info, calibration: null, warnings: [] };
  const { takenAt, result = 'passed', reference } = check;
  const lastCheck: LastCheck = { takenAt, result, reference, ...(info.serial === null && { isMatchedByPort: true }) };
  const calibration = result === 'passed' && info.serial !== null ? check : null;
  return { info: { ...info, lastCheck }, calibration, warnings: checkWarnings(lastCheck) };
}

function checkWarnings(check: LastCheck): Warning[] {
  const again = say`Check it again${onTerminal(' with `beltsonic calibrate --tone`')}`;
  if (check.result === 'failed') {
    return [
      warning('check-failed', say`The meter's last check ${describeCheck(check)}. ${again} before you trust it.`),
    ];
  }
  const ageDays = Math.floor((Date.now() - Date.parse(check.takenAt)) / DAY_MS);
  if (ageDays <= CHECK_LASTS_DAYS) return [];
  return [
    warning('check-overdue', say`The meter's last check is over a year old: it ${describeCheck(check)}. ${again}.`),
  ];
}
