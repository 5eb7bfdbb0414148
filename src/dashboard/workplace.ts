import type { DriveOptions } from '../drives/options.js';
import { VisitController } from '../register/visit-controller.js';
import type { MeasuringOptions } from '../visit/listening/measuring-options.js';
import type { DraftFolder } from '../workspace/drafts.js';
import type { Workspace } from '../workspace/workspace.js';
import type { Terminal } from './terminal/terminal.js';

/** What every screen of one run of the dashboard works with. */
export interface Workplace {
  terminal: Terminal;
  workspace: Workspace;
  options: MeasuringOptions;
  /** With `demo`, leaving never asks about saving. */
  logging: 'on' | 'off' | 'demo';
  /** Where visits are kept until they are saved. */
  drafts?: DraftFolder;
  /** Called when another program's lock holds a save up. The measuring screen sets it. */
  onWait?: () => void;
}

export interface ChosenDrive {
  /** A registered drive's id, or the name of a description with no tag. */
  id: string;
  overrides: DriveOptions;
  /** What an incomplete drive was found to have. */
  corrections?: DriveOptions;
}

/** Opens the drive's unsaved visit, or else today's, or else a new one. */
export function openVisit(workplace: Workplace, { id, overrides, corrections }: ChosenDrive): VisitController {
  const { workspace, options, logging, drafts } = workplace;
  const store = workspace.storeFor(id, { drafts, onWait: () => workplace.onWait?.() });
  const controller = new VisitController(store, { ...options, overrides, corrections, isAfresh: logging === 'off' });
  if (corrections) controller.correct(corrections);
  return controller;
}

/** Thrown by any screen to leave the dashboard from there. */
export class Quit extends Error {}
