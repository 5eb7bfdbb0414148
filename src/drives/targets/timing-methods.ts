// Tables for timing belts, by width.

import type { Belt } from '../../belts/belt.js';
import { warning } from '../../errors.js';
import { listOf, plainly, say, the } from '../../words.js';
import {
  centredBand,
  type Method,
  type MethodInputs,
  rangeBand,
  type Shortfall,
  type TensionBand,
  upwardBand,
  widthShortfall,
} from './method.js';
import { continentalTimingRow, forceByWidth, hasSection } from './tables.js';
import { CONTINENTAL_PERCENT, smallPulleyRpm } from './v-methods.js';

/** Cross & Morse's table tension for T5 and T10 belts is 12 to 14 % of their working load. */
const SHARE_OF_WORKING_LOAD = 0.12;

/** Where Continental gives both, 16 × the deflection force is 4 to 18 % above the tension. */
const FORCE_OVER_TENSION = 1.1;

function sdpGeneral({ belt, force }: MethodInputs): TensionBand | Shortfall {
  const generalN = forceByWidth('sdpGeneral', belt.profile, belt.widthM);
  if (!generalN) return widthShortfall(belt);
  const minimumN = forceByWidth('sdpMinimum', belt.profile, belt.widthM) ?? 0;
  const band = upwardBand(Math.max(generalN, minimumN), 1.1, 'source', [
    `The table's general value for this width is ${force(generalN)}.`,
    ...(minimumN > generalN ? [`That is below the belt's minimum, so ${force(minimumN)} is used.`] : []),
  ]);
  return withGeneralCaveat(
    band,
    "This is a general figure. Machines' makers set such belts from half to twice as tight",
  );
}

function withGeneralCaveat(band: TensionBand, why: string): TensionBand {
  const caveat = warning(
    'general-figure',
    say`${why}, so the machine's own manual wins. Give its figure as ${the.target}.`,
  );
  return { ...band, working: [...band.working, plainly(caveat)], reminder: caveat };
}

/** What Mitsubishi fits a new belt of this width to, in its robots. */
function robotRange({ profile, line, widthM }: Belt): [minN: number, maxN: number] | null {
  const section = line === 'EV' ? `EV${profile}` : profile;
  const [minN, maxN] = [
    forceByWidth('mitsubishiLow', section, widthM),
    forceByWidth('mitsubishiHigh', section, widthM),
  ];
  return minN && maxN ? [minN, maxN] : null;
}

function mitsubishi({ belt, force }: MethodInputs): TensionBand | Shortfall {
  const range = robotRange(belt);
  if (!range) return widthShortfall(belt);
  const band = rangeBand(...range, [`A new belt of this width is fitted at ${range.map(force).join(' to ')}.`]);
  return withGeneralCaveat(band, "This figure is for Mitsubishi's robots. Other machines differ");
}

function sdpMotion({ belt, force }: MethodInputs): TensionBand | Shortfall {
  const minimumN = forceByWidth('sdpMinimum', belt.profile, belt.widthM);
  if (!minimumN) return widthShortfall(belt);
  return upwardBand(minimumN, 1.1, 'source', [`The table's minimum for this width is ${force(minimumN)}.`]);
}

function sdpRegistration(inputs: MethodInputs): TensionBand | Shortfall {
  const general = sdpGeneral(inputs);
  if (!('minN' in general)) return general;
  const working = `Positioning takes 1.5 to 2 times the general value of ${inputs.force(general.minN)}.`;
  return rangeBand(1.5 * general.minN, 2 * general.minN, [working]);
}

function crossMorse({ belt, force }: MethodInputs): TensionBand | Shortfall {
  const forceN = forceByWidth('crossMorseDeflectionForce', belt.profile, belt.widthM);
  if (!forceN) return widthShortfall(belt);
  return centredBand(16 * forceN, 10, 'source', [
    `For this width the table's ${force(forceN)} deflects the span by 1/64.`,
    `Tension is 16 × that = ${force(16 * forceN)}.`,
  ]);
}

function iso13050({ belt, force }: MethodInputs): TensionBand | Shortfall {
  const totalN = forceByWidth('isoMeasuringForce', belt.profile, belt.widthM);
  if (!totalN) return widthShortfall(belt);
  const step = `Each span carries half the measuring force of ${force(totalN)}.`;
  const message =
    'The ISO 13050 force is for a length-measuring fixture or a calibration. It is not an installation tension.';
  return { ...centredBand(totalN / 2, 5, 'beltsonic', [step]), caveat: { code: 'not-for-installation', message } };
}

function polyChain({ belt, force }: MethodInputs): TensionBand | Shortfall {
  const [minN, maxN] = [
    forceByWidth('polyChainLow', belt.profile, belt.widthM),
    forceByWidth('polyChainHigh', belt.profile, belt.widthM),
  ];
  if (!minN || !maxN) return widthShortfall(belt);
  return rangeBand(minN, maxN, [
    `The standard installation tension for this width is ${force(minN)} to ${force(maxN)}.`,
  ]);
}

