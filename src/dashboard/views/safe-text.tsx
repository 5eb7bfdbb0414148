import { Box, Text, type TextProps } from 'ink';
import type { ReactElement } from 'react';
import { printable } from '../../text.js';

/** All text on the dashboard goes through here, so that nobody's tag or note can send the terminal a command. */
export function SafeText({ children, ...style }: Omit<TextProps, 'children'> & { children: string }): ReactElement {
  return (
    <Text wrap="truncate" {...style}>
      {printable(children)}
    </Text>
  );
}

/** Rows of the dashboard's own drawing, all in one style. */
export function Picture({ rows, ...style }: Omit<TextProps, 'children'> & { rows: string[] }): ReactElement {
  return (
    <Box flexDirection="column">
      {rows.map((row, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a row of a picture is known only by its place.
        <SafeText key={index} {...style}>
          {row}
        </SafeText>
      ))}
    </Box>
  );
}

/** The rows that a text takes when it is wrapped at its spaces. */
export function wrapped(text: string, columns: number): string[] {
  return (
    printable(text).match(
      new RegExp(String.raw`\S.{0,${Math.max(0, columns - 1)}}(?= |$)|\S{1,${Math.max(1, columns)}}`, 'g'),
    ) ?? []
  );
}
