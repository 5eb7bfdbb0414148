// What `measure` can record besides a reading.

import { type Command, Option } from 'commander';
import type { VisitController } from '../../../register/visit-controller.js';
import { FINDING_KINDS, NOT_MEASURED, parseClosure, parseFinding, parseNotMeasured } from '../../../visit/findings.js';
import type { MeasuringOptions } from '../../../visit/listening/measuring-options.js';
import { withFixed } from '../../../visit/visit.js';
import { measuringOptionsOf } from '../../options/measuring-options.js';
import { printAside } from '../../text/output.js';

interface Typed {
  finding?: string[];
  fixed?: string[];
  notMeasured?: string;
  newBelt?: string | true;
}

const READINGS = ['hz', 'tension', 'force', 'deflection', 'port', 'file', 'mic'];

export function addVisitOptions(command: Command): Command {
  const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  const codes = FINDING_KINDS.map(({ code }) => code).join(', ');
  return command
    .option(
      '--finding <code>',
      `something else that is wrong, with any note after a colon (repeatable): ${codes}`,
      repeated,
    )
    .option(
      '--fixed <finding>',
      'an open finding was put right: its id, its code, or "code: note" (repeatable)',
      repeated,
    )
    .addOption(
      new Option(
        '--not-measured <why>',
        `no reading could be taken: ${Object.keys(NOT_MEASURED).join(', ')}`,
      ).conflicts([...READINGS, 'asFound']),
    )
    .option('--new-belt [marking]', "the belt was replaced; --as-found is the old belt's reading")
    .option('--correct', 'the belt, pulleys or span given here are what is fitted: correct the register');
}

export function visitOptionsOf(command: Command): MeasuringOptions {
  const { finding = [], notMeasured } = command.opts<Typed>();
  return {
    ...measuringOptionsOf(command),
    findings: finding.map((typed) => parseFinding(typed, '--finding')),
    notMeasured: notMeasured === undefined ? undefined : parseNotMeasured(notMeasured, '--not-measured'),
  };
}

/** Whether the command has something to record, and names neither a reading nor a meter. */
export function isWithoutReading(command: Command): boolean {
  const typed = command.opts();
  const has = (name: string): boolean => typed[name] !== undefined;
  return ['finding', 'fixed', 'notMeasured', 'newBelt'].some(has) && !READINGS.some(has);
}

/** Null where the belt was not replaced, and '' where the new one has the old one's marking. */
export function newMarkingOf(command: Command): string | null {
  const { newBelt } = command.opts<Typed>();
  return newBelt === true ? '' : (newBelt?.trim() ?? null);
}

/** Tells a visit of the new belt and the repairs that the command names. */
export function addEvents(command: Command, controller: VisitController): void {
  const marking = newMarkingOf(command);
  if (marking !== null) controller.fitBelt(marking);
  for (const typed of command.opts<Typed>().fixed ?? []) {
    const closure = parseClosure(typed, controller.briefing.findings, '--fixed');
    const isKnown = closure.id !== '' || controller.visit.findings?.some(({ code }) => code === closure.code);
    if (!isKnown) printAside(`Warning: this log has no open finding ${closure.code} for this drive.`);
    controller.change((visit) => withFixed(visit, closure, true));
  }
}
