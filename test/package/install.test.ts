import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { bareMachine, expectToWork, GIT_URL, INSTALLING } from './machine.js';

const EXAMPLE = resolve('test/package/library-example.mts');

test('the tarball holds only the build and the manual, and works installed globally', INSTALLING, async (context) => {
  const machine = bareMachine(context);
  // A list before npm 12, and an object from then on.
  const [{ filename, files }] = Object.values(JSON.parse(machine.exec('npm', 'pack', resolve('.'), '--json')));
  const paths: string[] = files.map((file: { path: string }) => file.path);
  expect(
    paths
      .filter((path) => !/^dist\/(types\/.*\.d\.ts|command\/.*\.js|web\/.*)$|^(docs|device-protocol)\//.test(path))
      .sort(),
  ).toEqual([
    'LICENSE',
    'README.md',
    'dist/beltsonic.cjs',
    'dist/command/licences.txt',
    'dist/index.js',
    'package.json',
  ]);
  expect(paths).toEqual(
    expect.arrayContaining(['docs/guide.md', 'docs/images/round.png', 'device-protocol/README.md']),
  );
  machine.exec('npm', 'install', '--global', `./${filename}`);
  await expectToWork(context, machine, machine.installed);
  machine.exec(machine.installed, 'web', '--out', 'page');
  expect(readFileSync(join(machine.folder, 'page', 'index.html'), 'utf8')).toContain('<script');
});

test('an install from git gives the command and a typed library', INSTALLING, async (context) => {
  const machine = bareMachine(context);
  writeFileSync(join(machine.folder, 'package.json'), '{}');
  machine.exec('npm', 'install', '--allow-git=all', GIT_URL);
  await expectToWork(context, machine, join(machine.folder, 'node_modules', '.bin', 'beltsonic'));

  copyFileSync(EXAMPLE, join(machine.folder, 'example.mts'));
  machine.exec('node', resolve('node_modules/typescript/bin/tsc'), '--strict', '--module', 'nodenext', 'example.mts');
  const promised = [...readFileSync(EXAMPLE, 'utf8').matchAll(/^console.*\/\/ (.*)$/gm)].map((match) => match[1]);
  expect(machine.exec('node', 'example.mjs').trim().split('\n')).toEqual(promised);
});

test('the library page shows the example that is tested', () => {
  expect(readFileSync('docs/library.md', 'utf8')).toContain(readFileSync(EXAMPLE, 'utf8'));
});
