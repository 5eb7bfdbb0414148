// docs/meters.md states each of these.

export const SAMPLE_RATE_HZ = { min: 50, max: 384_000 };
export const MAX_CHANNELS = 32;
export const MAX_FILE_GIB = 16;
export const MAX_FILE_LINE_CHARACTERS = 65_536;
/** A table whose newest row comes first is held whole, to be read from its end. */
export const MAX_NEWEST_FIRST_MIB = 32;

/** How many of a meter's first lines are passed on, to be shown as they came. */
export const SHOWN_LINES = 5;

/** What a hand-held meter could report. */
export const READING_HZ = { min: 3, max: 10_000 };

/** After a longer gap, what follows is a new run. */
export const MAX_GAP_S = 600;

/** How far two figures for one sample rate may differ before one of them must be wrong. */
export const RATE_TOLERANCE = 0.02;
/** How far they may differ by rounding alone. */
export const RATE_ROUNDING = 0.005;
