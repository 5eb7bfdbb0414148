/** What the terminal can show. */
export interface Appearance {
  hasColour: boolean;
  hasUnicode: boolean;
}

// Each stand-in is one column wide, as its original is, so that a frame keeps its layout.
const STAND_INS: [originals: string, standIn: string][] = [
  ['█▇▆▅', '#'],
  ['▄▃', ':'],
  ['▂', '.'],
  ['▁', '_'],
  ['─–—−', '-'],
  ['═', '='],
  ['╪·', '|'],
  ['▲↑', '^'],
  ['▼↓', 'v'],
  ['●', 'O'],
  ['○', 'o'],
  ['✓', '+'],
  ['✗×', 'x'],
  ['→›', '>'],
  ['±≈', '~'],
  ['…', '.'],
];

const FRACTIONS: Record<string, string> = { '¼': '.25', '½': '.5' };

export function detectAppearance(env: NodeJS.ProcessEnv, platform: string): Appearance {
  const locale = env.LC_ALL || env.LC_CTYPE || env.LANG || '';
  const isSimpleTerminal = /^(vt\d|ansi|linux)/.test(env.TERM ?? '');
  return {
    hasColour: !env.NO_COLOR,
    hasUnicode: platform === 'win32' || (/utf-?8/i.test(locale) && !isSimpleTerminal),
  };
}

/** A frame with what the terminal cannot show replaced. Bold and inverse stay, as they need no colour. */
export function adaptFrame(frame: string, { hasColour, hasUnicode }: Appearance): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: colour codes start with an escape.
  const coloured = hasColour ? frame : frame.replace(/\x1b\[(3|4|9|10)\d(;\d+)*m/g, '');
  return hasUnicode ? coloured : coloured.replace(/\P{ASCII}/gu, asciiFor);
}

function asciiFor(character: string): string {
  const standIn = STAND_INS.find(([originals]) => originals.includes(character));
  return standIn?.[1] ?? FRACTIONS[character] ?? character.normalize('NFD').match(/^\p{ASCII}/u)?.[0] ?? '?';
}
