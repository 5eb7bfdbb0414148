import type { DriveCheck } from '../../drives/design/check.js';
import { describeCapacity } from '../../drives/ratings/overload.js';
import { dayOf } from '../../log/wording.js';
import { formatPercent } from '../../units/format.js';
import { asFound, type Measurement, type Reading } from '../../visit/measurement.js';
import { AGREEMENT_LIMIT, summarizePlucks } from '../../visit/readings/agreement.js';
import { isOutOfRange, VERDICT_WORDS } from '../../visit/readings/verdict.js';
import { describeBand, describeHertzBand, describeReading } from '../../visit/wording.js';
import { tensionLoss } from '../due/trend.js';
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
  /** Null where the drive is not described well enough. */
  check: DriveCheck | null;
}

interface Finding {
  standing: Standing;
  evidence: string;
}

export interface RankedCause extends Cause {
  standing: Standing;
  evidence: string | null;
}

type Witness = (known: Knowledge, symptom: string) => Finding | null;
type RecordWitness = (last: Measurement, known: Knowledge) => Finding | null;

const LEAST_STEADY_CHECKS = 3;
const WHEN_STALE: Partial<Record<Standing, Standing>> = { found: 'suspected', 'ruled-out': 'unlikely' };

const finding = (standing: Standing, evidence: string): Finding => ({ standing, evidence });

/** An old reading may hint, but it proves nothing. */
function fromLastRecord(witness: RecordWitness): Witness {
  return (known) => {
    const last = known.history.at(-1);
    const found = last ? witness(last, known) : null;
    if (!found || !known.isStale) return found;
    return finding(
      WHEN_STALE[found.standing] ?? found.standing,
      `${found.evidence} That is out of date: measure it again.`,
    );
  };
}

function tension(...wrong: Reading['verdict'][]): Witness {
  return fromLastRecord(({ belts, drive: { target }, takenAt }, { history }) => {
    if (!target) return null;
    const against = (reading: Reading): string =>
      `${VERDICT_WORDS[reading.verdict]} on ${dayOf(takenAt)}: ${describeReading(reading, 'metric')} against ${describeHertzBand(target) ?? describeBand(target, 'metric')}`;
    const isWrong = ({ verdict }: Reading): boolean => wrong.includes(verdict);
    const left = belts.map(({ asLeft }) => asLeft).find(isWrong);
    if (left) return finding('found', `Left ${against(left)}.`);
    const found = belts.map(asFound);
    const corrected = found.find(isWrong);
    if (corrected) return finding('suspected', `Found ${against(corrected)}, and then adjusted.`);
    // Retensioning is often logged as a second record on the same day.
    const earlier = history
      .filter((other) => dayOf(other.takenAt) === dayOf(takenAt))
      .flatMap((other) => other.belts.map(asFound))
      .find(isWrong);
    if (earlier) return finding('suspected', `Found ${against(earlier)}, and then adjusted.`);
    const shown = found.find(({ verdict }) => isOutOfRange(verdict)) ?? found[0];
    if (!shown) return null;
    if (wrong.includes('low') && tensionLoss(history))
      return finding('open', `Found ${against(shown)}, but it keeps losing tension.`);
    return finding('ruled-out', `Found ${against(shown)}.`);
  });
}

const lostTension: Witness = ({ history }) => {
  const lost = tensionLoss(history);
  return (
    lost &&
    finding(
      'suspected',
      `Found slacker at ${lost.checks} checks, by ${formatPercent(lost.lossPerVisit)} a visit on average.`,
    )
  );
};

const heldTension: Witness = ({ history }) => {
  const recent = history.slice(-LEAST_STEADY_CHECKS);
  const days = new Set(recent.map(({ takenAt }) => dayOf(takenAt)));
  const isSteady =
    days.size === LEAST_STEADY_CHECKS &&
    recent.every(({ belts }) => belts.every((belt) => asFound(belt).verdict === 'ok'));
  return isSteady && !tensionLoss(history)
    ? finding('unlikely', `Found in range at each of the last ${LEAST_STEADY_CHECKS} checks.`)
    : null;
};

const runningIn = fromLastRecord(({ drive, takenAt }, { history }) => {
  if (drive.condition === 'new') return finding('found', `The belt was new when measured on ${dayOf(takenAt)}.`);
  const since = history[history.findLastIndex((record) => record.drive.condition === 'new') + 1]?.takenAt ?? takenAt;
  return dayOf(since) < dayOf(takenAt)
    ? finding('ruled-out', `It has been measured as a used belt since ${dayOf(since)}.`)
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
    return finding('suspected', `The plucks on ${day} scattered by ${formatPercent(spread)}.`);
  return finding(
    'open',
    `The plucks on ${day} agreed within ${formatPercent(spread)}, which clears it only if the drive was turned between them.`,
  );
});

function unevenSet(ifUneven: Standing, ifEven: Standing | null): Witness {
  return fromLastRecord(({ setSpread, warnings, takenAt, drive, belts }) => {
    if (drive.beltCount === 1) return ifEven && finding(ifEven, 'The drive has a single belt.');
    if (setSpread === null) return null;
    const differed = `On ${dayOf(takenAt)} the belts of the set differed by ${formatPercent(setSpread)} in tension.`;
    if (warnings.some(({ code }) => code === 'set-mismatch')) return finding(ifUneven, differed);
    return ifEven && belts.length === drive.beltCount ? finding(ifEven, differed) : null;
  });
}

const overload: Witness = ({ check }) => {
  if (!check) return null;
  const { needs, rating, drive, upgrades, isCertain, warnings } = check;
  if (!rating) return finding('open', `To rate the drive, register it with ${needs?.message}.`);
  if (rating.verdict === 'not-rated') return finding('open', rating.reason);
  if (!drive) return null;
  const assumed = warnings.some(({ code }) => code === 'duty-assumed') ? ' The duty is assumed.' : '';
  const evidence = `${describeCapacity(drive, rating)}${assumed}`;
  if (rating.verdict === 'adequate') return finding(assumed ? 'unlikely' : 'ruled-out', evidence);
  return finding(isCertain ? 'found' : 'suspected', [evidence, upgrades[0]?.change].filter(Boolean).join(' '));
};

/** The warning of `check` that names the fault, else what shows that there is none. */
function fromCheck(code: string, cleared: (check: DriveCheck) => string | null): Witness {
  return ({ check }) => {
    const warning = check?.warnings.find((each) => each.code === code);
    if (warning) return finding('found', warning.message);
    const evidence = check && cleared(check);
    return evidence ? finding('ruled-out', evidence) : null;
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

/** Likeliest first. Causes that stand alike keep their order. */
export function rankCauses(causes: Cause[], known: Knowledge | null): RankedCause[] {
  const order = ({ standing }: { standing: Standing }): number => STANDINGS.indexOf(standing);
  return causes
    .map((cause): RankedCause => {
      const findings = (WITNESSES[cause.cause] ?? []).flatMap(
        (witness) => (known && witness(known, cause.symptom)) || [],
      );
      const [strongest] = findings.toSorted((a, b) => order(a) - order(b));
      return {
        ...cause,
        standing: strongest?.standing ?? 'open',
        evidence: findings.map(({ evidence }) => evidence).join(' ') || null,
      };
    })
    .sort((a, b) => order(a) - order(b));
}
