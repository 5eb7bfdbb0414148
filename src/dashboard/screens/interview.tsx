import { Box } from 'ink';
import type { Drive, DriveSnapshot } from '../../drives/drive.js';
import { targetToSet } from '../../drives/meantime.js';
import { obstaclesTo, requireFor } from '../../drives/obstacles.js';
import type { DriveOptions } from '../../drives/options.js';
import type { Question } from '../../drives/questions.js';
import { optionsFrom, QUESTIONS } from '../../drives/questions.js';
import { solve } from '../../drives/solve.js';
import { givenOptions, parseSpec } from '../../drives/spec.js';
import { isInBothUnits } from '../../drives/targets/target.js';
import type { Obstacle } from '../../errors.js';
import { formatMassPerLength, type UnitSystem } from '../../units/format.js';
import type { Message } from '../../visit/session/guidance.js';
import { describeHertzBand, describeJob, describeTarget, notesOn } from '../../visit/wording.js';
import { plainly } from '../../words.js';
import { Frame, innerSize } from '../views/frame.js';
import { Messages, messageRows } from '../views/messages.js';
import { SafeText } from '../views/safe-text.js';
import type { Workplace } from '../workplace.js';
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
    private readonly isEnough: (drive: DriveSnapshot) => boolean,
  ) {}

  /** The answers, once they make a drive. Null on backing out of the first question. */
  async complete(): Promise<DriveOptions | null> {
    let problem: Obstacle<string> | undefined;
    for (;;) {
      const drive = this.driveWith({});
      const [obstacle] = obstaclesTo(drive, 'register');
      const question = !obstacle && this.isEnough(drive) ? undefined : this.nextQuestion(drive);
      if (!question && !obstacle) return this.given();
      if (!question) {
        // Too much was left empty: back to the first such question.
        const first = this.answered.findIndex(({ key }) => ['mass', 'span'].includes(key) && !this.answers[key]);
        if (this.answered.length === 0) requireFor(drive, 'register');
        this.answered.splice(Math.max(0, first));
        problem = obstacle;
        continue;
      }

      const before = this.answers[question.key] ?? '';
      const mayBeLabel: boolean = question.key === 'belt' && problem?.part === 'marking';
      const answer = await this.ask(
        question,
        before,
        problem ? `${problem.plain}${mayBeLabel ? ` ${AS_LABEL}` : ''}` : null,
      );
      problem = undefined;
      if (answer === null && !this.stepBack()) return null;
      if (answer === null) continue;
      this.answers[question.key] = answer;
      if (!(mayBeLabel && answer === before)) problem = this.problemWith(question, answer);
      if (!problem) this.answered.push(question);
    }
  }

  stepBack(): boolean {
    return this.answered.pop() !== undefined;
  }

  ask(
    prompt: Pick<Question, 'key' | 'label' | 'hint' | 'more'>,
    initial: string,
    problem: string | null,
  ): Promise<string | null> {
    const { terminal } = this.workplace;
    const hint: Message = problem
      ? { tone: 'bad', text: problem }
      : { tone: 'advice', text: `${prompt.hint} ${prompt.more ?? ''}`.trim() };
    const options = { ...this.known, ...this.given() };
    return askLine(terminal, initial, (text, size) => {
      // Half-typed text describes no drive yet, so the earlier answers are shown alone.
      const drive = [this.driveWith(optionsFrom(prompt.key, text)), this.driveWith({})].find(
        (each) => obstaclesTo(each, 'register').length === 0,
      );
      const labels = new Map(QUESTIONS.map(({ key, label }) => [key, label]));
      const lines = [...labels].flatMap(([key, label]) => (options[key] ? `${label}: ${options[key]}` : []));
      // The question itself must stay in view in a small window.
      const room = Math.max(0, innerSize(size).rows - 1 - messageRows([hint], innerSize(size).columns));
      return (
        <Frame size={size} title={this.title} footer="enter next · esc back · ctrl-c quit">
          {lines.slice(Math.max(0, lines.length - room)).map((line) => (
            <SafeText key={line}>{line}</SafeText>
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
    return givenOptions(
      Object.assign({}, ...this.answered.map(({ key }) => optionsFrom(key, this.answers[key] ?? ''))),
    );
  }

  private driveWith(options: DriveOptions): Drive {
    return solve(parseSpec({ ...this.known, ...this.given(), ...options }), null, this.workplace.workspace.context);
  }

  private nextQuestion(drive: Drive): Question | undefined {
    const isOpen = ({ key }: Question): boolean => !this.known[key] && this.answered.every((each) => each.key !== key);
    return QUESTIONS.find((each) => isOpen(each) && each.isAsked(drive));
  }

  private problemWith({ key }: Question, answer: string): Obstacle<string> | undefined {
    const { problems, missing } = this.driveWith(optionsFrom(key, answer));
    // What is still missing is for a later question, but nothing later gives a mass.
    return problems[0] ?? missing.find(({ part }) => key === 'mass' && part === 'mass');
  }
}

function preview(drive: DriveSnapshot, units: UnitSystem): Message[] {
  const { massKgPerM, warnings } = drive;
  const target = targetToSet(drive);
  const hertz = isInBothUnits(target) ? `${describeHertzBand(target)}, ` : '';
  return [
    {
      tone: 'good',
      text:
        describeJob({ tag: null, drive }, units) +
        (massKgPerM ? ` · ${formatMassPerLength(massKgPerM.value, units)}` : ''),
    },
    target
      ? { tone: 'good', text: `Target ${hertz}${describeTarget(target, units)}` }
      : { tone: 'warning', text: (drive.plain ?? drive).targetHint ?? 'No target yet.' },
    ...notesOn(drive).map((note): Message => ({ tone: 'advice', text: note })),
    ...warnings.map((each): Message => ({ tone: 'warning', text: plainly(each) })),
  ];
}
