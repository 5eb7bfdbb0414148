import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import pg from 'pg';
import { expect, it } from 'vitest';
import { siteAddress } from '../../../src/log/sync/address.js';
import { Connection } from '../../../src/log/sync/connection.js';
import { editDrive } from '../../../src/workspace/edit-drive.js';
import { run, scratchFolder } from '../../support/command.js';
import { needProgram } from '../../support/needs.js';
import { freePort, PASSWORD } from '../../support/postgres.js';
import { addDrive } from '../../support/register.js';
import { newLogPath } from '../log-files.js';
import { inLog, sampleDrive } from '../samples.js';
import { hashesIn, laptopWith, measure, newSite, sync } from './sites.js';

const as = (user, url) => url.replace('//owner:', `//${user}:`);

it('refuses another site at any address, until it is joined on purpose', async (context) => {
  const [north, south] = [await newSite(context), await newSite(context)];
  const [ofNorth, ofSouth, stayer] = [laptopWith(2), laptopWith(3), newLogPath()];
  await sync(ofNorth, north.url);
  for (const path of [ofSouth, stayer]) await sync(path, south.url);

  const { status, stderr } = await run(['log', 'sync', north.url, '--log', ofSouth]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/belongs to the site[\s\S]*--join/)]);
  expect([hashesIn(ofSouth).length, (await north.sql('SELECT FROM beltsonic.entries')).length]).toEqual([3, 2]);
  await sync(ofSouth, south.url.replace('127.0.0.1', 'localhost'));

  expect((await run(['log', 'sync', '--join', north.url, '--log', ofSouth])).status).toBe(0);
  expect(hashesIn(ofSouth)).toHaveLength(5);
  await sync(ofSouth, north.url);
  await expect(sync(ofSouth, south.url)).rejects.toThrow('--join');
  await expect(sync(stayer, north.url)).rejects.toThrow('--join');
});

it.for([1, 2])(
  'works on a database of format %i, until its owner upgrades it with its grants and views',
  async (format, context) => {
    const { url, sql, name } = await newSite(context);
    const [fitter, dashboard] = [`fitter_${name}`, `dashboard_${name}`];
    await sql(`${readFileSync(`fixtures/site-format-${format}.sql`, 'utf8')}
    CREATE ROLE ${fitter} LOGIN PASSWORD '${PASSWORD}'; CREATE ROLE ${dashboard};
    GRANT USAGE ON SCHEMA beltsonic TO ${fitter}, ${dashboard}; GRANT SELECT ON beltsonic.site TO ${fitter};
    GRANT SELECT, INSERT ON beltsonic.entries TO ${fitter}; GRANT SELECT ON beltsonic.drives TO ${dashboard};
    CREATE VIEW loose AS SELECT tag FROM beltsonic.drives WHERE last_verdict = 'low';
    CREATE PUBLICATION everything FOR ALL TABLES`);
    const columns = () =>
      Promise.all(
        ['records', 'drives'].map((view) =>
          sql(
            `SELECT attname, atttypid FROM pg_attribute WHERE attrelid = 'beltsonic.${view}'::regclass ORDER BY attnum`,
          ),
        ),
      );
    const [laptop, before] = [newLogPath(), await columns()];
    copyFileSync('fixtures/log-format-1-later.sqlite', laptop);
    expect(await run(['log', 'sync', as(fitter, url), '--log', laptop])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('owner'),
    });
    expect(await sql('SELECT * FROM loose')).toEqual([{ tag: 'HTD-1' }]);

    await sync(newLogPath(), url);
    expect((await columns()).map((now, view) => now.slice(0, before[view].length))).toEqual(before);
    inLog(laptop, (log) => editDrive(log, 'BIKE', { options: { target: '55Hz..65Hz' } }, { context: {} }));
    await sync(laptop, as(fitter, url));
    expect(await sql('SELECT * FROM loose ORDER BY tag')).toEqual([{ tag: 'BIKE' }, { tag: 'HTD-1' }]);
    await expect(sql(`SET ROLE ${dashboard}; SELECT beltsonic.publish(9, '[]', true)`)).rejects.toThrow(/privilege/);

    await sql('DELETE FROM beltsonic.entries WHERE seq = 1');
    expect(await sync(laptop, as(fitter, url))).toMatchObject({ sent: 1, badRows: [] });
  },
);

