// The questions that the measuring screen asks.

import type { ReactElement } from 'react';
import type { DriveOptions } from '../../drives/options.js';
import { fittedQuestions } from '../../drives/questions.js';
import { differencesFrom } from '../../register/edit.js';
import type { VisitController } from '../../register/visit-controller.js';
import { describeMovedChanges, describeStanding } from '../../register/visit-wording.js';
import type { Message } from '../../visit/session/guidance.js';
import { flagOf } from '../../words.js';
import { listDrives } from '../../workspace/drives.js';
import type { Size } from '../terminal/terminal.js';
import { SafeText } from '../views/safe-text.js';
import type { Workplace } from '../workplace.js';
import { askLine, choose, LineInput } from './line-editing.js';
import { searchDrives } from './pick-drive.js';

type View = (size: Size, footer: ReactElement) => ReactElement;

export class VisitPrompts {
  /** What became of the last visit that was withdrawn or moved. */
  outcome: string | null = null;
  /** The ids of the drives that visits were moved to. */
  readonly movedTo: string[] = [];

  constructor(
    private readonly workplace: Workplace,
    private readonly controller: VisitController,
    private readonly view: View,
  ) {}

  /** Null on Escape. */
  line(label: string, initial: string, isProse = false): Promise<string | null> {
    const view = (text: string, size: Size): ReactElement => this.view(size, <LineInput label={label} text={text} />);
    return askLine(this.workplace.terminal, initial, view, isProse);
  }

  /** Null on Escape. A second Ctrl-C is a no. Enter is a yes only where that is safe, since it may be a key that bounced. */
  async confirm(question: string, isEnterYes = false): Promise<boolean | null> {
    const footer = ({ columns }: Size): ReactElement => (
      <SafeText bold inverse wrap="truncate-start">
        {` ${question}  y yes · n no${columns >= 72 ? ' · esc back' : ''} `}
      </SafeText>
    );
    for (;;) {
      const key = (await this.workplace.terminal.ask((size) => this.view(size, footer(size)))).toLowerCase();
      if (key === 'escape') return null;
      if (key === 'y' || (key === 'enter' && isEnterYes)) return true;
      if (key === 'n' || key === 'ctrl-c') return false;
    }
  }

  async note(): Promise<void> {
    const note = await this.line('Note:', this.controller.visit.note ?? '', true);
    if (note !== null) this.controller.change((visit) => ({ ...visit, note: note || null }));
  }

  /** One key says that the belt was replaced. A second takes that back. */
  async replaceBelt(): Promise<void> {
    const { controller } = this;
    if (!controller.visit.newBelt) controller.fitBelt('');
    else if (await this.confirm('Was the belt not replaced after all?', true)) controller.fitBelt(null);
  }

  /** Asks what is on the machine. After a replacement that is the new belt's marking, and the old belt stays as it was. */
  async correctDescription(): Promise<Message | null> {
    const { controller } = this;
    const { options } = controller.job.drive;
    if (controller.visit.newBelt) {
      const marking = await this.line("The new belt's marking:", options.belt ?? '');
      if (marking) controller.fitBelt(marking);
      return null;
    }
    const answers: DriveOptions = {};
    for (const [key, label] of Object.entries(fittedQuestions(options))) {
      const answer = await this.line(label, options[key] ?? '');
      if (answer === null) return null;
      if (answer !== (options[key] ?? '')) answers[key] = answer;
    }
    return Object.keys(answers).length > 0 ? this.corrected(answers) : null;
  }

  /** Where the command described another machine than the register does. */
  async offerCorrection(): Promise<Message | null> {
    const { before, overrides, saved } = this.controller;
    const differences = before && !saved && this.workplace.logging === 'on' ? differencesFrom(before, overrides) : {};
    const named = Object.entries(differences).map(([key, value]) => `${flagOf(key)} ${value}`);
    if (named.length === 0 || !(await this.confirm(`Correct the register to ${named.join(', ')}?`, true))) return null;
    return this.corrected(differences);
  }

  /** What can be done with the visit as a whole. */
  async chooseForVisit(): Promise<Message | null> {
    const { controller, workplace } = this;
    if (workplace.logging === 'off') return { tone: 'warning', text: 'Nothing is saved with --no-log.' };
    const standing = describeStanding(controller);
    const choices: [label: string, act: () => Promise<Message | null>][] = [
      ['Withdraw this visit', () => this.withdraw()],
      ['Move it to the drive that it was really made at', () => this.move()],
    ];
    if (standing) choices.unshift([standing.otherwise, async () => this.switchVisit()]);
    const labels = choices.map(([label]) => label);
    const chosen = await choose(workplace.terminal, standing?.text ?? 'This visit is not saved yet.', labels);
    return chosen === null ? null : (choices[chosen]?.[1]() ?? null);
  }

  private switchVisit(): null {
    this.controller.switchVisit();
    return null;
  }

  private async withdraw(): Promise<Message | null> {
    const { controller } = this;
    const reason = controller.saved ? await this.line('Why is it withdrawn?', '', true) : '';
    if (reason === null || !(await this.confirm('Withdraw this visit? That cannot be taken back.'))) return null;
    controller.withdraw(reason || 'withdrawn at the drive');
    return this.ended('The visit is withdrawn.');
  }

  private async move(): Promise<Message | null> {
    const { controller, workplace } = this;
    const { terminal, workspace } = workplace;
    const others = workspace.read((log) => listDrives(log)).filter(({ id }) => id !== controller.job.driveId);
    const drive = await searchDrives(terminal, 'Move this visit to which drive?', others);
    const changes = describeMovedChanges(controller);
    const question = `Move this visit to ${drive?.tag}${changes ? `, which then has ${changes}` : ''}?`;
    if (!drive || !(await this.confirm(question, !changes))) return null;
    controller.moveTo(workspace.storeFor(drive.id));
    this.movedTo.push(drive.id);
    return this.ended(`The visit is saved under ${drive.tag}.`);
  }

  private ended(outcome: string): Message {
    this.outcome = outcome;
    return { tone: 'good', text: outcome };
  }

  private corrected(options: DriveOptions): Message {
    const { controller, workplace } = this;
    const isForRegister = workplace.logging !== 'off' && controller.before !== null;
    controller.correct(options, isForRegister);
    const ofRegister =
      controller.saved && controller.isUnsaved ? 'Save, and the register is corrected.' : 'The register is corrected.';
    return { tone: 'good', text: isForRegister ? ofRegister : 'The description is corrected.' };
  }
}
