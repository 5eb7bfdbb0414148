import { InputError } from '../../errors.js';
import { nearest } from '../../text.js';
import { parseNumber, plainText } from '../../units/number.js';
import type { Wording } from '../../words.js';
import { bare, onTerminal, say, The } from '../../words.js';
import factors from './factors.json' with { type: 'json' };
import machines from './machines.json' with { type: 'json' };

type WedgeClass = keyof typeof factors.service.Challenge;
type VBeltMaker = 'Challenge' | 'Optibelt';
type TimingClass = keyof (typeof factors.service)['PowerGrip HTD'];
/** `direct` is an ordinary AC motor started direct on line. `heavy` is a driver of high starting torque. */
type Start = 'soft' | 'direct' | 'heavy';

/** A driven machine, with its class in Challenge's table and in PowerGrip HTD's. Null where it is not in one. */
interface Machine {
  name: string;
  wedge: WedgeClass | null;
  timing: TimingClass | null;
}

export interface ServiceSpec {
  serviceFactor?: number;
  machine?: Machine;
  start?: Start;
  hours?: number;
}

/** How hard a drive works, as far as the options say. */
export interface Service {
  factor: number | null;
  machine: Machine | null;
  start: Start | null;
  hours: number | null;
}

/** A service factor, with the words for what it was looked up by. */
export interface ServiceFactor {
  value: number;
  basis: string;
}

export const USUAL = { factor: 1.5, wedge: 'moderate', start: 'direct', hours: 16 } as const;

// Our own pairing of the two makers' classes, for a machine that only one of them lists.
const TIMING_FOR: Record<WedgeClass, TimingClass> = { uniform: '3', moderate: '4', heavy: '6', severe: '8' };
const WEDGE_FOR: WedgeClass[] = ['uniform', 'uniform', 'moderate', 'moderate', 'heavy', 'heavy', 'heavy', 'severe'];

/** Both makers count a larger fan as a moderate load, and Optibelt a larger pump too. */
const LARGEST_UNIFORM_W = 7500;
const FAN_CLASSES: (TimingClass | null)[] = ['5', '7'];

/** Machines that Optibelt puts in another class than Challenge does. */
const OPTIBELT_CLASSES: Record<string, WedgeClass> = {
  press: 'moderate',
  'vibrating screen': 'moderate',
  'paper machine': 'heavy',
  mixer: 'severe',
  winch: 'severe',
  crane: 'severe',
};

const STARTS: [words: RegExp, start: Start][] = [
  [/^(soft( ?start(er)?)?|star ?delta|wye ?delta|vfd|vsd|inverter)$/, 'soft'],
  [/^(dol|direct( on ?line)?|across the line|normal( torque)?)$/, 'direct'],
  [/^(heavy|hard|high torque)$/, 'heavy'],
];

const CLASSES: Machine[] = [
  ...Object.keys(factors.service.Challenge).map((name) => ({ name, wedge: name as WedgeClass, timing: null })),
  ...Object.keys(factors.service['PowerGrip HTD']).map((name) => ({ name, wedge: null, timing: name as TimingClass })),
];

const MACHINES = Object.entries(machines).flatMap(([wedge, byTimingClass]) =>
  Object.entries(byTimingClass).flatMap(([timing, names]) => {
    const [inWedge, inTiming] = [wedge, timing].map((name) => (name === 'none' ? null : name));
    return names.split(', ').map((name) => ({ name, wedge: inWedge, timing: inTiming }) as Machine);
  }),
);

export const MACHINE_NAMES = MACHINES.map(({ name }) => name);

function wordsOf(text: string, name: Wording): string {
  return plainText(text, name)
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();
}

/** A class, or the machine whose name ends the text: a "kitchen extract fan" is a fan, and a "pump fan" no pump. */
export function parseMachine(text: string): Machine {
  const words = wordsOf(text, The.machine);
  const endings = ({ name }: Machine): boolean =>
    ['', 's', 'es'].some((plural) => ` ${words}`.endsWith(` ${name}${plural}`));
  const found =
    CLASSES.find(({ name }) => name === words.replace(/^class /, '')) ??
    MACHINES.filter(endings).sort((a, b) => b.name.length - a.name.length)[0];
  if (found) return found;
  const near = nearest(words, MACHINE_NAMES);
  const guess =
    near.length > 0 ? `Did you mean ${near.join(' or ')}?` : 'Name one like fan, pump, conveyor or crusher.';
  throw new InputError(
    say`${The.machine}: "${plainText(text, The.machine)}" is not a kind of machine that the makers list. ${guess}\nOr give its class (uniform, moderate, heavy or severe; or 1 to 8), or a ${bare.serviceFactor}.`,
  );
}

export function parseStart(text: string): Start {
  const start = STARTS.find(([words]) => words.test(wordsOf(text, The.start)))?.[1];
  if (start) return start;
  throw new InputError(
    say`${The.start} must be soft (star-delta, a soft starter or an inverter), direct (an ordinary motor, direct on line) or heavy (a high-torque or brake motor), not "${plainText(text, The.start)}".`,
  );
}

export function parseHours(text: string): number {
  const digits = text.replace(/ ?(h|hrs?|hours?)( ?(\/|a |per )d(ay)?)?\s*$/i, '') || text;
  return parseNumber(digits, onTerminal('--hours (a day)', The.hours), { min: 0.1, max: 24 });
}

