import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer as createHttpServer, type RequestListener } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import { type AddressInfo, isIPv6 } from 'node:net';
import { networkInterfaces } from 'node:os';
import { codeOf, InputError } from '../../errors.js';
import { TOKEN_KEY } from '../api.js';
import { answer, type Served } from './requests.js';

const REQUEST_TIMEOUT_MS = 60_000;
const MOST_CONNECTIONS = 200;

export interface ServerOptions extends Omit<Served, 'token' | 'origins'> {
  /** The address to listen on. */
  host: string;
  /** 0 for any that is free. */
  port: number;
  /** What a browser may call this machine. The first goes into `url`. */
  names: string[];
  /** A private key and its certificate, for HTTPS. */
  pem: string | null;
}

export interface RunningServer {
  /** One for each name, with the token. */
  urls: string[];
  close(): Promise<void>;
}

/** The machine's IPv4 addresses on its networks, those of containers and tunnels last. */
export function lanAddresses(interfaces = networkInterfaces()): string[] {
  const isVirtual = (name: string): number => Number(/^(docker|br-|veth|vir|vm|vbox|u?tun|tap|wg)|virtual/i.test(name));
  return Object.entries(interfaces)
    .sort(([a], [b]) => isVirtual(a) - isVirtual(b))
    .flatMap(([, addresses]) => addresses ?? [])
    .filter(({ family, internal }) => family === 'IPv4' && !internal)
    .map(({ address }) => address);
}

function cannotListen(error: unknown, { host, port }: ServerOptions): unknown {
  const problems: Record<string, string> = {
    EADDRINUSE: `Port ${port} is in use. Stop the other \`beltsonic web\`, or choose another with --port.`,
    EACCES: `Port ${port} is not open to this user. Choose one above 1023 with --port.`,
    EADDRNOTAVAIL: `${host} is not an address of this machine. Check --host, or leave it out.`,
  };
  const problem = problems[codeOf(error) ?? ''];
  return problem ? new InputError(problem) : error;
}

/** Serves the page to anyone, and the register and the log to whoever holds this run's token. */
export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const { host, names, pem } = options;
  const site: Served = { ...options, token: randomBytes(16).toString('hex'), origins: [] };
  const listener: RequestListener = (request, response) => void answer(site, request, response);
  const server = pem ? createHttpsServer({ key: pem, cert: pem }, listener) : createHttpServer(listener);
  server.requestTimeout = REQUEST_TIMEOUT_MS;
  server.maxConnections = MOST_CONNECTIONS;
  await once(server.listen(options.port, host), 'listening').catch((error: unknown) => {
    throw cannotListen(error, options);
  });
  const { port } = server.address() as AddressInfo;
  site.origins = names.map(
    (name) => new URL(`${pem ? 'https' : 'http'}://${isIPv6(name) ? `[${name}]` : name}:${port}`),
  );
  return {
    urls: site.origins.map(({ origin }) => `${origin}/?${TOKEN_KEY}=${site.token}`),
    async close() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}
