import type { DriveOptions } from '../drives/options.js';
import { solve } from '../drives/solve.js';
import { parseSpec } from '../drives/spec.js';
import { InputError } from '../errors.js';
import type { PaperDrive } from '../report/paper/paper-drive.js';
import { addressOf } from './address.js';
import { TOKEN_KEY } from './api.js';
import { labelText, parseLabel } from './label-figures.js';

/** The most that a QR code of 69 modules holds with 15 % to spare for dirt. On the label a module is then 0.55 mm. */
const EASY_TO_SCAN = 331;
const LONGEST_BASE = 200;

/** Where the page is, without anything that must not be stuck on a guard: the server's token, or a password. */
export function pageAddress(typed: string): URL {
  const url = /^https?:\/\//i.test(typed.trim()) && URL.canParse(typed) ? new URL(typed) : null;
  if (!url) throw new InputError('--url must be the whole address of the page, such as https://example.com/belts/.');
  url.searchParams.delete(TOKEN_KEY);
  Object.assign(url, { username: '', password: '', hash: '' });
  if (url.href.length <= LONGEST_BASE) return url;
  throw new InputError(
    `--url is longer than ${LONGEST_BASE} characters, and its code would not scan. Give a shorter one.`,
  );
}

/** What a drive's QR code holds. The label's figures give the target by themselves, so a long description may go. */
export function labelAddress(page: URL, paper: PaperDrive, printed: Date, units: string | undefined): string {
  const { tag, location, route } = paper.registered;
  const { condition: _condition, ...options } = paper.used.options;
  const label = labelText(printed, paper);
  const addressWith = (fields: DriveOptions): string =>
    `${page.href}#${addressOf({ tag, ...fields, route: route ?? '', units, label })}`;
  const fuller = [{ ...options, location: location ?? '' }, options].map(addressWith);
  const fitting = fuller.find(({ length }) => length <= EASY_TO_SCAN);
  if (fitting) return fitting;

  const { marking, beltCount } = paper.used;
  const { target, targetNew, replaceBelow, adjusters, runIn } = options;
  const belts = beltCount > 1 ? String(beltCount) : '';
  const least = { belt: marking ?? '', belts, target, targetNew, replaceBelow, adjusters, runIn };
  const [ofLeast, ofAll] = [least, options].map((fields) => {
    const drive = solve(parseSpec(fields), { ...parseLabel(label).figures, options: fields });
    return drive.warnings.map(({ code }) => code).join();
  });
  // A code that is harder to scan is better than one that hides a warning.
  return addressWith(ofLeast === ofAll ? least : options);
}
