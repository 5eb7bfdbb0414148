import { constants } from 'node:os';
import { type Command, Option } from 'commander';
import { InputError, NoReadingError } from '../../../errors.js';
import { calibrationEntries } from '../../../log/calibrations.js';
import { idOf } from '../../../log/kinds.js';
import {
  formatForce,
  formatFrequency,
  formatMassPerLength,
  formatPercent,
  significant,
  type UnitSystem,
} from '../../../units/format.js';
import { parseQuantity } from '../../../units/quantity.js';
import { checkMeter } from '../../../visit/calibration/clock-calibration.js';
import { effectiveMass } from '../../../visit/calibration/mass-calibration.js';
import type { MeterCheck } from '../../../visit/listening/meter-check.js';
import type { Workspace } from '../../../workspace/workspace.js';
import { addDriveOptions } from '../../options/drive-options.js';
import { addMeasuringOptions, measuringOptionsOf, PLAIN_TIMEOUT_S } from '../../options/measuring-options.js';
import { chooseMeter, meterOptionsOf } from '../../options/meter-options.js';
import { settingsOf } from '../../options/settings.js';
import { addExamples } from '../../text/help.js';
import { print, printAside, printJson, reportError } from '../../text/output.js';
import { workspaceOf } from '../../workspace.js';
import { firstPlucks, typedReadings } from '../measuring/take-plucks.js';
import { CLIP_OFF, spanToWeigh, weighSpan } from './clip.js';
import type { SavedCalibration } from './save.js';
import { describeSaved, saveMass, saveResult } from './save.js';

const MOST_REFERENCE_CHARACTERS = 200;

async function calibrate(tag: string | undefined, command: Command): Promise<void> {
  const { json, units } = settingsOf(command);
  const { tone, tension, clip } = command.opts<{ tone?: string; tension?: string; clip?: string | true }>();
  const workspace = await workspaceOf(command);
  if (clip !== undefined) return withClipWarning(json, () => fromClip(command, workspace, tag));
  let result: SavedCalibration;
  if (tone !== undefined) return checkAgainstTone(command, workspace, tone);
  if (tension !== undefined) result = await fromTension(command, workspace, tag, tension);
  else if (
    tag !== undefined ||
    Object.keys(command.opts()).some((name) => command.getOptionValueSource(name) === 'cli')
  ) {
    throw new InputError(
      "Give --tone 440Hz to correct a meter's clock, or --clip 12g or --tension 500N to find a belt's mass.",
    );
  } else {
    const calibrations = workspace.read(calibrationEntries);
    if (calibrations.length === 0) printAside('Nothing is calibrated yet. See: beltsonic calibrate --help');
    for (const { hash, data, isVoid } of calibrations) {
      if (json) printJson({ ...data, id: idOf(hash), ...(isVoid && { voided: true }) });
      else print(`${describe(data, units)}, id ${idOf(hash)}${isVoid ? ', VOID' : ''}`);
    }
    return;
  }
  if (json) printJson(result);
  else print(describe(result, units), ...describeSaved(result));
}

async function checkAgainstTone(command: Command, workspace: Workspace, tone: string): Promise<void> {
  const { json, units } = settingsOf(command);
  const reference = command.opts<{ reference?: string }>().reference?.trim();
  if (reference === '' || (reference?.length ?? 0) > MOST_REFERENCE_CHARACTERS) {
    throw new InputError(
      `--reference takes a name of up to ${MOST_REFERENCE_CHARACTERS} characters, like "Fork TF-12".`,
    );
  }
  const toneHz = parseQuantity(tone, 'frequency', '--tone', { min: 20, max: 20_000 });
  const timeoutS = measuringOptionsOf(command).timeoutS ?? PLAIN_TIMEOUT_S;
  const meter = await chooseMeter(meterOptionsOf(command), { reconnect: false });
  if (process.stderr.isTTY) printAside(`Sound the ${toneHz} Hz tone close to the sensor.`);
  const check = await checkMeter(meter(AbortSignal.timeout(Math.ceil(timeoutS * 1000))), toneHz, reference);
  const saved = saveResult(workspace, check);
  // A check is printed just as the records that use it repeat it.
  const { id, ...asInRecords } = saved;
  if (json) printJson(asInRecords);
  else print(describe(saved, units), ...(check.result === 'passed' ? describeSaved(saved) : []));
  if (check.result === 'passed') return;
  throw new NoReadingError(
    `The meter hears ${formatFrequency(check.heardHz)}, which is ${formatPercent(Math.abs(check.heardHz / toneHz - 1))} from the tone: too far for a clock error that can be corrected. The failed check is logged.\nIf the tone or --tone was wrong, take it back with: beltsonic log void ${id} --reason WHY`,
  );
}

