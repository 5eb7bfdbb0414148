import { Box } from 'ink';
import type { Drive, DriveOptions } from '../../drives/drive.js';
import { givenOptions } from '../../drives/options.js';
import { tryDrive } from '../../drives/solve.js';
import { IncompleteError, InputError } from '../../errors.js';
import { formatMassPerLength, type UnitSystem } from '../../units/format.js';
import type { Message } from '../../visit/session/guidance.js';
import { describeHertzBand, describeJob, describeTarget, notesOn, withoutFlags } from '../../visit/wording.js';
import { Frame, innerSize } from '../views/frame.js';
import { Messages, messageRows } from '../views/messages.js';
import { Words } from '../views/words.js';
import type { Workplace } from '../workplace.js';
import { QUESTIONS, type Question } from './drive-questions.js';
import { askLine, LineInput } from './line-editing.js';

const AS_LABEL = 'To keep it as a label, press enter again.';

/** The questions about one drive, one at a time, with Escape going back a question. */
export class Interview {
  private readonly answers: DriveOptions = {};
  private readonly answered: Question[] = [];

  constructor(
    private readonly workplace: Workplace,
    private readonly title: string,
    private readonly known: DriveOptions,
    private readonly isEnough: (drive: Drive) => boolean,
  ) {}

  /** The answers, once they make a drive. Null on backing out of the first question. */
  async complete(): Promise<DriveOptions | null> {
    let problem = null as string | null;
    for (;;) {
      const drive = this.driveWith({});
      const isDrive = !(drive instanceof InputError);
      const question = isDrive && this.isEnough(drive) ? undefined : this.nextQuestion();
      if (!question && isDrive) return this.given();
      if (!question) {
        // Too much was left empty: back to the first such question.
        const first = this.answered.findIndex(({ key }) => ['mass', 'span'].includes(key) && !this.answers[key]);
        if (this.answered.length === 0) throw drive;
        this.answered.splice(Math.max(0, first));
        problem = (drive as InputError).message;
        continue;
      }
      const before = this.answers[question.key] ?? '';
      const answer: string | null = await this.ask(question, before, problem);
      const isInsisted: boolean = answer === before && (problem?.endsWith(AS_LABEL) ?? false);
      problem = null;
      if (answer === null && !this.stepBack()) return null;
      if (answer === null) continue;
      this.answers[question.key] = answer;
      problem = isInsisted ? null : this.problemWith(question, answer);
      if (problem === null) this.answered.push(question);
    }
  }

  stepBack(): boolean {
    return this.answered.pop() !== undefined;
  }

  ask(
    prompt: Pick<Question, 'key' | 'label' | 'hint'>,
    initial: string,
    problem: string | null,
  ): Promise<string | null> {
    const { terminal } = this.workplace;
    const hint: Message = problem
      ? { tone: 'bad', text: withoutFlags(problem) }
      : { tone: 'advice', text: prompt.hint };
    const options = { ...this.known, ...this.given() };
    return askLine(terminal, initial, (text, size) => {
      // Half-typed text describes no drive yet, so the earlier answers are shown alone.
      const drive = [this.driveWith({ [prompt.key]: text }), this.driveWith({})].find(
        (each): each is Drive => !(each instanceof InputError),
      );
      const labels = new Map(QUESTIONS.map(({ key, label }) => [key, label]));
      const lines = [...labels].flatMap(([key, label]) => (options[key] ? `${label}: ${options[key]}` : []));
      // The question itself must stay in view in a small window.
      const room = Math.max(0, innerSize(size).rows - 1 - messageRows([hint], innerSize(size).columns));
      return (
        <Frame size={size} title={this.title} footer="enter next · esc back · ctrl-c quit">
          {lines.slice(Math.max(0, lines.length - room)).map((line) => (
            <Words key={line}>{line}</Words>
          ))}
          <LineInput label={`${prompt.label}:`} text={text} />
          <Box flexDirection="column" gap={1}>
            <Messages messages={[hint]} />
            {drive && <Messages messages={preview(drive, terminal.unitsFor(drive.options))} />}
          </Box>
        </Frame>
      );
    });
  }

  private given(): DriveOptions {
    return givenOptions(Object.fromEntries(this.answered.map(({ key }) => [key, this.answers[key]])));
  }

  private driveWith(options: DriveOptions, standIns?: DriveOptions): Drive | InputError {
    const context = { ...this.workplace.plant.context, ...(standIns && { allowOverload: true as const }) };
    return tryDrive({ ...this.known, ...this.given(), ...options, ...standIns }, context);
  }

  private nextQuestion(): Question | undefined {
    const options = { ...this.known, ...this.given() };
    const isOpen = ({ key }: Question): boolean => !this.known[key] && this.answered.every((each) => each.key !== key);
    return QUESTIONS.find((each) => isOpen(each) && each.isAsked(options, this.workplace.plant.context));
  }

  private problemWith({ key, standIns }: Question, answer: string): string | null {
    const drive = this.driveWith({ [key]: answer }, standIns);
    if (!(drive instanceof InputError)) return null;
    // What is still missing is for a later question, but nothing later gives a mass.
    if (drive instanceof IncompleteError && key !== 'mass') return null;
    // The other ways to describe a belt that the message names are the next questions.
    return key === 'belt' ? `${drive.message.replace(/\s[^.\n]*--mass[\s\S]*/, '')} ${AS_LABEL}` : drive.message;
  }
}

function preview(drive: Drive, units: UnitSystem): Message[] {
  const { target, targetHint, massKgPerM, warnings } = drive;
  const hertz = target?.minN ? `${describeHertzBand(target)}, ` : '';
  return [
    {
      tone: 'good',
      text:
        describeJob({ tag: null, drive }, units) +
        (massKgPerM ? ` · ${formatMassPerLength(massKgPerM.value, units)}` : ''),
    },
    target
      ? { tone: 'good', text: `Target ${hertz}${describeTarget(target, units)}` }
      : { tone: 'warning', text: withoutFlags(targetHint ?? 'No target yet.') },
    ...notesOn(drive).map((note): Message => ({ tone: 'advice', text: withoutFlags(note) })),
    ...warnings.map(({ message }): Message => ({ tone: 'warning', text: withoutFlags(message) })),
  ];
}
