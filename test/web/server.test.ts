import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { outboxRecord, outboxText } from '../../src/log/outbox/record.js';
import { entriesIn } from '../../src/web/route-file.js';
import { certificateFor } from '../../src/web/server/certificate.js';
import { writePageFiles } from '../../src/web/server/page-files.js';
import { lanAddresses, startServer } from '../../src/web/server/server.js';
import { Workspace } from '../../src/workspace/workspace.js';
import { scratchFolder } from '../support/command.js';
import { addDrive, countRecords } from '../support/register.js';
import { CONVEYOR, pluck, sessionOf } from '../visit/jobs.js';

const PAGE = '<meta name="generator" content="beltsonic" />';
const files = new Map([['index.html', Buffer.from(PAGE)]]);

async function served(pem: string | null = null) {
  const workspace = new Workspace(join(scratchFolder(), 'log.sqlite'), {}, null, () => {});
  workspace.write((log) =>
    addDrive(log, { tag: 'BC-1', location: null, route: null, intervalDays: null, options: CONVEYOR }),
  );
  const options = { host: '127.0.0.1', port: 0, names: ['127.0.0.1'], pem, workspace, files, onReceipt() {} };
  const server = await startServer(options);
  onTestFinished(server.close);
  const url = new URL(server.urls[0]);
  const holder = { authorization: `Bearer ${url.searchParams.get('token')}` };
  const ask = (path: string, headers = {}, body?: string) =>
    new Promise<{ status: number; text: string }>((resolve, reject) => {
      const method = body === undefined ? 'GET' : 'POST';
      (pem ? httpsRequest : httpRequest)(url, { path, method, headers, ca: pem ?? undefined }, async (response) =>
        resolve({ status: response.statusCode, text: (await response.toArray()).join('') }),
      )
        .on('error', reject)
        .end(body);
    });
  return { workspace, options, url, holder, ask };
}

const outbox = () => outboxText([outboxRecord(pluck(sessionOf({}, { tag: 'BC-1' }), 46, 46, 46).measurement())]);

test("only the token's holder, on the server's own page, may read or write", async () => {
  const { workspace, url, holder, ask } = await served();
  const refused = [
    [401, {}],
    [401, { authorization: `Bearer ${'0'.repeat(32)}` }],
    [403, { ...holder, host: `other.example:${url.port}` }],
    [403, { ...holder, origin: 'https://other.example' }],
    [403, { ...holder, origin: 'null' }],
  ] as const;
  for (const [status, headers] of refused) {
    for (const reply of [await ask('/api/drives', headers), await ask('/api/outbox', headers, outbox())]) {
      expect(reply).toEqual({ status, text: expect.not.stringContaining('BC-1') });
    }
  }
  expect(workspace.read((log) => countRecords(log))).toBe(0);
  expect(await ask('/')).toEqual({ status: 200, text: PAGE });
  expect((await ask('/../package.json', holder)).status).toBe(404);

  const { held } = JSON.parse((await ask('/api/outbox', { ...holder, origin: url.origin }, outbox())).text);
  const drives = JSON.parse((await ask('/api/drives', holder)).text);
  expect(drives).toMatchObject([{ tag: 'BC-1', phone: { due: null, last: { verdict: 'ok' } } }]);
  expect(entriesIn(drives[0]).entries.map(({ hash }) => hash)).toEqual(expect.arrayContaining(held));
});

test('refuses what is too large or no outbox, and a port that is taken', async () => {
  const { options, url, holder, ask } = await served();
  const large = ' '.repeat(9 * 2 ** 20);
  expect((await ask('/api/outbox', holder, large)).status).toBe(413);
  expect((await ask('/api/outbox', { ...holder, 'transfer-encoding': 'chunked' }, large)).status).toBe(413);
  expect(await ask('/api/outbox', holder, '{')).toEqual({ status: 400, text: expect.stringContaining('cut short') });
  await expect(startServer({ ...options, port: Number(url.port) })).rejects.toThrow('is in use');
});

test('its certificate names the address, stays private, and is kept until the address changes', async () => {
  const path = join(scratchFolder(), 'data', 'certificate.pem');
  const certificate = await certificateFor(path, ['127.0.0.1', 'localhost']);
  const { holder, ask } = await served(certificate.pem);
  expect((await ask('/api/drives', holder)).text).toContain('BC-1');
  if (process.platform !== 'win32') expect(statSync(path).mode & 0o077).toBe(0);
  expect(await certificateFor(path, ['localhost'])).toEqual(certificate);
  expect((await certificateFor(path, ['127.0.0.2'])).fingerprint).not.toBe(certificate.fingerprint);
});

test("a real network's address comes before a container's", () => {
  const at = (address: string, internal = false) => [{ address, family: 'IPv4', internal }];
  const interfaces = { lo: at('127.0.0.1', true), docker0: at('172.17.0.1'), wlan0: at('192.168.1.20') };
  expect(lanAddresses(interfaces)).toEqual(['192.168.1.20', '172.17.0.1']);
});

test("the page is written over itself, but not over someone else's", () => {
  const [own, other] = [join(scratchFolder(), 'new', 'belts'), join(scratchFolder(), 'site')];
  for (const _ of [1, 2]) writePageFiles(files, own);
  mkdirSync(other);
  writeFileSync(join(other, 'index.html'), 'Our works');
  expect(() => writePageFiles(files, other)).toThrow('already holds another index.html');
  expect([own, other].map((folder) => readFileSync(join(folder, 'index.html'), 'utf8'))).toEqual([PAGE, 'Our works']);
});
