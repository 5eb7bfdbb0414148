// What the trade adds to a marking: makers, product lines, and other ways to spell a size.

import { plainText } from '../../units/number.js';

/** Those whose figures are in the catalogue. */
const MAKERS: [words: RegExp, maker: string][] = [
  [/OPTIBELT|OMEGA/, 'Optibelt'],
  [/CONTI/, 'Continental'],
  [/GATES/, 'Gates'],
];

const BRANDS =
  'GATES|OPTIBELT|CONTI(?:NENTAL|TECH)?|CHALLENGE|FENNER|BANDO|DAYCO|GOODYEAR|MEGADYNE|MITSUBOSHI|BRECO(?:FLEX)?|BROWNING|CARLISLE|TIMKEN|JASON|HUTCHINSON';
const BRAND = new RegExp(BRANDS);

/** Stronger belts of a plain section. */
const LINES: [words: RegExp, family: string, line: string][] = [
  [/(?<![A-LN-Z])HP(?![A-Z])/, 'timing', 'HP'],
  [/(?<![A-LN-Z])HL(?![A-Z])/, 'timing', 'HL'],
  [/CX[AP]/, 'timing', 'CXP'],
  [/\bHAWK/, 'timing', 'Hawk'],
  [/RED POWER/, 'v', 'Red Power'],
  [/QXP|QUATTRO/, 'v', 'Quattro'],
];

/** Makers, product lines and other words that say nothing of the size. */
const TRADE_WORDS = new RegExp(
  [
    BRANDS,
    'POWER ?(?:GRIP|BAND)|OMEGA|SYNCHRO(?:FLEX|BELT|FORCE)|RED POWER(?: (?:3|III)\\b)?|HI POWER(?: II\\b)?',
    'SUPER (?:HC|TX|II)|TRI ?POWER|TRUFLEX|GRIP(?:BELT|NOTCH)|QUAD ?POWER(?: (?:4|III?)\\b)?|QUATTRO(?: PLUS)?|PREDATOR',
    'MEGA ?TORQUE|UNITTA|FALCON|(?:BLACK)?HAWK|MICRO V|POLY V|HTD|(?<=\\d ?)RF\\b|(?<![A-LN-Z])(?:H[PL]|CX[AP])(?![A-Z])|ISO 13050',
    '\\b(?:STD|STS|PHG|SKF|PIX|SK|VB|ZR|PD|FHP|WIDE|WIDTH|PITCH|LL)\\b|(?:\\bV |TIMING )?BELT',
  ].join('|'),
  'g',
);

/** Spellings with the usual ones that they stand for. They see upper-case text with spaces for punctuation. */
const RESPELLINGS: [pattern: RegExp, usual: string][] = [
  [/POLY ?CHAIN(?: GT2?)?(?: CARBON)?(.*?(?:8|14)) ?M(?: ?GTC?)?(?![A-Z])/, '$1MGTC'],
  [/(8|14) ?M(?: ?GTC?)?(.*)POLY ?CHAIN(?: GT2?)?(?: CARBON)?/, '$1MGTC$2'],
  [/\bGT ?[234] (?=\d+ .*\d ?M(?:GT|R)|\d+ ?M(?:GT|R))|(?<=\d ?M(?:GT|R).*GRIP) GT ?[234]$/g, ' '], // GT3 300-3MGT-9
  [/(?:MT ?)?(S ?\d\d? ?M[ \d]*\d)(?: ?GB?\b)?/, '$1'], // 100 MTS3M 300 G, where the G is for rubber
  [/\bMN SP(?=[ZABC])|SP([ZABC][ \d]*)MN\b/, 'XP$1'], // Gates' moulded notches
  [/\bGT ?2 ([235]) ?M\b/, '$1GT'], // GT2-3M
  [/\bQ(?=XP[ZABC])/, ''],
  [/^R ?((?:[A-D][PX]?|[358] ?VX?) ?\d+) (\d\d?)$/, '$2R$1'], // RBP56-3, a band of three
  [/(?:SILENT ?SYNC|EAGLE(?: NRG| PD)?) ?([YWPBGOR])[A-Z]*/, 'SS$1'],
  [/(?<=11 ?M.*\d) ?CT\b/, ''], // 11M-118T-12CT
  [/(?:(?:CARBON DRIVE|CENTER ?TRACK|\bCD[XNC]) ?)+(?!.*(?:11 ?M|CENTER|CD[XNC]))/, '11M '],
  [/CARBON DRIVE|CENTER ?TRACK|\bCD[XNC]/g, ''],
];

export function upperCase(text: string): string {
  return plainText(text.replace('™', ''), 'The marking').toUpperCase();
}

export function makerIn(upper: string): string | null {
  return MAKERS.find(([words]) => words.test(upper))?.[1] ?? null;
}

/** Any maker's name, whether or not the catalogue holds its figures. */
export function brandIn(upper: string): string | undefined {
  return /PREDATOR/.test(upper) ? 'GATES' : BRAND.exec(upper)?.[0];
}

/** The maker that a marking names, spelled for a sentence. */
export function brandOf(marking: string): string | null {
  const brand = brandIn(upperCase(marking));
  return brand ? brand.charAt(0) + brand.slice(1).toLowerCase() : null;
}

export function lineIn(upper: string, family: string): string | null {
  if (family === 'v' && /PREDATOR/.test(upper)) return 'Predator';
  return LINES.find(([words, of]) => of === family && words.test(upper))?.[2] ?? null;
}

/** Keeps a space only where it parts two numbers. */
export function closedUp(text: string): string {
  return text.replace(/ +/g, ' ').replace(/(?<!\d) | (?!\d)/g, '');
}

/** A length given in teeth, as in "100T 5mm HTD 9mm". With no other profile named, "100T 5" is a T5 belt. */
export function splitToothCount(upper: string): { teeth: number; rest: string } | null {
  const found = /(?<![\d.])(\d{2,4})[ -]?(?:T|TEETH|TOOTH)(?![A-Z])/.exec(upper);
  if (!found || !/HTD|GT|\d[ -]?M(?![A-Z])|XL|CD[XNC]|CARBON/.test(upper)) return null;
  return { teeth: Number(found[1]), rest: upper.replace(found[0], ' ') };
}

/** The marking as the forms see it, with no trade words or punctuation. */
export function essentials(upper: string): string {
  const spaced = upper
    .replace(/(?<=\d),(?=5\b)/g, '.') // T2,5
    .replace(/(?<=\d) ([13])\/([24])$/, (_, above, below) => String(above / below).slice(1)) // Z19 1/2
    .replace(/[×*]/g, 'X')
    .replace(/^(?!.*\d ?M\b)(.*?)(?:\b(3|5|8|14)[ -]?MM[ -](?:PITCH )?HTD|HTD[ -](3|5|8|14)[ -]?MM)/, '$1 $2$3M ') // 5mm HTD
    .replace(/(?:[-_/,()® ]|(?<=\d[- ]?)MM\b)+/g, ' ')
    .trim();
  const usual = RESPELLINGS.reduce((text, [pattern, spelling]) => text.replace(pattern, spelling), spaced);
  return closedUp(usual.replace(TRADE_WORDS, ' '));
}
