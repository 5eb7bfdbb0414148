import { unescape as decoded } from 'node:querystring';
import { InputError } from '../../errors.js';

/** What PostgreSQL's own clients call each setting in a URL, and in the environment. */
const VARIABLES = {
  host: 'PGHOST',
  port: 'PGPORT',
  dbname: 'PGDATABASE',
  user: 'PGUSER',
  password: 'PGPASSWORD',
  sslmode: 'PGSSLMODE',
  sslrootcert: 'PGSSLROOTCERT',
  sslcert: 'PGSSLCERT',
  sslkey: 'PGSSLKEY',
  channel_binding: 'PGCHANNELBINDING',
  connect_timeout: 'PGCONNECT_TIMEOUT',
  application_name: 'PGAPPNAME',
  options: 'PGOPTIONS',
} as const;

export type Address = Partial<Record<keyof typeof VARIABLES, string>>;

const SSL_MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'];
const EXAMPLE = 'postgresql://user@host/database';

// No @ may follow the host: one there means that a / or ? in the password was taken for the host's end.
const URL_PARTS =
  /^postgres(?:ql)?:\/\/(?:(?<user>[^:/?]*)(?::(?<password>[^/?]*))?@)?(?:\[(?<ipv6>[\w:.%]+)\]|(?<host>[^:@/?]*))(?::(?<port>\d*))?(?:\/(?<dbname>[^@?]*))?(?:\?(?<query>[^@]*))?$/i;

// No message here repeats what was typed, since any part of a mistyped URL may be the password.

function settingsIn(url: string): Address {
  const parts = URL_PARTS.exec(url.trim())?.groups;
  if (!parts) {
    throw new InputError(
      `The site's address is not a URL like ${EXAMPLE}.\nPut the password in PGPASSWORD, or write its / as %2F, ? as %3F and @ as %40.`,
    );
  }
  const { query = '', ipv6, ...named } = parts;
  const pairs = query.split('&').flatMap((pair) => (pair ? [pair.split(/=(.*)/)] : []));
  if (pairs.some(([name = '']) => !Object.hasOwn(VARIABLES, name))) {
    throw new InputError(`The site's URL has an unknown setting. It may have: ${Object.keys(VARIABLES).join(', ')}.`);
  }
  const given = [...Object.entries(named), ['host', ipv6], ...pairs];
  return Object.fromEntries(given.flatMap(([name, value]) => (value ? [[name, decoded(value)]] : [])));
}

/** The settings in the URL, or else in BELTSONIC_SITE, over those in the PG variables. */
export function siteAddress(typedUrl: string | undefined, env: NodeJS.ProcessEnv): Address {
  const url = typedUrl || env.BELTSONIC_SITE;
  if (!url && !env.PGHOST && !env.PGDATABASE) {
    throw new InputError(`Name the site's database, as in: beltsonic log sync ${EXAMPLE}\nOr set BELTSONIC_SITE.`);
  }
  const inherited = Object.entries(VARIABLES).flatMap(([name, variable]) =>
    env[variable] ? [[name, env[variable]]] : [],
  );
  const address: Address = { ...Object.fromEntries(inherited), ...(url ? settingsIn(url) : {}) };
  const { sslmode = 'prefer', port = '5432' } = address;
  if (!SSL_MODES.includes(sslmode)) throw new InputError(`sslmode must be one of: ${SSL_MODES.join(', ')}.`);
  if (!/^\d+$/.test(port) || Number(port) < 1 || Number(port) > 65_535) {
    throw new InputError("The site's port must be a number from 1 to 65535.");
  }
  return { host: 'localhost', ...address, sslmode, port };
}
