import type { Message } from '../../visit/session/guidance.js';
import type { Terminal } from '../terminal/terminal.js';
import { Frame, innerSize } from '../views/frame.js';
import { Menu, moved } from '../views/menu.js';
import { Messages } from '../views/messages.js';
import { Quit } from '../workplace.js';
import { askLine, LineInput } from './line-editing.js';

export type MeterChoice = { kind: 'port'; path: string } | { kind: 'microphone' } | { kind: 'typed' };

interface Offer {
  name: string;
  detail: string;
  /** Null asks for a port's name. */
  choice: MeterChoice | null;
}

type ListPorts = () => Promise<{ path: string; description: string; isLikelyMeter: boolean }[]>;

const TITLE = 'Which meter?';
const SAFETY: Message = { tone: 'warning', text: 'Stop and isolate the machine before you touch a belt.' };
const ALWAYS_OFFERED: Offer[] = [
  { name: 'Hand-held meter', detail: 'type its readings in Hz', choice: { kind: 'typed' } },
  { name: 'Microphone', detail: "this computer's own", choice: { kind: 'microphone' } },
  { name: 'Another serial port', detail: 'type its name', choice: null },
];

async function offersFrom(listPorts: ListPorts): Promise<Offer[]> {
  const likely = (await listPorts()).filter((port) => port.isLikelyMeter);
  const ports = likely.map(
    ({ path, description }): Offer => ({ name: path, detail: description, choice: { kind: 'port', path } }),
  );
  return [...ports, ...ALWAYS_OFFERED];
}

/** `problem` is why the last choice did not work. */
export async function pickMeter(terminal: Terminal, listPorts: ListPorts, problem?: string): Promise<MeterChoice> {
  let offers = await offersFrom(listPorts);
  let selected = 0;
  for (;;) {
    const noPort = offers.length === ALWAYS_OFFERED.length;
    const messages: Message[] = [SAFETY];
    if (problem) messages.push({ tone: 'bad', text: problem });
    else if (noPort) messages.push({ tone: 'advice', text: 'No serial meter was found. Plug one in and press r.' });
    const key = await terminal.ask((size) => (
      <Frame size={size} title={TITLE} footer="enter choose · ↑ ↓ move · r look again · q quit">
        <Menu
          items={offers}
          selected={selected}
          cellsOf={({ name, detail }) => [{ text: name, columns: 30 }, { text: detail }]}
          size={{ ...innerSize(size), rows: offers.length + 1 }}
        />
        <Messages messages={messages} />
      </Frame>
    ));
    if (key === 'q' || key === 'ctrl-c') throw new Quit();
    if (key === 'r') offers = await offersFrom(listPorts);
    selected = moved(selected, key, offers.length);
    const choice = key === 'enter' && (offers[selected]?.choice ?? (await askPort(terminal)));
    if (choice) return choice;
  }
}

async function askPort(terminal: Terminal): Promise<MeterChoice | null> {
  const path = await askLine(terminal, '', (text, size) => (
    <Frame size={size} title={TITLE} footer="enter open · esc back">
      <LineInput label="Port, such as /dev/ttyUSB0 or COM3:" text={text} />
    </Frame>
  ));
  return path ? { kind: 'port', path } : null;
}
