// Tables for V-belts and ribbed belts, by the size of the small pulley.

import type { Warning } from '../../errors.js';
import { warning } from '../../errors.js';
import { say, the } from '../../words.js';
import { isLoaded } from '../geometry/pulley.js';
import {
  centredBand,
  describeRange,
  type Method,
  type MethodInputs,
  rangeBand,
  type Shortfall,
  type TensionBand,
} from './method.js';
import {
  automotiveTensions,
  forcesByPulley,
  forcesBySheave,
  hasSection,
  type PulleyTable,
  type SheaveTable,
} from './tables.js';

export const CHALLENGE_DEFLECTION = 0.016;

/** Wide enough that a belt set to the table's figure reads in range on any maker's mass. */
export const CONTINENTAL_PERCENT = 15;

const OFF_THE_TABLE = { problem: "its table does not reach the small pulley's size" };

function smallestM({ pulleys }: MethodInputs): number | null {
  return pulleys.length > 0 ? Math.min(...pulleys.filter(isLoaded).map(({ diameterM }) => diameterM)) : null;
}

/** The speed of the small pulley, by which Continental's tables go. */
export function smallPulleyRpm(inputs: MethodInputs): number | null {
  const [diameterM, speed] = [smallestM(inputs), inputs.duty.beltSpeedMPerS];
  return diameterM && speed ? Math.round((60 * speed) / (Math.PI * diameterM)) : null;
}

/** With no pulley size a table gives only its whole range. */
function wholeRange({ belt, pulleys }: MethodInputs): { caveat?: Warning } {
  const message = say`With no pulley size, the target is the table's whole range for ${belt.profile}. Add ${the.pulleys}, or just the small one, to narrow it.`;
  return pulleys.length > 0 ? {} : { caveat: warning('whole-range', message) };
}

function tableStep(perRibN: number[], { belt, pulleys, duty, force }: MethodInputs): string {
  const pulley = ['any pulley', 'this pulley, taken as the small one,'][pulleys.length] ?? 'this small pulley';
  const ends = new Set([Math.min(...perRibN), Math.max(...perRibN)]);
  const figure = [...ends].map(force).join(' to ') + (belt.ribs ? ` a rib, × ${belt.ribs}` : '');
  return `For a ${duty.condition} belt on ${pulley} the table gives ${figure}.`;
}

/** A band round one figure, or round the several that the drive could have. */
function bandRound(tensionsN: number[], percent: number, working: string[]): TensionBand {
  const [lowN, highN] = [Math.min(...tensionsN), Math.max(...tensionsN)];
  if (lowN === highN) return centredBand(lowN, percent, 'beltsonic', working);
  const range = describeRange(`${percent} % beyond each end`, 'beltsonic');
  const [minN, maxN] = [lowN * (1 - percent / 100), highN * (1 + percent / 100)];
  return { minN, nominalN: (lowN + highN) / 2, maxN, working: [...working, range] };
}

/** The table's figure or range for the small pulley as tension, with the ribs of a banded belt counted. */
function byPulley(table: PulleyTable, inputs: MethodInputs, factor: number, step: string): TensionBand | Shortfall {
  const { belt, duty } = inputs;
  const classes = forcesByPulley(table, belt.profile, smallestM(inputs), duty.condition);
  if (classes.length === 0) return OFF_THE_TABLE;
  const tensionsN = classes.flat().map((forceN) => forceN * (belt.ribs ?? 1) * factor);
  const working = [tableStep(classes.flat(), inputs), step];
  const [lowN = 0, highN = 0] = tensionsN;
  const band = classes.length === 1 && highN ? rangeBand(lowN, highN, working) : bandRound(tensionsN, 10, working);
  return { ...band, ...wholeRange(inputs) };
}

function challenge(inputs: MethodInputs): TensionBand | Shortfall {
  const { centreM, spanM } = inputs;
  const deflection = CHALLENGE_DEFLECTION * Math.max(1, (centreM ?? spanM) / spanM);
  const factor = 1 / (4 * deflection);
  const step = `That force deflects the span by 16 mm a metre of ${centreM ? 'centre distance' : 'span'}, so tension is ${Number(factor.toFixed(2))} × it.`;
  const band = byPulley('challengeDeflectionForce', inputs, factor, step);
  return 'minN' in band ? { ...band, gauge: { deflection, stretchN: 0 } } : band;
}

const BY_SIXTY_FOURTH = 'That force deflects the span by 1/64, so tension is 16 × it.';

/** Bando's figures reach twice MasterDrive's, and a belt that is set by either must read in range. */
function lightDuty(inputs: MethodInputs): TensionBand {
  const { belt, duty, force } = inputs;
  const [masterDriveN = [], bandoN = []] = (['lightDutyDeflectionForce', 'bandoLightDutyForce'] as const).map((table) =>
    forcesByPulley(table, belt.profile, smallestM(inputs), duty.condition).flat(),
  );
  const [lowN, highN] = [Math.min(...masterDriveN, ...bandoN), Math.max(...masterDriveN, 1.1 * Math.max(...bandoN))];
  return rangeBand(16 * lowN, 16 * highN, [
    `For a ${duty.condition} belt MasterDrive gives ${masterDriveN.map(force).join(' to ')}, and Bando up to ${force(Math.max(...bandoN))}.`,
    BY_SIXTY_FOURTH,
    "The range covers both, and beltsonic adds 10 % above Bando's figure.",
  ]);
}

