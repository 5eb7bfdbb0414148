import type { DriveCheck } from '../../drives/design/check.js';
import { describeCapacity } from '../../drives/ratings/index.js';
import { dayOf } from '../../log/wording.js';
import { formatPercent } from '../../units/format.js';
import type { OpenFinding } from '../../visit/findings.js';
import { describeFinding, kindOfFinding } from '../../visit/findings.js';
import { asFound, type Measurement, type Reading } from '../../visit/measurement.js';
import { AGREEMENT_LIMIT, summarizePlucks } from '../../visit/readings/agreement.js';
import { isOutOfRange, VERDICT_WORDS } from '../../visit/readings/verdict.js';
import { describeBand, describeHertzBand, describeReading } from '../../visit/wording.js';
import type { TensionLoss } from '../history/trend.js';
import type { Cause } from './symptoms.js';

/** What the evidence makes of a cause, likeliest first. */
export const STANDINGS = ['found', 'suspected', 'open', 'unlikely', 'ruled-out'] as const;
export type Standing = (typeof STANDINGS)[number];

/** What the log and the register know of one drive. */
export interface Knowledge {
  /** Oldest first. */
  history: Measurement[];
  /** The last reading is past its interval, in doubt, or from before the belt was renewed. */
  isStale: boolean;
  findings: OpenFinding[];
  losingTension: TensionLoss | null;
  /** Null where the drive is not described well enough. */
  check: DriveCheck | null;
}

interface Testimony {
  standing: Standing;
  evidence: string;
}

export interface RankedCause extends Cause {
  standing: Standing;
  evidence: string | null;
}

type Witness = (known: Knowledge, symptom: string) => Testimony | null;
type RecordWitness = (last: Measurement, known: Knowledge) => Testimony | null;

const LEAST_STEADY_CHECKS = 3;
const WHEN_STALE: Partial<Record<Standing, Standing>> = { found: 'suspected', 'ruled-out': 'unlikely' };

const testimony = (standing: Standing, evidence: string): Testimony => ({ standing, evidence });

/** An old reading may hint, but it proves nothing. */
function fromLastRecord(witness: RecordWitness): Witness {
  return (known) => {
    const last = known.history.at(-1);
    const found = last ? witness(last, known) : null;
    if (!found || !known.isStale) return found;
    return testimony(
      WHEN_STALE[found.standing] ?? found.standing,
      `${found.evidence} That is out of date: measure it again.`,
    );
  };
}

function tension(...wrong: Reading['verdict'][]): Witness {
  return fromLastRecord(({ belts, drive: { target }, takenAt }, { history, losingTension }) => {
    if (!target) return null;
    const against = (reading: Reading): string =>
      `${VERDICT_WORDS[reading.verdict]} on ${dayOf(takenAt)}: ${describeReading(reading, 'metric')} against ${describeHertzBand(target) ?? describeBand(target, 'metric')}`;
    const isWrong = ({ verdict }: Reading): boolean => wrong.includes(verdict);
    const left = belts.map(({ asLeft }) => asLeft).find(isWrong);
    if (left) return testimony('found', `Left ${against(left)}.`);
    const found = belts.map(asFound);
    const corrected = found.find(isWrong);
    if (corrected) return testimony('suspected', `Found ${against(corrected)}, and then adjusted.`);
    // Retensioning is often logged as a second record on the same day.
    const earlier = history
      .filter((other) => dayOf(other.takenAt) === dayOf(takenAt))
      .flatMap((other) => other.belts.map(asFound))
      .find(isWrong);
    if (earlier) return testimony('suspected', `Found ${against(earlier)}, and then adjusted.`);
    const shown = found.find(({ verdict }) => isOutOfRange(verdict)) ?? found[0];
    if (!shown) return null;
    if (wrong.includes('low') && losingTension)
      return testimony('open', `Found ${against(shown)}, but it keeps losing tension.`);
    return testimony('ruled-out', `Found ${against(shown)}.`);
  });
}

const lostTension: Witness = ({ losingTension: lost }) => {
  return (
    lost &&
    testimony(
      'suspected',
      `Found slacker at ${lost.checks} checks, by ${formatPercent(lost.lossPerVisit)} a visit on average.`,
    )
  );
};

const heldTension: Witness = ({ history, losingTension }) => {
  const recent = history.slice(-LEAST_STEADY_CHECKS);
  const days = new Set(recent.map(({ takenAt }) => dayOf(takenAt)));
  const isSteady =
    days.size === LEAST_STEADY_CHECKS &&
    recent.every(({ belts }) => belts.every((belt) => asFound(belt).verdict === 'ok'));
  return isSteady && !losingTension
    ? testimony('unlikely', `Found in range at each of the last ${LEAST_STEADY_CHECKS} checks.`)
    : null;
};

const runningIn = fromLastRecord(({ drive, takenAt }, { history }) => {
  if (drive.condition === 'new') return testimony('found', `The belt was new when measured on ${dayOf(takenAt)}.`);
  const since = history[history.findLastIndex((record) => record.drive.condition === 'new') + 1]?.takenAt ?? takenAt;
  return dayOf(since) < dayOf(takenAt)
    ? testimony('ruled-out', `It has been measured as a used belt since ${dayOf(since)}.`)
    : null;
});

