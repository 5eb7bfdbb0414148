import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../../src/errors.js';
import { siteAddress } from '../../../src/log/sync/address.js';

it.for([
  ['postgres://db/plant', { host: 'db', port: '5432', dbname: 'plant', sslmode: 'prefer' }],
  ['postgresql://me@corp:a@b#c%2F%@[::1]:6000', { user: 'me@corp', password: 'a@b#c/%', host: '::1', port: '6000' }],
  ['postgresql://me@/plant?host=/run/pg&password=a+b=', { user: 'me', host: '/run/pg', password: 'a+b=' }],
  ['postgresql://%2Frun%2Fpg/S%C3%BCd?sslmode=require', { host: '/run/pg', dbname: 'Süd', sslmode: 'require' }],
])('reads %s', ([url, address]) => {
  expect(siteAddress(url, {})).toMatchObject(address);
});

it('takes what the URL leaves out from the PG variables, and needs a URL or one of those', () => {
  const env = { BELTSONIC_SITE: 'postgres://site/plant', PGHOST: 'other', PGUSER: 'me' };
  expect(siteAddress(undefined, env)).toMatchObject({ host: 'site', user: 'me' });
  expect(siteAddress('postgres://typed', env).host).toBe('typed');
  expect(siteAddress(undefined, { PGHOST: 'other' }).host).toBe('other');
  expect(() => siteAddress(undefined, { PGUSER: 'me' })).toThrow(/BELTSONIC_SITE/);
});

it.for([
  'laptop.sqlite',
  'mysql://db',
  'postgres://db:99999',
  'postgres://db?sslmod=require',
  'postgres://db?sslmode=on',
])('refuses %s', (url) => expect(() => siteAddress(url, {})).toThrow(InputError));

it('never takes part of a password, however it is typed, for something that is shown', () => {
  const pieces = fc.array(fc.constantFrom('Zq', '987', '/', '?', '@', ':', '#', '&', '=', '%', ' ', 'host='));
  fc.assert(
    fc.property(pieces, (password) => {
      let shown: string;
      try {
        shown = JSON.stringify({ ...siteAddress(`postgres://me:${password.join('')}@db/plant`, {}), password: '' });
      } catch (error) {
        shown = error.message;
      }
      expect(shown).not.toMatch(/Zq|987/);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
