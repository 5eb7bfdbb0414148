import type { Warning } from '../../errors.js';
import { formatLength } from '../../units/format.js';
import { inBothConditions } from '../baseline.js';
import { type TargetDetails, targetDetails } from '../details.js';
import { obstaclesTo } from '../obstacles.js';
import type { DriveOptions } from '../options.js';
import { type Fitting, stretchFor } from '../ratings/index.js';
import { solve } from '../solve.js';
import { parseSpec } from '../spec.js';
import { checkDrive } from './check.js';
import type { Request } from './request.js';
import { byMerit, draftsOf, type TrialDrive } from './search.js';

/** A drive of stock parts that passes `check`. */
export interface Candidate {
  belt: string;
  belts: number;
  pulleys: string;
  section: string;
  /** What kind of belt that is, in words. */
  kind: string;
  /** Pitch diameters, the driver's first. */
  pulleysM: number[];
  centreM: number;
  lengthM: number;
  drivenRpm: number;
  beltSpeedMPerS: number;
  serviceFactor: number;
  designPowerW: number;
  capacityW: number;
  margin: number;
  /** Whose rating that is. */
  maker: string;
  /** The maker that leaves the least to spare, where that is another. */
  lowest: { maker: string; margin: number } | null;
  /** For fitting the new belts. */
  target: TargetDetails;
  /** Where a belt is reset to less once it has run in. */
  runInTarget: TargetDetails | null;
  /** At rest, with the belts as fitted. */
  shaftLoadN: number;
  /** On a linear drive, how far to move the pulleys apart for that tension. */
  stretchM: number | null;
  fitting: Fitting | null;
  /** All that `drives add` needs. */
  options: DriveOptions;
  warnings: Warning[];
}

/** These say how to measure the drive or what was assumed of its duty, and are no fault of its design. */
const NO_FAULT = ['low-frequency', 'short-span', 'duty-assumed'];

const SHORTEST_MIXED_LIST = 4;

const TIGHT_ON_SHAFT = {
  code: 'tight-on-shaft',
  message: 'The small pulley is small for this torque. Check that it can be bored for the shaft.',
};

/** The draft as `check` and `target` see it from its text; null if either finds fault with it. */
export function confirmed(draft: TrialDrive, { units }: Request): Candidate | null {
  const options: DriveOptions = { ...draft.options, condition: 'new' };
  const { new: fitted, used: runIn } = inBothConditions(parseSpec(options), (spec) => solve(spec, null, { units }));
  if (!fitted.belt || [fitted, runIn].some((each) => obstaclesTo(each, 'register').length > 0)) return null;
  const { rating, drive, centreM, fitting, others, ...checked } = checkDrive(fitted, fitted.belt);
  if (rating?.verdict !== 'adequate' || !drive || !centreM) return null;
  const [target, runInTarget] = [fitted, runIn].map((each) => each.chosen && targetDetails(each.chosen, each));
  if (!target?.loads || !target.aimN || !target.nominalN || !runInTarget) return null;
  const all = [...checked.warnings, ...fitted.warnings, ...runIn.warnings];
  if (all.some(({ code }) => !NO_FAULT.includes(code))) return null;
  if (draft.isTightOnShaft) all.push(TIGHT_ON_SHAFT);
  if (draft.underMotorM) {
    const message = `The driver is under the ${formatLength(draft.underMotorM, units)} that an ordinary motor's bearings want. Ask the motor's maker.`;
    all.push({ code: 'small-for-motor', message });
  }
  const [lowest] = others.filter(({ margin }) => margin < rating.margin).sort((a, b) => a.margin - b.margin);
  const [driverM, drivenM] = draft.diametersM;
  return {
    belt: options.belt ?? '',
    belts: draft.beltCount,
    pulleys: options.pulleys ?? '',
    section: draft.section,
    kind: draft.kind,
    pulleysM: draft.diametersM,
    centreM,
    lengthM: drive.lengthM ?? 0,
    drivenRpm: Number(((drive.smallRpm * Math.min(driverM, drivenM)) / drivenM).toFixed(6)),
    beltSpeedMPerS: drive.speedMPerS,
    serviceFactor: rating.serviceFactor.value,
    designPowerW: rating.designPowerW,
    capacityW: rating.capacityW,
    margin: rating.margin,
    maker: rating.procedure.maker,
    lowest: lowest ? { maker: lowest.procedure.maker, margin: lowest.margin } : null,
    target,
    runInTarget: runInTarget.aimN === target.aimN ? null : runInTarget,
    shaftLoadN: (target.loads.staticN * target.aimN) / target.nominalN,
    stretchM: stretchFor(drive.belt, target.aimN, centreM),
    fitting,
    options,
    warnings: all.filter(({ code }, index) => all.findIndex((other) => other.code === code) === index),
  };
}

function* confirmedOf(drafts: TrialDrive[], request: Request): Generator<[TrialDrive, Candidate], undefined> {
  const offered = new Set<string | undefined>();
  for (const draft of drafts) {
    const candidate = !offered.has(draft.options.pulleys) && confirmed(draft, request);
    if (!candidate) continue;
    offered.add(candidate.pulleys);
    yield [draft, candidate];
  }
}

/**
 * Best first. So that the list offers a real choice, every section's best is listed before any section's second best,
 * and a list of some length has both a V-belt and a timing belt.
 */
export function selectDrives(request: Request): Candidate[] {
  const bySection = request.sections.map((stock) => confirmedOf(draftsOf(stock, request), request));
  const inOrder = ([a]: [TrialDrive, Candidate], [b]: [TrialDrive, Candidate]): number => byMerit(a, b);
  const found: [TrialDrive, Candidate][] = [];
  while (found.length < request.count) {
    const round = bySection.map((candidates) => candidates.next().value).filter((each) => each !== undefined);
    if (round.length === 0) break;
    found.push(...round.sort(inOrder));
  }
  const chosen = found.slice(0, request.count);
  const isToothed = ([, { kind }]: [TrialDrive, Candidate]): boolean => kind.includes('timing');
  const unlike = found.find((other) => chosen.every((each) => isToothed(each) !== isToothed(other)));
  if (unlike && request.count >= SHORTEST_MIXED_LIST) chosen.splice(-1, 1, unlike);
  return chosen.sort(inOrder).map(([, candidate]) => candidate);
}
