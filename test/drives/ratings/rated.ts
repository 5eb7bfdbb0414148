import type { Rated } from '../../../src/drives/ratings/rate.js';
import { checked } from '../../support/drives.js';

/** The rating of a drive that must have one. */
export function rated(options: Partial<Record<string, string>>) {
  const { rating, needs } = checked(options);
  if (!rating || rating.verdict === 'not-rated') throw new Error(rating?.reason ?? `needs ${needs?.message}`);
  return rating;
}

/** Each figure of the capacity's working, by name. */
export function figures({ ratings, corrections }: Rated): Record<string, number> {
  return Object.fromEntries(
    [...ratings, ...corrections].map(({ name, value }) => [name, Number(value?.toPrecision(8))]),
  );
}
