import type { Command } from 'commander';
import type { DriveSnapshot } from '../../drives/drive.js';
import { forBelt } from '../../drives/drive.js';
import { dayOf, sourcesOf } from '../../log/wording.js';
import { formatPercent, frequencyDigits, type UnitSystem } from '../../units/format.js';
import { nameBelts } from '../../visit/decision/advice.js';
import { decidingBelt } from '../../visit/decision/belt-set.js';
import { decide } from '../../visit/decision/decide.js';
import type { Briefing } from '../../visit/findings.js';
import { describeBriefing, NO_BRIEFING, openAfter } from '../../visit/findings.js';
import type { BeltReadings, Measurement, Reading } from '../../visit/measurement.js';
import { isMeasured } from '../../visit/measurement.js';
import { measurementJson } from '../../visit/measurement-json.js';
import { isOutOfRange, VERDICT_WORDS } from '../../visit/readings/verdict.js';
import { describeJob, describeReading, describeTension } from '../../visit/wording.js';
import { exitStatusFor, noteExitStatus } from '../exit-status.js';
import { settingsOf } from '../options/settings.js';
import { labelled } from './labelled.js';
import { print, printJson } from './output.js';
import { eventLines, field } from './record-text.js';

/** Prints a measurement's result and notes its exit status. `id` is null when it was not saved. */
export function reportMeasurement(
  command: Command,
  measurement: Measurement,
  id: string | null,
  briefing: Briefing = NO_BRIEFING,
): void {
  const { json, units } = settingsOf(command, measurement.drive.options);
  noteDecision(measurement);
  const sighting = { ...measurement, visitId: measurement.visit?.id ?? '', day: dayOf(measurement.takenAt) };
  const openFindings = openAfter(briefing.findings, sighting);
  const earlier = describeBriefing({
    ...briefing,
    findings: briefing.findings.filter((finding) => openFindings.some((open) => open.id === finding.id)),
  });
  if (json) printJson({ ...advisedJson(measurement, id, units), openFindings });
  else
    print(
      ...labelled('', 0, ...earlier),
      ...measurementText(measurement, units),
      id === null ? 'Not saved.' : `Saved as record ${id}.`,
    );
}

/** Where a reading was taken, the exit status is 0 only if nothing is left to do or there is no target. */
export function noteDecision(measurement: Measurement): void {
  if (isMeasured(measurement)) noteExitStatus(exitStatusFor(decide(measurement).code));
}

export function advisedJson(measurement: Measurement, id: string | null, units: UnitSystem): Record<string, unknown> {
  const { action, advice } = decide(measurement, units);
  return { ...measurementJson(measurement, id), action, advice: advice.message };
}

export function measurementText(measurement: Measurement, units: UnitSystem): string[] {
  const { drive, belts, setSpread, warnings, note, takenAt, enteredAt } = measurement;
  const { headline, action, advice } = decide(measurement, units);
  const { number, asLeft } = decidingBelt(measurement);
  const worst = isOutOfRange(asLeft.verdict)
    ? `; the furthest is ${VERDICT_WORDS[asLeft.verdict]} (${nameBelts([number], drive)})`
    : '';
  return [
    describeJob(measurement, units),
    ...belts.flatMap((belt) => beltLines(belt, drive, belts.length > 1 || measurement.unread !== undefined, units)),
    ...field('Set spread', setSpread !== null && formatPercent(setSpread) + worst),
    ...field('Verdict', `${headline}: ${action}`, advice.message),
    ...warnings.flatMap(({ message }) => field('Warning', message)),
    ...eventLines(measurement),
    ...(belts.length > 0 ? sourcesOf(measurement, units) : []).flatMap(([label, text]) => field(label, text)),
    ...field('Note', ...(drive.notes ?? [])),
    ...field('Note', note),
    ...field('Taken', enteredAt !== undefined && `${takenAt.slice(0, 10)}, entered later`),
  ];
}

function beltLines(
  { number, beforeAdjustment, asLeft }: BeltReadings,
  drive: DriveSnapshot,
  isSet: boolean,
  units: UnitSystem,
): string[] {
  const told = (reading: Reading): string => {
    const asRead = describeReading(reading, units, forBelt(drive, number).target);
    if (reading.plucks.length === 0) return describeTension(reading, units, 4);
    if (reading.tensionN !== null) return `${describeTension(reading, units, 4)} at ${asRead}`;
    return isSet ? asRead : `unknown, at ${asRead}`;
  };
  // The verdict names one belt, and each of the others has an adjuster of its own.
  const hasOwnAdjuster = isSet && (drive.isIndependent || drive.isAdjustedSeparately);
  const verdict = hasOwnAdjuster && isOutOfRange(asLeft.verdict) ? `, ${VERDICT_WORDS[asLeft.verdict]}` : '';
  const label = asLeft.gauge && asLeft.tensionN === null ? 'Gauge' : 'Tension';
  const plucks = asLeft.plucks.map((pluck) => frequencyDigits(pluck.frequencyHz));
  return field(
    isSet ? `Belt ${drive.namedBelts?.[number - 1]?.name ?? number}` : label,
    (asLeft.isOfOldBelt ? 'old belt ' : '') +
      told(asLeft) +
      verdict +
      (plucks.length > 1 ? ` (plucks ${plucks.join(', ')})` : ''),
    beforeAdjustment && `as found ${told(beforeAdjustment)}${beforeAdjustment.isOfOldBelt ? ', the old belt' : ''}`,
  );
}
