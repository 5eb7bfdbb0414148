import type { Belt } from '../../belts/belt.js';
import type { Warning } from '../../errors.js';
import type { Wording } from '../../words.js';
import { the } from '../../words.js';
import type { Duty } from '../duty/duty.js';
import type { Pulley } from '../geometry/pulley.js';
import type { AnyTarget, GaugeTest, StatedTarget } from './target.js';

export interface MethodInputs {
  belt: Belt;
  massKgPerM: number;
  spanM: number;
  centreM: number | null;
  lengthM: number | null;
  pulleys: Pulley[];
  duty: Duty;
  workingLimitN: number | null;
  /** A force in the user's units, for the working. */
  force(newtons: number): string;
}

/** Static tension for one span of one belt, and how it was reached. */
export interface TensionBand {
  minN: number;
  nominalN: number;
  maxN: number;
  working: string[];
  /** Where the maker's test depends on the drive. */
  gauge?: GaugeTest;
  /** What the user must know if this band is chosen. */
  caveat?: Warning;
  /** Said in the working and before an adjustment, but no fault of the drive. */
  reminder?: Warning;
}

/** A target with how it was reached, and how to test it with a gauge. */
export interface Recommendation {
  /** Null for a deflection test with no span. */
  stated: StatedTarget | null;
  target: AnyTarget;
  working: string[];
  gauge: GaugeTest;
  caveat?: TensionBand['caveat'];
  reminder?: TensionBand['reminder'];
  /** Knowing the load would not replace it. */
  isAheadOfLoad?: boolean;
}

/** Why a method that covers the belt gives no band: options to add, or a limit of the method. */
export type Shortfall = { needs: Wording[] } | { problem: string };

export interface Method {
  id: string;
  label: string;
  /** A key of catalogue/sources.json. */
  source: string;
  /** What it is for, in a few words. */
  summary: string;
  isOnRequest?: true;
  /** Set where the maker's own procedure is a deflection test: the deflection as a fraction of the span. */
  deflection?: number;
  /** Matches the makers for whose belts this method comes first. */
  makers?: RegExp;
  /** Set where the method is used even when the load is known. */
  isAheadOfLoad?: true;
  covers(belt: Belt): boolean;
  band(inputs: MethodInputs): TensionBand | Shortfall;
}

/** Whether the source gives the band's width, or only the figure. */
type BandBy = 'source' | 'beltsonic';

export function describeRange(band: string, by: BandBy): string {
  return by === 'source' ? `Range: ${band}.` : `Range: ${band}, which is beltsonic's own: the source gives none.`;
}

/** From the figure up to `factor` times it. */
export function upwardBand(tensionN: number, factor: number, by: BandBy, working: string[]): TensionBand {
  const range = describeRange(`up to ${Math.round((factor - 1) * 100)} % above that`, by);
  return { minN: tensionN, nominalN: tensionN, maxN: tensionN * factor, working: [...working, range] };
}

export function centredBand(tensionN: number, percent: number, by: BandBy, working: string[]): TensionBand {
  const halfN = (tensionN * percent) / 100;
  const range = describeRange(`±${percent} %`, by);
  return { minN: tensionN - halfN, nominalN: tensionN, maxN: tensionN + halfN, working: [...working, range] };
}

export function rangeBand(minN: number, maxN: number, working: string[]): TensionBand {
  return { minN, nominalN: (minN + maxN) / 2, maxN, working };
}

/** Why a table by width had no figure. */
export function widthShortfall({ widthM }: Belt): Shortfall {
  return widthM ? { problem: "its table does not reach this belt's width" } : { needs: [the.width] };
}
