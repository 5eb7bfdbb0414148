import type { Command } from 'commander';
import { addExamples } from '../../text/help.js';
import { defineAdd, defineEdit, defineRename, defineRetire } from './edit.js';
import { defineExport } from './export.js';
import { defineImport } from './import.js';
import { defineList } from './list.js';
import { defineSheet } from './sheet.js';
import { defineShow } from './show.js';
import { defineSpares } from './spares.js';

export function define(command: Command): void {
  const all = [
    defineAdd,
    defineEdit,
    defineList,
    defineShow,
    defineSpares,
    defineRename,
    defineRetire,
    defineImport,
    defineExport,
    defineSheet,
  ];
  for (const defineOne of all) defineOne(command);
  addExamples(
    command,
    'drives add AHU-3 --belt SPB2500 --pulleys 180mm,355mm --route roof',
    'drives import plant.xlsx --dry-run',
    'drives list --due',
  );
}
