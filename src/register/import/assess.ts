import { nameKey } from '../../belts/catalogue/catalogue.js';
import type { Drive, DriveOptions } from '../../drives/drive.js';
import { splitPulleys } from '../../drives/geometry/part-numbers.js';
import { givenOptions } from '../../drives/options.js';
import { METHODS } from '../../drives/targets/targets.js';
import { IncompleteError, InputError, type Warning } from '../../errors.js';
import { parseTargetBand } from '../../units/band.js';
import type { RowValues } from './values.js';

/** Works a drive out. Throws an InputError, which is an IncompleteError when it only needs more. */
export type Resolve = (options: DriveOptions) => Drive;

export interface Assessment {
  /** What the drive needs for a target; null when it has one. */
  missing: string | null;
  warnings: Warning[];
}

/** With a target in hertz nothing else is required, but whatever is given is still checked. */
const ANY_TARGET = { target: '100Hz', method: '', preset: '' };
const NO_GEOMETRY = { span: '', centre: '', pulleys: '', layout: '' };
const ANY_MASS = '0.1kg/m';
/** Fits the shortest belt. Whether a belt can bear a force does not depend on its span. */
const ANY_SPAN = '20mm';

function unlessIncomplete(resolve: Resolve, options: DriveOptions): Drive | IncompleteError {
  try {
    return resolve(options);
  } catch (error) {
    if (error instanceof IncompleteError) return error;
    throw error;
  }
}

/** Planning stops at the first thing that is missing, so each part of the drive is tried with stand-ins for the rest. */
function checkTheRest(resolve: Resolve, options: DriveOptions): Warning[] {
  const { belt, length, width, mass, span, centre, pulleys, layout, method, target } = options;
  if (method && !METHODS.some(({ id }) => nameKey(id) === nameKey(method))) {
    throw new InputError(`--method: "${method.slice(0, 40)}" is not a method. For the methods, run: beltsonic belts`);
  }
  const warningsOf = (part: DriveOptions, only?: string): Warning[] => {
    const drive = unlessIncomplete(resolve, givenOptions(part));
    return drive instanceof IncompleteError ? [] : drive.warnings.filter(({ code }) => !only || code === only);
  };
  for (const pulley of pulleys ? splitPulleys(pulleys) : []) warningsOf({ ...ANY_TARGET, pulleys: pulley });
  const warnings = [
    ...warningsOf({ ...options, ...NO_GEOMETRY, ...ANY_TARGET }),
    ...warningsOf({ belt, length, span, centre, pulleys, layout, mass: ANY_MASS }, 'inputs-disagree'),
    ...(target ? warningsOf({ belt, width, mass, target, span: ANY_SPAN }, 'implausible-target') : []),
  ];
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
}

function secondTargetWarnings({ options, target }: Drive, secondTarget: string): Warning[] {
  const { basis, min, max } = parseTargetBand(secondTarget, '--target');
  const [low, high] = basis === 'force' ? [target?.minN, target?.maxN] : [target?.minHz, target?.maxHz];
  if (!low || !high || (min <= high && max >= low)) return [];
  const message = `The targets ${options.target} and ${secondTarget} disagree on this belt and span. The first is used: check both.`;
  return [{ code: 'inputs-disagree', message }];
}

/** Throws an InputError when any value is wrong. */
export function assess(resolve: Resolve, options: DriveOptions, row: RowValues): Assessment {
  const { secondTarget, lonePulley, lacksCount } = row;
  if (lonePulley) unlessIncomplete(resolve, { ...ANY_TARGET, pulleys: lonePulley });
  const drive = unlessIncomplete(resolve, options);
  if (drive instanceof IncompleteError) return { missing: drive.message, warnings: checkTheRest(resolve, options) };
  const warnings = [...drive.warnings, ...(secondTarget ? secondTargetWarnings(drive, secondTarget) : [])];
  if (lacksCount && drive.family === 'v' && drive.beltCount === 1 && options.power && !options.target) {
    const message = "The number of belts is empty, so one belt is taken to carry the motor's whole load.";
    warnings.push({ code: 'count-assumed', message });
  }
  return { missing: drive.target ? null : (drive.targetHint ?? 'It has no target.'), warnings };
}
