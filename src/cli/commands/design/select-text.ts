import type { Request } from '../../../drives/design/request.js';
import type { Candidate } from '../../../drives/design/select.js';
import type { TargetDetails } from '../../../drives/details.js';
import { outsideOverPitchM } from '../../../drives/geometry/part-numbers.js';
import { DRIVE_OPTIONS } from '../../../drives/options.js';
import { formatPower } from '../../../drives/ratings/index.js';
import { formatBeltSpeed, formatForce, formatFrequency, formatLength, significant } from '../../../units/format.js';
import { labelled } from '../../text/labelled.js';
import { formatMargin, page } from './check-text.js';

function row(label: string, ...paragraphs: (string | null | false)[]): string[] {
  return labelled(`   ${label}`, 12, ...paragraphs);
}

/** As a shell takes them. */
function flagsOf({ options }: Candidate, isWanted: (key: string) => boolean): string {
  const quoted = (text: string): string => (/^[\w.,/+-]+$/.test(text) ? text : `"${text.replace(/["$`\\!]/g, '')}"`);
  return DRIVE_OPTIONS.flatMap(({ key, flag }) =>
    options[key] && isWanted(key) ? `--${flag} ${quoted(options[key])}` : [],
  ).join(' ');
}

function candidateLines(candidate: Candidate, index: number, { kept, isLinear, units }: Request): string[] {
  const { belts, target, runInTarget, stretchM, beltSpeedMPerS, lowest } = candidate;
  const tension = ({ aimHz, aimN }: TargetDetails): string =>
    `${formatFrequency(aimHz ?? 0)}, ${formatForce(aimN ?? 0, units)}`;
  const load = (watts: number): string =>
    isLinear ? formatForce(watts / beltSpeedMPerS, units) : formatPower(watts, units);
  const rpm = `${significant(candidate.drivenRpm, 3)} rpm`;
  const speed = isLinear ? `${formatBeltSpeed(beltSpeedMPerS, units)} at ${rpm}` : `driven at ${rpm}`;
  const length = isLinear ? `, cut to ${formatLength(candidate.lengthM, units)}` : '';
  const overM = outsideOverPitchM(candidate.section);
  return [
    `${index + 1}. ${belts > 1 ? `${belts} × ` : ''}${candidate.belt}${length}, on pulleys of ${candidate.pulleys.replace(',', ' and ')}`,
    ...row('Kind', `${candidate.kind}${belts > 1 ? 's, as a matched set' : ''}`),
    ...row(
      'Sheaves',
      overM > 0 &&
        `${candidate.pulleysM.map((pitchM) => formatLength(pitchM + overM, 'imperial')).join(' and ')} outside, which is the size to order`,
    ),
    ...row('Gives', `centres of ${formatLength(candidate.centreM, units)}, ${speed}`),
    ...row(
      'Carries',
      `${load(candidate.capacityW)} against ${load(candidate.designPowerW)} (service factor ${candidate.serviceFactor}): ${formatMargin(candidate.margin)}${lowest ? ` by ${candidate.maker}, and ${formatMargin(lowest.margin)} by ${lowest.maker}` : ''}`,
    ),
    ...row(
      'Tension',
      `${tension(target)}${belts > 1 ? ' each' : ''}${runInTarget ? `; once run in, ${tension(runInTarget)}` : ''}`,
      stretchM !== null && `From just taut, move the pulleys ${formatLength(stretchM, units)} apart.`,
    ),
    ...row('Shafts', `${formatForce(candidate.shaftLoadN, units)} at rest`),
    ...row('Note', ...candidate.warnings.filter(({ code }) => code !== 'duty-assumed').map(({ message }) => message)),
    `   ${flagsOf(candidate, (key) => !kept[key] && key !== 'condition')}`,
  ];
}

/** The candidates for 80 columns, and the command that registers the first. That is left whole, to be pasted. */
export function selectText(candidates: Candidate[], request: Request): string[] {
  const [best] = candidates;
  if (!best) return [];
  return page(
    [
      ...candidates.map((candidate, index) => candidateLines(candidate, index, request)),
      [
        'To register the first, or another with its last line in place of these:',
        `beltsonic drives add TAG ${flagsOf(best, () => true)}`,
      ],
    ],
    best.warnings.filter(({ code }) => code === 'duty-assumed'),
  );
}
