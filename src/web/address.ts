import type { DriveOptions } from '../drives/options.js';
import { DRIVE_OPTIONS } from '../drives/options.js';
import { givenOptions } from '../drives/spec.js';
import { InputError } from '../errors.js';
import { nearest, printable } from '../text.js';
import { flagOf } from '../words.js';

// What follows the # in the page's address: drive options as on the command line, and these.
// Labels stay on their guards for years, so never rename one.
const OTHER_KEYS = ['id', 'tag', 'location', 'route', 'units', 'label'];

const LONGEST_ADDRESS = 8000;

const KEYS_BY_NAME = new Map([
  ...OTHER_KEYS.map((key) => [key, key] as const),
  ...DRIVE_OPTIONS.flatMap(({ key, flag, aliases = [] }) =>
    [key, flag, ...aliases].map((name) => [name, key] as const),
  ),
]);

/** Commas and slashes need no escape after a #, and a short address makes a coarser QR code. */
function encoded(value: string): string {
  return encodeURIComponent(value).replace(/%2C|%2F|%3A/g, decodeURIComponent);
}

function decoded(text: string, key: string): string {
  // A plus is a space, as in any address, except in a tolerance typed by hand. So may a percent sign be.
  const spaced = text.replace(key.startsWith('target') ? /\+(?!\/?-)/g : /\+/g, '%20');
  return new URLSearchParams(`value=${spaced.replaceAll('+', '%2B')}`).get('value') ?? '';
}

export function addressOf(fields: DriveOptions): string {
  return Object.entries(givenOptions(fields))
    .map(([key, value = '']) => `${flagOf(key)}=${encoded(value)}`)
    .join('&');
}

/** A name that is not known is refused: a misspelt option would otherwise give another target in silence. */
export function parseAddress(address: string): DriveOptions {
  if (address.length > LONGEST_ADDRESS) {
    throw new InputError(
      `The address is longer than the limit of ${LONGEST_ADDRESS} characters. Describe the drive here.`,
    );
  }
  const fields: DriveOptions = {};
  for (const part of address.split('&').filter(Boolean)) {
    const [name = '', ...value] = part.split('=');
    const key = KEYS_BY_NAME.get(name);
    if (key === undefined) {
      const [near] = nearest(name, KEYS_BY_NAME.keys());
      const remedy = near ? `Did you mean ${near}?` : 'Describe the drive here.';
      throw new InputError(`"${decoded(name, '').slice(0, 40)}" in the address is not a drive option. ${remedy}`);
    }
    fields[key] = printable(decoded(value.join('='), key)).trim();
  }
  return givenOptions(fields);
}