function bySheave(table: SheaveTable, inputs: MethodInputs): TensionBand | Shortfall {
  const { belt, duty, pulleys } = inputs;
  const perRibN = forcesBySheave(table, belt.profile, smallestM(inputs), smallPulleyRpm(inputs), duty.condition);
  if (perRibN.length === 0) return OFF_THE_TABLE;
  const isTension = table === 'wedgeTension';
  const tensionsN = perRibN.map((forceN) => forceN * (belt.ribs ?? 1) * (isTension ? 1 : 16));
  const band = bandRound(tensionsN, CONTINENTAL_PERCENT, [
    tableStep(perRibN, inputs),
    ...(isTension ? [] : [BY_SIXTY_FOURTH]),
  ]);
  if (pulleys.length === 0 || tensionsN.length === 1) return { ...band, ...wholeRange(inputs) };
  const speeds = 'The range covers every speed, and the aim is for the slowest. Add --rpm to narrow it.';
  return { ...band, nominalN: tensionsN[0] ?? 0, working: [...band.working, speeds] };
}

function automotive({ belt, duty, force }: MethodInputs): TensionBand | Shortfall {
  if (!belt.ribs) return { needs: ['the number of ribs'] };
  const [newN = 0, lowN = 0, highN = 0] = automotiveTensions(belt.ribs);
  const sprung = 'A sprung tensioner sets its own tension: this is for a belt that is adjusted by hand.';
  return duty.condition === 'new'
    ? centredBand(newN, 10, 'beltsonic', [`A new belt of ${belt.ribs} ribs is fitted at ${force(newN)}.`, sprung])
    : rangeBand(lowN, highN, [`In service, ${belt.ribs} ribs take ${force(lowN)} to ${force(highN)}.`, sprung]);
}

export const V_METHODS: Method[] = [
  {
    id: 'challenge',
    label: 'Challenge table',
    source: 'Challenge',
    summary: 'single wrapped V-belts, by small pulley',
    makers: /^challenge/i,
    covers: ({ profile, variant, line }) =>
      !variant && line !== 'Predator' && hasSection('challengeDeflectionForce', profile),
    band: challenge,
  },
  {
    id: 'optibelt-v-table',
    label: 'Optibelt table',
    source: 'Optibelt',
    summary: 'wrapped, raw-edge and banded V-belts, by small pulley',
    makers: /^optibelt/i,
    covers: ({ profile, line }) => line !== 'Predator' && hasSection('optibeltTension', profile),
    band: (inputs) => byPulley('optibeltTension', inputs, 1, 'It assumes a fully loaded drive.'),
  },
  {
    id: 'continental',
    label: 'Continental table',
    source: 'Continental guide',
    summary: 'V-belts, by small sheave and speed',
    deflection: 1 / 64,
    // Browning's table has the same figures.
    makers: /^(conti|browning)/i,
    covers: ({ profile, line }) =>
      line !== 'Predator' && (hasSection('vForce', profile) || hasSection('wedgeTension', profile)),
    band: (inputs) => bySheave(hasSection('vForce', inputs.belt.profile) ? 'vForce' : 'wedgeTension', inputs),
  },
  {
    id: 'bando',
    label: 'Bando table',
    source: 'Bando',
    summary: '8V and E belts, by small sheave',
    deflection: 1 / 64,
    makers: /^bando/i,
    covers: ({ profile, line }) => line !== 'Predator' && hasSection('bandoForce', profile),
    band: (inputs) => byPulley('bandoForce', inputs, 16, BY_SIXTY_FOURTH),
  },
  {
    id: 'light-duty',
    label: 'light-duty table',
    source: 'Light-duty',
    summary: '3L, 4L and 5L belts',
    deflection: 1 / 64,
    covers: ({ profile }) => hasSection('lightDutyDeflectionForce', profile),
    band: lightDuty,
  },
  {
    id: 'continental-ribbed',
    label: 'Continental table',
    source: 'Continental guide',
    summary: 'ribbed J, L and M belts, by small pulley',
    deflection: 1 / 64,
    isAheadOfLoad: true,
    covers: ({ profile }) => hasSection('ribbedForce', profile),
    band: (inputs) => (inputs.belt.ribs ? bySheave('ribbedForce', inputs) : { needs: ['the number of ribs'] }),
  },
  {
    id: 'gates-automotive',
    label: 'Gates automotive',
    source: 'Gates automotive',
    summary: 'ribbed K belts, by ribs',
    isAheadOfLoad: true,
    covers: ({ profile }) => profile === 'PK',
    band: automotive,
  },
];
