import { type Command, Option } from 'commander';
import type { ChosenDrive, VisitResult, Workplace } from '../../../dashboard/index.js';
import { InputError, NoReadingError } from '../../../errors.js';
import { nameOfDescription } from '../../../log/identity.js';
import { differencesFrom } from '../../../register/edit.js';
import { isIncomplete } from '../../../register/job.js';
import type { Workspace } from '../../../workspace/workspace.js';
import {
  addDashboardOptions,
  dashboardMeter,
  namesMeter,
  type OpenDashboard,
  wantsDashboard,
  withDashboard,
} from '../../dashboard.js';
import { addDriveOptions, driveOptionsOf } from '../../options/drive-options.js';
import { addMeasuringOptions } from '../../options/measuring-options.js';
import { addExamples } from '../../text/help.js';
import { reportMeasurement } from '../../text/measurement-output.js';
import { print } from '../../text/output.js';
import { draftsOf, workspaceOf } from '../../workspace.js';
import { measurePlainly } from './plain-measurement.js';
import { addEvents, addVisitOptions, isWithoutReading, newMarkingOf, visitOptionsOf } from './visit-options.js';

const isLogged = (command: Command): boolean => command.opts().log !== false;

async function measure(tag: string | undefined, command: Command): Promise<void> {
  const workspace = await workspaceOf(command);
  const typed = await driveOptionsOf(command);
  const isDescribed = tag !== undefined || Object.keys(typed).length > 0;
  const isToldInFull = isWithoutReading(command) && newMarkingOf(command) === null;
  if (isToldInFull || !wantsDashboard(command)) {
    if (isDescribed) return void (await measurePlainly(command, workspace, tag, typed, isLogged(command)));
    throw new InputError(
      'Which drive? Give a registered tag, describe it (--belt 1040-8M-50 --span 400mm), or give --target 45Hz..60Hz',
    );
  }
  // What is wrong with a drive is told before the dashboard opens; what is missing from one is asked there.
  const found = tag === undefined ? null : workspace.find(tag);
  if (isDescribed && !(found && isIncomplete(found.drive, found.plant))) workspace.job(tag, typed, 'register');
  const given = isDescribed ? { id: found?.drive.id ?? nameOfDescription(typed), overrides: typed } : null;
  const result = await withDashboard(command, (dashboard) => measureLive(command, dashboard, workspace, given));
  if (!result) return;
  if (result.outcome) print(result.outcome);
  else if (!result.measurement) throw new NoReadingError('No reading was taken.');
  if (result.measurement) reportMeasurement(command, result.measurement, result.id);
}

/** With no drive given, leads the way: the meter, then the drive. */
async function measureLive(
  command: Command,
  dashboard: OpenDashboard,
  workspace: Workspace,
  given: ChosenDrive | null,
): Promise<VisitResult | null> {
  const workplace: Workplace = {
    terminal: dashboard.terminal,
    workspace,
    options: visitOptionsOf(command),
    logging: isLogged(command) ? 'on' : 'off',
    drafts: isLogged(command) ? draftsOf(workspace) : undefined,
  };
  let meter = await dashboardMeter(command, dashboard, given ? undefined : {});
  const drive = given ? await dashboard.completed(workplace, given) : await dashboard.pickDrive(workplace);
  if (!drive) return null;
  const controller = dashboard.openVisit(workplace, drive);
  const { before } = controller;
  if (before && command.opts().correct) controller.correct(differencesFrom(before, controller.overrides));
  addEvents(command, controller);
  for (;;) {
    try {
      return await dashboard.visitDrive(workplace, controller, meter, false);
    } catch (error) {
      // A meter picked from the list may not open; the drive need not be described again for that.
      if (namesMeter(command) || !(error instanceof InputError)) throw error;
      meter = await dashboardMeter(command, dashboard, { problem: error.message });
    }
  }
}

export function define(command: Command): void {
  const gaugeOption = (flags: string, help: string): Option =>
    new Option(flags, help).conflicts(['hz', 'tension', 'asFound', 'port', 'file', 'mic']);
  addMeasuringOptions(addDriveOptions(command))
    .argument('[tag]', 'a registered drive; drive options override its own')
    .addOption(
      new Option('--tension <forces...>', 'readings from a gauge or meter that shows tension: 380N').conflicts([
        'hz',
        'port',
        'file',
        'mic',
      ]),
    )
    .option(
      '--as-found <readings...>',
      'typed readings from before an adjustment, with --hz or --tension for those after',
    )
    .option('--each-belt', 'with no dashboard, take the plucks of every belt of a set in turn')
    .addOption(gaugeOption('--deflection <length>', 'log a spring gauge check: how far the span was pressed'))
    .addOption(gaugeOption('--force <force>', 'the force that the gauge showed'))
    .option('--date <day>', 'log typed readings under the day that they were taken: 2026-03-31')
    .option('--note <text>', 'a note to keep with the record')
    .option('--no-log', 'save nothing')
    .action((tag: string | undefined) => measure(tag, command));
  addExamples(
    addDashboardOptions(addVisitOptions(command)),
    'measure --port /dev/ttyUSB0 --belt 1040-8M-50 --span 400mm --target 400N..480N',
    'measure --target 45Hz..60Hz --hz 52',
    'measure AHU-3',
    'measure AHU-3 --hz 43.8 43.9 44.1',
    'measure AHU-3 --hz 44 --finding "worn-sheave: motor side"',
    'measure AHU-3 --not-measured no-access',
    'measure AHU-3 --as-found 31 --new-belt --hz 51',
    'measure AHU-3 --deflection 13mm --force 62N',
    'measure --target 350N..400N --tension 380N',
  );
}
