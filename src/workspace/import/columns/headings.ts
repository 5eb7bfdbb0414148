import type { Clue } from './clues.js';

// What plants call their columns. A heading is read only when every word of it is accounted for,
// so "Motor RPM" is the driver's speed, and "Fan RPM" and "Motor frame" are nothing.

/** Each word that the patterns use, with the words and phrases that mean the same. */
export const SYNONYMS: Record<string, string> = {
  '': 'of, the, in, v, data, info, information, details, value, mm, inch, inches, pcs, ea',
  active: 'in service, in use',
  actual: 'installed, existing, current, fitted',
  below: 'under, less than, if below, when below, if under',
  belt: 'vbelt, timing belt, wedge belt',
  centre:
    'center, centres, centers, ctr, ctrs, crs, cc, cd, ctc, ctoc, c c, c d, c l, c to c, c 2 c, centerline, centreline, center line, centre line',
  component: 'filter, filters, bearing, spare, spares, bushing, heater, heating, cooling, coil, lube, grease, oil',
  cycle: 'every, periodicity, recurrence',
  deflection: 'defl, deflect, deflected, depression, indentation',
  description: 'desc, descr, descrip, eqktx',
  diameter: 'dia, diam, ø, size, sizes, diameters',
  distance: 'dist, spacing',
  driver: 'driving',
  electrical:
    'volt, volts, voltage, amp, amps, fla, phase, ph, mains, vfd, vsd, inverter, elec, supply frequency, supply freq, supply hz, line frequency, line freq, line hz, power supply',
  equipment: 'equip, eqpt, eqp, eqt, eq, asset, device',
  fan: 'blower, pump, compressor, gearbox, conveyor',
  force: 'gauge, gage, test load, deflection load, push',
  frequency: 'freq, hz, hertz',
  hp: 'horsepower, kw',
  id: 'identifier, ident, identification, code, ref, reference, designation',
  interval: 'days between, weeks between, months between',
  length: 'len, lgth',
  location: 'loc, floc, tplnr',
  make: 'manufacturer, mfr, mfg, brand',
  max: 'maximum, upper, high, hi',
  measured: 'final, reading, found, left, result',
  min: 'minimum, lower, low, lo',
  motor: 'mtr',
  natural: 'resonant, vibration, sonic, acoustic',
  new: 'initial, install, installation, first fit',
  no: 'nr, num, number, nbr',
  other: 'stock, cost, price, order, bore, duct, pressure, esp, on hand, reorder',
  outside: 'od, o d, outer',
  part: 'p n, pn',
  pitch: 'pd, p d, pcd, datum, effective',
  place: 'building, bldg, floor, level, room, area, zone, site, department, dept, serves, served, serving',
  pm: 'ppm, maintenance, maint, preventive, preventative, inspection, inspections, insp, check, checks, audit',
  power: 'pwr',
  pulley: 'sheave, shv, sprocket',
  pulleys: 'sheaves, sprockets',
  qty: 'quantity, qnty, quan, count, no of, number of, num of, nr of, how many, no off, nos',
  'qty belts': 'no belts, num belts, number belts, nr belts',
  rated: 'nameplate, name plate, nominal, nom, fl, full load, rating, output',
  replace: 'replacement, renew, discard, scrap, reject, wear, worn, worn out',
  rpm: 'r p m, revs, r min, rev min',
  runin: 'run in, running in',
  required: 'reqd, req, recommended, rec, spec, specified, setpoint, set point, desired, setting',
  status: 'state, lifecycle, life cycle',
  teeth: 'tooth, no of teeth, number of teeth',
  tension: 'pretension, pre tension, preload',
  'tension belt': 'tension v belt',
  time: 'day, days, week, weeks, wks, month, months, year, years',
  tolerance: 'tol',
  unit: 'ahu, rtu, fcu, mau, mua, crac, doas, erv, hvac, air handler, air handling unit, cooling tower',
  weight: 'wt, density',
  used: 'retension, re tension, retensioning, retensioned, after run in',
  'used belt': 'old belt',
};

