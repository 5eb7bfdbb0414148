// What `measure` can record besides a reading.

import { type Command, Option } from 'commander';
import { FINDING_KINDS, NOT_MEASURED, parseFinding, parseNotMeasured } from '../../../visit/findings.js';
import type { MeasuringOptions } from '../../../visit/listening/measuring-options.js';
import { measuringOptionsOf } from '../../options/measuring-options.js';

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
    .option('--fixed <code>', 'an open finding was put right (repeatable)', repeated)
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
  const { finding = [], fixed = [], notMeasured } = command.opts<Typed>();
  return {
    ...measuringOptionsOf(command),
    findings: finding.map((typed) => parseFinding(typed, '--finding')),
    fixed: [...new Set(fixed.map((typed) => parseFinding(typed, '--fixed').code))],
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
