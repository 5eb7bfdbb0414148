// The screens for what a visit records besides a reading.

import type { OpenFinding } from '../../visit/findings.js';
import { FINDING_KINDS, kindOfFinding, limitOf, NOT_MEASURED, nameFinding } from '../../visit/findings.js';
import type { Message } from '../../visit/session/guidance.js';
import type { Session } from '../../visit/session/session.js';
import type { Visit } from '../../visit/visit.js';
import { isMarkedFixed, withFinding, withFixed } from '../../visit/visit.js';
import type { Size, Terminal } from '../terminal/terminal.js';
import { Frame, innerSize } from '../views/frame.js';
import type { MenuCell } from '../views/menu.js';
import { Menu, moved } from '../views/menu.js';
import { Messages } from '../views/messages.js';
import { Quit } from '../workplace.js';
import { askLine, choose, LineInput } from './line-editing.js';

interface Row {
  code: string;
  /** It was found at an earlier visit, so a tick says that it is fixed. */
  open?: OpenFinding;
}

const DETAIL_ROWS = 4;

function noteOf({ visit }: Session, code: string): string | null | undefined {
  return visit.findings?.find((finding) => finding.code === code)?.note;
}

function isTicked(session: Session, { code, open }: Row): boolean {
  return open ? isMarkedFixed(session.visit, open) : noteOf(session, code) !== undefined;
}

function cellsOf(session: Session, row: Row): MenuCell[] {
  const { code, open } = row;
  return [
    { text: isTicked(session, row) ? '[x]' : '[ ]', columns: 3 },
    { text: open ? `Fixed: ${nameFinding(open)}` : kindOfFinding(code).label, columns: 32, colour: open && 'yellow' },
    { text: open ? `open since ${open.since}${open.note ? `: ${open.note}` : ''}` : (noteOf(session, code) ?? '') },
  ];
}

/** Lets the technician tick findings, and mark the open ones as fixed. */
export async function tickFindings(terminal: Terminal, session: Session): Promise<void> {
  const rows: Row[] = [...session.briefing.findings.map((open) => ({ code: open.code, open })), ...FINDING_KINDS];
  let selected = 0;
  const view = (size: Size, footer: Parameters<typeof Frame>[0]['footer']) => {
    const { code = '', open } = rows[selected] ?? {};
    const details = [open?.note, limitOf(code, session.job.drive)].flatMap((text): Message[] =>
      text ? [{ tone: 'advice', text }] : [],
    );
    const inner = innerSize(size);
    return (
      <Frame size={size} title={`Findings${session.job.tag ? ` at ${session.job.tag}` : ''}`} footer={footer}>
        <Menu
          items={rows}
          selected={selected}
          cellsOf={(row) => cellsOf(session, row)}
          size={{ ...inner, rows: Math.max(2, inner.rows - DETAIL_ROWS) }}
        />
        <Messages messages={details} />
      </Frame>
    );
  };
  for (;;) {
    const key = await terminal.ask((size) => view(size, 'space tick · ↑ ↓ move · n note · enter done'));
    const row = rows[selected];
    if (key === 'ctrl-c') throw new Quit();
    if (!row || ['enter', 'escape', 'f'].includes(key)) return;
    const { code, open } = row;
    const wasTicked = isTicked(session, row);
    if (key === ' ' || key === 'x') {
      session.change((visit) =>
        open ? withFixed(visit, open, !wasTicked) : withFinding(visit, code, wasTicked ? undefined : null),
      );
    } else if (key === 'n' && !open) {
      const note = await askLine(
        terminal,
        noteOf(session, code) ?? '',
        (text, size) => view(size, <LineInput label="Note:" text={text} />),
        true,
      );
      if (note !== null) session.change((visit) => withFinding(visit, code, note));
    }
    selected = moved(selected, key, rows.length);
  }
}

/** Asks why no reading can be taken. */
export async function pickWhyNotMeasured(terminal: Terminal, session: Session): Promise<void> {
  const choices: [label: string, edit: (visit: Visit) => Visit][] = [
    ...Object.entries(NOT_MEASURED).map(([notMeasured, label]): (typeof choices)[number] => [
      notMeasured === 'other' ? 'another reason: add a note' : label,
      (visit) => ({ ...visit, notMeasured }),
    ]),
    ['the belt is broken', (visit) => withFinding(visit, 'broken-belt', null)],
    ['it can be measured after all', (visit) => ({ ...visit, notMeasured: undefined })],
  ];
  const chosen = await choose(
    terminal,
    'Why is there no reading?',
    choices.map(([label]) => label),
  );
  const [, edit] = choices[chosen ?? -1] ?? [];
  if (edit) session.change(edit);
}
