import { credit } from '../../../belts/limits.js';
import type { DriveCheck } from '../../../drives/design/check.js';
import {
  describeCapacity,
  type Fitting,
  formatLoad,
  formatPower,
  type LoadedDrive,
  type Rated,
  type Rating,
  type Step,
  stretchFor,
} from '../../../drives/ratings/index.js';
import { PUBLICATIONS } from '../../../drives/targets/stated.js';
import { isOverload } from '../../../drives/warning-kinds.js';
import type { Warning } from '../../../errors.js';
import { formatBeltSpeed, formatForce, formatLength, type UnitSystem } from '../../../units/format.js';
import { labelled } from '../../text/labelled.js';

const FLANGES: Record<NonNullable<Fitting['flanges']>, string> = {
  one: 'On both sides of one pulley; of both on vertical shafts.',
  larger: 'On both sides of the large pulley, as the ratio is 3 or more.',
  both: 'On both sides of both pulleys, as the centres are long.',
};

export function row(label: string, ...paragraphs: (string | null | false)[]): string[] {
  return labelled(`  ${label}`, 18, ...paragraphs);
}

/** Blocks of lines with a blank line between them, and the warnings last. */
export function page(blocks: string[][], warnings: Warning[] = []): string[] {
  return [...blocks, warnings.flatMap(({ message }) => labelled('Warning:', 9, message))]
    .filter((block) => block.length > 0)
    .flatMap((block, index) => (index === 0 ? block : ['', ...block]));
}

/** Rounded towards the worse, so that no drive looks better than it is. */
export function formatMargin(margin: number): string {
  const percent = Math.abs(margin) < 0.1 ? Math.floor(margin * 1000 + 1e-6) / 10 : Math.floor(margin * 100 + 1e-6);
  return percent < 0 ? `${-percent} % short` : `${percent} % to spare`;
}

export function sourceOf({ procedure: { maker, source = maker } }: Rated): string {
  return PUBLICATIONS[source] ?? source;
}

function workingLines(drive: LoadedDrive, rating: Rated, others: Rated[]): string[] {
  const { procedure, serviceFactor, loadFactors = [], ratings, corrections, ceiling } = rating;
  const load = (watts: number | null): string => formatLoad(watts ?? 0, drive, rating);
  const factor = ({ name, value, basis }: Step): string[] => row(name, `× ${Number(value?.toFixed(3))} ${basis}`);
  const motor = formatPower(drive.loadW, drive.units);
  const terms = procedure.ratedBy === 'torque' && !drive.isLinear ? 'at the small pulley' : 'of pull';
  return [
    'Load',
    ...(drive.isPeak
      ? row('Peak force', load(drive.loadW))
      : row('Motor', motor + (load(drive.loadW) === motor ? '' : `, which is ${load(drive.loadW)} ${terms}`))),
    ...row(
      'Service factor',
      `× ${serviceFactor.value} ${/^(as |for |taken|assumed)/.test(serviceFactor.basis) ? '' : 'for '}${serviceFactor.basis}`,
    ),
    ...loadFactors.filter(({ value }) => value !== 1).flatMap(factor),
    ...row('Design load', `= ${load(rating.designPowerW)}`),
    '',
    'Capacity',
    ...ratings.flatMap(({ name, value, basis }, index) => row(name, `${index > 0 ? '+ ' : ''}${load(value)} ${basis}`)),
    ...corrections.flatMap(factor),
    ...(ceiling && ceiling.value !== Infinity
      ? row(ceiling.name, `at most ${load(ceiling.value)}: ${ceiling.basis}`)
      : []),
    ...row('Belts', drive.beltCount > 1 && `× ${drive.beltCount}, at ${load(rating.capacityW / drive.beltCount)} each`),
    ...row('Capacity', `= ${load(rating.capacityW)}`),
    ...row('Source', sourceOf(rating)),
    ...row(
      'Other ratings',
      ...others.map(
        (other) =>
          `${other.procedure.maker}${/second-hand/.test(sourceOf(other)) ? ' (second-hand)' : ''}: ${load(other.capacityW)}, ${formatMargin(other.margin)}`,
      ),
    ),
  ];
}

