import type { Command } from 'commander';
import { addExamples } from '../../text/help.js';
import { defineExport } from './export.js';
import { defineList } from './list.js';
import { defineMerge } from './merge.js';
import { defineMove } from './move.js';
import { defineShow } from './show.js';
import { defineSync } from './sync.js';
import { defineVerify } from './verify.js';
import { defineVoid } from './void.js';

export function define(command: Command): void {
  for (const defineOne of [
    defineList,
    defineShow,
    defineVoid,
    defineMove,
    defineVerify,
    defineExport,
    defineMerge,
    defineSync,
  ]) {
    defineOne(command);
  }
  addExamples(
    command,
    'log list --tag AHU-3',
    'log verify',
    'log export --out audit.xlsx',
    'log merge laptop-2.sqlite',
    'log sync postgresql://fitter@db.example.com/plant',
  );
}
