import type { Command } from 'commander';
import { requireFor } from '../../../drives/obstacles.js';
import type { LoggedDrive } from '../../../register/drive-setup.js';
import type { Workspace } from '../../../register/workspace.js';
import type { Sourced } from '../../../units/number.js';
import { driveOptionsOf } from '../../options/drive-options.js';

export interface SpanToWeigh {
  spanM: Sourced;
  /** With no mass where that is not even roughly known. */
  drive: LoggedDrive;
  /** What the mass would be kept under; null when there is nothing to keep it under. */
  subject: string | null;
}

export async function spanToWeigh(
  command: Command,
  workspace: Workspace,
  tag: string | undefined,
): Promise<SpanToWeigh> {
  const drive = workspace.solve(tag, await driveOptionsOf(command));
  const { spanM } = requireFor(drive, 'weigh');
  return { spanM: spanM as Sourced, drive, subject: drive.massSubject };
}
