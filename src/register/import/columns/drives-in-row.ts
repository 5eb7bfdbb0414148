import type { Choice } from './choices.js';
import { CLUES } from './clues.js';
import type { Column } from './column.js';
import { meaningsOf, optionOf, sideOf, wordsOf } from './match-heading.js';

/** The columns of one of the drives that each row holds. */
export interface Share {
  /** Goes after a tag that the drives have in common: Supply, Return, 2. */
  name: string;
  /** By column. Null for one that is not this drive's. */
  headings: (string | null)[];
  /** The columns that are its alone. */
  own: number[];
}

/** What holds for all the drives of a machine. */
const COMMON = ['tag', 'location', 'route', 'interval', 'retired', 'status', 'inService'];
/** The 2 of "Fan 2 belt" or "Belt #2", but not the 1 of "1/min". */
const NUMBER = /(?<=\p{L}) ?#?([1-9])(?= |$)(?! ?(?:mm|in)\b)/u;

interface Named {
  index: number;
  heading: string;
  /** Of the drive that the heading names; '' if it names none. */
  name: string;
  words: string;
  keys: string[];
  sample: string[];
}

function named({ index, heading: whole, sample }: Column, choice: Choice | undefined): Named {
  const heading = whole.replace(NUMBER, '');
  const keys = choice ? [choice.key ?? ''] : meaningsOf(heading).map(({ key }) => optionOf(key));
  return {
    index,
    heading,
    name: sideOf(whole) || (NUMBER.exec(whole)?.[1] ?? ''),
    words: wordsOf(heading),
    keys,
    sample,
  };
}

/** One column for each drive: those of the belts, or else of the targets, that are named apart or repeat a heading. */
function anchorsAmong(columns: Named[]): Named[] {
  const belts = columns.filter(({ keys, sample }) => keys.includes('belt') && CLUES.markings({ cells: sample }));
  const all = belts.length > 0 ? belts : columns.filter(({ keys }) => keys.includes('target'));
  const byName = all.filter(({ name }, at) => all.findIndex((other) => other.name === name) === at);
  return byName.length > 1 ? byName : all.filter(({ heading }) => heading === all[0]?.heading);
}

/** Where each anchor's block of columns begins: as far to its left as the blocks' headings run alike. */
function blockStarts(columns: Named[], anchors: Named[]): number[] {
  const [first = 0, second = 0] = anchors.map(({ index }) => index);
  const isAlike = (one?: Named, other?: Named): boolean =>
    !!one?.words && (one.words === other?.words || [one, other].every((each) => each?.keys.includes('tag')));
  let lead = 0;
  while (second - lead - 1 > first && isAlike(columns[first - lead - 1], columns[second - lead - 1])) lead++;
  return anchors.map(({ index }) => index - lead);
}

/** For each column the anchor whose drive it belongs to: `all` for every drive, and null where that is not clear. */
function ownersOf(columns: Named[], anchors: Named[]): (Named | 'all' | null)[] {
  const starts = blockStarts(columns, anchors);
  const blockOf = ({ index }: Named): Named | undefined => anchors[starts.findLastIndex((start) => start <= index)];
  const areNamed = anchors[0]?.name !== anchors[1]?.name;
  const hasOwnTags = anchors.every((anchor) =>
    columns.some((column) => blockOf(column) === anchor && column.index < anchor.index && column.keys.includes('tag')),
  );
  return columns.map((column) => {
    const block = blockOf(column);
    if (areNamed && column.name) return anchors.find(({ name }) => name === column.name) ?? null;
    const isRepeated = columns.some(
      (other) => other.heading === column.heading && !other.name && blockOf(other) !== block,
    );
    if (block && (isRepeated || hasOwnTags)) return block;
    if (column.keys.some((key) => COMMON.includes(key))) return 'all';
    return areNamed ? (anchors.find(({ name }) => !name) ?? null) : null;
  });
}

/** Parts the columns among the drives of a row: lists side by side, or a supply and a return fan. Most rows hold one. */
export function sharesOf(all: Column[], chosen: (Choice | undefined)[]): Share[] {
  const columns = all.map((column) => named(column, chosen[column.index]));
  // A user who names one belt column means that one.
  const picked = columns.filter(({ index }) => chosen[index]?.key === 'belt');
  const anchors = anchorsAmong(picked.length > 0 ? picked : columns);
  const owners = anchors.length > 1 ? ownersOf(columns, anchors) : [];
  const shares = anchors.map((anchor, at) => ({
    name: anchors[0]?.name === anchors[1]?.name ? String(at + 1) : anchor.name,
    headings: columns.map(({ heading, index }) =>
      owners[index] === anchor || owners[index] === 'all' ? heading : null,
    ),
    own: columns.flatMap(({ index }) => (owners[index] === anchor ? index : [])),
  }));
  // "Belt 1" and "Belt 2" with nothing else may be the belts of one drive.
  const areDrives = shares.every(
    ({ name, own }, at) => own.length > 1 || !/\d/.test(name) || /fan|drive/.test(anchors[at]?.words ?? ''),
  );
  if (shares.length > 1 && areDrives) return shares;

  // The return fan's motor is not that of the supply fan's belt.
  const side = anchors[0]?.name;
  const isOthers = ({ heading, index }: Column): boolean =>
    side !== undefined && !chosen[index] && !['', side].includes(sideOf(heading));
  return [{ name: '', headings: all.map((column) => (isOthers(column) ? null : column.heading)), own: [] }];
}
