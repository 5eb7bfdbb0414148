import { Box } from 'ink';
import type { Message } from '../../visit/session/guidance.js';
import type { Terminal } from '../terminal/terminal.js';
import { Frame } from '../views/frame.js';
import { Messages } from '../views/messages.js';
import { SafeText } from '../views/safe-text.js';

export type KeyHelp = [key: string, action: string];

const BACK = 'any key goes back';

export function measuringKeys(isOnRoute: boolean): KeyHelp[] {
  return [
    ['0–9', "type a reading in Hz, or a gauge's, like 380N or 6lb at 3/8in"],
    ['enter', 'save the visit'],
    ['a', 'I adjusted it'],
    ['o, i', 'when asked: it was another belt; ignore the earlier reading'],
    ['backspace', 'drop the last pluck or reading'],
    ['r', 'start this belt again, forgetting its as-found reading'],
    ['tab', 'turn to another belt of a set; shift-tab goes back'],
    ['n', 'add a note'],
    ['f', 'tick findings, such as a worn sheave, or mark them as fixed'],
    ['b', "the belt was replaced: the readings so far are the old belt's"],
    ['x', 'no reading can be taken: no access, or it cannot be stopped'],
    ['e', "correct what is fitted; after b, give the new belt's marking"],
    ['v', 'withdraw or move this visit; continue it or begin another'],
    ['w', 'all warnings and advice'],
    ['u', 'metric or imperial units'],
    ['m', 'mute or unmute the bell that marks a finished reading'],
    ...(isOnRoute ? [['esc', 'back to the route'] satisfies KeyHelp] : []),
    ['?', 'these keys'],
    ['q, ctrl-c', 'quit'],
  ];
}

/** Lists a screen's keys until one is pressed. */
export async function showKeys(terminal: Terminal, keys: KeyHelp[]): Promise<void> {
  const key = await terminal.ask((size) => (
    <Frame size={size} title="Keys" footer={BACK}>
      {keys.map(([name, action]) => (
        <Box key={name}>
          <Box width={12} flexShrink={0}>
            <SafeText bold>{name}</SafeText>
          </Box>
          <SafeText>{action}</SafeText>
        </Box>
      ))}
    </Frame>
  ));
  passOnInterrupt(terminal, key);
}

/** Shows in full the messages for which the measuring screen has only a few lines. */
export async function showMessages(terminal: Terminal, messages: () => Message[]): Promise<void> {
  const key = await terminal.ask((size) => (
    <Frame size={size} title="Warnings and advice" footer={BACK}>
      <Messages messages={messages()} />
    </Frame>
  ));
  passOnInterrupt(terminal, key);
}

function passOnInterrupt(terminal: Terminal, key: string): void {
  if (key === 'ctrl-c') terminal.keyboard.press(key);
}