export function serviceOf({ serviceFactor, machine, start, hours }: ServiceSpec): Service {
  return { factor: serviceFactor ?? null, machine: machine ?? null, start: start ?? null, hours: hours ?? null };
}

export function isUnstated({ factor, machine, start, hours }: Service): boolean {
  return !factor && !machine && !start && !hours;
}

/** The easiest duty that agrees with what was said. */
export function lightest(service: Service): Service {
  if (!service.machine) return { ...service, factor: service.factor ?? 1 };
  return { ...service, start: service.start ?? 'soft', hours: service.hours ?? 1 };
}

/** What had to be assumed and how to say it instead; null where the duty is known. */
export function assumedDuty(service: Service, serviceFactor: number): string | null {
  const { factor, machine, start, hours } = service;
  if (factor || (machine && start && hours)) return null;
  if (isUnstated(service)) {
    return `No duty is given, so a service factor of ${serviceFactor} is assumed. Add --machine, --start and --hours, or --service-factor.`;
  }
  const missing = [
    !machine && ['a moderate load', '--machine'],
    !start && ['an ordinary AC motor started direct on line', '--start'],
    !hours && [`${USUAL.hours} hours a day`, '--hours'],
  ].filter((pair) => pair !== false);
  const [assumed, flags] = [0, 1].map((index) => missing.map((pair) => pair[index]).join(' and '));
  return `The duty is partly assumed: ${assumed}. If that is wrong, add ${flags}.`;
}

function describeMachine(machine: Machine | null, listed: string | null, className: string): string {
  if (!machine || machine.name === listed) return className;
  const name = !CLASSES.includes(machine)
    ? machine.name
    : machine.wedge
      ? `${machine.name} load`
      : `class ${machine.name}`;
  return `${name} (${className}${listed ? '' : ", by beltsonic's pairing"})`;
}

function describeRunning({ start, hours }: Service): string {
  return `${start ?? USUAL.start} start, ${hours ?? USUAL.hours} h a day`;
}

/** Of a table whose columns go by starting torque, and not by the starter. An ordinary AC motor's torque is normal. */
function byTorque({ start }: Service): { column: 'soft' | 'heavy'; words: string } {
  if (start === 'heavy') return { column: 'heavy', words: 'high torque' };
  return {
    column: 'soft',
    words: start === 'soft' ? 'normal torque' : 'normal torque assumed, as of an ordinary AC motor',
  };
}

function wedgeClass(machine: Machine | null, loadW: number, maker: VBeltMaker = 'Challenge'): WedgeClass {
  if (!machine) return USUAL.wedge;
  const isOptibelt = maker === 'Optibelt';
  const own = isOptibelt && OPTIBELT_CLASSES[machine.name];
  const goesBySize = FAN_CLASSES.includes(machine.timing) || (isOptibelt && machine.name.endsWith('pump'));
  if (machine.wedge === 'uniform' && goesBySize && Math.round(loadW) > LARGEST_UNIFORM_W) return 'moderate';
  return own || (machine.wedge ?? WEDGE_FOR[Number(machine.timing) - 1] ?? USUAL.wedge);
}

export function vBeltFactor(maker: VBeltMaker, service: Service, loadW: number): ServiceFactor {
  const { machine, start, hours } = service;
  const name = wedgeClass(machine, loadW, maker);
  const daily = hours ?? USUAL.hours;
  // Challenge goes by the starter, and counts 10 h with the longer day.
  const torque = maker === 'Optibelt' ? byTorque(service) : null;
  const byHours = factors.service[maker][name][torque?.column ?? (start === 'soft' ? 'soft' : 'heavy')];
  const value = byHours[daily < 10 || (daily === 10 && torque) ? 0 : daily <= 16 ? 1 : 2] ?? Number.NaN;
  const basis = `${describeMachine(machine, machine?.wedge ?? null, `${name} load`)}, ${describeRunning(service)}`;
  return { value, basis: torque ? `${basis} (${torque.words})` : basis };
}

export function powerGripFactor(service: Service): ServiceFactor {
  const { machine, hours } = service;
  const name = machine?.timing ?? TIMING_FOR[machine?.wedge ?? USUAL.wedge];
  const daily = hours ?? USUAL.hours;
  const { column, words } = byTorque(service);
  const value = factors.service['PowerGrip HTD'][name][column][daily <= 8 ? 0 : daily <= 16 ? 1 : 2] ?? Number.NaN;
  return {
    value,
    basis: `${describeMachine(machine, machine?.timing ?? null, `class ${name}`)}, ${describeRunning(service)} (${words})`,
  };
}

export function hasShocks({ machine }: Service): boolean {
  return ['heavy', 'severe'].includes(wedgeClass(machine, 0));
}

/** SDP/SI gives only a range: 1.5 for a smooth load to 2 for a harsh one. */
export function sdpFactor(service: Service): ServiceFactor {
  const isHarsh = hasShocks(service);
  const end = isHarsh ? 'a harsh load, so the top' : 'a smooth load, so the bottom';
  return { value: isHarsh ? 2 : 1.5, basis: `taken as ${end} of SDP/SI's range of 1.5 to 2` };
}
