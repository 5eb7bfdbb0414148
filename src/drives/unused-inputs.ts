// An input that changes nothing is named, or its user would believe that it had counted.

import type { Belt } from '../belts/belt.js';
import type { InputKey, Wording, Words } from '../words.js';
import { bare, example, listOf, say, The, the } from '../words.js';
import type { Drive } from './drive.js';
import type { Duty } from './duty/duty.js';
import type { DriveSpec } from './spec.js';
import { ONLY_FOR_NEW } from './targets/targets.js';

/** Those that can mean a wrong figure. */
export function unusedInputs({ spec, belt, target, replaceBelow, condition, warnings }: Drive): Words | null {
  const { widthM, mass } = spec;
  const isComparable = (target?.minN && replaceBelow?.tensionN) || (target?.minHz && replaceBelow?.frequencyHz);
  const found = [
    widthM &&
      !belt &&
      mass?.isByWidth === false &&
      !warnings.some(({ code }) => code === 'implausible-mass') &&
      say`${The.width} is not used, as ${the.mass} is for the whole belt. A meter's mass is often by width: if this one is, give it for each millimetre, like ${example('mass', '4g/m/mm')}.`,
    spec.targetNew && !target && condition === 'used' && ONLY_FOR_NEW,
    spec.method && spec.target && say`${The.method} is not used, as ${the.target} is given. Leave one of them out.`,
    spec.peakForceN &&
      belt &&
      belt.family !== 'timing' &&
      say`${The.peakForce} is not used: it is for a timing belt on a linear drive.`,
    replaceBelow &&
      target &&
      !isComparable &&
      say`${The.replaceBelow} is not used until the mass and the span are known. Add them, or give it in the unit of ${the.target}.`,
  ].flatMap((words) => words || []);
  return found.length > 0 ? found.reduce((all, words) => say`${all} ${words}`) : null;
}

/** Those that do no harm. */
export function unusedNotes(spec: DriveSpec, belt: Belt | null, duty: Duty): Words[] {
  const hasLoad = spec.powerW || spec.torqueNm || spec.peakForceN;
  const isWidthIdle = belt ? belt.family === 'v' || belt.family === 'ribbed' : !spec.mass;
  const groups: [isIdle: unknown, keys: InputKey[], until: Wording][] = [
    [isWidthIdle && !spec.mass?.isByWidth, ['width'], 'as no figure here goes by width'],
    [!belt, ['maker', 'power', 'torque', 'peakForce'], say`without a known ${bare.belt}`],
    [
      !belt && !spec.weighed && !spec.pulleys && !spec.layout,
      ['length'],
      say`without ${the.pulleys} or ${the.weighed}`,
    ],
    [
      belt && (spec.target || belt.family === 'v') && duty.missing.length > 0,
      ['power', 'torque'],
      say`without ${listOf(duty.missing)}`,
    ],
    [!hasLoad && !spec.pulleys && !spec.layout, ['rpm'], say`without ${the.pulleys}`],
    [!hasLoad, ['serviceFactor', 'machine', 'start', 'hours'], say`without ${the.power}`],
  ];
  return groups.flatMap(([isIdle, keys, until]) => {
    const idle = isIdle ? keys.filter((key) => spec.options[key]) : [];
    return idle.length > 0 ? say`No use is made of ${listOf(idle.map((key) => the[key]))}, ${until}.` : [];
  });
}