function verdictLines({ drive, upgrades, isCertain, others, warnings }: DriveCheck, rating: Rating): string[] {
  if (rating.verdict === 'not-rated' || !drive) {
    return labelled(
      'Not rated.',
      11,
      rating.verdict === 'not-rated' && rating.reason,
      warnings.find(isOverload)?.message ?? "Ask the belt's maker: no rating is borrowed or extrapolated.",
    );
  }
  const margin = formatMargin(rating.margin);
  const by = others.some(({ verdict }) => verdict !== rating.verdict) ? `, as ${rating.procedure.maker} rates it` : '';
  if (rating.verdict === 'adequate')
    return labelled('', 0, `Adequate, with ${margin}${by}.`, describeCapacity(drive, rating));
  const remedies = upgrades.map(
    ({ change, margin }, index) =>
      `${index > 0 ? `Or f${change.slice(1)}` : change} That leaves ${formatMargin(margin)}.`,
  );
  const isAssumed = !isCertain && warnings.some(({ code }) => code === 'duty-assumed');
  return [
    ...labelled(
      '',
      0,
      `Overloaded${isAssumed ? ' at the duty assumed' : ''}: ${margin}${by}.`,
      describeCapacity(drive, rating),
    ),
    ...row(
      'Remedy',
      ...remedies,
      remedies.length === 0 && 'No small change is enough. `beltsonic select` finds a drive that carries the load.',
    ),
  ];
}

export function roomText({ room, flanges }: Fitting, units: UnitSystem): string | null {
  if (!room) return null;
  const length = (metres: number): string => formatLength(metres, units);
  const close =
    'closeM' in room
      ? `${room.isLeast ? 'more than ' : ''}${length(room.closeM)}`
      : flanges === 'both'
        ? length(room.closeBothFlangedM)
        : `${length(room.closeOneFlangedM)} (${length(room.closeBothFlangedM)} with both pulleys flanged)`;
  return `The centres must close by ${close} to fit the belt, and open by ${length(room.openM)} to take it up (${room.source}).`;
}

function limitLines(check: DriveCheck, units: UnitSystem): string[] {
  const { drive, belt, small, beltSpeedMPerS, topSpeed, teethInMesh, fitting, centreM, leastMotorPulleyM } = check;
  const speed = (mPerS: number): string => formatBeltSpeed(mPerS, units);
  const slope = Math.tan(((fitting?.misalignmentDeg ?? 0) * Math.PI) / 180);
  const tensionN = drive?.isLinear ? Math.max(drive.tensionN ?? 0, drive.loadW / drive.speedMPerS) : null;
  const stretchM = tensionN && centreM && stretchFor(belt, tensionN, centreM);
  const offset = centreM ? `, which is ${formatLength(slope * centreM, units)} over these centres` : '';
  return [
    'Limits and fitting',
    ...row('Small pulley', small?.text ?? null),
    ...row(
      'Motor pulley',
      leastMotorPulleyM !== null &&
        `An ordinary motor of this size wants at least ${formatLength(leastMotorPulleyM, units)}, to spare its bearings (NEMA, second-hand).`,
    ),
    ...row(
      'Belt speed',
      beltSpeedMPerS !== null &&
        speed(beltSpeedMPerS) + (topSpeed ? `; the most is ${speed(topSpeed.mPerS)} (${credit(topSpeed.source)})` : ''),
    ),
    ...row('Teeth in mesh', teethInMesh !== null && `${teethInMesh}; a loaded pulley needs 6`),
    ...row('Flanges', fitting?.flanges ? FLANGES[fitting.flanges] : null),
    ...row(
      'Room',
      (fitting && roomText(fitting, units)) ??
        'No allowance is held. The centres must close enough to fit the belt by hand: never lever it on.',
    ),
    ...row(
      'Stretch',
      tensionN && stretchM
        ? `From just taut, move the pulleys ${formatLength(stretchM, units)} apart for a tension of ${formatForce(tensionN, units)}.`
        : null,
    ),
    ...row(
      'Alignment',
      fitting ? `Within ${fitting.misalignmentDeg}°${offset}.` : 'No misalignment should show against a straight edge.',
    ),
  ];
}

/** The verdict, its working and the other limits, for 80 columns. */
export function checkText(check: DriveCheck, rating: Rating, tag: string | undefined, units: UnitSystem): string[] {
  const { belt, beltCount, drive, others, warnings } = check;
  return page(
    [
      labelled('', 0, `${tag ? `${tag}: ` : ''}${beltCount > 1 ? `${beltCount} × ` : ''}${belt.marking}`),
      verdictLines(check, rating),
      drive && rating.verdict !== 'not-rated' ? workingLines(drive, rating, others) : [],
      limitLines(check, units),
    ],
    warnings.filter((each) => !isOverload(each)),
  );
}
