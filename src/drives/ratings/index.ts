// What a drive can carry, by its makers' ratings. The way from a pluck to a record needs only `underLoad` and `overRating`.

export {
  advisedTeeth,
  type Fitting,
  fittingFor,
  leastMotorPulleyM,
  proportionWarnings,
  speedWarnings,
  stretchFor,
} from './fitting.js';
export { leastRated } from './formulas.js';
export { isClassical, type LoadedDrive, loadedDrive } from './loaded-drive.js';
export {
  certainOverload,
  describeCapacity,
  formatLoad,
  formatPower,
  grossOverload,
  overRating,
  underLoad,
} from './overload.js';
export { isBy, proceduresFor, serviceFactorOf } from './procedures.js';
export { isRated, type Rated, type Rating, rate, ratingsOf, statedServiceFactor, unratedBelt } from './rate.js';
export { POLYURETHANE, type Step } from './steps.js';
export { markingOf, STOCK_SECTIONS, type Stock, stockOf } from './stock.js';
export { type Upgrade, upgradesFor } from './upgrades.js';
