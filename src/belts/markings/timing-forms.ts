import { InputError } from '../../errors.js';
import { METRES_PER_INCH } from '../../units/format.js';
import { bare, example, onTerminal, say, the } from '../../words.js';
import { ambiguous, type Decoded, dimensionM, type MarkingForm, millimetres, numbersOf, type Parts } from './form.js';

interface Sizes {
  lengthMm?: number;
  widthMm?: number;
}

const NUMBER = String.raw`\d+(?:\.\d+)?`;
const PULLEY_TEETH = { min: 6, max: 216 };
export const FEWEST_BELT_TEETH = 25;
const SHORTEST_BELT_MM = 100;
/** Gates cuts Poly Chain to these widths and its rubber belts of the same pitch to others, under like markings. */
const POLY_CHAIN_WIDTHS_MM: Record<string, number[]> = { 8: [12, 21, 36, 62], 14: [20, 37, 68, 90, 125] };

/** A profile with a number before it and up to two after. A leading P marks a pulley. */
function around(profile: string): RegExp {
  // The first number is matched sparingly, so that 184814M is 1848 and 14M.
  const before = String.raw`(?:(?<before>\d+?(?:\.\d+?)?) ?)??`;
  return new RegExp(`^(?<pulley>PB?)?${before}${profile}(?: ?(?<after>${NUMBER})(?: (?<last>${NUMBER}))?)?$`);
}

function pitchMm(profile: string): number {
  return (dimensionM(profile, 'pitch') ?? Number.NaN) * 1000;
}

function isWholeTeeth(lengthMm: number, profile: string): boolean {
  const pitch = pitchMm(profile);
  return Math.abs(lengthMm - Math.round(lengthMm / pitch) * pitch) <= 0.6;
}

function isBeltLength(mm: number, profile: string): boolean {
  return mm >= Math.max(75, FEWEST_BELT_TEETH * pitchMm(profile)) && isWholeTeeth(mm, profile);
}

function isToothCount(text: string | undefined): boolean {
  return Number(text) >= PULLEY_TEETH.min && Number(text) <= PULLEY_TEETH.max;
}

export function pulleyError(teeth: string | undefined, profile: string): InputError {
  const pulley = teeth ? `a pulley with ${Number(teeth)} teeth` : 'a pulley';
  return new InputError(
    say`That marks ${pulley}, not a belt. ${onTerminal('Pulleys go in --pulleys', 'Give it among the pulleys')}, like ${example('pulleys', '48T,72T')}.\nFor the belt give its own marking, or ${example('belt', profile)} with ${the.width} and ${the.length}.`,
  );
}

/** Makers put length and width in either order, but a belt is always longer than it is wide. */
function bySize(numbers: number[], profile: string): Sizes {
  const [larger, smaller] = numbers.toSorted((a, b) => b - a);
  const isLoneWidth = smaller === undefined && (larger ?? 0) < Math.max(SHORTEST_BELT_MM, 20 * pitchMm(profile));
  return isLoneWidth ? { widthMm: larger } : { lengthMm: larger, widthMm: smaller };
}

/** As `bySize`, but a pulley is written like a belt, with its teeth in place of the length. */
function curvilinearSizes(parts: Parts, profile: string): Sizes | null {
  const numbers = numbersOf(parts);
  if (parts.pulley || (isToothCount(parts.before) && !isBeltLength(Math.max(...numbers), profile))) {
    throw pulleyError(parts.before, profile);
  }
  return numbers.length > 2 ? null : bySize(numbers, profile);
}

function metric(profile: string, sizes: Sizes | null, spelling?: string): Decoded | null {
  if (!sizes || Number.isNaN(pitchMm(profile))) return null;
  const { lengthMm, widthMm } = sizes;
  const isOdd = lengthMm !== undefined && !isWholeTeeth(lengthMm, profile);
  return {
    marking: spelling ?? [lengthMm, profile, widthMm].filter(Boolean).join('-'),
    profile,
    pitchLengthM: millimetres(lengthMm),
    widthM: millimetres(widthMm),
    note: isOdd ? `${lengthMm} mm is not a whole number of ${profile} teeth. Check the marking.` : undefined,
  };
}

