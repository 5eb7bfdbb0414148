import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { InputError, messageOf } from '../../errors.js';
import { readOutbox, receiveOutbox } from '../../log/outbox/receive.js';
import type { Receipt } from '../../log/outbox/record.js';
import { hasEntry } from '../../log/store/entries.js';
import { requireOwnOutbox } from '../../workspace/plant.js';
import type { Workspace } from '../../workspace/workspace.js';
import { DRIVES_PATH, LACKING_PATH, OUTBOX_PATH } from '../api.js';
import type { PageFiles } from './page-files.js';
import { routeOf } from './route.js';

const MOST_REQUEST_MIB = 8;

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.json': 'application/json',
  '.webmanifest': 'application/manifest+json',
  '.png': 'image/png',
};

const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  Vary: 'Accept-Encoding',
};

export interface Served {
  files: PageFiles;
  workspace: Workspace;
  /** Lists only this route's drives. */
  route?: string;
  token: string;
  origins: URL[];
  onReceipt(receipt: Receipt): void;
}

interface Reply {
  status: number;
  extension: string;
  body: string | Buffer;
}

const json = (value: unknown): Reply => ({ status: 200, extension: '.json', body: JSON.stringify(value) });
const refusal = (status: number, reason: string): Reply => ({ status, extension: '.txt', body: `${reason}\n` });

/** A foreign Host is another site's name pointed at this machine, and a foreign Origin is another site's script. */
function isFromOwnPage({ origins }: Served, { headers: { host, origin } }: IncomingMessage): boolean {
  const own = origins.find((candidate) => candidate.host === host?.toLowerCase());
  return own !== undefined && (origin === undefined || origin === own.origin);
}

function holdsToken({ token }: Served, { headers }: IncomingMessage): boolean {
  const [given, wanted] = [Buffer.from(headers.authorization ?? ''), Buffer.from(`Bearer ${token}`)];
  return given.length === wanted.length && timingSafeEqual(given, wanted);
}

/** Null as soon as it passes the limit. */
async function textOf(request: IncomingMessage): Promise<string | null> {
  const mostBytes = MOST_REQUEST_MIB * 2 ** 20;
  if (Number(request.headers['content-length']) > mostBytes) return null;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > mostBytes) return null;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

function lacking({ workspace }: Served, text: string): Reply {
  const hashes = text.match(/[0-9a-f]{64}/g) ?? [];
  return json(workspace.read((log) => hashes.filter((hash) => !hasEntry(log, hash))));
}

function takeOutbox({ workspace, onReceipt }: Served, text: string): Reply {
  const outbox = readOutbox(text, 'What was sent');
  const receipt = workspace.write((log) => {
    requireOwnOutbox(log, outbox, 'What was sent');
    return receiveOutbox(log, outbox.records);
  });
  onReceipt(receipt);
  return json(receipt);
}

async function replyTo(site: Served, request: IncomingMessage): Promise<Reply> {
  if (!isFromOwnPage(site, request)) return refusal(403, 'Open the address that `beltsonic web` printed.');
  const path = request.url?.split('?')[0]?.slice(1) || 'index.html';
  const isRead = request.method === 'GET' || request.method === 'HEAD';
  const file = site.files.get(path);
  if (file && isRead) return { status: 200, extension: extname(path), body: file };
  if (!holdsToken(site, request))
    return refusal(401, 'Tap Scan, and scan the code that `beltsonic web` shows: it is new each time.');
  if (path === DRIVES_PATH && isRead) {
    const since = new URLSearchParams(request.url?.split('?')[1]).get('since') ?? undefined;
    return json(site.workspace.read((log) => routeOf(log, site.workspace.context, { route: site.route, since })));
  }
  if (![OUTBOX_PATH, LACKING_PATH].includes(path) || request.method !== 'POST')
    return refusal(404, 'There is nothing here.');
  const text = await textOf(request);
  if (text === null) return refusal(413, `That is more than the limit of ${MOST_REQUEST_MIB} MiB. Use Export instead.`);
  return path === OUTBOX_PATH ? takeOutbox(site, text) : lacking(site, text);
}

export async function answer(site: Served, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { status, extension, body } = await replyTo(site, request).catch((error: unknown) =>
    refusal(error instanceof InputError ? 400 : 500, messageOf(error)),
  );
  // Most of a list of drives is compressed already.
  const mayCompress =
    status === 200 && extension !== '.json' && /\bgzip\b/.test(String(request.headers['accept-encoding']));
  // What is left of a refused body is thrown away, so that its sender gets to read why.
  request.resume();
  response.writeHead(status, {
    ...HEADERS,
    'Content-Type': TYPES[extension] ?? 'application/octet-stream',
    ...(mayCompress && { 'Content-Encoding': 'gzip' }),
  });
  response.end(mayCompress ? await promisify(gzip)(body) : body);
}
