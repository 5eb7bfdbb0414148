import { type Command, Option } from 'commander';
import { InputError } from '../../errors.js';
import type { VisitFilter } from '../../log/records.js';
import { hasRecords } from '../../log/records.js';
import type { Log } from '../../log/store/log.js';
import type { RecordFilter } from '../../log/visits.js';
import { shellWord } from '../../text.js';
import type { Verdict } from '../../visit/measurement.js';
import { drivesCalled, listDrives, unknownRoute, unknownTag, visitsTo } from '../../workspace/drives.js';
import { printAside } from '../text/output.js';

const VERDICTS_BY_NAME = new Map<string, Verdict[]>([
  ['low', ['low']],
  ['ok', ['ok']],
  ['high', ['high']],
  ['none', ['none']],
  ['out', ['low', 'high']],
]);

export function addFilterOptions(command: Command): Command {
  return command
    .option('--tag <tag>', 'only this drive')
    .option('--route <name>', 'only records made on this route')
    .option('--by <name>', 'only records made by this technician')
    .option('--verdict <verdicts>', 'as left: low, ok, high, none, or out for low,high')
    .option('--from <date>', 'first day: 2026-03-01, or a month or year (also --since)')
    .option('--to <date>', 'last day, month or year (also --until)')
    .addOption(new Option('--since <date>').hideHelp().conflicts('from'))
    .addOption(new Option('--until <date>').hideHelp().conflicts('to'));
}

function parseVerdicts(typed: string): Verdict[] {
  return typed.split(',').flatMap((name) => {
    const verdicts = VERDICTS_BY_NAME.get(name.trim().toLowerCase());
    if (!verdicts) throw new InputError(`--verdict: "${name}" is not a verdict. Use low, ok, high, none or out.`);
    return verdicts;
  });
}

/** The first or last day of a year, month or day. Only ISO order is read, because 01/02/2026 means two things. */
function parseDay(typed: string, end: 'from' | 'to'): string {
  const [, year, month = end === 'from' ? '01' : '12', day] = /^(\d{4})(?:-(\d\d)(?:-(\d\d))?)?$/.exec(typed) ?? [];
  const monthDays = new Date(Date.UTC(Number(year), Number(month), 0)).getUTCDate();
  const isReal = Number(month) >= 1 && Number(month) <= 12 && Number(day ?? 1) >= 1 && Number(day ?? 1) <= monthDays;
  if (!isReal) throw new InputError(`--${end}: "${typed}" is not a date. Write it year first, like 2026-03-31.`);
  return `${year}-${month}-${day ?? (end === 'from' ? '01' : monthDays)}`;
}

export function filterOf(command: Command): RecordFilter {
  const {
    tag,
    route,
    by,
    verdict,
    since,
    until,
    from = since,
    to = until,
  } = command.opts<Partial<Record<string, string>>>();
  if (by === undefined && command.getOptionValueSourceWithGlobals('technician') === 'cli') {
    const name = shellWord(command.optsWithGlobals().technician);
    printAside(`--technician says who is working, and filters nothing. For that person's records, give --by ${name}.`);
  }
  const filter = {
    tag,
    route,
    by,
    verdicts: verdict === undefined ? undefined : parseVerdicts(verdict),
    from: from === undefined ? undefined : parseDay(from, 'from'),
    to: to === undefined ? undefined : parseDay(to, 'to'),
  };
  if (filter.from && filter.to && filter.from > filter.to) throw new InputError('--from is after --to. Swap them.');
  return filter;
}

/** A filter with its tag looked up in the register. */
export function visitFilterOf(log: Log, { tag, ...filter }: RecordFilter): VisitFilter {
  return tag === undefined ? filter : { ...filter, visits: visitsTo(log, tag) };
}

/** Why a filter found nothing. */
export function noRecordsMessage(log: Log, { tag, route }: RecordFilter): string {
  if (!hasRecords(log)) return `There are no records yet in ${log.path}.`;
  const isUnknownTag = tag !== undefined && drivesCalled(log, tag).length === 0 && visitsTo(log, tag).length === 0;
  if (isUnknownTag) return `No records match. ${unknownTag(log, tag).message}`;
  const isUnknownRoute = route !== undefined && listDrives(log, { route }).length === 0;
  return isUnknownRoute ? `No records match. ${unknownRoute(log, route).message}` : 'No records match.';
}