function readHtd(parts: Parts): Decoded | null {
  const profile = `${parts.pitch}M`;
  const sizes = curvilinearSizes(parts, profile);
  const { lengthMm, widthMm = 0 } = sizes ?? {};
  if (lengthMm && !widthMm && !parts.before && !parts.htd && ['3M', '5M'].includes(profile)) {
    const note = say`${profile}${lengthMm} is read as a timing belt. If it has no teeth it is a Polyflex V-belt: give its ${bare.mass} in place of ${the.belt}.`;
    const decoded = metric(profile, sizes);
    return decoded && { ...decoded, note, assumed: 'family' };
  }
  const isPolyChainLike = lengthMm && !parts.before && POLY_CHAIN_WIDTHS_MM[parts.pitch ?? '']?.includes(widthMm);
  if (!isPolyChainLike) return metric(profile, sizes);
  const [htd, polyChain] = ['', 'G'].map((letter) => `${lengthMm}-${letter}${profile}-${widthMm}`);
  throw ambiguous(`${profile}-${lengthMm}-${widthMm}`, `${htd} for HTD`, `${polyChain} for Poly Chain`);
}

/** ISO 13050 gives an S belt's width in tenths of a millimetre, and some makers put that width first. */
function readSProfile(parts: Parts): Decoded | null {
  const profile = `S${parts.pitch}M`;
  const numbers = numbersOf(parts);
  const pitch = pitchMm(profile);
  const orders = [numbers, numbers.toReversed()];
  const possible = orders.filter(([length = 0, tenths = 0]) => isBeltLength(length, profile) && tenths <= 130 * pitch);
  // 150 S3M 300 could be either way round, but the narrow belt of a round width is the one that is made.
  const [lengthMm, width] =
    possible.find(([length = 0, tenths = 0]) => length >= tenths && tenths % 50 === 0) ?? possible[0] ?? [];
  const sizes = lengthMm && !parts.pulley ? { lengthMm, widthMm: width } : curvilinearSizes(parts, profile);
  if (!sizes || numbers.length > 2) return null;
  if (sizes.widthMm === undefined) return metric(profile, sizes);
  const isTenths = sizes.widthMm >= 12.5 * pitch;
  const widthMm = isTenths ? sizes.widthMm / 10 : sizes.widthMm;
  const spelling = sizes.lengthMm
    ? `${sizes.lengthMm}-${profile}-${Math.round(widthMm * 10)}`
    : `${profile}-${widthMm}`;
  const decoded = metric(profile, { ...sizes, widthMm }, spelling);
  const note = `The width is read as ${widthMm} mm, though ${profile} widths are usually in tenths of a millimetre.`;
  return decoded && (isTenths ? decoded : { ...decoded, note });
}

function readGt(parts: Parts): Decoded | null {
  const pitch = parts.pitch ?? '';
  const sizes = curvilinearSizes(parts, `${pitch}GT`);
  const widths = POLY_CHAIN_WIDTHS_MM[pitch];
  const isLikePolyChain = parts.letters !== 'GT' && (sizes?.widthMm ? widths?.includes(sizes.widthMm) : !parts.before);
  const isPolyChain = widths && (parts.letters?.endsWith('C') || isLikePolyChain);
  return metric(isPolyChain ? `G${pitch}M` : `${pitch}GT`, sizes);
}

/** GT2 and GT3 name tooth forms that come in several pitches, but 3D-printer users mean 2 mm by GT2. */
function readGtToothForm(parts: Parts): Decoded | null {
  const sizes = curvilinearSizes(parts, '2GT');
  const spelled = (profile: string): string => metric(profile, sizes)?.marking ?? profile;
  if (parts.form === '3') throw ambiguous('GT3 comes in several pitches, so it', ...['2GT', '3GT', '5GT'].map(spelled));
  const lone = sizes?.lengthMm ? undefined : sizes?.widthMm;
  if (lone === 3 || lone === 5)
    throw ambiguous(`GT2-${lone}mm`, `2GT-${lone} for that width`, `${lone}GT for that pitch`);
  return metric('2GT', sizes);
}

function readPolyurethane(parts: Parts): Decoded | null {
  const profile = parts.profile ?? '';
  const numbers = numbersOf(parts);
  // A pulley is written width, profile, teeth and flanges: 21 T5/20-2.
  if (parts.pulley || numbers.length > 2 || (numbers.length === 2 && Math.max(...numbers) < SHORTEST_BELT_MM)) {
    throw pulleyError(undefined, profile);
  }
  const { lengthMm, widthMm } = bySize(numbers, profile);
  return metric(profile, { lengthMm, widthMm }, `${widthMm ?? ''}${profile}${lengthMm ? `-${lengthMm}` : ''}`);
}

