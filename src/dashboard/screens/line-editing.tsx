import { Box } from 'ink';
import type { ReactElement } from 'react';
import { isCharacter, pastedText } from '../terminal/keyboard.js';
import type { Size, Terminal } from '../terminal/terminal.js';
import { Frame, innerSize } from '../views/frame.js';
import { Menu, moved } from '../views/menu.js';
import { SafeText } from '../views/safe-text.js';
import { Quit } from '../workplace.js';

const LONGEST_LINE = 1000;

export function edited(text: string, key: string): string {
  if (key === 'backspace') return [...text].slice(0, -1).join('');
  if (key === 'ctrl-u') return '';
  return (text + (pastedText(key) ?? (isCharacter(key) ? key : ''))).slice(0, LONGEST_LINE);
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

/** Takes a line of text, up to Enter; null on Escape. Prose that is pasted stays in the line, line breaks and all. */
export async function askLine(
  terminal: Terminal,
  initial: string,
  view: (text: string, size: Size) => ReactElement,
  isProse = false,
): Promise<string | null> {
  let text = initial;
  for (;;) {
    const key = await terminal.ask((size) => view(text, size));
    if (key === 'ctrl-c') throw new Quit();
    if (key === 'escape') return null;
    if (key !== 'enter') text = edited(text, key);
    else if (isProse) {
      const rest = terminal.keyboard.takePastedLines();
      if (rest === null) return text.trim();
      text = edited(text, rest);
    } else return text.trim();
  }
}

/** The index of the one that is chosen; null on Escape. */
export async function choose(terminal: Terminal, title: string, choices: string[]): Promise<number | null> {
  for (let selected = 0; ; ) {
    const key = await terminal.ask((size) => (
      <Frame size={size} title={title} footer="enter choose · ↑ ↓ move · esc back">
        <Menu items={choices} selected={selected} cellsOf={(text) => [{ text }]} size={innerSize(size)} />
      </Frame>
    ));
    if (key === 'ctrl-c') throw new Quit();
    if (key === 'escape') return null;
    if (key === 'enter') return selected;
    selected = moved(selected, key, choices.length);
  }
}
