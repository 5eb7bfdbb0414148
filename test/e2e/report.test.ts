import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it, type TestContext } from 'vitest';
import { endOf } from '../../src/log/store/entries.js';
import { commandOnNewLog, tamper } from '../log/log-files.js';
import { inLog } from '../log/samples.js';
import { fillSamplePlant } from '../report/sample-plant.js';
import { scratchFolder } from '../support/command.js';
import { needProgram } from '../support/needs.js';

async function sampleReport(change = (_path: string) => {}) {
  const { beltsonic, path, folder } = commandOnNewLog();
  inLog(path, fillSamplePlant);
  change(path);
  const result = await beltsonic('report', '--out', 'audit.html');
  const file = join(folder, 'audit.html');
  return { ...result, file, page: readFileSync(file, 'utf8'), hash: inLog(path, endOf).newestHashes[0] };
}

function chromium(context: TestContext, file: string, ...flags: string[]) {
  const offline = ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'];
  const fresh = ['--headless', '--disable-gpu', '--no-first-run', `--user-data-dir=${scratchFolder()}`];
  const asRoot = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const args = [...offline, ...fresh, ...asRoot, ...flags, pathToFileURL(file).href];
  return execFileSync(needProgram(context, 'chromium'), args, { encoding: 'utf8', stdio: 'pipe' });
}

it("is one page that needs nothing else, with each drive's charts and nobody's markup", async (context) => {
  const { file, page, status } = await sampleReport();
  expect(status).toBe(0);
  expect(page).not.toMatch(/https?:|url\(|NaN|undefined|Infinity/);
  const dom = chromium(context, file, '--dump-dom');
  expect(dom).not.toMatch(/<(script|img|link)/);
  const captions = Array.from(dom.matchAll(/<figcaption>(\w+)/g), ([, word]) => word);
  expect(captions).toEqual([...Array(4).fill(['Trend', 'Ring', 'Spectrum']).flat(), 'Trend']);
});

it.for(['A4', 'Letter'])('prints on %s with exceptions first and no drive split over pages', async (paper, context) => {
  const { file, page, hash } = await sampleReport();
  // Headless Chromium has no option for the paper, so this stands in for the print dialogue.
  writeFileSync(file, page.replace('</head>', `<style>@page { size: ${paper} }</style></head>`));
  chromium(context, file, '--no-pdf-header-footer', `--print-to-pdf=${file}.pdf`);
  const text = execFileSync(needProgram(context, 'pdftotext'), ['-layout', `${file}.pdf`, '-'], { encoding: 'utf8' });
  const pages = text.split('\f');
  expect(pages[0]).toMatch(new RegExp(`Summary[^]*${hash}[^]*Exceptions[^]*D-tight[^]*C-slackening[^]*Results`));
  expect(text).toContain('<script>');
  expect(text).toMatch(/Void records[\s\S]*wrong span/);
  const count = (pattern: RegExp) => pages.map((each) => each.match(pattern)?.length ?? 0);
  expect(count(/Earlier records/g)).toEqual(count(/1040-8M-50, used/g));
  expect(text.match(/Earlier records/g)).toHaveLength(5);
});

it('says so on the page, and exits 1, when the log does not verify', async () => {
  const { page, status } = await sampleReport((path) => tamper(path, 'DELETE FROM rings'));
  expect([status, page]).toEqual([1, expect.stringMatching(/does not verify[\s\S]*damaged in the log/)]);
});
