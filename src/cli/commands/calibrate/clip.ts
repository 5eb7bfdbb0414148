import { createInterface } from 'node:readline/promises';
import type { Command } from 'commander';
import { requireFor } from '../../../drives/obstacles.js';
import { InputError, NoReadingError } from '../../../errors.js';
import type { LoggedDrive } from '../../../register/figures.js';
import { formatFrequency } from '../../../units/format.js';
import type { Sourced } from '../../../units/number.js';
import { parseQuantity } from '../../../units/quantity.js';
import {
  type ClipWeighing,
  formatGrams,
  suggestClip,
  weighWithClip,
} from '../../../visit/calibration/clip-weighing.js';
import type { HeardPluck } from '../../../visit/listening/heard.js';
import { areAgreed, summarizePlucks } from '../../../visit/readings/agreement.js';
import type { Workspace } from '../../../workspace/workspace.js';
import { driveOptionsOf } from '../../options/drive-options.js';
import { measuringOptionsOf } from '../../options/measuring-options.js';
import { printAside } from '../../text/output.js';
import { firstPlucks, takePlucks, typedReadings } from '../measuring/take-plucks.js';

export interface SpanToWeigh {
  spanM: Sourced;
  /** With no mass where that is not even roughly known. */
  drive: LoggedDrive;
  /** What the mass would be kept under; null when there is nothing to keep it under. */
  subject: string | null;
}

export async function spanToWeigh(
  command: Command,
  workspace: Workspace,
  tag: string | undefined,
): Promise<SpanToWeigh> {
  const drive = workspace.solve(tag, await driveOptionsOf(command));
  const { spanM } = requireFor(drive, 'weigh');
  return { spanM: spanM as Sourced, drive, subject: drive.massSubject };
}

export const CLIP_OFF = 'Take the clip off before the guard goes back.';

/** Time to find a clip and fix it. */
const FITTING_S = 300;
/** After this many plucks at the old pitch, the clip is on and makes no difference. */
const MOST_UNCHANGED_PLUCKS = 6;

interface Typed {
  clip: string | true;
  hz?: string[];
  clippedHz?: string[];
  file?: string;
  clippedFile?: string;
}

type Plucks = [bare: HeardPluck[], clipped: HeardPluck[]];

export async function weighSpan(
  command: Command,
  workspace: Workspace,
  span: SpanToWeigh,
): Promise<ClipWeighing & { reference: string }> {
  const { spanM, drive } = span;
  const expectedKgPerM = drive.massKgPerM?.value ?? null;
  const suggestion = expectedKgPerM
    ? suggestClip(expectedKgPerM * spanM.value)
    : 'A clip of about a quarter of what the span weighs is best.';
  const { clip, hz, clippedHz, file, clippedFile } = command.opts<Typed>();
  const clipKg = parseQuantity(clip === true ? await askWeight(suggestion) : clip, 'mass', '--clip');
  const sides = { bare: hz ?? file, clipped: clippedHz ?? clippedFile };
  if ((sides.bare === undefined) !== (sides.clipped === undefined)) {
    throw new InputError(
      'Give the span both without the clip and with it: --hz and --clipped-hz, or --file and --clipped-file.',
    );
  }
  const read = async (given: string[] | string, flag: string): Promise<HeardPluck[]> =>
    typeof given === 'string' ? firstPlucks(command, drive, workspace, { file: given }) : typedReadings(given, flag);
  const [bare, clipped] =
    sides.bare !== undefined && sides.clipped !== undefined
      ? [await read(sides.bare, '--hz'), await read(sides.clipped, '--clipped-hz')]
      : await guide(command, workspace, span, clipKg, clip === true ? null : suggestion);
  return {
    ...weighWithClip({ bare, clipped, clipKg, spanM, expectedKgPerM }),
    reference: `a ${formatGrams(clipKg)} clip`,
  };
}

async function askWeight(suggestion: string): Promise<string> {
  if (!process.stdin.isTTY) throw new InputError(`${suggestion} Weigh one, and give it like --clip 12g.`);
  const prompt = createInterface({ input: process.stdin, output: process.stderr });
  prompt.once('SIGINT', () => process.kill(process.pid, 'SIGINT'));
  printAside(suggestion);
  return prompt.question('What does yours weigh? (like 12g) ').finally(() => prompt.close());
}

/** Hands-free: the lower pitch itself shows that the clip is on. */
async function guide(
  command: Command,
  workspace: Workspace,
  { drive }: SpanToWeigh,
  clipKg: number,
  suggestion: string | null,
): Promise<Plucks> {
  const { plucksWanted } = measuringOptionsOf(command);
  let bare: HeardPluck[] | null = null;
  let recent: HeardPluck[] = [];
  let unchanged = 0;
  printAside('Stop and isolate the machine. Leave the tension alone until this is done.');
  if (suggestion) printAside(suggestion);
  printAside(`1. With no clip, pluck the span until ${plucksWanted} plucks agree.`);
  for await (const event of takePlucks(command, drive, workspace, { timeoutS: FITTING_S })) {
    if (event.kind !== 'pluck') continue;
    const isAsBefore = bare && summarizePlucks([...bare, event.pluck]).agree;
    if (isAsBefore && ++unchanged <= MOST_UNCHANGED_PLUCKS) {
      printAside('  That is the same pitch. Is the clip on?');
      continue;
    }
    recent = [...recent, event.pluck].slice(-plucksWanted);
    if (!areAgreed(recent, plucksWanted)) continue;
    if (bare) return [bare, recent];
    [bare, recent] = [recent, []];
    const heard = formatFrequency(summarizePlucks(bare).frequencyHz);
    printAside(`2. That is ${heard}. Fix the ${formatGrams(clipKg)} clip firmly to the middle of the span,`);
    printAside(`   and pluck beside it until ${plucksWanted} plucks agree.`);
  }
  throw new NoReadingError('The meter stopped before both readings were taken. Check it, and start again.');
}
