import { Box } from 'ink';
import type { ReactElement } from 'react';
import { isCharacter } from '../terminal/keyboard.js';
import type { Size, Terminal } from '../terminal/terminal.js';
import { SafeText } from '../views/safe-text.js';
import { Quit } from './quit.js';

const LONGEST_LINE = 1000;

export function edited(text: string, key: string): string {
  if (key === 'backspace') return [...text].slice(0, -1).join('');
  if (key === 'ctrl-u') return '';
  return isCharacter(key) && text.length < LONGEST_LINE ? text + key : text;
}

export function LineInput({ label, text }: { label: string; text: string }): ReactElement {
  return (
    <Box>
      <Box flexShrink={0} marginRight={1}>
        <SafeText bold>{label}</SafeText>
      </Box>
      <SafeText wrap="truncate-start">{`${text}█`}</SafeText>
    </Box>
  );
}

/** Takes a line of text, up to Enter; null on Escape. */
export async function askLine(
  terminal: Terminal,
  initial: string,
  view: (text: string, size: Size) => ReactElement,
): Promise<string | null> {
  let text = initial;
  for (;;) {
    const key = await terminal.ask((size) => view(text, size));
    if (key === 'ctrl-c') throw new Quit();
    if (key === 'escape') return null;
    if (key === 'enter') return text.trim();
    text = edited(text, key);
  }
}
