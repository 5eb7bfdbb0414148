import {
  ASSUMED_FREQUENCY_UNCERTAINTY,
  likelyUncertainty,
  type TargetDetails,
  targetDetails,
} from '../../drives/details.js';
import type { Drive } from '../../drives/drive.js';
import { forBelt } from '../../drives/drive.js';
import type { Pulley } from '../../drives/geometry/pulley.js';
import { teethInMesh } from '../../drives/geometry/pulley.js';
import { recommendationToSet } from '../../drives/meantime.js';
import { describeRunIn } from '../../drives/run-in.js';
import type { AnyTarget } from '../../drives/targets/target.js';
import { aimOf } from '../../drives/targets/target.js';
import { isOverload, isOverloaded } from '../../drives/warning-kinds.js';
import { describeGaugeBand, describeGaugeCheck } from '../../units/band.js';
import {
  formatBeltSpeed,
  formatDeflection,
  formatForce,
  formatForceRange,
  formatFrequency,
  formatLength,
  formatMassPerLength,
  formatTolerance,
  type UnitSystem,
} from '../../units/format.js';
import { describeBand, describeHertzBand, describeLevel, describeReading } from '../../visit/wording.js';
import { labelled } from './labelled.js';

function row(label: string, ...paragraphs: (string | null | false)[]): string[] {
  return labelled(`  ${label}`, 17, ...paragraphs);
}

function band(target: AnyTarget, units: UnitSystem): string {
  return [...new Set([describeHertzBand(target), describeBand(target, units)])].filter(Boolean).join(', ');
}

function bearingPair(forcesN: number[], units: UnitSystem): string {
  return forcesN.map((forceN) => formatForce(forceN, units)).join(' and ');
}

