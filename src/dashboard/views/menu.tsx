import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { Size } from '../terminal/terminal.js';
import { SafeText } from './safe-text.js';

export interface MenuCell {
  text: string;
  /** The last cell, with none, takes what is left. */
  columns?: number;
  colour?: string;
}

export function moved(index: number, key: string, count: number): number {
  const step = key === 'down' || key === 'tab' ? 1 : key === 'up' || key === 'shift-tab' ? -1 : 0;
  return count === 0 ? 0 : (index + step + count) % count;
}

interface MenuProps<Item> {
  items: Item[];
  selected: number;
  cellsOf(item: Item): MenuCell[];
  size: Size;
}

/** The page of a list that holds the selected item. */
export function Menu<Item>({ items, selected, cellsOf, size }: MenuProps<Item>): ReactElement {
  const pageRows = items.length > size.rows ? Math.max(1, size.rows - 1) : size.rows;
  const first = Math.floor(selected / pageRows) * pageRows;
  const page = items.slice(first, first + pageRows).map((item, place) => ({ item, index: first + place }));
  return (
    <Box flexDirection="column" width={size.columns} height={size.rows}>
      {page.map(({ item, index }) => (
        <Box key={index} gap={1}>
          <Box flexShrink={0}>
            <SafeText bold>{index === selected ? '›' : ' '}</SafeText>
          </Box>
          {cellsOf(item).map(({ text, columns, colour }, place) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: a column is known only by its place.
            <Box key={place} width={columns} flexShrink={columns ? 0 : 1}>
              <SafeText color={colour} bold={index === selected} inverse={index === selected && place === 0}>
                {text}
              </SafeText>
            </Box>
          ))}
        </Box>
      ))}
      {items.length > pageRows && (
        <SafeText dimColor>{`  ${first + 1}–${first + page.length} of ${items.length}`}</SafeText>
      )}
    </Box>
  );
}
