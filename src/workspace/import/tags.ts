import type { Warning } from '../../errors.js';
import { keyOf } from '../../text.js';
import { SEVERAL_TAGS } from './cell-words.js';
import { isDate } from './cells.js';
import type { TableRow } from './rows.js';

const EXCEL_FIGURES = 15;

/** What AHU-03, "ahu 3" and AHU–3 have in common, and AHU-1-11 and AHU-11-1 have not. */
function skeletonOf(tag: string): string {
  const parts = keyOf(tag).match(/\d+|\p{L}+/gu) ?? [tag];
  return parts.map((part) => part.replace(/^0*(\d+)/, '$1.')).join('');
}

/** What Excel seems to have made of the tag that was typed; null if nothing. */
function damageTo({ tag, tagCell }: TableRow): string | null {
  if (isDate(tag)) return 'a date, as Excel makes of 3-1 or DEC-01';
  const number = typeof tagCell === 'string' ? null : tagCell;
  if (/^\d(?:[.,]\d+)?E\+\d+$/.test(tag) || /E\+/i.test(number?.format ?? '')) {
    return 'a number, as Excel makes of 12E3 or of a long code';
  }
  if (number && number.value >= 10 ** EXCEL_FIGURES) return `a number, of which Excel keeps ${EXCEL_FIGURES} digits`;
  return number && !Number.isInteger(number.value) ? 'a number, in which Excel cannot tell 3.1 from 3.10' : null;
}

/** Gives the warnings for each new tag in turn, against the registered ones and the new ones before it. */
export function newTagChecker(registered: string[]): (row: TableRow) => Warning[] {
  const known = new Map(registered.map((tag) => [skeletonOf(tag), `${tag} in the register`]));
  return (row) => {
    const [damage, twin] = [damageTo(row), known.get(skeletonOf(row.tag))];
    if (!twin) known.set(skeletonOf(row.tag), `${row.tag} in row ${row.row}`);
    const warnings: Warning[] = [];
    if (damage) {
      const message = `The tag is ${damage}. If it is wrong, format the column as text and type it again.`;
      warnings.push({ code: 'tag-converted', message });
    }
    if (SEVERAL_TAGS.test(row.tag)) {
      const message =
        'The tag seems to name several machines, but makes one drive, with any quantity as its number of belts. Give each machine a row of its own.';
      warnings.push({ code: 'several-tags', message });
    }
    if (twin) {
      const message = `The tag resembles ${twin}, but makes a separate drive. If they are one, spell them alike.`;
      warnings.push({ code: 'similar-tag', message });
    }
    return warnings;
  };
}
