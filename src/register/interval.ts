import { InputError } from '../errors.js';
import type { DriveDetails } from '../log/kinds.js';
import { dayOf } from '../log/wording.js';
import { folded, lexicon } from '../sheets/spelling.js';
import { DAY_MS } from '../units/format.js';

export const DEFAULT_INTERVAL_DAYS = 90;
const LONGEST_INTERVAL_DAYS = 3653;

const YEAR_DAYS = 365;
const MONTH_DAYS = 365.25 / 12;
const UNITS: [names: RegExp, days: number][] = [
  [/^(d|days?|daily)?$/, 1],
  [/^(w|wks?|weeks?|weekly)$/, 7],
  [/^(fortnights?|fortnightly|biweekly)$/, 14],
  [/^semimonthly$/, 15],
  [/^(m|mos?|mon|mths?|months?|monthly)$/, MONTH_DAYS],
  [/^bimonthly$/, 2 * MONTH_DAYS],
  [/^(q|qtrs?|qtrly|quarters?|quarterly)$/, 3 * MONTH_DAYS],
  [/^fourmonthly$/, 4 * MONTH_DAYS],
  [/^(sa|(semi|bi)annual(ly)?|halfyear(ly)?|sixmonthly)$/, 6 * MONTH_DAYS],
  [/^(a|y|yrs?|years?|yearly|annum|annual|annually)$/, YEAR_DAYS],
  [/^biennial(ly)?$/, 2 * YEAR_DAYS],
];

/** German, French and Spanish. Words that people use in two senses, such as bimensual, are left out. */
const IN_ENGLISH = lexicon({
  '': 'les, las, los',
  every: 'alle, jeden, jede, jedes, tous, toutes, chaque, cada',
  per: 'pro, je, im, par, por, al',
  x: 'mal, fois, vez, veces',
  day: 'tag, tage, tagen, tägig, täglich, jour, jours, quotidien, quotidienne, día, días, diario, diaria',
  week: 'woche, wochen, wöchig, wöchentlich, semaine, semaines, hebdo, hebdomadaire, semana, semanas, semanal',
  fortnight: 'zweiwöchentlich, vierzehntägig, quinzaine',
  semimonthly: 'bimensuel, bimensuelle, quincenal',
  month: 'monat, monate, monaten, monatig, monatlich, mtl, mois, mensuel, mensuelle, mes, meses, mensual',
  bimonthly: 'zweimonatlich, bimestriel, bimestrielle, bimestral',
  quarter:
    'quartal, quartalsweise, vierteljahr, vierteljährlich, trimestre, trimestres, trimestriel, trimestrielle, trimestral',
  fourmonthly: 'cuatrimestral, quadrimestriel, quadrimestrielle',
  halfyear: 'halbjahr, halbjährlich, semestre, semestriel, semestrielle, semestral, biannuel, biannuelle',
  year: 'jahr, jahre, jahren, jährig, jährlich, an, ans, année, années, annuel, annuelle, año, años, anual',
  biennial: 'zweijährlich, bisannuel, bisannuelle, biennal, biennale, bienal',
  once: 'einmal',
  twice: 'zweimal',
  1: 'un, une, una',
  2: 'zwei, deux, dos',
  3: 'drei, trois, tres',
  4: 'vier, quatre, cuatro',
  6: 'sechs, seis',
});

const COUNT = String.raw`(\d+(?:[.,]\d{1,2}|\.0+)?)`;
/** "3 months", "every month". */
const PERIOD = new RegExp(String.raw`^(?:every |each )?${COUNT}?([a-z\s-]*)$`);
/** "4 per year", "2x/year", "twice a year", "2x yearly". */
const RATE =
  /^(?:(\d+)(?:[ -]?(?:x|times)? ?(?:\/|per |a )|[ -]?x (?![a-z]+s$))|(once|twice) (?:per |a )?|per ) ?([a-z]+)$/;

function daysOf(unit: string): number {
  return UNITS.find(([names]) => names.test(unit.replace(/[\s-]/g, '')))?.[1] ?? Number.NaN;
}

function daysIn(text: string): number {
  const [, times, word, per] = RATE.exec(text) ?? [];
  if (per) return daysOf(per) / Number(times ?? (word === 'twice' ? 2 : 1));
  const [, count, unit = ''] = PERIOD.exec(text) ?? [];
  return count || /[a-z]/.test(unit) ? Number(count?.replace(',', '.') ?? 1) * daysOf(unit) : Number.NaN;
}

/** Whole days from "90", "90d", "12 weeks", "every 6 months", "quarterly" or "twice a year". */
export function parseInterval(typed: string): number {
  const english = folded(typed).replace(/[a-z]+/g, (word) => IN_ENGLISH.get(word) ?? word);
  const days = Math.round(daysIn(english.trim().replace(/\s+/g, ' ').replace(/\.$/, '')));
  if (days >= 1 && days <= LONGEST_INTERVAL_DAYS) return days;
  throw new InputError(`The interval "${typed}" is not a time from 1 day to 10 years. Write it as 90d, 12w or 6mo.`);
}

export function dayAfter(takenAt: string, days: number): string {
  return new Date(Date.parse(dayOf(takenAt)) + days * DAY_MS).toISOString().slice(0, 10);
}

export function dayAt(now: Date): string {
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

export function intervalOf({ intervalDays }: Pick<DriveDetails, 'intervalDays'>): number {
  return intervalDays ?? DEFAULT_INTERVAL_DAYS;
}
