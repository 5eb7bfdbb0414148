import { messageOf, UserError, type Warning } from '../../errors.js';
import { printable, UNPRINTABLE } from '../../text.js';
import { exitStatusOf, noteExitStatus } from '../exit-status.js';

// All plain output passes through here, so that nobody's text can send the terminal an escape sequence.

/** Prints each argument as one line. */
export function print(...lines: string[]): void {
  process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

export function printJson(value: unknown): void {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  // A script needs each message once.
  const json = JSON.stringify(value, (key, item) => (key === 'plain' ? undefined : item));
  process.stdout.write(`${json.replace(UNPRINTABLE, escaped)}\n`);
}

/** A line for the person and not for the pipe. */
export function printAside(line: string): void {
  process.stderr.write(`${withoutPasswords(printable(line))}\n`);
}

/** An error may repeat a database's address that was typed in the wrong place. */
function withoutPasswords(line: string): string {
  return line.replace(/(postgres(?:ql)?:\/\/)(\S+)/gi, (url, scheme, rest) =>
    /:.*@|password=/.test(rest) ? `${scheme}…` : url,
  );
}

export function printWarnings(warnings: Warning[]): void {
  print(...warnings.map(({ message }) => `Warning: ${message}`));
}

/** Tells the user of a failure and notes its exit status. */
export function reportError(error: unknown): void {
  const message =
    error instanceof UserError ? error.message : `Unexpected failure: ${messageOf(error)}. Please report it.`;
  for (const line of `beltsonic: ${message}`.split('\n')) printAside(line);
  noteExitStatus(exitStatusOf(error));
}

export interface Progress {
  update(fraction: number): void;
  clear(): void;
}

/** A percentage on the terminal, for work that turns out to take a while. */
export function startProgress(label: string): Progress {
  const clearLine = '\r\x1b[K';
  let nextDrawMs = performance.now() + 300;
  let isShown = false;
  return {
    update(fraction) {
      if (!process.stderr.isTTY || performance.now() < nextDrawMs) return;
      nextDrawMs = performance.now() + 100;
      isShown = true;
      const line = `${Math.floor(fraction * 100)} % ${printable(label)}`;
      process.stderr.write(clearLine + line.slice(0, (process.stderr.columns || 80) - 1));
    },
    clear() {
      if (isShown) process.stderr.write(clearLine);
      isShown = false;
    },
  };
}

export async function withProgress<Result>(
  label: string,
  work: (onProgress: Progress['update']) => Result | Promise<Result>,
): Promise<Result> {
  const progress = startProgress(label);
  try {
    return await work(progress.update);
  } finally {
    progress.clear();
  }
}
