// A mass that is kept moves the target of every drive with that belt, so that is shown first.

import { createInterface } from 'node:readline/promises';
import type { Command } from 'commander';
import { InputError } from '../../../errors.js';
import { saveCalibration } from '../../../log/calibrations.js';
import type { LoggedDrive } from '../../../register/figures.js';
import { solveDrive } from '../../../register/figures.js';
import { nameSome, plural } from '../../../text.js';
import { formatMassPerLength, formatPercent } from '../../../units/format.js';
import type { CalibrationResult } from '../../../visit/calibration/clock-calibration.js';
import { localTime } from '../../../visit/local-time.js';
import type { Calibration } from '../../../visit/measurement.js';
import { listDrives, plantOf } from '../../../workspace/drives.js';
import type { Workspace } from '../../../workspace/workspace.js';
import { settingsOf } from '../../options/settings.js';
import { labelled } from '../../text/labelled.js';
import { print, printAside } from '../../text/output.js';

/** Makers' masses for one section are within about this of each other. */
const USUAL_DIFFERENCE = 0.2;
const MOST_TAGS = 12;

export interface SavedCalibration extends Calibration {
  id: string;
  /** Of a mass: the one that it replaces, and the drives that are now measured by it. */
  previous?: number | null;
  drives?: string[];
}

export function saveResult(workspace: Workspace, result: CalibrationResult): SavedCalibration {
  const calibration = { ...result, takenAt: localTime().takenAt, technician: workspace.technician };
  return { ...calibration, id: workspace.write((log) => saveCalibration(log, calibration)) };
}

/** Whether `--yes` was given, or the person at the terminal answers yes. */
export async function isConfirmed(command: Command, question: string): Promise<boolean> {
  if (command.opts().yes) return true;
  if (!process.stdin.isTTY || settingsOf(command).json) return false;
  const prompt = createInterface({ input: process.stdin, output: process.stderr });
  prompt.once('SIGINT', () => process.kill(process.pid, 'SIGINT'));
  return /^y/i.test((await prompt.question(`${question} (y/n) `).finally(() => prompt.close())).trim());
}

/** Throws an InputError if the mass is far from the catalogue's, and the user does not say yes. */
export async function saveMass(
  command: Command,
  workspace: Workspace,
  drive: LoggedDrive,
  result: CalibrationResult,
): Promise<SavedCalibration> {
  const { json, units } = settingsOf(command, drive.options);
  const tell = (...text: string[]): void => {
    for (const line of labelled('', 0, ...text)) (json ? printAside : print)(line);
  };
  const mass = (kgPerM: number): string => formatMassPerLength(kgPerM, units);
  const previous = drive.massKgPerM?.value ?? null;
  const drives = workspace.read((log) => {
    const plant = plantOf(log, workspace.context);
    return listDrives(log).flatMap((each) => (solveDrive(each, plant).massSubject === result.subject ? each.tag : []));
  });

  if (!json) {
    tell(
      `The mass of ${result.subject} goes from ${previous === null ? 'unknown' : mass(previous)} to ${mass(result.value)}.`,
      `That moves ${drives.length > 0 ? `${plural(drives.length, 'drive')}: ${nameSome(drives, MOST_TAGS)}` : 'no registered drive'}.`,
    );
  }
  const expected = drive.listedMass ?? drive.massKgPerM;
  const off = expected ? result.value / expected.value - 1 : 0;
  if (expected && Math.abs(off) > Math.max(USUAL_DIFFERENCE, expected.uncertainty)) {
    const far = `${mass(result.value)} is ${formatPercent(Math.abs(off))} ${off > 0 ? 'above' : 'below'} the expected ${mass(expected.value)}`;
    if (!json && process.stdin.isTTY) tell(`${far}.`);
    if (!(await isConfirmed(command, 'Apply it?'))) {
      throw new InputError(
        `${far}, so it was not applied to ${drives.length > 0 ? plural(drives.length, 'drive') : result.subject}.\nCheck the span and the weight or tension that you gave. If they are right, add --yes.`,
      );
    }
  }
  return { ...saveResult(workspace, result), previous, drives };
}

export function describeSaved({ id }: SavedCalibration): string[] {
  return [
    'Saved. Later measurements with this log apply it. To take it back, run:',
    `  beltsonic log void ${id} --reason WHY`,
  ];
}
