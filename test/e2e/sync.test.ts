import { once } from 'node:events';
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { newLogPath } from '../log/log-files.js';
import { hashesIn, laptopWith, measure, newSite, sync } from '../log/sync/sites.js';
import { run, scratchFolder, start } from '../support/command.js';
import { CONVEYOR } from '../support/measuring.js';
import { freePort, PASSWORD } from '../support/postgres.js';

// The developer's own database must stay out of it.
for (const name of Object.keys(process.env)) if (name.startsWith('PG')) delete process.env[name];

const syncing = (path: string, args: string[], env = {}) => run(['log', 'sync', ...args, '--log', path], { env });

async function listening(onSocket) {
  const server = createServer((socket) => onSocket(socket.on('error', () => {}))).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return server.address().port;
}

test('two laptops, one with only the grants in the manual, end alike and hear of a conflict', async (context) => {
  const { url, port, name, sql } = await newSite(context);
  const [owner, fitter] = [laptopWith(2), newLogPath()];
  await run(['drives', 'add', 'CV-1', ...CONVEYOR, '--log', owner]);
  copyFileSync(owner, fitter);
  await run(['drives', 'edit', 'CV-1', '--route', 'east', '--log', owner]);
  await run(['drives', 'edit', 'CV-1', '--route', 'west', '--log', fitter]);
  measure(owner);
  const [roles, grants] = [...readFileSync('docs/site.md', 'utf8').matchAll(/```sql\n([^`]+)```/g)].map((m) => m[1]!);
  await sql(
    roles!
      .match(/CREATE ROLE (fitter|dashboard).*/g)!
      .join('\n')
      .replaceAll('…', PASSWORD),
  );
  const env = { BELTSONIC_SITE: `postgresql://fitter@127.0.0.1:${port}/${name}`, PGPASSWORD: PASSWORD };
  expect(await syncing(fitter, [], env)).toMatchObject({ status: 1, stderr: expect.stringMatching(/must sync first/) });

  expect((await syncing(owner, [url, '--json'])).json()).toMatchObject([{ sent: 5, received: 0, conflicts: [] }]);
  await sql(grants!);
  expect(await syncing(fitter, [], env)).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringMatching(/sent 1 entry, received 2 \(1 record\)\.\nConflict: CV-1/),
  });
  await syncing(owner, [url]);
  expect(hashesIn(fitter)).toEqual(hashesIn(owner));
  expect(readFileSync(owner, 'latin1')).not.toContain('s3cret');
  await sql('SET ROLE dashboard; SELECT * FROM beltsonic.records; SELECT * FROM beltsonic.drives');
  await expect(sql('SET ROLE fitter; DELETE FROM beltsonic.entries')).rejects.toThrow(/permission denied/);
});

test('a bad row is named, with exit status 1', async (context) => {
  const { url, sql } = await newSite(context);
  const original = newLogPath();
  const [, id] = measure(original, 3);
  await sync(original, url);
  await sql("UPDATE beltsonic.entries SET body = body || ' ' WHERE seq = 2");
  const { status, stderr, json } = await syncing(newLogPath(), [url, '--json']);
  expect([status, json()[0].received]).toEqual([1, 1]);
  expect(stderr).toMatch(new RegExp(`Entry ${id} \\(seq 2 .*hash.\nThat holds back 1 entry`));
});

