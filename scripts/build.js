// Bundles the library, the command and the phone page into the folder given (default dist).
import { createHash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const outdir = process.argv[2] ?? 'dist';
const forNode = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  format: 'esm',
  packages: 'external',
  loader: { '.csv': 'text', '.hex': 'text' },
  logLevel: 'warning',
};

const forBrowsers = {
  bundle: true,
  minify: true,
  target: ['safari16.4', 'chrome110', 'firefox115'],
  entryNames: '[name]',
  logLevel: 'warning',
};

/** The licence of each package that went into the bundles, with its name. */
function licencesOf({ inputs }) {
  const names = Object.keys(inputs).flatMap((path) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []);
  const texts = [...new Set(names)].sort().map((name) => {
    const folder = join('node_modules', name);
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    const text = readFileSync(join(folder, file ?? 'README.md'), 'utf8');
    return `${name}\n\n${file ? text : text.slice(text.search(/^#+ licen[cs]e/im))}`;
  });
  return [`beltsonic\n\n${readFileSync('LICENSE', 'utf8')}`, ...texts].join('\n\n');
}

async function buildPage(folder) {
  const from = (path) => `src/web/page/${path}`;
  const entryPoints = [
    'main.tsx',
    'threads/engine.ts',
    'threads/capture.ts',
    'threads/decoder.ts',
    'styles/style.css',
  ].map(from);
  const banner = { js: '/*! Licences: licences.txt */' };
  const { metafile } = await build({ ...forBrowsers, entryPoints, banner, outdir: folder, metafile: true });
  cpSync(from('static'), folder, { recursive: true });
  writeFileSync(join(folder, 'licences.txt'), licencesOf(metafile));
  const files = readdirSync(folder).sort();
  const hash = files.reduce((sum, name) => sum.update(readFileSync(join(folder, name))), createHash('sha256'));
  const define = { PAGE_FILES: JSON.stringify(files), PAGE_VERSION: JSON.stringify(hash.digest('hex').slice(0, 12)) };
  await build({ ...forBrowsers, entryPoints: [from('threads/service-worker.ts')], define, outdir: folder });
}

/** ink is hundreds of small modules, and finding them was half of the dashboard's start. Every command hashes. */
const BUNDLED = /^(ink|react|@noble\/hashes)(\/|$)/;

async function buildCommand(folder) {
  const leaveOtherPackages = ({ onResolve }) =>
    onResolve({ filter: /^[^./]/ }, ({ path, importer }) => {
      const isBundled = BUNDLED.test(path) || (importer.includes('node_modules') && path !== 'react-devtools-core');
      return importer && !isBundled ? { path, external: true } : undefined;
    });
  const { metafile } = await build({
    ...forNode,
    entryPoints: ['src/cli/main.ts'],
    outdir: folder,
    // Split at each import(), so that a command loads only what it uses.
    splitting: true,
    packages: 'bundle',
    plugins: [{ name: 'leave-other-packages', setup: leaveOtherPackages }],
    // React's development build keeps a record of every render, so its heap grows without end.
    define: { BUILD_ID: JSON.stringify(fingerprintOfSource()), 'process.env.NODE_ENV': '"production"' },
    // Some of ink's own packages are CommonJS, and require Node's modules.
    banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
    metafile: true,
  });
  writeFileSync(join(folder, 'licences.txt'), licencesOf(metafile));
}

/** Statuses that another build stored in a log are worked out again. */
function fingerprintOfSource() {
  const files = readdirSync('src', { recursive: true }).filter((name) => /\.(tsx?|json|csv)$/.test(name));
  const hash = files.sort().reduce((sum, name) => sum.update(readFileSync(join('src', name))), createHash('sha256'));
  return hash.digest('hex').slice(0, 12);
}

rmSync(outdir, { recursive: true, force: true });
await build({ ...forNode, entryPoints: ['src/index.ts'], outdir });
await buildCommand(join(outdir, 'command'));
// Scripts run the command by this path.
writeFileSync(join(outdir, 'beltsonic.cjs'), "#!/usr/bin/env node\nimport('./command/main.js');\n", { mode: 0o755 });
await buildPage(join(outdir, 'web'));
