// A message names its inputs by key, and is worded twice as it is made: with flags for the command line, and in plain
// words for a form, a page or paper. Nothing reads or rewrites it afterwards, so users' text in it stays as typed.

/** What each input is called where there is no command line. */
const INPUT_NAMES = {
  belt: 'belt marking',
  maker: 'maker',
  span: 'span',
  pulleys: 'pulleys',
  centre: 'centre distance',
  layout: 'layout',
  length: "belt's length",
  width: "belt's width",
  mass: 'mass',
  weighed: "belt's weight",
  belts: 'number of belts',
  adjusters: 'adjusters',
  power: 'motor power',
  torque: 'torque',
  rpm: 'motor speed',
  serviceFactor: 'service factor',
  machine: 'driven machine',
  start: 'kind of start',
  hours: 'hours a day',
  peakForce: 'peak force',
  condition: "belt's condition",
  method: 'method',
  target: 'target',
  targetNew: 'target for a new belt',
  runIn: 'run-in time',
  replaceBelow: 'wear limit',
  preset: 'preset',
  bearings: "bearings' positions",
  deflection: 'deflection',
  force: 'force',
};

export type InputKey = keyof typeof INPUT_NAMES;

export interface Words {
  /** For the command line and for JSON. */
  message: string;
  /** For everywhere else. */
  plain: string;
  /** The inputs that it names. */
  inputs: InputKey[];
}

/** A string reads the same everywhere. */
export type Wording = string | Words;

export function asWords(text: Wording): Words {
  return typeof text === 'string' ? { message: text, plain: text, inputs: [] } : text;
}

/** say`Add ${the.span}.` is "Add --span." or "Add the span." A piece that is null, undefined or false is left out. */
export function say(texts: TemplateStringsArray, ...pieces: (Wording | number | null | undefined | false)[]): Words {
  const worded = pieces.map((piece) => asWords(typeof piece === 'number' ? String(piece) : piece || ''));
  const joined = (wording: 'message' | 'plain'): string =>
    texts.map((text, at) => text + (worded[at]?.[wording] ?? '')).join('');
  return { message: joined('message'), plain: joined('plain'), inputs: worded.flatMap(({ inputs }) => inputs) };
}

/** An input's name on the command line and in an address, without dashes in front. */
export function flagOf(key: string): string {
  return key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

function named(article: string): Record<InputKey, Words> {
  const entries = Object.entries(INPUT_NAMES).map(([key, name]) => [
    key,
    { message: `--${flagOf(key)}`, plain: article + name, inputs: [key] },
  ]);
  return Object.fromEntries(entries);
}

export const the = named('the ');
/** At the start of a sentence. */
export const The = named('The ');
/** After a word such as "its" or "both". */
export const bare = named('');

/** Two wordings of one phrase, where more than an input's name differs. */
export function onTerminal(text: Wording, otherwise: Wording = ''): Words {
  return { ...asWords(text), plain: asWords(otherwise).plain };
}

/** "--span 400mm", or "400mm": for after the input has been named. */
export function example(key: InputKey, value: string): Words {
  return onTerminal(say`${the[key]} ${value}`, value);
}

/** "--span 400mm", or "the span (like 400mm)". */
export function withExample(key: InputKey, value: string): Words {
  return onTerminal(example(key, value), say`${the[key]} (like ${value})`);
}

/** "a, b and c". */
export function listOf(items: Wording[]): Words {
  const joint = (at: number): string => (at === 0 ? '' : at === items.length - 1 ? ' and ' : ', ');
  return items.reduce<Words>((list, item, at) => say`${list}${joint(at)}${item}`, asWords(''));
}

/** A warning or an error, for a reader who has no command line. */
export function plainly({ message, plain = message }: { message: string; plain?: string }): string {
  return plain;
}
