import type { Drive } from '../../drives/drive.js';
import { whyIncomplete } from '../../drives/obstacles.js';
import { parseSpec } from '../../drives/spec.js';
import type { Warning } from '../../errors.js';
import { disagreement, InputError } from '../../errors.js';
import { parseTargetBand } from '../../units/band.js';
import { The } from '../../words.js';
import type { RowValues } from './row-values.js';

export interface Assessment {
  /** What the drive needs for a target; null when it has one. */
  missing: string | null;
  warnings: Warning[];
}

function secondTargetWarnings({ options, target }: Drive, secondTarget: string): Warning[] {
  const { basis, min, max } = parseTargetBand(secondTarget, The.target);
  const [low, high] = basis === 'force' ? [target?.minN, target?.maxN] : [target?.minHz, target?.maxHz];
  if (!low || !high || (min <= high && max >= low)) return [];
  return [
    disagreement(
      `The targets ${options.target} and ${secondTarget} disagree on this belt and span. The first is used: check both.`,
    ),
  ];
}

/** Throws an InputError when any value is wrong. */
export function assess(drive: Drive, { secondTarget, lonePulley, lacksCount }: RowValues): Assessment {
  const [problem] = [...parseSpec({ pulleys: lonePulley }).problems, ...drive.problems];
  if (problem) throw new InputError(problem);
  const { family, beltCount, spec } = drive;
  const warnings = [...drive.warnings, ...(secondTarget ? secondTargetWarnings(drive, secondTarget) : [])];
  if (lacksCount && family === 'v' && beltCount === 1 && drive.target && spec.powerW && !spec.target) {
    const message = "The number of belts is empty, so one belt is taken to carry the motor's whole load.";
    warnings.push({ code: 'count-assumed', message });
  }
  return { missing: whyIncomplete(drive)?.message ?? null, warnings };
}