/** Which of a machine's drives a heading is about. The name goes into the tags where a row holds several. */
export const SIDES: Record<string, string> = {
  Supply: 'supply, supply air, sf, sa, saf',
  Return: 'return, return air, rf, ra, raf',
  Exhaust: 'exhaust, exhaust air, exh, ef',
  Extract: 'extract',
  Relief: 'relief',
  Condenser: 'condenser',
  Evaporator: 'evaporator',
  Primary: 'primary',
  Secondary: 'secondary',
  Front: 'front',
  Rear: 'rear',
  Zuluft: 'zuluft, zul',
  Abluft: 'abluft, abl',
  Fortluft: 'fortluft',
  Soufflage: 'soufflage',
  Reprise: 'reprise',
  Extraction: 'extraction',
  Impulsión: 'impulsión',
  Retorno: 'retorno',
  Extracción: 'extracción',
};

/** Words that are also the unit of the cells under them. */
export const UNIT_WORDS = /^(hp|horsepower|kw|hz|hertz|teeth|tooth|mm|inch|inches|days?|weeks?|wks|months?|years?)$/;

/**
 * The words of a heading, in any order: `a|b` is either or both, and `a?` may be missing. After a colon comes
 * what the column's cells must look like, for a heading that could mean something else.
 */
type Pattern = string | `${string}: ${Clue}`;

const ITEM = 'equipment|unit|machine|drive|fan|system';
const AS_BUILT = 'actual|design|rated?';
const BELT = `${ITEM}? ${AS_BUILT}`;
const SIZE = `diameter|pitch|teeth|part|no|model? ${AS_BUILT}`;
const WANTED = 'belt|belts|span|static|strand|design|rated|per|for|range|band|required|set?';
const MOTOR = `motor|driver|drive fan|unit? ${AS_BUILT}`;
const USED = 'used|runin|running|operating|active?';

/** The headings of a target or of one of its ends, for a belt of that age. */
function targets(age: string, end = ''): (Pattern | Pattern[])[] {
  const rest = `${age} ${WANTED} ${end && `${end} limit?`}`;
  const byForce: Pattern[] = [`tension force? ${rest}: tensions`, `strand|static force ${rest}: forces`];
  return [
    [`target tension|frequency|natural? ${rest}`, `required tension ${rest}: numbers`],
    [...byForce, `frequency tension|natural? ${rest}: beltHertz`],
    end
      ? `${end} ${age} belt|limit?: besideTarget`
      : `required|${age.split('|').slice(0, 2).join('|')} ${rest}: forces`,
  ];
}

/** The same for the force on a spring gauge. */
function gaugeForces(age: string, end = ''): Pattern[] {
  return [`force|deflection tension|target|test? ${age} ${WANTED} ${end}: gaugeForces`];
}

/**
 * For each thing that a column can give, its headings from the surest down. Only the surest that a sheet has is read,
 * and those in one list are equally sure. Drive options that are missing here go by their own names.
 */