async function fromTension(
  command: Command,
  workspace: Workspace,
  tag: string | undefined,
  tension: string,
): Promise<SavedCalibration> {
  const tensionN = parseQuantity(tension, 'force', '--tension');
  const { spanM, drive, subject } = await spanToWeigh(command, workspace, tag);
  if (subject === null) {
    throw new InputError(
      'Name the belt whose mass is to be found, with a tag or a known --belt, and leave out --mass and --weighed.',
    );
  }
  const { hz } = command.opts<{ hz?: string[] }>();
  const plucks = hz ? typedReadings(hz, '--hz') : await firstPlucks(command, drive, workspace);
  const mass = effectiveMass(plucks, tensionN, spanM, drive.massKgPerM?.value ?? null);
  const reference = formatForce(tensionN, settingsOf(command).units);
  return saveMass(command, workspace, drive, { kind: 'mass', subject, ...mass, reference });
}

async function fromClip(command: Command, workspace: Workspace, tag: string | undefined): Promise<void> {
  const span = await spanToWeigh(command, workspace, tag);
  const { json, units } = settingsOf(command, span.drive.options);
  const { tensionN, ...mass } = await weighSpan(command, workspace, span);
  const { subject } = span;
  const saved =
    subject === null ? null : await saveMass(command, workspace, span.drive, { kind: 'mass', subject, ...mass });
  if (json) return printJson({ kind: 'mass', subject, ...mass, ...saved, tensionN, saved: saved !== null });
  const tolerance = `± ${formatPercent(mass.uncertainty)}`;
  print(
    `The belt${subject === null ? '' : ` (${subject})`} weighs ${formatMassPerLength(mass.value, units)} ${tolerance}, by ${mass.reference}.`,
    `Its tension is ${formatForce(tensionN, units)} ${tolerance}.`,
    ...(saved
      ? describeSaved(saved)
      : [`Not saved, as no tag or known belt was given. Measure with --mass ${significant(mass.value, 3)}kg/m.`]),
  );
}

/** A clip left on is thrown off when the drive starts, so this is the last word however the work ends. */
async function withClipWarning(isJson: boolean, work: () => Promise<void>): Promise<void> {
  process.once('SIGINT', () => {
    printAside('');
    printAside(CLIP_OFF);
    process.exit(128 + constants.signals.SIGINT);
  });
  try {
    await work();
    (isJson ? printAside : print)(CLIP_OFF);
  } catch (error) {
    reportError(error);
    printAside(CLIP_OFF);
  }
}

function describeClock({ value, result = 'passed', toneHz, heardHz }: MeterCheck): string {
  const correction = `its clock is ${formatPercent(Math.abs(value - 1))} ${value > 1 ? 'fast' : 'slow'}, so readings are multiplied by ${value.toFixed(5)}`;
  if (!toneHz || !heardHz) return correction;
  return value === 1
    ? `${result}, as it heard ${toneHz} Hz as ${formatFrequency(heardHz)}`
    : `${correction}; ${result}`;
}

function describe(calibration: MeterCheck, units: UnitSystem): string {
  const { kind, subject, value, uncertainty, reference, takenAt } = calibration;
  const finding =
    kind === 'clock'
      ? `meter ${subject}: ${describeClock(calibration)}`
      : `belt ${subject}: ${formatMassPerLength(value, units)} ± ${formatPercent(uncertainty)}`;
  return `${takenAt.slice(0, 10)} ${finding} (against ${reference})`;
}

export function define(command: Command): void {
  const option = (flags: string, help: string, ...conflicts: string[]): Option =>
    new Option(flags, help).conflicts(conflicts);
  addMeasuringOptions(addDriveOptions(command))
    .argument('[tag]', 'a registered drive, with --clip or --tension')
    .addOption(option('--tone <hz>', 'check the meter against this tone, and correct its clock', 'tension', 'hz'))
    .addOption(option('--reference <name>', 'what sounds the tone, for the log: "Fork TF-12"', 'tension', 'clip'))
    .option('--tension <force>', "find the belt's mass from plucks of a span held at this tension")
    .addOption(
      option(
        '--clip [mass]',
        'weigh the belt in place with a clip of this mass; with none, suggest one',
        'tone',
        'tension',
      ),
    )
    .addOption(
      option(
        '--clipped-hz <readings...>',
        'typed readings with the clip on, after --hz without it',
        'tone',
        'tension',
        'clippedFile',
      ),
    )
    .addOption(
      option('--clipped-file <file>', 'a recording with the clip on, after --file without it', 'tone', 'tension'),
    )
    .option('--yes', 'apply a mass even if it is far from the one expected')
    .action((tag: string | undefined) => calibrate(tag, command));
  addExamples(
    command,
    'calibrate AHU-3 --clip 12g',
    'calibrate --clip 30g --span 400mm --hz 47.3 --clipped-hz 38.4',
    'calibrate --tension 500N --belt 1040-8M-50 --span 400mm',
    'calibrate --tone 440Hz --reference "Fork TF-12" --port /dev/ttyUSB0',
    'calibrate                (lists the calibrations)',
  );
}
