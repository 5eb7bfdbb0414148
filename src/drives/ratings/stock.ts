import { BUILT_IN, nameKey } from '../../belts/catalogue/catalogue.js';
import { dimensionM } from '../../belts/markings/form.js';
import { METRES_PER_INCH } from '../../units/format.js';
import { outsideOverPitchM } from '../geometry/part-numbers.js';
import stock from './data/stock.json' with { type: 'json' };
import type { RatedBelt } from './loaded-drive.js';
import { numbersIn } from './tables.js';

interface Listed {
  /** The section whose lists stand for those that are absent here. */
  like?: string;
  /** A belt that is cut to length has no lengths. */
  lengthsMm?: string;
  diametersMm?: string;
  /** As North American belts and sheaves are sold: a narrow belt's by their outside, a classical belt by its inside. */
  lengthsIn?: string;
  diametersIn?: string;
  /** A key lists the belt widths that share those pulleys. */
  teethByWidthsMm?: Record<string, string>;
}

/** What the makers list for one section. */
export interface Stock {
  belt: RatedBelt;
  isInInches: boolean;
  lengthsMm: number[];
  /** Narrowest first, each with its pulleys' teeth. A V-belt has one, its top width, with pitch diameters in mm. */
  widths: { widthMm: number; pulleys: number[] }[];
}

const LISTED: Record<string, Listed> = stock;

export const STOCK_SECTIONS = Object.keys(LISTED);

export function stockOf(profile: string): Stock | null {
  const entry = BUILT_IN.get(nameKey(profile));
  if (!entry || !STOCK_SECTIONS.includes(profile)) return null;
  const listed = { ...LISTED[LISTED[profile]?.like ?? ''], ...LISTED[profile] };
  const { lengthsIn, diametersIn, teethByWidthsMm } = listed;
  const inMm = (inches: string, addedM: number): number[] =>
    numbersIn(inches).map((each) => Number((1000 * (each * METRES_PER_INCH + addedM)).toFixed(4)));
  const lengthsMm = lengthsIn
    ? inMm(lengthsIn, dimensionM(profile, 'pitchOverInside') ?? 0)
    : numbersIn(listed.lengthsMm ?? '');
  const diametersMm = diametersIn
    ? inMm(diametersIn, -outsideOverPitchM(profile))
    : numbersIn(listed.diametersMm ?? '');
  const widths = teethByWidthsMm
    ? Object.entries(teethByWidthsMm).flatMap(([key, teeth]) =>
        numbersIn(key).map((widthMm) => ({ widthMm, pulleys: numbersIn(teeth) })),
      )
    : [{ widthMm: (dimensionM(profile, 'topWidth') ?? 0) * 1000, pulleys: diametersMm }];
  return {
    belt: {
      marking: profile,
      profile,
      family: entry.family ?? null,
      variant: null,
      line: null,
      pitchM: dimensionM(profile, 'pitch'),
      widthM: null,
      ribs: null,
      openEnded: lengthsMm.length === 0,
    },
    isInInches: lengthsIn !== undefined,
    lengthsMm,
    widths: widths.sort((a, b) => a.widthMm - b.widthMm),
  };
}

/** A belt's marking as `--belt` reads it. */
export function markingOf({ profile, family, openEnded }: RatedBelt, lengthMm: number, widthMm: number): string {
  const inches = (mm: number): number => mm / 1000 / METRES_PER_INCH;
  const overInsideM = dimensionM(profile, 'pitchOverInside');
  if (overInsideM) return `${profile}${Number(inches(lengthMm - 1000 * overInsideM).toFixed(1))}`;
  if (/^\dV/.test(profile)) return `${profile}${Math.round(10 * inches(lengthMm))}`;
  if (family !== 'timing') return `${profile}${lengthMm}`;
  if (openEnded) return `${profile}${widthMm}E`;
  if (/^A?T/.test(profile)) return `${widthMm}${profile}-${lengthMm}`;
  if (!/^(M?XL|L|H)$/.test(profile)) return `${lengthMm}-${profile}-${widthMm}`;
  const hundredths = String(Math.floor(100 * inches(widthMm) + 0.01)).padStart(3, '0');
  return `${Math.round(10 * inches(lengthMm))}${profile}${hundredths}`;
}
