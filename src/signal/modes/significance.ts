// A mode's significance is its energy over the noise's under it; noise alone gives about 3. Real noise ticks, swells
// and fades, so the more like it a ring is, the higher on this ladder it must stand.

/** Gaussian noise reaches this in about one window of a million. */
export const CERTAIN = 20;
/** Enough for a ring that is plainly louder than what came before it. */
export const CONVINCING = 50;
/** Enough among a machine's lines or ticks, or with no background to go by. */
export const STRONG = 150;
/** Enough whatever else is amiss. */
export const OVERWHELMING = 400;
/** No knock, and no drift of a tone, looks this much like a ring. */
export const UNMISTAKABLE = 2500;
