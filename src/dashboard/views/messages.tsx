import { Box, Transform } from 'ink';
import type { ReactElement } from 'react';
import type { Message } from '../../visit/session/guidance.js';
import { Words, wrapped } from './words.js';

const TONES = {
  good: { shape: '✓', colour: 'green' },
  bad: { shape: '✗', colour: 'red' },
  warning: { shape: '!', colour: 'yellow' },
  advice: { shape: '›', colour: undefined },
};

/** Where a line is filled exactly, ink carries the space after it over to the next. */
const withoutIndent = (line: string): string => line.replace(/^(\p{Cc}\[\d+m)? /u, '$1');

export function messageRows(messages: Message[], columns: number): number {
  return messages.reduce((rows, { text }) => rows + wrapped(text, columns - 2).length, 0);
}

export function Messages({ messages }: { messages: Message[] }): ReactElement {
  return (
    <Box flexDirection="column" flexShrink={0}>
      {messages.map(({ tone, text }) => (
        <Box key={text}>
          <Box width={2} flexShrink={0}>
            <Words color={TONES[tone].colour}>{TONES[tone].shape}</Words>
          </Box>
          <Transform transform={withoutIndent}>
            <Words wrap="wrap" color={TONES[tone].colour}>
              {text}
            </Words>
          </Transform>
        </Box>
      ))}
    </Box>
  );
}