function loadLines({ loads, nominalN, aimN }: TargetDetails, { geometry: details, units }: Drive): string[] {
  if (!loads || !nominalN) return [];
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

/** For a machine whose belts differ in span. */
function ownSpans(drive: Drive): string[] {
  return (drive.namedBelts ?? []).flatMap(({ name, spanM }, index) => {
    const { target } = forBelt(drive, index + 1);
    return spanM && target
      ? `${name}, on ${formatLength(spanM, drive.units)}: ${describeReading(aimOf(target), drive.units)}`
      : [];
  });
}

function overloadLines(drive: Drive): string[] {
  const why = drive.warnings.find(isOverload)?.message ?? 'The drive is overloaded, and no tension cures that.';
  return isOverloaded(drive) ? labelled('', 0, `Change the drive. ${why}`) : [];
}

function chosenLines(drive: Drive): string[] {
  const { beltCount, replaceBelow, units } = drive;
  const chosen = recommendationToSet(drive);
  const wornOut = row('Replace', replaceBelow !== undefined && `below ${describeLevel(replaceBelow, units)}`);
  if (!chosen)
    return [
      ...labelled('No target.', 11, drive.targetHint, '`beltsonic measure` still gives the tension.'),
      ...wornOut,
    ];

  const target = targetDetails(chosen, drive);
  const { gauge, pressed, aimHz, aimN } = target;
  const aim = [
    pressed && !aimHz && describeGaugeCheck(pressed.nominal, units, pressed),
    aimHz && formatFrequency(aimHz),
    aimN && formatForce(aimN, units),
  ]
    .filter(Boolean)
    .join(', which is ');
  const forMass = drive.options.mass ? "the belt's --width" : 'a known --belt or its --mass';
  const missing = [!drive.massKgPerM && forMass, !drive.spanM && 'the --span'].filter(Boolean).join(', and ');
  const push = gauge && `${formatForce(gauge.forceN, units)} (${formatForceRange(gauge.minN, gauge.maxN, units)})`;
  const runIn =
    drive.condition === 'new' &&
    (drive.family === 'v' || drive.spec.targetNew || drive.spec.runInS) &&
    describeRunIn(drive);
  return [
    `${isOverloaded(drive) ? 'Meanwhile, tension' : 'Tension'} ${beltCount > 1 ? 'each belt ' : ''}to ${aim}`,
    ...row('In range', band(target, units)),
    ...wornOut,
    ...row('Each belt', ...ownSpans(drive)),
    ...row('Where', drive.pluckAt ?? null),
    ...row('Method', `${target.method} (${target.label})`),
    ...row('Working', ...target.working),
    ...row('Source', target.source !== 'typed' && target.source),
    ...row('Tension', !aimN && `unknown. For a force as well, add ${pressed ? 'the --span' : missing}.`),
    ...row('Frequency', !aimHz && `unknown. To pluck it as well, add ${missing}.`),
    ...row(
      'Spring gauge',
      pressed?.under
        ? `The middle of the span moves ${describeGaugeBand(pressed, units)}.`
        : gauge && `${push} at mid-span deflects the belt ${formatDeflection(gauge.deflectionM, units)}.`,
    ),
    ...loadLines(target, drive),
    ...row(
      'New belt',
      runIn ? `Run the drive for about ${runIn}, then reset it to the tension for --condition used.` : null,
    ),
  ];
}

function otherMethodLines(drive: Drive): string[] {
  const { alternatives, unusedMethods, geometry, units } = drive;
  const other = (method: string, ...paragraphs: string[]): string[] => labelled(`  ${method}`, 24, ...paragraphs);
  const lines = alternatives.flatMap((alternative) => {
    const target = targetDetails(alternative, drive);
    const { gauge, loads } = target;
    if (!gauge || !loads) return [];
    const bearings = loads.staticBearingsN && bearingPair(loads.staticBearingsN, units);
    const shafts = geometry.spans.length > 0 ? loads.pulleys : [{ name: 'shafts', forceN: loads.staticN }];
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

function pulleyLine(pulley: Pulley, { belt, units }: Drive): string {
  const { name, role, diameterM, wrapRad } = pulley;
  const meshed = teethInMesh(pulley, belt?.pitchM ?? null);
  return [
    `${name === role ? name : `${name} (${role})`} ${formatLength(diameterM, units)}`,
    wrapRad !== null && `wrap ${((wrapRad * 180) / Math.PI).toFixed(0)}°`,
    meshed !== null && `${meshed} teeth in mesh`,
  ]
    .filter(Boolean)
    .join(', ');
}

function driveLines(drive: Drive): string[] {
  const { limit, massKgPerM: mass, spanM: span, units } = drive;
  const { centreM, lengthM, spans, pulleys } = drive.geometry;
  const [{ beltSpeedMPerS }, uncertainty] = [drive.duty, likelyUncertainty(drive)];
  const length = (metres: number): string => formatLength(metres, units);
  const frequency = formatTolerance(ASSUMED_FREQUENCY_UNCERTAINTY);
  const lines = [
    ...row('Span to pluck', span && `${length(span.value)} ${formatTolerance(span.uncertainty)} (${span.source})`),
    ...row('All spans', ...spans.map(({ from, to, lengthM }) => `${from} to ${to} ${length(lengthM)}`)),
    ...row(
      'Mass',
      mass && `${formatMassPerLength(mass.value, units)} ${formatTolerance(mass.uncertainty)} (${mass.source})`,
    ),
    ...row(
      'Uncertainty',
      uncertainty !== null &&
        `${formatTolerance(uncertainty)} in tension, from span, mass and a ${frequency} frequency`,
    ),
    ...row('Centres', centreM !== null && length(centreM)),
    ...row('Belt length', lengthM !== null && length(lengthM)),
    ...row('Pulleys', ...pulleys.map((pulley) => pulleyLine(pulley, drive))),
    ...row('Belt speed', beltSpeedMPerS !== null && formatBeltSpeed(beltSpeedMPerS, units)),
    ...row('Working limit', limit && `${formatForce(limit.forceN, units)} (${limit.source})`),
  ];
  return lines.length > 0 ? ['Drive', ...lines] : [];
}

/** A drive's target, its working and the other methods, for 80 columns. */
export function targetText(drive: Drive, tag: string | undefined): string[] {
  const { beltCount, marking, machine, notes = [] } = drive;
  const belts = machine ?? `${beltCount > 1 ? `${beltCount} × ` : ''}${marking ?? 'Unmarked belt'}`;
  const blocks = [
    labelled('', 0, `${tag ? `${tag}: ` : ''}${belts}, ${drive.condition}`),
    overloadLines(drive),
    chosenLines(drive),
    otherMethodLines(drive),
    driveLines(drive),
    notes.flatMap((note) => labelled('Note:', 9, note)),
    drive.warnings.flatMap((each) => (isOverload(each) ? [] : labelled('Warning:', 9, each.message))),
  ];
  return blocks.filter((block) => block.length > 0).flatMap((block, index) => (index === 0 ? block : ['', ...block]));
}
