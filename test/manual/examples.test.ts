import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { newSite } from '../log/sync/sites.js';
import { run, scratchFolder, start } from '../support/command.js';
import { ptyPair } from '../support/pty.js';

const blocksOf = (page: string, language: string) =>
  Array.from(
    readFileSync(page, 'utf8').matchAll(new RegExp(`\`\`\`${language}\n([^\`]+)\`\`\``, 'g')),
    ([, block]) => block,
  );

const wordsOf = (line: string) => Array.from(line.matchAll(/"([^"]*)"|\S+/g), ([word, quoted]) => quoted ?? word);

test.for(['README.md', 'docs/guide.md'])(
  'the commands of %s work, in order',
  { timeout: 400_000 },
  async (page, context) => {
    const [cwd, cable, site] = [scratchFolder(), await ptyPair(context), await newSite(context)];
    const options = { cwd, env: { BELTSONIC_LOG: join(cwd, 'audit.sqlite') } };
    writeFileSync(join(cwd, 'plant.csv'), blocksOf(page, 'csv').join(''));
    start(['simulate', '--port', cable.meterPath, '--hz', '47.3']);
    const newestId = async () => (await run(['log', 'show', '--json'], options)).json()[0].id;

    const lines = blocksOf(page, 'sh').flatMap((block) =>
      block.split('\n').filter((line) => line.startsWith('beltsonic ')),
    );
    expect(lines.length).toBeGreaterThan(4);
    for (const line of lines) {
      // The reader has a meter, a database and records of their own.
      const args = [];
      for (const word of wordsOf(line).slice(1)) {
        const own = word === '/dev/ttyUSB0' ? cable.hostPath : word.startsWith('postgresql:') ? site.url : word;
        args.push(/^[0-9a-f]{6}$/.test(word) ? await newestId() : own);
      }
      if (args[0] === 'web') {
        const server = start([...args, '--host', '127.0.0.1', '--port', '0'], options);
        await expect.poll(() => server.output.stdout, { timeout: 60_000 }).toContain('Scan this');
        server.child.kill();
        continue;
      }
      const { status, stderr } = await run(args, options);
      expect(['measure', 'audit'].includes(args[0]) ? [0, 4] : [0], `${line}\n${stderr}`).toContain(status);
    }
  },
);

const PAGES = [
  'README.md',
  'device-protocol/README.md',
  ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

test.for(PAGES)('every link in %s leads somewhere', (page) => {
  const anchorsOf = (path) =>
    Array.from(readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = Array.from(
    readFileSync(page, 'utf8').matchAll(/(?:\]\(|src=")(?!http)([^)"#]*)(?:#([^)]*))?[)"]/g),
  ).filter(([, file, anchor]) => {
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
