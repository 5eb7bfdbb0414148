import { InputError } from '../../errors.js';
import { METRES_PER_INCH } from '../../units/format.js';
import { onTerminal, say } from '../../words.js';
import { ambiguous, type Decoded, dimensionM, type MarkingForm, type Parts } from './form.js';

const CLASSICAL_SECTIONS = ['Z', 'A', 'B', 'C', 'D', 'E'];

/** Estimates, from the classical belts that they cross to. */
const LIGHT_DUTY_OUTSIDE_OVER_PITCH_IN: Record<string, number> = { '3L': 0.6, '4L': 0.8, '5L': 1.4 };
const N_SECTIONS: Record<string, string> = { 9: '3V', 15: '5V', 25: '8V', 10: 'SPZ', 13: 'SPA', 16: 'SPB', 22: 'SPC' };

/** A section, its length and that length's kind, with a count of belts or of a band's ribs in front. */
function vPattern(section: string): RegExp {
  const count = String.raw`(?:(?<count>[1-9]\d?)(?<joiner>[ RX]??))??`;
  return new RegExp(String.raw`^${count}${section}(?:(?<length>\d+(?:\.\d+)?)(?<kind>L[WDPIA])?)?$`);
}

function vBelt({ count, joiner, band }: Parts, single: Decoded): Decoded | null {
  const topWidthM = dimensionM(single.profile, 'topWidth');
  if (!topWidthM || (single.pitchLengthM ?? Infinity) < 20 * topWidthM) return null;
  const asSet = onTerminal(
    `--belt ${single.marking} --belts ${count}`,
    `${single.marking}, with ${count} as the number of belts`,
  );
  if (joiner === 'X') throw new InputError(say`That is a set of belts. Write ${asSet}.`);
  if (!count || count === '1') return single;
  const banded: Decoded = { ...single, marking: `${count}/${single.marking}`, ribs: Number(count), variant: 'banded' };
  if (band || joiner === 'R') return banded;
  return { ...banded, note: say`This is read as one banded belt of ${count} ribs. For separate belts write ${asSet}.` };
}

function readWedge(parts: Parts): Decoded | null {
  const { prefix, letter, cogged, length = '', kind } = parts;
  const profile = `${cogged ? 'XP' : prefix}${letter}`;
  // How far the inside and outside lengths are from the pitch length differs by maker.
  const isPitchLength = length && kind !== 'LI' && kind !== 'LA';
  const marking = `${profile}${length}${length && !isPitchLength ? ` L${kind?.[1]?.toLowerCase()}` : ''}`;
  return vBelt(parts, { marking, profile, pitchLengthM: isPitchLength ? Number(length) / 1000 : null });
}

function classical(parts: Parts, profile: string, unit: 'inches' | 'mm'): Decoded | null {
  const { length, kind = 'LI' } = parts;
  if (!length) return vBelt(parts, { marking: profile, profile });
  const lengthM = Number(length) * (unit === 'mm' ? 0.001 : METRES_PER_INCH);
  const addedM = kind === 'LI' ? dimensionM(profile, 'pitchOverInside') : kind === 'LA' ? null : 0;
  const marking = `${profile}${length}${unit === 'mm' ? ` L${kind.slice(1).toLowerCase()}` : ''}`;
  return vBelt(parts, { marking, profile, pitchLengthM: addedM === null ? null : lengthM + addedM });
}

/** The number is the inside length in inches. One too large for that is the pitch length in millimetres. */
function readClassical(parts: Parts): Decoded | null {
  const profile = parts.profile ?? '';
  const isMm = Number(parts.length) / 1000 > 30 * (dimensionM(profile, 'topWidth') ?? 0);
  if (!isMm) return classical({ ...parts, kind: 'LI' }, profile, 'inches');
  // In 13A1025 the first number is the top width.
  const width = parts.joiner || parts.band ? undefined : parts.count;
  if (profile === 'A' && (width === '10' || width === '11')) {
    const { length } = parts;
    throw ambiguous(`${width}A${length}`, `AVX10x${length} for an engine's belt`, `${width}/A${length} for a band`);
  }
  const byWidth = readClassicalMetric({ ...parts, count: undefined, width, letter: profile[0], cogged: profile[1] });
  return byWidth ?? classical({ ...parts, kind: parts.kind ?? 'LD' }, profile, 'mm');
}

/** Top width by length, in millimetres: 13 x 1050. Challenge means the pitch length, and other makers the inside. */
function readClassicalMetric(parts: Parts): Decoded | null {
  const section = CLASSICAL_SECTIONS.find((name) => dimensionM(name, 'topWidth') === Number(parts.width) / 1000);
  if (!section || (parts.letter ?? section) !== section) return null;
  const { brand, length, kind = brand === 'CHALLENGE' ? 'LD' : 'LI' } = parts;
  const decoded = classical({ ...parts, kind }, section + (parts.cogged ?? ''), 'mm');
  if (!decoded || brand || parts.kind) return decoded;
  const note = say`${length} mm is taken as the inside length, as most makers mean it. Challenge means the pitch length: for its belts ${onTerminal('add --maker challenge', 'give Challenge as the maker')}.`;
  return { ...decoded, note, assumed: 'length' };
}

