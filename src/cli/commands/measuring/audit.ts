import type { Command } from 'commander';
import { shellWord } from '../../../text.js';
import { isOutOfRange } from '../../../visit/readings/verdict.js';
import { RouteWalk, type Stop, tallyOf } from '../../../workspace/route-walk.js';
import type { Workspace } from '../../../workspace/workspace.js';
import { addDashboardOptions, dashboardMeter, wantsDashboard, withDashboard } from '../../dashboard.js';
import { exitStatusFor, noteExitStatus } from '../../exit-status.js';
import { catalogueOption } from '../../options/drive-options.js';
import { addMeasuringOptions, measuringOptionsOf } from '../../options/measuring-options.js';
import { addExamples } from '../../text/help.js';
import { print, printAside } from '../../text/output.js';
import { draftsOf, workspaceOf } from '../../workspace.js';
import { measurePlainly } from './plain-measurement.js';

const KEPT_OPTIONS = ['log', 'technician', 'catalogue', 'port', 'baud', 'protocol', 'rate', 'mic', 'channel', 'band'];

async function audit(named: string | undefined, command: Command): Promise<void> {
  const {
    route = named,
    due = false,
    restart = false,
  } = command.opts<{ route?: string; due?: true; restart?: true }>();
  const options = measuringOptionsOf(command);
  const workspace = await workspaceOf(command);
  const walk = new RouteWalk(workspace, { route, isDueOnly: due, isRestart: restart });
  const next = walk.stops.find((stop) => !stop.isDone);
  if (walk.stops.length === 0 || (route === undefined && !walk.stops.some(({ isDue }) => isDue)))
    return printAside('Nothing is due. To walk a whole route, name it; `beltsonic drives list` shows them.');
  if (!wantsDashboard(command)) return next ? measureNext(command, workspace, walk, next) : sayDone(walk);
  await withDashboard(command, async (dashboard) => {
    const meter = await dashboardMeter(command, dashboard);
    const workplace = {
      terminal: dashboard.terminal,
      workspace,
      options,
      logging: 'on',
      drafts: draftsOf(workspace),
    } as const;
    await dashboard.walkRoute(workplace, walk, () => meter);
  });
  print(summarize(walk));
  for (const { isDone, last, decision, notMeasured } of walk.stops) {
    if (isDone && last && decision && !notMeasured) noteExitStatus(exitStatusFor(decision.code));
  }
}

function sayDone(walk: RouteWalk): void {
  printAside(`${summarize(walk)} The route is done, so nothing was measured. To walk it again, add --restart.`);
}

/** With no dashboard there is no way to say that one drive is finished, so each run takes one. */
async function measureNext(command: Command, workspace: Workspace, walk: RouteWalk, { drive }: Stop): Promise<void> {
  printAside(`Measuring ${drive.tag}${drive.location ? `, ${drive.location}` : ''}.`);
  const name = drive.namesakes.length > 0 ? drive.id : drive.tag;
  const { verdict } = await measurePlainly(command, workspace, name, {}, true);
  if (isOutOfRange(verdict))
    printAside(`To measure ${drive.tag} again once it is adjusted, run: ${measureAgain(command, name)}`);
  walk.update(drive.id);
  printAside(summarize(walk));
}

/** Running the audit again would file the reading under the next drive. */
function measureAgain(command: Command, tag: string): string {
  const typed = command.optsWithGlobals();
  const kept = KEPT_OPTIONS.filter((name) => command.getOptionValueSourceWithGlobals(name) === 'cli').flatMap((name) =>
    typed[name] === true ? [`--${name}`] : [`--${name}`, shellWord(typed[name])],
  );
  const readings = [typed.hz && '--hz READINGS', typed.file && '--file RECORDING'].filter(Boolean);
  return ['beltsonic measure', shellWord(tag), ...kept, ...readings].join(' ');
}

function summarize({ title, stops }: RouteWalk): string {
  const next = stops.find((stop) => !stop.isDone);
  const { done, missed, outOfRange } = tallyOf(stops);
  const unmeasured = missed > 0 ? `, ${missed} not measured` : '';
  const rest = next ? ` The same audit command resumes at ${next.drive.tag}.` : '';
  return `${title}: ${done} of ${stops.length} done${unmeasured}, ${outOfRange} left out of range.${rest}`;
}

export function define(command: Command): void {
  addMeasuringOptions(command)
    .argument('[route]', 'the route to walk (default: every drive that is due)')
    .option('--route <name>', 'the same, as an option')
    .option('--due', "only the route's drives that are due")
    .option('--restart', 'begin again instead of resuming')
    .addOption(catalogueOption())
    .action((route: string | undefined) => audit(route, command));
  addExamples(addDashboardOptions(command), 'audit', 'audit --route Roof --port /dev/ttyUSB0', 'audit Roof --due');
}
