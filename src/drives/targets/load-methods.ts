import { METRES_PER_INCH, NEWTONS_PER_LBF } from '../../units/format.js';
import { bare, say, the } from '../../words.js';
import { hasShocks } from '../duty/service.js';
import { isLoaded } from '../geometry/pulley.js';
import {
  type Method,
  type MethodInputs,
  rangeBand,
  type Shortfall,
  type TensionBand,
  upwardBand,
  widthShortfall,
} from './method.js';
import { arcOfContactFactor, forceByWidth, gatesArcFactor, gatesConstants, hasSection } from './tables.js';

// Makers write these with P/v or Q/d. Both are the belt's pull: P/v = 2·Q/d.

const THOUSAND_FEET_A_MINUTE = (12_000 * METRES_PER_INCH) / 60;

/** A formula gives the least tension that carries the load. The band reaches up to Optibelt's figure for a new V-belt. */
const TOP_OF_BAND = 1.3;

function pullPerBelt({ duty, force }: MethodInputs): { pullN: number; step: string } | Shortfall {
  if (!duty.pullN) return { needs: duty.missing };
  const pullN = duty.pullN / duty.beltCount;
  return { pullN, step: `The motor's load pulls ${force(pullN)}${duty.beltCount > 1 ? ' on each belt' : ''} (P/v).` };
}

function sdpLoad(inputs: MethodInputs): TensionBand | Shortfall {
  const { belt, massKgPerM, duty, force } = inputs;
  const minimumN = forceByWidth('sdpMinimum', belt.profile, belt.widthM);
  if (!minimumN) return widthShortfall(belt);
  const load = pullPerBelt(inputs);
  if (!('pullN' in load)) return load;
  const k = duty.serviceFactor < 1.3 ? 1.05 : 0.812;
  const loadN = (k * load.pullN * duty.serviceFactor) / 2;
  const speed = duty.beltSpeedMPerS ?? 0;
  const speedFactorN = forceByWidth('sdpSpeedFactor', belt.profile, belt.widthM);
  const speedN = speedFactorN ? speedFactorN * (speed / THOUSAND_FEET_A_MINUTE) ** 2 : massKgPerM * speed ** 2;
  const speedTerm = speed ? ` + ${force(speedN)} for speed` : ' (add --rpm to allow for speed)';
  return upwardBand(Math.max(loadN + speedN, minimumN), 1.1, 'source', [
    load.step,
    `${k} × pull/2 × service factor ${duty.serviceFactor}${speedTerm} = ${force(loadN + speedN)}.`,
    ...(minimumN > loadN + speedN ? [`That is below the belt's minimum, so ${force(minimumN)} is used.`] : []),
  ]);
}

function htdLoad(inputs: MethodInputs): TensionBand | Shortfall {
  const load = pullPerBelt(inputs);
  if (!('pullN' in load)) return load;
  const isShocked = hasShocks(inputs.duty.service);
  const band = rangeBand(0.3125 * load.pullN, 0.625 * load.pullN, [
    load.step,
    'Tension is 0.3125 to 0.625 × pull: the high end is for shocks and frequent starts.',
    isShocked
      ? 'This load has shocks, so the aim is the top, less enough that a reading on it is in range.'
      : "The aim is 0.55 × pull, which is Optibelt's figure, and keeps the slack side taut.",
  ]);
  return { ...band, nominalN: (isShocked ? 0.615 : 0.55) * load.pullN };
}

function optibeltTimingLoad(inputs: MethodInputs): TensionBand | Shortfall {
  const load = pullPerBelt(inputs);
  if (!('pullN' in load)) return load;
  const tensionN = 0.55 * load.pullN;
  return upwardBand(tensionN, TOP_OF_BAND, 'beltsonic', [load.step, `0.55 × pull = ${inputs.force(tensionN)}.`]);
}

/** (D − d)/C, which on two pulleys is 2·cos(wrap/2). Null where the wrap is unknown. */
function wrapRatio({ pulleys }: MethodInputs): number | null {
  const wrapRad = Math.min(Math.PI, ...pulleys.filter(isLoaded).map((pulley) => pulley.wrapRad ?? 0));
  return wrapRad ? 2 * Math.cos(wrapRad / 2) : null;
}

function optibeltVLoad(inputs: MethodInputs): TensionBand | Shortfall {
  const { massKgPerM, duty, force } = inputs;
  const load = pullPerBelt(inputs);
  if (!('pullN' in load)) return load;
  if (!duty.beltSpeedMPerS) return { needs: [the.rpm] };
  const ratio = wrapRatio(inputs);
  if (ratio === null) return { needs: [say`both ${bare.pulleys}`] };
  const c1 = arcOfContactFactor(ratio);
  if (!c1) return { problem: 'the wrap is too small for its table' };
  const speedN = massKgPerM * duty.beltSpeedMPerS ** 2;
  const usedN = (0.5 * (2.02 - c1) * load.pullN * duty.serviceFactor) / c1 + speedN;
  const tensionN = duty.condition === 'new' ? 1.3 * usedN : usedN;
  return upwardBand(tensionN, TOP_OF_BAND, 'beltsonic', [
    load.step,
    `The wrap gives c1 = ${c1.toFixed(2)}.`,
    `(2.02 − c1)/c1 × pull/2 × service factor ${duty.serviceFactor} + ${force(speedN)} for speed = ${force(usedN)}.`,
    ...(duty.condition === 'new' ? [`× 1.3 for a new belt = ${force(tensionN)}.`] : []),
  ]);
}

