// The filters that `drives list`, `spares` and `sheet` share.

import type { Command } from 'commander';
import type { DriveContext } from '../../../drives/drive.js';
import type { Log } from '../../../log/store/log.js';
import type { History } from '../../../register/history/history.js';
import { isDueWithin, isInRegister } from '../../../register/history/history.js';
import { parseInterval } from '../../../register/interval.js';
import { listDrives, unknownRoute } from '../../../workspace/drives.js';
import { historiesOf } from '../../../workspace/statuses.js';
import { catalogueOption } from '../../options/drive-options.js';

export interface DriveChoice {
  route?: string;
  due?: true;
  within?: string;
  all?: true;
}

export function addDriveChoice(command: Command): Command {
  return command
    .option('--route <name>', 'only this route')
    .option('--due', 'only the drives that need a visit')
    .option('--within <time>', 'those that are due, or will be within this time: 30d, 6w')
    .addOption(catalogueOption());
}

export const isDueOnly = ({ due, within }: DriveChoice): boolean => due === true || within !== undefined;

/** `all` are the route's drives, whether they are due or not. `unregistered` are the other units at which work was left. */
export function chosenDrives(
  log: Log,
  choice: DriveChoice,
  context: DriveContext,
  now: Date,
): Record<'chosen' | 'all' | 'unregistered', History[]> {
  const days = choice.within === undefined ? null : parseInterval(choice.within);
  const histories = historiesOf(
    log,
    { route: choice.route, orRetired: choice.all, orUnregistered: true },
    now,
    context,
  );
  const all = histories.filter(isInRegister);
  if (!isDueOnly(choice)) return { chosen: all, all, unregistered: [] };
  const chosen = all.filter((history) => (days === null ? history.isDue : isDueWithin(history, days, now)));
  return { chosen, all, unregistered: histories.filter((history) => history.isDue && !isInRegister(history)) };
}

export function noDrivesMessage(log: Log, choice: DriveChoice): string {
  const { route } = choice;
  if (listDrives(log).length === 0) return 'There are no drives yet. Add some with `beltsonic drives add` or `import`.';
  const isRouteKnown = route === undefined || listDrives(log, { route }).length > 0;
  return isRouteKnown && isDueOnly(choice) ? 'Nothing is due.' : unknownRoute(log, route ?? '').message;
}