it('names an altered row to a laptop that holds the original, and keeps it out of the view of drives', async (context) => {
  const { url, sql } = await newSite(context);
  const laptop = newLogPath();
  inLog(laptop, (log) => addDrive(log, sampleDrive('AHU-3')));
  const [id] = measure(laptop, 1, { hz: 38 });
  await sync(laptop, url);
  await sql(`UPDATE beltsonic.entries SET body = replace(body, '"low"', '"ok"') WHERE seq = 2`);
  expect(await sql('SELECT last_verdict FROM beltsonic.drives')).toEqual([{ last_verdict: null }]);
  const { status, stderr } = await run(['log', 'sync', url, '--log', laptop], {
    env: { NODE_OPTIONS: '--no-deprecation' },
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining(`${id} (seq 2`)]);
  expect(await sql('SELECT last_verdict FROM beltsonic.drives')).toEqual([{ last_verdict: 'low' }]);
});

it('sends in small messages, and waits for a slow answer under TLS for as long as it keeps coming', async (context) => {
  const { url, port } = await newSite(context);
  let [burst, longest] = [0, 0];
  const proxy = createServer((client) => {
    const server = connect(port, '127.0.0.1');
    client.on('data', ({ length }) => {
      burst += length;
      longest = Math.max(longest, burst);
    });
    server.on('data', () => (burst = 0));
    for (const [from, to] of [
      [client, server],
      [server, client],
    ])
      from.on('error', () => to.destroy()).pipe(to);
  }).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  context.onTestFinished(() => void proxy.close());
  const viaProxy = `${url.replace(`:${port}/`, `:${proxy.address().port}/`)}?sslmode=require`;
  const laptop = newLogPath();
  measure(laptop, 250, { ringLength: 1000 });
  expect(await sync(laptop, viaProxy)).toMatchObject({ sent: 250 });
  expect(longest).toBeLessThan(140_000);

  const connection = await Connection.open(siteAddress(viaProxy, {}), 1);
  const notices =
    "DO $$ BEGIN FOR i IN 1..10 LOOP RAISE NOTICE 'more'; PERFORM pg_sleep(0.2); END LOOP; END $$; SELECT 1 AS one";
  expect(await connection.query(notices)).toEqual([{ one: 1 }]);
  await expect(connection.query('SELECT pg_sleep(20)')).rejects.toThrow('stopped answering');
});

it("changes no other client's settings behind PgBouncer, and names a wrong password", async (context) => {
  const program = needProgram(context, 'pgbouncer');
  const { url, port, name } = await newSite(context);
  const [folder, poolPort] = [scratchFolder(), await freePort()];
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, 'users'), `"owner" "${PASSWORD}"\n`);
  const settings = `listen_addr = 127.0.0.1\nlisten_port = ${poolPort}\nunix_socket_dir =\npool_mode = transaction\ndefault_pool_size = 1`;
  writeFileSync(
    join(folder, 'pool.ini'),
    `[databases]\n* = host=127.0.0.1 port=${port}\n[pgbouncer]\n${settings}\nauth_type = scram-sha-256\nauth_file = ${folder}/users\n`,
  );
  const pool = spawn(program, [...(process.getuid?.() === 0 ? ['-u', 'nobody'] : []), join(folder, 'pool.ini')]);
  context.onTestFinished(() => void pool.kill('SIGKILL'));
  await new Promise((resolve) =>
    pool.stderr.on('data', (line) => String(line).includes('process up') && resolve(null)),
  );
  const pooled = url.replace(`:${port}/`, `:${poolPort}/`);

  expect(await sync(laptopWith(3), pooled)).toMatchObject({ sent: 3 });
  const client = new pg.Client({
    host: '127.0.0.1',
    port: poolPort,
    user: 'owner',
    password: PASSWORD,
    database: name,
  });
  await client.connect();
  expect((await client.query('SHOW lock_timeout').finally(() => client.end())).rows).toEqual([{ lock_timeout: '0' }]);
  await expect(sync(newLogPath(), pooled.replace('s3cret', 'wrong'))).rejects.toThrow('PGPASSWORD');
});
