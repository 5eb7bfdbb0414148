import {
  ASSUMED_FREQUENCY_UNCERTAINTY,
  type PlanDetails,
  planDetails,
  type TargetDetails,
} from '../../drives/details.js';
import type { DrivePlan } from '../../drives/solve.js';
import {
  formatBeltSpeed,
  formatDeflection,
  formatForce,
  formatForceRange,
  formatFrequency,
  formatLength,
  formatMassPerLength,
  formatTolerance,
  frequencyDigits,
  type UnitSystem,
} from '../../units/format.js';
import { describeHertzBand } from '../../visit/wording.js';
import { labelled } from './labelled.js';

function row(label: string, ...paragraphs: (string | null | false)[]): string[] {
  return labelled(`  ${label}`, 17, ...paragraphs);
}

function band({ minN, maxN, minHz, maxHz }: TargetDetails, units: UnitSystem): string {
  return `${frequencyDigits(minHz)}–${formatFrequency(maxHz)}, ${formatForceRange(minN, maxN, units)}`;
}

function bearingPair(forcesN: number[], units: UnitSystem): string {
  return forcesN.map((forceN) => formatForce(forceN, units)).join(' and ');
}

function loadLines({ loads, nominalN, aimN }: TargetDetails, details: PlanDetails, units: UnitSystem): string[] {
  const { staticN, runningN, pulleys, staticBearingsN, runningBearingsN } = loads;
  const force = (newtons: number): string => formatForce(newtons, units);
  const atRest = aimN === nominalN ? 'at rest' : `at rest, at a tension of ${force(nominalN)}`;
  const shafts =
    details.spans.length > 0
      ? pulleys.map(({ name, forceN }) => `${force(forceN)} on ${name}`).join(', ')
      : `${details.pulleys.length > 1 ? '' : 'Up to '}${force(staticN)} holds the shafts apart`;
  const running =
    runningN !== null &&
    `About ${force(runningN)} on the driver at full load (SDP/SI's estimate from the torque alone).`;
  return [
    ...row('Shaft load', `${shafts} ${atRest}.`, running),
    ...row(
      'Bearings',
      staticBearingsN && `${bearingPair(staticBearingsN, units)} at rest.`,
      runningBearingsN && `${bearingPair(runningBearingsN, units)} at full load.`,
    ),
  ];
}

function chosenLines(details: PlanDetails, { drive }: DrivePlan, units: UnitSystem): string[] {
  const { target, beltCount, targetHint } = details;
  if (!target) return labelled('No target.', 11, targetHint, '`beltsonic measure` still gives the tension.');
  if (!target.gauge) {
    const missing = [!drive.massKgPerM && 'a known --belt or its --mass', !drive.spanM && 'the --span'].filter(Boolean);
    return [
      `Tension ${beltCount > 1 ? 'each belt ' : ''}to ${formatFrequency(target.aimHz)}`,
      ...row('In range', describeHertzBand(target)),
      ...row('Where', details.pluckAt),
      ...row('Method', `${target.method} (${target.label})`),
      ...row('Source', target.source !== 'typed' && target.source),
      ...row('Tension', `unknown. For a force as well, add ${missing.join(', and ')}.`),
    ];
  }
  const { deflectionM, forceN, minN, maxN } = target.gauge;
  const isRunningIn = drive.family === 'v' && drive.condition === 'new';
  const push = `${formatForce(forceN, units)} (${formatForceRange(minN, maxN, units)})`;
  return [
    `Tension ${beltCount > 1 ? 'each belt ' : ''}to ${formatFrequency(target.aimHz)}, which is ${formatForce(target.aimN, units)}`,
    ...row('In range', band(target, units)),
    ...row('Where', details.pluckAt),
    ...row('Method', `${target.method} (${target.label})`),
    ...row('Working', ...target.working),
    ...row('Source', target.source !== 'typed' && target.source),
    ...row('Spring gauge', `${push} at mid-span deflects the belt ${formatDeflection(deflectionM, units)}.`),
    ...loadLines(target, details, units),
    ...row(
      'New belt',
      isRunningIn && 'Run the drive for about 30 minutes, then reset it to the tension for --condition used.',
    ),
  ];
}