function readOpenEnded({ profile = '', width }: Parts): Decoded | null {
  const decoded = metric(
    profile,
    { widthMm: width ? Number(width) : undefined },
    `${profile}${width ? `${width}E` : ''}`,
  );
  return decoded && { ...decoded, openEnded: true };
}

/** Length in tenths of an inch, width in hundredths. */
function readTrapezoidal({ prefix, length, profile = '', width, open }: Parts): Decoded | null {
  const pitchM = dimensionM(profile, 'pitch') ?? 0;
  // An MXL number is tenths or hundredths of an inch, by maker.
  const pitchLengthM = length && profile !== 'MXL' ? (Number(length) * METRES_PER_INCH) / 10 : null;
  const isTooShort = pitchLengthM !== null && pitchLengthM / pitchM < FEWEST_BELT_TEETH - 0.5;
  if (prefix === 'P' || (isTooShort && isToothCount(length))) throw pulleyError(length, profile);
  if (isTooShort) return null;
  return {
    marking: `${prefix ? 'U' : ''}${length ?? ''}${profile}${width?.padStart(3, '0') ?? ''}${open ?? ''}`,
    openEnded: open !== undefined,
    profile,
    pitchLengthM,
    widthM: width ? (Number(width) * METRES_PER_INCH) / 100 : null,
    variant: prefix ? 'polyurethane' : undefined,
  };
}

function readLettered(parts: Parts, profile = parts.profile ?? ''): Decoded | null {
  return metric(profile, curvilinearSizes(parts, profile));
}

/** Gates Unitta's stronger line. */
function readEv(parts: Parts): Decoded | null {
  const plain = readLettered(parts);
  return plain && { ...plain, marking: plain.marking.replace(plain.profile, `EV${plain.profile}`), line: 'EV' };
}

/** Continental's SilentSync: a colour, which gives the pitch and width, and the length. */
function readSilentSync({ named, colour, length }: Parts): Decoded | null {
  const profile = `SS-${colour}`;
  const lengthMm = length ? Number(length) : undefined;
  if (!named && !(lengthMm && isBeltLength(lengthMm, profile))) return null;
  return metric(profile, { lengthMm }, `SilentSync ${[colour, length].filter(Boolean).join('-')}`);
}

function refusePolyflex({ whole }: Parts): never {
  throw new InputError(
    say`${whole} is a Polyflex V-belt, which the catalogue does not hold. Give its ${bare.mass} in place of ${the.belt}.`,
  );
}

export const TIMING_FORMS: MarkingForm[] = [
  { pattern: /^(?<whole>(?:7|11)M\d{3,4})$/, read: refusePolyflex },
  { pattern: /^(?<named>SS)?(?<colour>[YWPBGOR])(?<length>\d{3,4})?$/, read: readSilentSync },
  { pattern: /^(?<profile>(?:HP)?U(?:5|8|14)M)(?:(?<width>\d+)E?)?$/, read: readOpenEnded },
  { pattern: around('(?<pitch>2|3|5|8|14)(?<letters>MGT[234](?= )|M?GTC?|MR)'), read: readGt },
  { pattern: around('EV(?<profile>[35]GT|8YU)'), read: readEv },
  { pattern: around('GT(?<form>2|3)'), read: readGtToothForm },
  { pattern: around('H?(?<pitch>20|14|2|3|5|8)M'), read: readHtd },
  { pattern: around('(?<profile>[GR](?:20|14|3|5|8)M)'), read: readLettered },
  { pattern: around('(?<profile>11M|8YU|(?:8|14)(?:GTR|MBH)|RPC(?:8|14))'), read: readLettered },
  { pattern: around('RPP(?<pitch>14|3|5|8)M?'), read: (parts) => readLettered(parts, `R${parts.pitch}M`) },
  { pattern: around('S(?<pitch>14|2|3|5|8)M'), read: readSProfile },
  { pattern: around('(?<profile>(?:14|8)[SG])'), read: readLettered },
  { pattern: around('(?<profile>A?T(?:2\\.5|20|10|3|5)|ATL(?:20|10|5))'), read: readPolyurethane },
  {
    pattern: /^(?<prefix>P?U|P)?(?<length>\d+(?:\.\d)?)?(?<profile>MXL|XXH|XL|XH|L|H)(?<width>\d{2,3})?(?<open>E)?$/,
    read: readTrapezoidal,
  },
];
