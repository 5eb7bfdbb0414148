// The questions that the measuring screen asks in its last line.

import type { ReactElement } from 'react';
import type { DriveOptions } from '../../drives/options.js';
import type { Message } from '../../visit/session/guidance.js';
import { withFittedBelt } from '../../visit/visit.js';
import { flagOf } from '../../words.js';
import type { Size, Terminal } from '../terminal/terminal.js';
import { SafeText } from '../views/safe-text.js';
import type { Errand } from './errand.js';
import { askLine, LineInput } from './line-editing.js';

type View = (size: Size, footer: ReactElement) => ReactElement;

const FITTED_QUESTIONS = {
  belt: 'Belt marking:',
  belts: 'Belts side by side:',
  pulleys: 'Pulleys, driver first:',
  span: 'Span, if you taped it:',
};

export class VisitPrompts {
  constructor(
    private readonly terminal: Terminal,
    private readonly errand: Errand,
    private readonly view: View,
  ) {}

  /** Null on Escape. */
  line(label: string, initial: string): Promise<string | null> {
    return askLine(this.terminal, initial, (text, size) => this.view(size, <LineInput label={label} text={text} />));
  }

  /** Null on Escape. A second Ctrl-C is a no. */
  async confirm(question: string): Promise<boolean | null> {
    const footer = ({ columns }: Size): ReactElement => (
      <SafeText bold inverse wrap="truncate-start">
        {` ${question}  y yes · n no${columns >= 72 ? ' · esc back' : ''} `}
      </SafeText>
    );
    for (;;) {
      const key = (await this.terminal.ask((size) => this.view(size, footer(size)))).toLowerCase();
      if (key === 'escape') return null;
      if (key === 'y' || key === 'enter') return true;
      if (key === 'n' || key === 'ctrl-c') return false;
    }
  }

  async note(): Promise<void> {
    const { session } = this.errand;
    const note = await this.line('Note:', session.visit.note ?? '');
    if (note !== null) session.setNote(note);
  }

  /** One key says that the belt was replaced. A second takes that back. */
  async replaceBelt(): Promise<void> {
    const { session, withNewBelt } = this.errand;
    if (!session.visit.newBelt) session.change((visit) => withFittedBelt(visit, withNewBelt('')));
    else if (await this.confirm('Was the belt not replaced after all?'))
      session.change((visit) => withFittedBelt(visit, null));
  }

  /** Asks what is on the machine. After a replacement that is the new belt's marking, and the old belt stays as it was. */
  async correctDescription(): Promise<Message | null> {
    const { session, withNewBelt } = this.errand;
    const { options } = session.job.drive;
    if (session.visit.newBelt) {
      const marking = await this.line("The new belt's marking:", options.belt ?? '');
      if (marking) session.change((visit) => withFittedBelt(visit, withNewBelt(marking)));
      return null;
    }
    const answers: DriveOptions = {};
    for (const [key, label] of Object.entries(FITTED_QUESTIONS)) {
      const answer = await this.line(label, options[key] ?? '');
      if (answer === null) return null;
      if (answer !== (options[key] ?? '')) answers[key] = answer;
    }
    return Object.keys(answers).length > 0 ? this.corrected(answers) : null;
  }

  /** Where the command described another machine than the register does. */
  async offerCorrection(): Promise<Message | null> {
    const { differences } = this.errand;
    const named = Object.entries(differences).map(([key, value]) => `${flagOf(key)} ${value}`);
    if (named.length === 0 || !(await this.confirm(`Correct the register to ${named.join(', ')}?`))) return null;
    return this.corrected(differences);
  }

  private corrected(options: DriveOptions): Message {
    const { session, save, correct } = this.errand;
    session.correct(correct(options));
    return {
      tone: 'good',
      text: save && session.job.tag ? 'The register is corrected.' : 'The description is corrected.',
    };
  }
}