function continentalSection({ profile, line }: Belt): string {
  return line === 'Hawk' ? `Hawk-${profile}` : profile;
}

function continentalTiming(inputs: MethodInputs): TensionBand | Shortfall {
  const { belt, duty, force } = inputs;
  const row = continentalTimingRow(continentalSection(belt), belt.widthM, smallPulleyRpm(inputs), duty.condition);
  if (!row) return widthShortfall(belt);
  const speed = smallPulleyRpm(inputs) ? 'at this speed' : 'at over 1000 rpm (add --rpm if it is slower)';
  const step = `For a ${duty.condition} belt of this width ${speed} the table gives ${force(row.forceN)}.`;
  if (row.isTension) return centredBand(row.forceN, CONTINENTAL_PERCENT, 'beltsonic', [step]);
  const tensionN = (16 * row.forceN) / FORCE_OVER_TENSION;
  const how = `That force deflects the span by 1/64. Tension is taken as 16 × it, less a tenth for stretch: ${force(tensionN)}.`;
  const gauge = { deflection: 1 / 64, stretchN: 16 * row.forceN - tensionN };
  return { ...centredBand(tensionN, CONTINENTAL_PERCENT, 'beltsonic', [step, how]), gauge };
}

function atEstimate({ belt, force }: MethodInputs): TensionBand | Shortfall {
  const loadN = forceByWidth('crossMorseWorkingLoad', belt.profile, belt.widthM);
  if (!loadN) return widthShortfall(belt);
  const step = `Cross & Morse sets T belts to 12 % of their working load. This belt's is ${force(loadN)}.`;
  const message = say`No maker's table covers ${belt.profile}, so the target is an estimate. For a maker's figure add ${listOf([the.pulleys, the.power, the.rpm])}.`;
  const band = centredBand(SHARE_OF_WORKING_LOAD * loadN, 25, 'beltsonic', [step]);
  return { ...band, caveat: warning('estimated-target', message) };
}

export const TIMING_METHODS: Method[] = [
  {
    id: 'sdp-general',
    label: 'SDP/SI table',
    source: 'SDP/SI',
    summary: 'small timing belts, by width',
    covers: (belt) => hasSection('sdpGeneral', belt.profile) && !(belt.line === 'EV' && robotRange(belt)),
    band: sdpGeneral,
  },
  {
    id: 'mitsubishi',
    label: 'Mitsubishi robots',
    source: 'Mitsubishi',
    summary: 'some widths of 2GT, 3GT, EV3GT, EV5GT, S2M and S3M',
    covers: (belt) => robotRange(belt) !== null,
    band: mitsubishi,
  },
  {
    id: 'cross-morse',
    label: 'Cross & Morse table',
    source: 'Cross & Morse',
    summary: 'HTD, R, T, XL, L and H belts, by width',
    deflection: 1 / 64,
    covers: ({ profile }) => hasSection('crossMorseDeflectionForce', profile),
    band: crossMorse,
  },
  {
    id: 'poly-chain',
    label: 'Gates table',
    source: 'Gates Unitta',
    summary: 'Poly Chain 8MGT and 14MGT, by width',
    covers: ({ profile }) => hasSection('polyChainLow', profile),
    band: polyChain,
  },
  {
    id: 'continental-timing',
    label: 'Continental table',
    source: 'Continental guide',
    summary: 'Falcon, SilentSync, Hawk and Blackhawk, by width and speed',
    isAheadOfLoad: true,
    covers: (belt) => hasSection('timing', continentalSection(belt)),
    band: continentalTiming,
  },
  {
    id: 'at-estimate',
    label: "beltsonic's estimate",
    source: 'beltsonic',
    summary: 'AT5 and AT10 with no known load',
    covers: ({ profile }) => /^AT(5|10)$/.test(profile),
    band: atEstimate,
  },
  {
    id: 'sdp-motion',
    label: 'SDP/SI minimum',
    source: 'SDP/SI',
    summary: 'drives that carry almost no torque',
    isOnRequest: true,
    covers: ({ profile }) => hasSection('sdpMinimum', profile),
    band: sdpMotion,
  },
  {
    id: 'sdp-registration',
    label: 'SDP/SI, positioning',
    source: 'SDP/SI',
    summary: 'drives that must position accurately',
    isOnRequest: true,
    covers: ({ profile }) => hasSection('sdpGeneral', profile),
    band: sdpRegistration,
  },
  {
    id: 'iso-13050',
    label: 'ISO measuring force',
    source: 'ISO 13050',
    summary: 'length-measuring fixtures only',
    isOnRequest: true,
    covers: ({ profile }) => hasSection('isoMeasuringForce', profile),
    band: iso13050,
  },
];