export const HEADINGS: Record<string, (Pattern | Pattern[])[]> = {
  tag: [
    'tag',
    `tag ${ITEM}? id|no|name?`,
    `${ITEM} id|no|mark`,
    'equnr',
    'plant id|no',
    'equipment|unit|mark',
    `${ITEM} name|nombre?`,
    'id',
    'name',
    'nombre: names',
    'functional location',
  ],
  location: [
    'location',
    `location|place|description|service|name ${ITEM}? functional|no|id|short|plant|mech|mechanical?`,
  ],
  route: ['route', 'route|round pm|service? id|no|name?'],
  retired: ['retired', 'decommissioned|inactive|scrapped: flagsOrDates'],
  inService: ['active: flags'],
  status: [`status ${ITEM}|operating|operational|user|service?: statuses`],
  stamp: ['export stamp'],
  interval: [
    'interval time?',
    'interval pm|service|belt|tension? time?',
    'pm|service frequency|cycle|schedule|period belt|tension? time?: times',
    'frequency|cycle|schedule|period|pm time?: namedTimes',
  ],
  belt: [
    'belt',
    'marking',
    'belt marking|diameter',
    `belt|belts marking|diameter|part|no|id|model|required|description|type|section|make|qty|and? ${BELT}: markings`,
    'belt type',
    `belt section|profile|cross ${BELT}`,
    'diameter|section|profile: knownBelts',
  ],
  belts: [
    'belts',
    `qty|nombre belt|belts per|set|required? ${BELT}`,
    `belts no|per|set|required|each|unit ${ITEM}?: counts`,
    'qty per unit|fan|equipment: beltCounts',
    'qty per|set|required|drive?: beltCounts',
    ['nombre: countsAfterBelt', 'qty fan: countsAfterFanBelt'],
  ],
  maker: ['maker', 'belt maker|make'],
  span: ['span', `span belt|free|length|distance|measured? ${AS_BUILT}`, 's: meterLengths'],
  pulleys: ['pulleys', `pulleys|pulley ${SIZE}: pairs`, `pulleys|pulley driver|motor driven|fan ${SIZE}: pairs`],
  driver: [
    `motor|driver pulley|pulleys pitch drive? ${SIZE}`,
    `motor|driver|drive pulley|pulleys unit? ${SIZE}`,
    `motor fan pulley ${SIZE}`,
    'driver diameter|pitch|outside|teeth?: numbers',
    'motor teeth',
    `motor|driver|drive pulley|pulleys outside ${SIZE}`,
    `small pulley ${SIZE}`,
  ],
  driven: [
    `fan|driven pulley|pulleys pitch ${SIZE}`,
    `fan|driven|machine|equipment|load pulley|pulleys unit? ${SIZE}`,
    'driven diameter|pitch|outside|teeth?: numbers',
    `fan|driven|machine|equipment|load pulley|pulleys outside ${SIZE}`,
    `large|big pulley ${SIZE}`,
  ],
  centre: [
    'centre',
    `centre distance|to|between|shaft|pulley|pulleys|belt|drive|measured? ${AS_BUILT}`,
    'shaft distance|to',
  ],
  length: ['length', 'length belt|pitch'],
  width: ['width', 'belt width', 'w: meterLengths'],
  mass: ['mass', 'belt mass', 'mass|weight belt|unit|linear|per|constant?: massesPerLength', 'm: massesPerLength'],
  weighed: ['weighed', 'belt weight: masses'],
  power: ['power hp?', `power|hp ${MOTOR} diameter?`, `power|hp ${AS_BUILT}: numbers`, 'motor diameter|rated?: powers'],
  torque: ['torque', `torque ${MOTOR}`],
  rpm: [`rpm|speed motor|driver fan|unit? ${AS_BUILT}`, 'rpm', 'rpm rated|speed'],
  start: ['start: start'],
  hours: ['hours: hours', 'hours per time run|running|operating?: hours'],
  machine: ['machine: machine'],
  condition: ['condition: conditions', 'belt condition: conditions'],
  bearings: ['bearings: positions'],
  runIn: ['runin time|period|h|hours|min?: runIns'],
  target: ['target', ...targets(USED), 'deflection test|target?: testsByDeflection'],
  targetMin: targets(USED, 'min'),
  targetMax: targets(USED, 'max'),
  targetNew: ['target new', ...targets('new')],
  targetNewMin: targets('new', 'min'),
  targetNewMax: targets('new', 'max'),
  force: gaugeForces(USED),
  forceMin: gaugeForces(USED, 'min'),
  forceMax: gaugeForces(USED, 'max'),
  forceNew: gaugeForces('new'),
  forceNewMin: gaugeForces('new', 'min'),
  forceNewMax: gaugeForces('new', 'max'),
  deflection: [`deflection distance|depth|target|test? ${USED} ${WANTED}: deflections`],
  deflectionMin: [`deflection min distance|depth|target|test|limit? ${USED} ${WANTED}: deflections`],
  deflectionMax: [`deflection max distance|depth|target|test|limit? ${USED} ${WANTED}: deflections`],
  deflectionNew: [`deflection new distance|depth|target|test? ${WANTED}: deflections`],
  replaceBelow: [
    'replace below',
    'replace below|at|limit|threshold|level|min|tension|frequency|belt?: levels',
    'change below|at tension|frequency|belt?: levels',
  ],
  tolerance: ['tolerance target|tension|frequency?: tolerances'],
};

/** A column that is left out is called out if its heading has one of these words, and none of `ELSEWHERE`. */
export const MATTERS =
  /\b(belts?|qty|pulleys?|span|centre|power|hp|rpm|target|tension|frequency|interval|tolerance|teeth|deflection|force|speed|grooves|strands|ribs)\b/;
export const ELSEWHERE =
  /\b(other|component|electrical|measured|date|last|next|work|notes?|comments?)\b|^(?!.*motor)(?=.*\b(fan|driven)\b).*\brpm\b/;

/** Beside these words a Qty, an RPM or a Tension is not the drive's own. */
export const OTHERS = /\b(other|component|bearings|electrical|measured|actual|fan|driven|new|min|max)\b/;
