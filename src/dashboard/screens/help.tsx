import { Box } from 'ink';
import type { Message } from '../../visit/session/guidance.js';
import type { Terminal } from '../terminal/terminal.js';
import { Frame } from '../views/frame.js';
import { Messages } from '../views/messages.js';
import { SafeText } from '../views/safe-text.js';

export type KeyHelp = [key: string, action: string];

const BACK = 'any key goes back';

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
