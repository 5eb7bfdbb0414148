import type { ColumnChoice } from './choices.js';
import { CLUES } from './clues.js';
import type { Column } from './column.js';
import { headingWords, isKnownWord, meaningsOf, optionOf, sideOf } from './match-heading.js';

/** The columns of one of the drives that each row holds. */
export interface Share {
  /** Goes after a tag that the drives have in common: Supply, Return, #2. */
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
  /** With neither a machine before it nor a number. */
  heading: string;
  unprefixed: string;
  /** Of the drive that the heading names; '' if it names none. */
  name: string;
  words: string;
  keys: string[];
  sample: string[];
}

function firstWordOf({ heading }: Column): string {
  return /^\p{L}+(?=[ _:-])/u.exec(heading)?.[0] ?? '';
}

function holdsBelts(heading: string, cells: string[]): boolean {
  return meaningsOf(heading).some(({ key }) => key === 'belt') && CLUES.markings({ cells });
}

/** The machines that stand before Belt in the headings: "Crusher belt", or "Fan belt" beside "Pump belt". */
function machinesIn(columns: Column[]): string[] {
  const prefixed = columns.filter((column) => {
    const rest = column.heading.slice(firstWordOf(column).length);
    return (
      firstWordOf(column) && /belt/.test(headingWords(rest)) && holdsBelts(rest.replace(NUMBER, ''), column.sample)
    );
  });
  const words = [...new Set(prefixed.map(firstWordOf))];
  const fans = words.filter((word) => headingWords(word) === 'fan');
  const isPlain = columns.some(({ heading, sample }) => holdsBelts(heading.replace(NUMBER, ''), sample));
  return [...(fans.length > 1 ? fans : []), ...(isPlain ? [] : words.filter((word) => !isKnownWord(word)))];
}

function named(column: Column, choice: ColumnChoice | undefined, machines: string[]): Named {
  const { index, heading: whole, sample } = column;
  const machine = machines.find((word) => word === firstWordOf(column)) ?? '';
  const unprefixed = isKnownWord(machine) ? whole : whole.slice(machine.length).trim();
  const heading = unprefixed.replace(NUMBER, '');
  const keys = choice ? [choice.key ?? ''] : meaningsOf(heading).map(({ key }) => optionOf(key));
  const name = sideOf(whole) || machine || (NUMBER.exec(whole)?.[1]?.replace(/^/, '#') ?? '');
  return { index, heading, unprefixed, name, words: headingWords(heading), keys, sample };
}

/** One column for each drive: those of the belts, or else of the targets, that are named apart or head a list each. */
function anchorsAmong(columns: Named[]): Named[] {
  // An empty Return belt column counts, so that the tags stay the same once it is filled.
  const belts = columns.filter(
    ({ keys, name, sample }) =>
      keys.includes('belt') && (CLUES.markings({ cells: sample }) || (sample.length === 0 && sideOf(name))),
  );
  const targets = columns.filter(({ keys, words }) => keys.includes('target') && /target|tension|belt/.test(words));
  const all = belts.length > 0 ? belts : targets;
  const byName = all.filter(({ name }, at) => all.findIndex((other) => other.name === name) === at);
  if (byName.length > 1) return byName;
  return all.filter(({ heading, index }, at) => {
    const between = columns.slice(all[at - 1]?.index, index);
    const hasTag = between.some(({ keys }) => keys.includes('tag'));
    const hasGap = between.some((other) => !other.heading && other.sample.length === 0);
    return at === 0 || (heading === all[0]?.heading ? hasTag || belts.length > 0 : hasTag && hasGap);
  });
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
export function sharesOf(all: Column[], chosen: (ColumnChoice | undefined)[]): Share[] {
  const machines = machinesIn(all);
  const columns = all.map((column) => named(column, chosen[column.index], machines));
  // A user who names one belt column means that one.
  const picked = columns.filter(({ index }) => chosen[index]?.key === 'belt');
  const anchors = anchorsAmong(picked.length > 0 ? picked : columns);
  const owners = anchors.length > 1 ? ownersOf(columns, anchors) : [];
  const shares = anchors.map((anchor, at) => ({
    name: anchors[0]?.name === anchors[1]?.name ? `#${at + 1}` : anchor.name,
    headings: columns.map(({ heading, index }) =>
      owners[index] === anchor || owners[index] === 'all' ? heading : null,
    ),
    own: columns.flatMap(({ index }) => (owners[index] === anchor ? index : [])),
  }));
  // With no other columns, "Belt 1" and "Belt 2" may be one drive's, and "Gates belt" and "Dayco belt" the same belt.
  const isDrive = ({ name, words }: Named, at: number): boolean =>
    !name || !!sideOf(name) || /fan|drive/.test(words) || (shares[at]?.own.length ?? 0) > 1;
  const isRepeat = anchors[0]?.name === anchors[1]?.name && shares.some(({ own }) => own.length < 2);
  if (shares.length > 1 && anchors.every(isDrive) && !isRepeat) return shares;

  // The return fan's motor is not that of the supply fan's belt.
  const side = anchors[0]?.name;
  const headings = columns.map(({ name, unprefixed, index }) => {
    if (side !== undefined && !chosen[index] && name !== side && sideOf(name)) return null;
    return anchors.length === 1 && name === side ? unprefixed : (all[index]?.heading ?? '');
  });
  return [{ name: '', headings, own: [] }];
}
