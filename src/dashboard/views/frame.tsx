import { Box } from 'ink';
import type { ReactElement, ReactNode } from 'react';
import type { Size } from '../terminal/terminal.js';
import { SafeText } from './safe-text.js';

/** What a frame leaves for its content. */
export function innerSize({ columns, rows }: Size): Size {
  return { columns: Math.max(1, columns - 2), rows: Math.max(1, rows - 4) };
}

/** As many of a line's keys as fit. The first and the last, which are the way on and the way out, always stay. */
export function fittedKeys(line: string, columns: number): string {
  const keys = line.split(' · ');
  while (keys.join(' · ').length > columns && keys.length > 2) keys.splice(Math.max(1, keys.length - 3), 1);
  return keys.join(' · ');
}

interface FrameProps {
  size: Size;
  title: string;
  /** At the right of the title. */
  status?: ReactNode;
  /** The keys that can be pressed, or a question in their place. */
  footer: string | ReactElement;
  children: ReactNode;
}

/** Every screen: a title, its content and a line of keys, filling the window exactly. */
export function Frame({ size, title, status, footer, children }: FrameProps): ReactElement {
  const inner = innerSize(size);
  const rule = <SafeText dimColor>{'─'.repeat(inner.columns)}</SafeText>;
  return (
    <Box flexDirection="column" width={size.columns} paddingX={1}>
      <Box justifyContent="space-between" gap={2} height={1}>
        <SafeText bold>{title}</SafeText>
        <Box flexShrink={0}>{status}</Box>
      </Box>
      {rule}
      <Box height={inner.rows} overflowY="hidden" flexDirection="column">
        <Box flexDirection="column" flexShrink={0}>
          {children}
        </Box>
      </Box>
      {rule}
      {typeof footer === 'string' ? <SafeText>{fittedKeys(footer, inner.columns)}</SafeText> : footer}
    </Box>
  );
}
