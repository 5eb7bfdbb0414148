// What to set an overloaded drive to until it is changed. Its load may ask for more tension than any maker's table
// allows the belt, which would only add ruined bearings to a slipping belt.

import type { Drive, DriveSnapshot } from './drive.js';
import { ALL_MAKERS } from './targets/makers-range.js';
import type { Recommendation } from './targets/method.js';
import type { AnyTarget, Target } from './targets/target.js';
import { aimOf } from './targets/target.js';
import { isOverloaded } from './warning-kinds.js';

/** The user's own figure and the machine's outrank every belt maker's. */
const OWN_METHODS = ['user', 'preset', 'catalogue'];

/** The highest table, where the drive is overloaded and its target lies above that table. */
function meantimeTable(drive: DriveSnapshot): Target | undefined {
  const { target, family, otherTargets = [] } = drive;
  // A label keeps a target's method, but not its kind.
  const mayBeByLoad = target && target.kind !== 'table' && !OWN_METHODS.includes(target.method);
  if (!mayBeByLoad || family === 'timing' || !isOverloaded(drive)) return undefined;
  const [highest] = otherTargets.filter(({ kind }) => kind === 'table').sort((a, b) => b.maxN - a.maxN);
  return highest && (aimOf(target).tensionN ?? 0) > highest.maxN ? highest : undefined;
}

function forMeantime(table: Target): Target {
  return { ...table, label: `meanwhile: ${table.label}`, source: `meanwhile: ${table.source}` };
}

/** The target that advice, screens and paper give. It is the drive's own, unless the drive is overloaded. */
export function targetToSet(drive: DriveSnapshot): AnyTarget | null {
  const table = meantimeTable(drive);
  return table ? forMeantime(table) : drive.target;
}

/** `targetToSet`, with its working and its gauge test. */
export function recommendationToSet(drive: Drive): Recommendation | null {
  const table = meantimeTable(drive);
  const found = drive.alternatives.find(({ target }) => target.method === table?.method);
  if (!table || !found) return drive.chosen;
  const why = "The load asks for more tension than any maker's table allows, so the highest table is used meanwhile.";
  return { ...found, target: forMeantime(table), working: [why, ...found.working] };
}

/**
 * Puts the meantime range in place of the default target, so that verdicts and scripts go by it too. One maker's own
 * range stays as it was asked for or registered.
 */
export function withMeantimeDefault(drive: Drive): Drive {
  const meantime = drive.target?.method === ALL_MAKERS && recommendationToSet(drive);
  if (!meantime || meantime === drive.chosen) return drive;
  const target = { ...meantime.target, method: ALL_MAKERS, kind: 'load' as const };
  return { ...drive, chosen: { ...meantime, target }, target };
}