test('the PG variables, a socket, a password file and sslmode work as in psql', async (context) => {
  const { port, folder, name, sql } = await newSite(context);
  const passwords = join(scratchFolder(), 'pgpass');
  writeFileSync(passwords, `*:*:*:owner:${PASSWORD}\n`, { mode: 0o600 });
  const base = { PGHOST: '127.0.0.1', PGPORT: `${port}`, PGUSER: 'owner', PGDATABASE: name, PGPASSFILE: passwords };
  const outcome = async (env) => {
    const { status, stderr } = await syncing(laptopWith(1), [], { ...base, ...env });
    return stderr || status;
  };
  const PGSSLROOTCERT = join(folder, 'cert');
  expect(await outcome({ PGHOST: folder, PGSSLMODE: 'require' })).toBe(0);
  await sql(`ALTER TABLE beltsonic.entries ADD is_ssl boolean;
    CREATE FUNCTION is_ssl() RETURNS boolean RETURN (SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid());
    ALTER TABLE beltsonic.entries ALTER is_ssl SET DEFAULT is_ssl()`);
  for (const PGSSLMODE of ['', 'require', 'disable']) expect(await outcome({ PGSSLMODE })).toBe(0);
  const rows = await sql('SELECT is_ssl FROM beltsonic.entries WHERE seq > 1 ORDER BY seq');
  expect(rows.map((row) => row.is_ssl)).toEqual([true, true, false]);
  expect(await outcome({ PGSSLMODE: 'verify-ca', PGSSLROOTCERT })).toBe(0);
  expect(await outcome({ PGSSLMODE: 'verify-full', PGSSLROOTCERT, PGHOST: 'localhost' })).toBe(0);
  expect(await outcome({ PGSSLMODE: 'verify-full', PGSSLROOTCERT })).toMatch(/does not match.*\n.*PGSSLROOTCERT/);
  expect(await outcome({ PGSSLMODE: 'verify-full', PGHOST: 'localhost' })).toMatch(/self.signed/);
});

test('a server without SSL is used, unless SSL is required', async (context) => {
  const { url, port } = await newSite(context);
  const plainPort = await listening((socket) =>
    socket.once('data', (first) => {
      // A request for SSL is eight bytes long.
      if (first.length === 8) return socket.end('N');
      const upstream = connect(port, '127.0.0.1').on('error', () => {});
      upstream.write(first);
      socket.pipe(upstream).pipe(socket);
    }),
  );
  const plain = url.replace(`:${port}`, `:${plainPort}`);
  expect(await sync(laptopWith(1), plain)).toMatchObject({ sent: 1 });
  await expect(sync(laptopWith(1), `${plain}?sslmode=require`)).rejects.toThrow(/does not support SSL/);
});

test('each failure to connect has its remedy, shows no password and leaves no log', async (context) => {
  const { url, port } = await newSite(context);
  const cases = [
    [url.replace('s3cret', 's3cret-not'), 1, /password authentication failed.*\n.*PGPASSWORD/],
    [url.replace(/:s3cret.*@/, '@'), 1, /asks for a password.*\n.*PGPASSWORD/],
    [`${url}-absent`, 1, /does not exist.*\n.*created/],
    [url.replace(`:${port}`, `:${await freePort()}`), 1, /ECONNREFUSED.*\n.*address/],
    [url.replace(`:${port}`, `:${await listening(() => {})}`), 1, /does not answer.*\n.*address/],
    [decodeURIComponent(url), 2, /%2F/],
  ] as const;
  const path = newLogPath();
  const results = await Promise.all(cases.map(([address]) => syncing(path, [address])));
  expect(results).toMatchObject(cases.map(([, status, words]) => ({ status, stderr: expect.stringMatching(words) })));
  expect([JSON.stringify(results).includes('s3cret'), existsSync(path)]).toEqual([false, false]);
});

test.for(['killed', 'cut off'])('a sync that is %s, either way, is finished by the next', async (fate, context) => {
  const { url, port } = await newSite(context);
  const [sender, receiver] = [laptopWith(500), newLogPath()];
  for (const path of [sender, receiver]) {
    const faultyPort = await listening((socket) => {
      const upstream = connect(port, '127.0.0.1').on('error', () => {});
      socket.pipe(upstream).pipe(socket);
      const strike = () => {
        if (socket.bytesRead + upstream.bytesRead < 600_000) return;
        if (fate === 'killed') child.kill('SIGKILL');
        for (const end of [socket, upstream]) end.destroy();
      };
      for (const end of [socket, upstream]) end.on('data', strike);
    });
    const { child, finished } = start(['log', 'sync', url.replace(`:${port}`, `:${faultyPort}`), '--log', path]);
    const lost = { status: 1, stderr: expect.stringMatching(/nothing is lost/) };
    expect(await finished).toMatchObject(fate === 'killed' ? { status: null } : lost);
    const { sent, received } = await sync(path, url);
    expect(sent + received).toBe(300);
  }
  expect(hashesIn(receiver)).toEqual(hashesIn(sender));
});