function gatesVLoad(inputs: MethodInputs): TensionBand | Shortfall {
  const { belt, massKgPerM, spanM, lengthM, duty, force } = inputs;
  const load = pullPerBelt(inputs);
  if (!('pullN' in load)) return load;
  if (!duty.beltSpeedMPerS) return { needs: [the.rpm] };
  const ratio = wrapRatio(inputs);
  if (ratio === null) return { needs: [say`both ${bare.pulleys}`] };
  const k = gatesArcFactor(ratio);
  if (!k) return { problem: 'the wrap is too small for its table' };
  const { m, y = 0 } = (belt.variant ? null : gatesConstants(belt.profile)) ?? {};
  const speedN = m
    ? m * NEWTONS_PER_LBF * (duty.beltSpeedMPerS / THOUSAND_FEET_A_MINUTE) ** 2
    : massKgPerM * duty.beltSpeedMPerS ** 2;
  // Gates writes 15 × 1000·hp/V in lbf and ft/min, where the pull is 33 000·hp/V.
  const leastN = ((15 / 33) * (2.5 - k) * load.pullN) / k + speedN;
  const band = rangeBand(1.4 * leastN, 1.5 * leastN, [
    load.step,
    `The wrap gives K = ${k.toFixed(2)}.`,
    `0.455 × (2.5 − K)/K × pull + ${force(speedN)} for speed = ${force(leastN)}. The belt is set to 1.4 to 1.5 × that.`,
  ]);
  // Pressing a lone belt turns the sheaves, so the whole belt shares the stretch.
  const share = duty.beltCount === 1 && lengthM ? spanM / lengthM : 1;
  return { ...band, gauge: { deflection: 1 / 64, stretchN: y * NEWTONS_PER_LBF * share } };
}

function polyChainLoad(inputs: MethodInputs): TensionBand | Shortfall {
  const { belt, massKgPerM, duty, force } = inputs;
  const load = pullPerBelt(inputs);
  if (!('pullN' in load)) return load;
  const speedN = massKgPerM * (duty.beltSpeedMPerS ?? 0) ** 2;
  const loadN = (20 / 33) * load.pullN + speedN;
  const leastN = forceByWidth('polyChainLow', belt.profile, belt.widthM) ?? 0;
  return upwardBand(Math.max(loadN, leastN), TOP_OF_BAND, 'beltsonic', [
    load.step,
    `0.606 × pull + ${force(speedN)} for speed = ${force(loadN)}.`,
    ...(leastN > loadN ? [`That is below the least for this width, so ${force(leastN)} is used.`] : []),
  ]);
}

function openEnded({ belt, duty, workingLimitN, force }: MethodInputs): TensionBand | Shortfall {
  // Only a belt that is marked as open-ended is known to be on a linear drive.
  const totalN = duty.peakForceN ?? (belt.openEnded && duty.pullN ? duty.pullN * duty.serviceFactor : null);
  if (!totalN) return { needs: [the.peakForce] };
  const peakN = totalN / duty.beltCount;
  const how = duty.peakForceN ? '' : ` (the motor's pull × service factor ${duty.serviceFactor})`;
  const band = upwardBand(peakN, 1.25, 'beltsonic', [
    `Tension is at least the peak driving force, ${force(peakN)}${how}.`,
  ]);
  const roomN = (workingLimitN ?? Infinity) - peakN;
  if (roomN <= peakN)
    return { problem: `tension plus driving force would pass the working load of ${force(roomN + peakN)}` };
  if (roomN >= band.maxN) return band;
  return { ...band, maxN: roomN, working: [...band.working, `The working load caps it at ${force(roomN)}.`] };
}

export const LOAD_METHODS: Method[] = [
  {
    id: 'sdp-load',
    label: 'SDP/SI, by load',
    source: 'SDP/SI',
    summary: 'small timing belts, from the load',
    covers: ({ profile }) => hasSection('sdpMinimum', profile),
    band: sdpLoad,
  },
  {
    id: 'htd-load',
    label: 'PowerGrip HTD, by load',
    source: 'PowerGrip HTD',
    summary: 'HTD belts 3M to 20M, from the load',
    deflection: 1 / 50,
    covers: ({ profile }) => /^(3|5|8|14|20)M$/.test(profile),
    band: htdLoad,
  },
  {
    id: 'poly-chain-load',
    label: 'Gates, by load',
    source: 'Gates Poly Chain',
    summary: 'Poly Chain 8MGT and 14MGT, from the load',
    covers: ({ profile }) => hasSection('polyChainLow', profile),
    band: polyChainLoad,
  },
  {
    id: 'optibelt-timing-load',
    label: 'Optibelt, by load',
    source: 'Optibelt',
    summary: 'any endless timing belt, from the load',
    makers: /^optibelt/i,
    covers: ({ family, openEnded }) => family === 'timing' && !openEnded,
    band: optibeltTimingLoad,
  },
  {
    id: 'optibelt-v-load',
    label: 'Optibelt, by load',
    source: 'Optibelt',
    summary: 'V-belts but for light-duty ones, from the load',
    makers: /^optibelt/i,
    covers: ({ family, profile }) => family === 'v' && !hasSection('lightDutyDeflectionForce', profile),
    band: optibeltVLoad,
  },
  {
    id: 'gates-v-load',
    label: 'Gates, by load',
    source: 'Gates V-belt',
    summary: 'classical and narrow V-belts, from the load',
    makers: /^gates/i,
    covers: ({ profile }) => /^([A-E]|[358]V)X?$/.test(profile),
    band: gatesVLoad,
  },
  {
    id: 'open-ended',
    label: 'Cross & Morse, linear',
    source: 'Cross & Morse',
    summary: 'linear drives, from the peak driving force',
    covers: ({ family }) => family === 'timing',
    band: openEnded,
  },
];
