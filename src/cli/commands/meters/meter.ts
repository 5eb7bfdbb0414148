import type { Command } from 'commander';
import { NoReadingError } from '../../../errors.js';
import { FULL_BAND } from '../../../signal/types.js';
import type { Heard } from '../../../visit/listening/heard.js';
import { listen } from '../../../visit/listening/listen.js';
import { factsOf, type MeterReport, MeterTest } from '../../../visit/listening/meter-test.js';
import { wantsDashboard, withDashboard } from '../../dashboard.js';
import { EXIT, noteExitStatus } from '../../exit-status.js';
import { measuringOptionsOf } from '../../options/measuring-options.js';
import { addMeterOptions, chooseMeter, meterOptionsOf } from '../../options/meter-options.js';
import { settingsOf } from '../../options/settings.js';
import { addExamples } from '../../text/help.js';
import { labelled } from '../../text/labelled.js';
import { print, printJson } from '../../text/output.js';
import { workspaceOf } from '../../workspace.js';
import { defineFlash } from './flash.js';

/** Time for a board to start, and for a tuner's pitch to show that it never stops. */
const USUAL_TIMEOUT_S = 10;
/** The live screen judges the last five seconds. */
const LIVE_STRETCHES = 10;
const LABEL_COLUMNS = 10;
const LINE_COLUMNS = 70;

async function testMeter(command: Command): Promise<void> {
  const options = meterOptionsOf(command);
  const { channel, timeoutS } = measuringOptionsOf(command);
  const isWatched = wantsDashboard(command);
  const meter = await chooseMeter(options, { reconnect: isWatched });
  const stop = new AbortController();
  const events = listen(meter(stop.signal), { band: FULL_BAND, channel, calibrations: await workspaceOf(command) });
  const test = new MeterTest(isWatched ? LIVE_STRETCHES : undefined);
  try {
    if (isWatched) await withDashboard(command, ({ terminal, showMeterTest }) => showMeterTest(terminal, test, events));
    else await runPlainly(test, events, stop, options.file === undefined ? (timeoutS ?? USUAL_TIMEOUT_S) : null);
  } catch (error) {
    if (!(error instanceof NoReadingError)) throw error;
    test.fail(error);
  } finally {
    stop.abort();
  }
  const report = test.report();
  if (report.problems.length > 0) noteExitStatus(EXIT.noReading);
  if (settingsOf(command).json) printJson(report);
  else print(...reportText(report));
}

/** A file has no `timeoutS`, and is read to its end. */
async function runPlainly(
  test: MeterTest,
  events: AsyncIterable<Heard>,
  stop: AbortController,
  timeoutS: number | null,
): Promise<void> {
  if (timeoutS !== null) setTimeout(() => stop.abort(), timeoutS * 1000).unref();
  for await (const event of events) {
    test.hear(event);
    if (timeoutS !== null && test.hasHeardEnough) stop.abort();
  }
}

function reportText(report: MeterReport): string[] {
  const { meter, firstLines, plucksHz, problems, warnings } = report;
  const isUnproven = problems.length === 0 && meter?.protocol === 'samples' && plucksHz.length === 0;
  const cut = (line: string): string => (line.length > LINE_COLUMNS ? `${line.slice(0, LINE_COLUMNS - 3)}...` : line);
  return [
    ...firstLines.map((line, at) => (at === 0 ? 'Arrives' : '').padEnd(LABEL_COLUMNS) + cut(line)),
    ...factsOf(report).flatMap(([label, text]) => labelled(label, LABEL_COLUMNS, text)),
    ...warnings.flatMap(({ message }) => labelled('Warning', LABEL_COLUMNS, message)),
    ...problems.flatMap(({ message }) => labelled('Problem', LABEL_COLUMNS, message)),
    problems.length > 0 ? 'Not fit to use.' : 'Fit to use.',
    ...(isUnproven ? ["Pauses in a sketch's sampling show only in a ring, so test again while you pluck."] : []),
  ];
}

export function define(meter: Command): void {
  defineFlash(meter);
  const test = addMeterOptions(meter.command('test'))
    .description('say whether a meter, a microphone or a capture is fit to use')
    .option('--channel <number>', 'listen to one channel only, from 1')
    .option('--timeout <seconds>', `longest time to listen (default: ${USUAL_TIMEOUT_S}; none on a terminal)`)
    .option('--ascii', 'draw with ASCII only (default: when the locale is not UTF-8)')
    .action(() => testMeter(test));
  addExamples(test, 'meter test', 'meter test --mic', 'meter test --file capture.txt --json');
  addExamples(meter, 'meter flash --port /dev/ttyUSB0', 'meter test --port /dev/ttyUSB0');
}