/** Effective outside length in tenths of an inch. */
function readNarrow(parts: Parts): Decoded | null {
  const { profile = '', length } = parts;
  const pitchLengthM = length ? (Number(length) * METRES_PER_INCH) / 10 : null;
  return vBelt(parts, { marking: profile + (length ?? ''), profile, pitchLengthM });
}

/** Outside length in tenths of an inch. */
function readLightDuty({ profile = '', length }: Parts): Decoded | null {
  const inches = length ? Number(length) / 10 - (LIGHT_DUTY_OUTSIDE_OVER_PITCH_IN[profile] ?? 0) : null;
  return vBelt({}, { marking: profile + (length ?? ''), profile, pitchLengthM: inches && inches * METRES_PER_INCH });
}

/** Top width in millimetres, N, and the length in millimetres: 16N2500. */
function readByTopWidth(parts: Parts): Decoded | null {
  const { width = '', cogged = '', length = '' } = parts;
  const plain = N_SECTIONS[width];
  if (!plain) return null;
  if (plain.startsWith('SP')) return readWedge({ prefix: 'SP', letter: plain[2], cogged, length });
  return vBelt(
    {},
    { marking: `${width}N${cogged}${length}`, profile: plain + cogged, pitchLengthM: Number(length) / 1000 },
  );
}

/** An automotive raw-edge belt by top width and outside length: AVX10 x 1000. */
function readAutomotive({ width, length }: Parts): Decoded | null {
  const [profile, overPitchMm] = width === '10' ? ['XPZ', 13] : ['XPA', 18];
  const note = `AVX${width} is tensioned as ${profile}, its industrial twin. An engine's own manual gives the better target.`;
  const pitchLengthM = length ? (Number(length) - overPitchMm) / 1000 : null;
  return vBelt({}, { marking: `AVX${width}${length ? `x${length}` : ''}`, profile, line: 'AVX', pitchLengthM, note });
}

/** Gates' P belts are its aramid Predator. Other makers' AP, BP and CP are ordinary wrapped belts. */
function withLetterP(plain: Decoded | null, { brand, profile = '', joiner }: Parts): Decoded | null {
  if (!plain) return null;
  const marking = plain.marking.replace(plain.profile, `${plain.profile}P`);
  if (brand === 'GATES' || profile.length !== 1) {
    const note = `${marking} is a Gates Predator belt. Its mass is taken from the plain ${plain.profile}, and no table covers it.`;
    return { ...plain, marking, line: 'Predator', note };
  }
  const note = say`${marking} is read as an ordinary wrapped belt. If it is a Gates Predator, ${onTerminal('add --maker gates', 'give Gates as the maker')}.`;
  return { note: brand || joiner ? undefined : note, ...plain, marking };
}

function readWedgeWithoutSection({ length = '' }: Parts): never {
  throw ambiguous(`SP${length}`, ...['Z', 'A', 'B', 'C'].map((letter) => `SP${letter}${length}`));
}

export const V_FORMS: MarkingForm[] = [
  { pattern: vPattern('(?<prefix>SP|XP)(?<letter>[ZABC])(?<cogged>X)?'), read: readWedge },
  { pattern: /^SP(?<length>\d+)?$/, read: readWedgeWithoutSection },
  { pattern: vPattern('(?<profile>[358]V[XT]?)'), read: readNarrow },
  { pattern: vPattern('(?<profile>[358]V)P'), read: (parts) => withLetterP(readNarrow(parts), parts) },
  { pattern: vPattern('(?<prefix>SP)(?<letter>[BC])P'), read: (parts) => withLetterP(readWedge(parts), parts) },
  { pattern: vPattern('(?<profile>[A-D])P'), read: (parts) => withLetterP(readClassical(parts), parts) },
  { pattern: vPattern('(?<profile>[ZA-E]X?)'), read: readClassical },
  {
    pattern: /^(?<letter>[ZA-E])?(?<cogged>X)?(?<width>\d\d)X(?<length>\d+)(?<kind>L[WDPIA])?$/,
    read: readClassicalMetric,
  },
  { pattern: /^(?<profile>[345]L)(?<length>\d{3,4})?$/, read: readLightDuty },
  // Many A and B belts carry their light-duty twin's number too.
  { pattern: /^(?:[45]L\d{3,4})?(?<profile>[AB]X?)(?<length>\d{2,3})(?: [45]L\d{3,4})?$/, read: readClassical },
  { pattern: /^(?<width>\d\d?)N(?<cogged>X)?(?<length>\d{3,5})$/, read: readByTopWidth },
  { pattern: /^AVX(?<width>10|13)(?:[ X]?(?<length>\d{3,4})(?:LA)?)?$/, read: readAutomotive },
];
