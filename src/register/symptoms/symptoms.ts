import { InputError } from '../../errors.js';
import { nearest } from '../../text.js';
import { plainText } from '../../units/number.js';
import faults from './faults.json' with { type: 'json' };

/** Ribbed belts grip by friction too, so they go with V-belts. */
export type BeltKind = 'timing' | 'v';

/** A cause is written `what is wrong | the remedy | who says so`. */
interface Listed extends Partial<Record<BeltKind, Record<string, string>>> {
  description: string;
  /** What people call it. */
  words: string[];
  /** Its counterpart on the other kind of belt. */
  otherwise?: string;
}

export interface Symptom {
  symptom: string;
  description: string;
  belts: BeltKind[];
}

export interface Cause {
  symptom: string;
  cause: string;
  description: string;
  remedy: string;
  belts: BeltKind;
  /** Empty where the cause is from workshop practice, and in no maker's table. */
  makers: string[];
}

const FAULTS: Record<string, Listed> = faults;
const KINDS: BeltKind[] = ['timing', 'v'];
const OWN = 'beltsonic';
const FILLER = /^(the|a|an|my|is|are|it|its|of|or|and|to|has|have|too|belts?|drive|keeps?)$/;

const SYMPTOMS: Symptom[] = Object.entries(FAULTS).map(([symptom, listed]) => ({
  symptom,
  description: listed.description,
  belts: KINDS.filter((kind) => listed[kind]),
}));

export function listSymptoms(kind: BeltKind | null): Symptom[] {
  return SYMPTOMS.filter(({ belts }) => !kind || belts.includes(kind));
}

/** Words without their endings, so that "slipping" meets "slips". */
function stemsOf(text: string): string[] {
  const words = text.toLowerCase().split(/[^a-z]+/);
  return words
    .filter((word) => word && !FILLER.test(word))
    .map((word) => word.replace(/(?<=...)(ing|ed|es|e|s)$/, '').replace(/(.)\1$/, '$1'));
}

/** How many words the fullest of a symptom's names has that the text holds whole. */
function closeness(typed: string[], { symptom, description }: Symptom): number {
  const names = [symptom, description, ...(FAULTS[symptom]?.words ?? [])].map(stemsOf);
  return Math.max(0, ...names.filter((name) => name.every((stem) => typed.includes(stem))).map((name) => name.length));
}

/** The symptom that an id or some plain words name, or its counterpart on this kind of belt. */
export function findSymptom(text: string, kind: BeltKind | null): Symptom {
  const typed = plainText(text, 'The symptom');
  const scores = SYMPTOMS.map((symptom) =>
    symptom.symptom === typed.toLowerCase() ? Infinity : closeness(stemsOf(typed), symptom),
  );
  // A word such as "wear" names a symptom only when no fuller name is there.
  const best = SYMPTOMS.filter((_, index) => scores[index] === Math.max(1, ...scores));
  const onThisBelt = (found: Symptom): Symptom =>
    (kind &&
      !found.belts.includes(kind) &&
      SYMPTOMS.find(({ symptom }) => symptom === FAULTS[found.symptom]?.otherwise)) ||
    found;
  const [found, ...others] = new Set(best.map(onThisBelt));
  if (found && others.length === 0) {
    if (!kind || found.belts.includes(kind)) return found;
    const ids = listSymptoms(kind).map(({ symptom }) => symptom);
    throw new InputError(
      `No causes of ${found.symptom} are held for this kind of belt.\nIts symptoms are ${ids.join(', ')}.`,
    );
  }
  const ids = (found ? [found, ...others] : SYMPTOMS).map(({ symptom }) => symptom);
  if (found) throw new InputError(`"${typed}" could be ${ids.join(' or ')}. Give one of those.`);
  const near = nearest(typed, ids);
  const guess = near.length > 0 ? ` Did you mean ${near.join(' or ')}?` : '';
  throw new InputError(`"${typed}" is not a known symptom.${guess} For the list, run: beltsonic diagnose`);
}

/** Those that more makers name come first. With the belt unknown, the makers' own causes stand alone where there are any. */
export function causesOf({ symptom, belts }: Symptom, kind: BeltKind | null): Cause[] {
  const causes = (kind ? [kind] : belts).flatMap((each) =>
    Object.entries(FAULTS[symptom]?.[each] ?? {}).map(([cause, row]): Cause => {
      const [description = '', remedy = '', source = ''] = row.split(' | ');
      return { symptom, cause, description, remedy, belts: each, makers: source === OWN ? [] : source.split(', ') };
    }),
  );
  const published = causes.filter(({ makers }) => makers.length > 0);
  return (!kind && published.length > 0 ? published : causes).sort((a, b) => b.makers.length - a.makers.length);
}
