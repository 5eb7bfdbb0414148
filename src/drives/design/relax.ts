import { formatLength } from '../../units/format.js';
import { type Limits, type Request, usualSections } from './request.js';
import { byMerit, draftsOf, type TrialDrive } from './search.js';
import { confirmed } from './select.js';

const LOOSENED: Partial<Limits>[] = [
  { centresM: null },
  { speedTolerance: 0.08 },
  // Any least pulley at all sets the motor's aside.
  { smallestM: 1e-3, largestM: Infinity },
  { mostBelts: 16 },
];

/** A limit, how far a draft goes past it (above 0 if it does), and the option that would let the draft in. */
type Excess = (draft: TrialDrive, limits: Request) => [excess: number, option: string];

function lengthOption(metres: number, round: (value: number) => number, { units }: Request): string {
  const stepM = units === 'metric' ? 0.001 : 0.00254;
  return formatLength(round(Number((metres / stepM).toFixed(6))) * stepM, units).replace(' ', '');
}

const EXCESSES: Excess[] = [
  ({ diametersM }, request) => {
    const largestM = Math.max(...diametersM);
    return [largestM / request.largestM - 1, `--max-pulley ${lengthOption(largestM, Math.ceil, request)}`];
  },
  ({ diametersM, underMotorM }, request) => {
    const smallestM = Math.min(...diametersM);
    return [
      (request.smallestM || (underMotorM ?? 0)) / smallestM - 1,
      `--min-pulley ${lengthOption(smallestM, Math.floor, request)}`,
    ];
  },
  ({ speedMiss }, { speedTolerance }) => [
    speedMiss - speedTolerance,
    `--speed-tolerance ${Math.ceil(speedMiss * 1000) / 10}%`,
  ],
  ({ beltCount }, { mostBelts }) => [beltCount / mostBelts - 1, `--max-belts ${beltCount}`],
  ({ centreM }, request) => {
    const { min = centreM, max = centreM } = request.centresM ?? {};
    return [Math.max(min / centreM, centreM / max) - 1, `--centre ${lengthOption(centreM, Math.round, request)}`];
  },
  ({ section }, { sections }) => [
    sections.some(({ belt }) => belt.profile === section) ? 0 : 1,
    `--section ${section}`,
  ],
];

/** Of the drafts that break the fewest limits, the nearest miss for each set of limits. */
function nearestMisses(loosened: Partial<Limits>[], request: Request): string[] {
  const drafts = loosened.flatMap((limits) =>
    (limits.sections ?? request.sections).flatMap((stock) => draftsOf(stock, { ...request, ...limits })),
  );
  const ranked = drafts
    .map((draft) => {
      const broken = EXCESSES.map((excess) => excess(draft, request)).filter(([excess]) => excess > 1e-9);
      const flags = broken.map(([, option]) => option.split(' ')[0]).join();
      return { draft, broken, flags, excess: broken.reduce((sum, [excess]) => sum + excess, 0) };
    })
    .filter(({ broken }) => broken.length > 0)
    .sort((a, b) => a.broken.length - b.broken.length || a.excess - b.excess || byMerit(a.draft, b.draft));
  const found = new Map<string, string>();
  let fewest = Infinity;
  for (const { draft, broken, flags } of ranked) {
    if (broken.length > fewest) break;
    if (found.has(flags) || !confirmed(draft, request)) continue;
    fewest = broken.length;
    found.set(flags, broken.map(([, option]) => option).join(' '));
  }
  return [...found.values()];
}

/** For a request that nothing fits: the least changes to its options, any one of which lets a drive in. */
export function relaxations(request: Request): string[] {
  const { isLinear, sections } = request;
  const others = usualSections(isLinear).filter((stock) => !sections.includes(stock));
  const singly = nearestMisses([...LOOSENED, { sections: others }], request);
  if (singly.length > 0) return singly;
  return nearestMisses([Object.assign({ sections: [...sections, ...others] }, ...LOOSENED)], request);
}