function otherMethodLines({ alternatives, unusedMethods, spans }: PlanDetails, units: UnitSystem): string[] {
  const other = (method: string, ...paragraphs: string[]): string[] => labelled(`  ${method}`, 24, ...paragraphs);
  const lines = alternatives.flatMap((target) => {
    const { gauge, loads } = target;
    const bearings = loads.staticBearingsN && bearingPair(loads.staticBearingsN, units);
    const shafts = spans.length > 0 ? loads.pulleys : [{ name: 'shafts', forceN: loads.staticN }];
    const checks = [
      `gauge ${formatForce(gauge.forceN, units)} at ${formatDeflection(gauge.deflectionM, units)}`,
      ...shafts.map(({ name, forceN }) => `${name} ${formatForce(forceN, units)}`),
      ...(bearings ? [`bearings ${bearings}`] : []),
    ];
    return other(target.method, band(target, units), checks.join(', '));
  });
  lines.push(...unusedMethods.flatMap(({ method, reason }) => other(method, reason)));
  return lines.length > 0 ? ['Other methods (choose one with --method)', ...lines] : [];
}

function pulleyLine(
  { name, role, diameterM, wrapDeg, teethInMesh }: PlanDetails['pulleys'][number],
  units: UnitSystem,
): string {
  return [
    `${name === role ? name : `${name} (${role})`} ${formatLength(diameterM, units)}`,
    wrapDeg !== null && `wrap ${wrapDeg.toFixed(0)}°`,
    teethInMesh !== null && `${teethInMesh} teeth in mesh`,
  ]
    .filter(Boolean)
    .join(', ');
}

function driveLines(
  details: PlanDetails,
  { limit, drive: { massKgPerM: mass, spanM: span } }: DrivePlan,
  units: UnitSystem,
): string[] {
  const { uncertainty, centreM, lengthM, beltSpeedMPerS } = details;
  const length = (metres: number): string => formatLength(metres, units);
  const frequency = formatTolerance(ASSUMED_FREQUENCY_UNCERTAINTY);
  const lines = [
    ...row('Span to pluck', span && `${length(span.value)} ${formatTolerance(span.uncertainty)} (${span.source})`),
    ...row('All spans', ...details.spans.map(({ from, to, lengthM }) => `${from} to ${to} ${length(lengthM)}`)),
    ...row(
      'Mass',
      mass && `${formatMassPerLength(mass.value, units)} ${formatTolerance(mass.uncertainty)} (${mass.source})`,
    ),
    ...row(
      'Uncertainty',
      uncertainty.tension !== null &&
        `${formatTolerance(uncertainty.tension)} in tension, from span, mass and a ${frequency} frequency`,
    ),
    ...row('Centres', centreM !== null && length(centreM)),
    ...row('Belt length', lengthM !== null && length(lengthM)),
    ...row('Pulleys', ...details.pulleys.map((pulley) => pulleyLine(pulley, units))),
    ...row('Belt speed', beltSpeedMPerS !== null && formatBeltSpeed(beltSpeedMPerS, units)),
    ...row('Working limit', limit && `${formatForce(limit.forceN, units)} (${limit.source})`),
  ];
  return lines.length > 0 ? ['Drive', ...lines] : [];
}

/** A drive's target, its working and the other methods, for 80 columns. */
export function targetText(plan: DrivePlan, tag: string | undefined, units: UnitSystem): string[] {
  const details = planDetails(plan);
  const belts = `${details.beltCount > 1 ? `${details.beltCount} × ` : ''}${details.marking ?? (details.target?.method === 'preset' ? details.target.label : 'Unmarked belt')}`;
  const blocks = [
    labelled('', 0, `${tag ? `${tag}: ` : ''}${belts}, ${details.condition}`),
    chosenLines(details, plan, units),
    otherMethodLines(details, units),
    driveLines(details, plan, units),
    details.notes.flatMap((note) => labelled('Note:', 9, note)),
    details.warnings.flatMap(({ message }) => labelled('Warning:', 9, message)),
  ];
  return blocks.filter((block) => block.length > 0).flatMap((block, index) => (index === 0 ? block : ['', ...block]));
}