const scatter = fromLastRecord(({ belts, takenAt }) => {
  const readings = belts.flatMap(({ beforeAdjustment, asLeft }) => [
    asLeft,
    ...(beforeAdjustment ? [beforeAdjustment] : []),
  ]);
  const spreads = readings
    .filter(({ plucks }) => plucks.length > 1)
    .map(({ plucks }) => summarizePlucks(plucks).spread);
  if (spreads.length === 0) return null;
  const [spread, day] = [Math.max(...spreads), dayOf(takenAt)];
  if (spread > AGREEMENT_LIMIT)
    return testimony('suspected', `The plucks on ${day} scattered by ${formatPercent(spread)}.`);
  return testimony(
    'open',
    `The plucks on ${day} agreed within ${formatPercent(spread)}, which clears it only if the drive was turned between them.`,
  );
});

function unevenSet(ifUneven: Standing, ifEven: Standing | null): Witness {
  return fromLastRecord(({ setSpread, warnings, takenAt, drive, belts }) => {
    if (drive.beltCount === 1) return ifEven && testimony(ifEven, 'The drive has a single belt.');
    if (setSpread === null) return null;
    const differed = `On ${dayOf(takenAt)} the belts of the set differed by ${formatPercent(setSpread)} in tension.`;
    if (warnings.some(({ code }) => code === 'set-mismatch')) return testimony(ifUneven, differed);
    return ifEven && belts.length === drive.beltCount ? testimony(ifEven, differed) : null;
  });
}

const overload: Witness = ({ check }) => {
  if (!check) return null;
  const { needs, rating, drive, upgrades, isCertain, warnings } = check;
  if (!rating) return testimony('open', `To rate the drive, register it with ${needs?.message}.`);
  if (rating.verdict === 'not-rated') return testimony('open', rating.reason);
  if (!drive) return null;
  const assumed = warnings.some(({ code }) => code === 'duty-assumed') ? ' The duty is assumed.' : '';
  const evidence = `${describeCapacity(drive, rating)}${assumed}`;
  if (rating.verdict === 'adequate') return testimony(assumed ? 'unlikely' : 'ruled-out', evidence);
  return testimony(isCertain ? 'found' : 'suspected', [evidence, upgrades[0]?.change].filter(Boolean).join(' '));
};

/** The warning of `check` that names the fault, else what shows that there is none. */
function fromCheck(code: string, cleared: (check: DriveCheck) => string | null): Witness {
  return ({ check }) => {
    const warning = check?.warnings.find((each) => each.code === code);
    if (warning) return testimony('found', warning.message);
    const evidence = check && cleared(check);
    return evidence ? testimony('ruled-out', evidence) : null;
  };
}

const widerThanPulley = fromCheck('wide-belt', ({ belt, small }) =>
  belt.widthM && small ? 'The belt is narrower than the small pulley is across.' : null,
);

const WITNESSES: Record<string, Witness[]> = {
  'too-tight': [tension('high')],
  'too-loose': [tension('low')],
  'wrong-tension': [tension('low', 'high')],
  'running-in': [runningIn],
  'loose-mount': [lostTension, heldTension],
  'worn-pulley': [lostTension, unevenSet('suspected', null)],
  misaligned: [unevenSet('suspected', null)],
  'uneven-set': [unevenSet('found', 'ruled-out')],
  'run-out': [scatter],
  overloaded: [overload],
  'small-pulley': [
    fromCheck('small-pulley', ({ small }) => (small?.isLargeEnough ? `The small pulley is ${small.text}.` : null)),
  ],
  'few-teeth': [
    fromCheck('poor-engagement', ({ teethInMesh }) => (teethInMesh ? `It has ${teethInMesh} teeth in mesh.` : null)),
  ],
  // A worn edge is blamed on a belt wider than the pulley's face, which the register does not hold.
  'wide-belt': [(known, symptom) => (symptom === 'runs-off' ? widerThanPulley(known, symptom) : null)],
};

/** What a technician saw, and nobody has marked as fixed. */
function seenAtMachine(cause: string, { findings }: Knowledge): Testimony[] {
  return findings.flatMap((finding) => {
    const { causes = [], hints = [] } = kindOfFinding(finding.code);
    const standing = causes.includes(cause) ? 'found' : hints.includes(cause) ? 'suspected' : null;
    return standing ? testimony(standing, `Open finding: ${describeFinding(finding).replace(/\.?$/, '.')}`) : [];
  });
}

/** Likeliest first. Causes that stand alike keep their order. */
export function rankCauses(causes: Cause[], known: Knowledge | null): RankedCause[] {
  const order = ({ standing }: { standing: Standing }): number => STANDINGS.indexOf(standing);
  return causes
    .map((cause): RankedCause => {
      const heard = (WITNESSES[cause.cause] ?? []).flatMap((witness) => (known && witness(known, cause.symptom)) || []);
      const seen = known ? seenAtMachine(cause.cause, known) : [];
      // What only points to a cause does not outweigh a reading that rules it out.
      const isRuledOut = heard.some(({ standing }) => standing === 'ruled-out');
      heard.unshift(...seen.filter(({ standing }) => standing === 'found' || !isRuledOut));
      const [strongest] = heard.toSorted((a, b) => order(a) - order(b));
      return {
        ...cause,
        standing: strongest?.standing ?? 'open',
        evidence: heard.map(({ evidence }) => evidence).join(' ') || null,
      };
    })
    .sort((a, b) => order(a) - order(b));
}
