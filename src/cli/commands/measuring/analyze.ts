import type { Command } from 'commander';
import { messageOf, UserError } from '../../../errors.js';
import { fileMeter } from '../../../meters/files/file-meter.js';
import { plural } from '../../../text.js';
import { formatFrequency, significant } from '../../../units/format.js';
import type { Heard } from '../../../visit/listening/heard.js';
import { listen } from '../../../visit/listening/listen.js';
import { bandFor } from '../../../visit/listening/measuring-options.js';
import type { Analysis } from '../../../visit/plucks.js';
import type { Job } from '../../../visit/record.js';
import { Recording } from '../../../visit/session/recording.js';
import { EXIT, noteExitStatus } from '../../exit-status.js';
import { addDriveOptions, driveOptionsOf } from '../../options/drive-options.js';
import { addBandOptions, measuringOptionsOf } from '../../options/measuring-options.js';
import { meterOptionsOf } from '../../options/meter-options.js';
import { type Settings, settingsOf } from '../../options/settings.js';
import { addExamples } from '../../text/help.js';
import { advisedJson, measurementText, noteDecision } from '../../text/measurement-output.js';
import { print, printJson, printWarnings, reportError, withProgress } from '../../text/output.js';
import { workspaceOf } from '../../workspace.js';

async function analyze(files: string[], command: Command): Promise<void> {
  const { rateHz, protocol } = meterOptionsOf(command);
  const { band, channel } = measuringOptionsOf(command);
  const workspace = await workspaceOf(command);
  const typed = await driveOptionsOf(command);
  const { tag } = command.opts<{ tag?: string }>();
  const job = tag !== undefined || Object.keys(typed).length > 0 ? workspace.job(tag, typed) : null;
  const settings = settingsOf(command, job?.drive.options);
  const options = { band: bandFor(band, job?.drive ?? null), channel, calibrations: workspace };
  for (const file of files) {
    try {
      const events = listen(fileMeter(file, { rateHz, protocol })(new AbortController().signal), options);
      report(file, await readRecording(file, events), job, settings);
    } catch (error) {
      if (settings.json) printJson({ file, frequencyHz: null, error: messageOf(error) });
      const isNamed = !(error instanceof UserError) || error.message.includes(file);
      if (!isNamed) error.message = `${file}: ${error.message}`;
      reportError(error);
    }
  }
}

async function readRecording(file: string, events: AsyncIterable<Heard>): Promise<Recording> {
  const recording = new Recording();
  await withProgress(file, async (showProgress) => {
    for await (const event of events) {
      if (event.kind === 'progress') showProgress(event.fraction);
      recording.hear(event);
    }
  });
  return recording;
}

function report(file: string, recording: Recording, job: Job | null, { json, units }: Settings): void {
  const analysis = recording.analysis();
  const measurement = job && recording.measurement(job);
  if (measurement) noteDecision(measurement);
  if (analysis.frequencyHz === null) noteExitStatus(EXIT.noReading);
  if (json) {
    printJson({ file, ...analysis, ...(measurement ? advisedJson(measurement, null, units) : job && noVerdict(job)) });
    return;
  }
  print(...analysisText(file, analysis));
  if (measurement) print(...measurementText(measurement, units));
  else printWarnings(analysis.warnings);
}

function noVerdict({ tag, drive: { massKgPerM, spanM, target } }: Job): Record<string, unknown> {
  return {
    id: null,
    tag,
    tensionN: null,
    massKgPerM: massKgPerM?.value ?? null,
    spanM: spanM?.value ?? null,
    target,
    verdict: 'none',
  };
}

function analysisText(file: string, { frequencyHz, plucks, rejected }: Analysis): string[] {
  const sounds = [
    ...plucks.map(({ atS, frequencyHz, uncertaintyHz, stiffness }) => ({
      atS,
      text: `${significant(frequencyHz, 4)} Hz ± ${significant(uncertaintyHz, 1)}${stiffness === undefined ? '' : `, stiffness B ${stiffness.toFixed(3)}`}`,
    })),
    ...rejected.map(({ atS, reason }) => ({ atS, text: `rejected: ${reason}` })),
  ].sort((a, b) => a.atS - b.atS);
  const reading = frequencyHz === null ? 'no reading' : formatFrequency(frequencyHz);
  const result = plucks.length === 0 ? 'no pluck found' : `${reading} from ${plural(plucks.length, 'pluck')}`;
  return [`${file}: ${result}`, ...sounds.map(({ atS, text }) => `${atS.toFixed(2).padStart(8)} s  ${text}`)];
}

export function define(command: Command): void {
  addBandOptions(addDriveOptions(command))
    .argument('<files...>', 'WAV, CSV or TSV files, phone recordings or captures; - is standard input')
    .option('--rate <hz>', 'sample rate of a table or capture that does not give its own')
    .option('--tag <tag>', 'a registered drive, for tension and verdict')
    .action((files: string[]) => analyze(files, command));
  addExamples(
    command,
    'analyze pluck.wav',
    'analyze *.csv --belt GT2-6mm --span 150mm --json',
    'analyze pluck.m4a --target 45Hz..60Hz',
  );
}
