/** A workbook's number with its format code, such as `0.0" in"`. */
export interface NumberCell {
  value: number;
  format: string;
}

const LONGEST_FORMAT = 255;
/** Quoted text, an escaped character, a colour or condition, padding, or any one character. */
const PIECE = /"[^"]*"|\\.|\[[^\]]*\]|[_*].|general|e[+-]|./gis;
const DIGITS = /^(?:[0#?.,]|general|e[+-])$/i;
const COMPARISONS: Record<string, number[]> = { '<': [-1], '<=': [-1, 0], '=': [0], '>=': [0, 1], '>': [1] };

/** The pieces of the first section of the format whose condition, such as `[<1000]`, the number meets. */
function sectionFor({ value, format }: NumberCell): string[] {
  const sections: string[][] = [[]];
  for (const piece of format.slice(0, LONGEST_FORMAT).match(PIECE) ?? []) {
    if (piece === ';') sections.push([]);
    else sections.at(-1)?.push(piece);
  }
  const holds = (piece: string): boolean => {
    const [, sign = '', limit] = /^\[([<>]=?|=)(.*)\]$/.exec(piece) ?? [];
    return COMPARISONS[sign]?.includes(Math.sign(value - Number(limit))) ?? true;
  };
  return sections.find((section) => section.every(holds)) ?? [];
}

function literal(pieces: string[]): string {
  const shown = pieces.map((piece) => (/^[[_*@]/.test(piece) ? '' : piece.replace(/^\\|^"(.*)"$/s, '$1')));
  // A currency on a belt's size is a mistake in formatting.
  return shown.join('').replace(/\p{Sc}/gu, '');
}

function partsOf(cell: NumberCell): { before: string; pattern: string; digits: string; after: string } {
  const pieces = sectionFor(cell);
  const first = pieces.findIndex((piece) => DIGITS.test(piece));
  const end = pieces.findLastIndex((piece) => DIGITS.test(piece)) + 1;
  const pattern = pieces.slice(first, end).join('');
  const [before, after] = first < 0 ? ['', ''] : [literal(pieces.slice(0, first)), literal(pieces.slice(end))];
  // Each comma after the digits divides by a thousand: 0.0," kN".
  const scale = (pieces.includes('%') ? 100 : 1) / 1000 ** (/,*$/.exec(pattern)?.[0].length ?? 0);
  // Excel keeps 17 figures and shows 15.
  return { before, pattern, digits: String(Number((cell.value * scale).toPrecision(15))), after };
}

/** The whole number, unrounded, with the unit that its format shows. */
export function asQuantity(cell: NumberCell): string {
  const { digits, after } = partsOf(cell);
  return (digits + after).trim();
}

/** The number as a name, with the zeros and text that its format adds: 007, 3.10, AHU-3. */
export function asLabel(cell: NumberCell): string {
  const { before, pattern, digits, after } = partsOf(cell);
  const [, wholeZeros = '', decimalZeros = ''] = /^(0+)(?:\.(0+))?$/.exec(pattern) ?? [];
  const [whole = '', decimals = ''] = digits.split('.');
  const fraction = decimals.padEnd(decimalZeros.length, '0');
  return `${before}${whole.padStart(wholeZeros.length, '0')}${fraction && `.${fraction}`}${after}`.trim();
}
