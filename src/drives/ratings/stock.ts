import { BUILT_IN, nameKey } from '../../belts/catalogue/catalogue.js';
import { METRES_PER_INCH } from '../../units/format.js';
import { parseQuantity } from '../../units/quantity.js';
import stock from './data/stock.json' with { type: 'json' };
import type { RatedBelt } from './loaded-drive.js';
import { numbersIn } from './tables.js';

interface Listed {
  /** Absent where the belt is cut to length. */
  lengthsMm?: string;
  diametersMm?: string;
  /** A key lists the belt widths that share those pulleys. */
  teethByWidthsMm?: Record<string, string>;
}

/** What the makers list for one section. */
export interface Stock {
  belt: RatedBelt;
  lengthsMm: number[];
  /** Narrowest first, each with its pulleys' teeth. A V-belt has one, its top width, with pitch diameters in mm. */
  widths: { widthMm: number; pulleys: number[] }[];
}

const LISTED: Record<string, Listed> = stock;

export const STOCK_SECTIONS = Object.keys(LISTED);

export function stockOf(profile: string): Stock | null {
  const entry = BUILT_IN.get(nameKey(profile));
  if (!entry || !STOCK_SECTIONS.includes(profile)) return null;
  const { lengthsMm = '', diametersMm = '', teethByWidthsMm } = LISTED[profile] ?? {};
  const metres = (text: string | undefined): number | null => (text ? parseQuantity(text, 'length', profile) : null);
  const widths = teethByWidthsMm
    ? Object.entries(teethByWidthsMm).flatMap(([key, teeth]) =>
        numbersIn(key).map((widthMm) => ({ widthMm, pulleys: numbersIn(teeth) })),
      )
    : [{ widthMm: (metres(entry.topWidth) ?? 0) * 1000, pulleys: numbersIn(diametersMm) }];
  return {
    belt: {
      profile,
      family: entry.family ?? null,
      variant: null,
      line: null,
      pitchM: metres(entry.pitch),
      widthM: null,
      openEnded: !lengthsMm,
    },
    lengthsMm: numbersIn(lengthsMm),
    widths: widths.sort((a, b) => a.widthMm - b.widthMm),
  };
}

/** A belt's marking as `--belt` reads it. */
export function markingOf({ profile, family, openEnded }: RatedBelt, lengthMm: number, widthMm: number): string {
  if (family !== 'timing') return `${profile}${lengthMm}`;
  if (openEnded) return `${profile}${widthMm}E`;
  if (/^A?T/.test(profile)) return `${widthMm}${profile}-${lengthMm}`;
  if (!/^(M?XL|L|H)$/.test(profile)) return `${lengthMm}-${profile}-${widthMm}`;
  const inches = (mm: number): number => mm / 1000 / METRES_PER_INCH;
  const hundredths = String(Math.floor(100 * inches(widthMm) + 0.01)).padStart(3, '0');
  return `${Math.round(10 * inches(lengthMm))}${profile}${hundredths}`;
}
