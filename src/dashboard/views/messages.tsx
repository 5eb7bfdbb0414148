import { Box, Transform } from 'ink';
import type { ReactElement } from 'react';
import type { Message } from '../../visit/session/guidance.js';
import { SafeText, wrapped } from './safe-text.js';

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
            <SafeText color={TONES[tone].colour}>{TONES[tone].shape}</SafeText>
          </Box>
          <Transform transform={withoutIndent}>
            <SafeText wrap="wrap" color={TONES[tone].colour}>
              {text}
            </SafeText>
          </Transform>
        </Box>
      ))}
    </Box>
  );
}
