import type { Command } from 'commander';
import type { Drive, Sourced } from '../../../drives/drive.js';
import { ANY_FREQUENCY } from '../../../drives/options.js';
import { resolveDrive } from '../../../drives/solve.js';
import { InputError } from '../../../errors.js';
import type { Plant } from '../../../register/plant.js';
import { driveOptionsOf } from '../../options/drive-options.js';

export interface SpanToWeigh {
  spanM: Sourced;
  /** With no mass where that is not even roughly known. */
  drive: Drive;
  /** What the mass would be kept under; null when there is nothing to keep it under. */
  subject: string | null;
}

export async function spanToWeigh(command: Command, plant: Plant, tag: string | undefined): Promise<SpanToWeigh> {
  const { options, context, massSubject } = plant.setUp(tag, { ...(await driveOptionsOf(command)), ...ANY_FREQUENCY });
  const drive = resolveDrive(options, { ...context, allowOverload: true });
  const { spanM } = drive;
  if (!spanM) throw new InputError('The span is needed. Add it, like --span 400mm.');
  return { spanM, drive, subject: massSubject };
}
