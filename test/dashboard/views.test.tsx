import { stripVTControlCharacters } from 'node:util';
import fc from 'fast-check';
import { renderToString } from 'ink';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { adaptFrame, detectAppearance } from '../../src/dashboard/terminal/appearance.js';
import { bigDigits } from '../../src/dashboard/views/big-digits.js';
import { gaugeColumn } from '../../src/dashboard/views/gauge.js';
import { MeasureView } from '../../src/dashboard/views/measure-view.js';
import { finishedReading } from '../../src/visit/listening/heard.js';
import { messagesOf } from '../../src/visit/session/guidance.js';
import type { Session } from '../../src/visit/session/session.js';
import { jobOf, pluck, sessionOf } from '../visit/jobs.js';

function frameOf(session: Session, columns = 80, rows = 24, levelBars: number | null = 3) {
  const footer = 'enter save · f findings · b new belt · a adjusted · n note · ? keys · q quit';
  const props = { session, previous: null, levelBars, messages: messagesOf(session), footer };
  return renderToString(<MeasureView {...props} size={{ columns, rows }} units="metric" />, { columns });
}

function withRing(session: Session) {
  const ringing = (_: unknown, index: number) => Math.exp(-index / 300) * Math.sin((2 * Math.PI * 47.3 * index) / 1000);
  const ring = { sampleRateHz: 1000, samples: Float32Array.from({ length: 900 }, ringing) };
  session.hear({ kind: 'pluck', pluck: { ...finishedReading(47.3), ring } });
  return session;
}

test('the measuring screen fills a window of any size exactly', () => {
  const session = withRing(
    pluck(sessionOf({ belts: '12' }, { tag: '送風機-3 with a very long tag'.repeat(2) }), 50, 65),
  );
  const property = fc.property(fc.integer({ min: 40, max: 220 }), fc.integer({ min: 8, max: 70 }), (columns, rows) => {
    const lines = frameOf(session, columns, rows).split('\n');
    expect(lines).toHaveLength(rows);
    expect(Math.max(...lines.map((line) => stringWidth(line)))).toBeLessThan(columns);
    expect(lines.at(-1)).toContain('q quit');
  });
  fc.assert(property, { seed: 4, numRuns: 25 });
});

test('a verdict is shouted only once the plucks agree', () => {
  const session = pluck(sessionOf(), 38.1, 38.1);
  expect([/Pluck again/.test(frameOf(session)), /TOO LOOSE|tighten/i.test(frameOf(session))]).toEqual([true, false]);
  expect(frameOf(pluck(session, 38.1))).toMatch(/▲ TOO LOOSE[\s\S]*tighten to 46.9 Hz/i);
});

test('the mark under the spectrum stands at the chosen mode', () => {
  const lines = stripVTControlCharacters(frameOf(withRing(sessionOf()))).split('\n');
  const captionRow = lines.findIndex((line) => line.includes('↑ 47.3 Hz'));
  expect(lines[captionRow - 3]![lines[captionRow]!.indexOf('↑')]).toBe('█');
});

test('the needle is on the band exactly when the reading is in range', () => {
  const target = jobOf().drive.target!;
  const property = fc.property(
    fc.double({ min: 40, max: 54, noNaN: true }),
    fc.integer({ min: 12, max: 200 }),
    (hz, columns) => {
      const [first, needle, last] = [target.minHz, hz, target.maxHz].map((each) => gaugeColumn(each, target, columns));
      expect(needle! >= first! && needle! <= last!).toBe(hz >= target.minHz && hz <= target.maxHz);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 500 });
});

test('no two digits look alike', () => {
  expect(new Set([...'0123456789'].map((digit) => bigDigits(digit, 1).join())).size).toBe(10);
});

test('a tag or note cannot send the terminal a command', () => {
  const session = pluck(sessionOf({}, { tag: 'A\x1b]0;x\x07B' }), 47.3);
  session.change((visit) => ({ ...visit, note: 'C\x1b[2JD' }));
  expect(frameOf(session)).toMatch(/A\?\]0;x\?B[\s\S]*C\?\[2JD/);
});

test('the ASCII frame has a stand-in for every sign, in the same place', () => {
  const frame = frameOf(withRing(pluck(sessionOf({ belts: '2' }), 47.3, 47.3)));
  const plain = adaptFrame(frame, { hasColour: false, hasUnicode: false });
  expect(plain).toMatch(/^\p{ASCII}*$/u);
  expect(plain.replace('? keys', '')).not.toContain('?');
  expect(stripVTControlCharacters(plain)).toHaveLength(stripVTControlCharacters(frame).length);
});

test.each([
  [{ LANG: 'en_GB.UTF-8' }, 'linux', { hasColour: true, hasUnicode: true }],
  [{ LANG: 'en_GB.UTF-8', LC_ALL: 'C', NO_COLOR: '1' }, 'linux', { hasColour: false, hasUnicode: false }],
  [{ LANG: 'C.utf8', TERM: 'vt100' }, 'linux', { hasColour: true, hasUnicode: false }],
  [{}, 'win32', { hasColour: true, hasUnicode: true }],
])('the appearance for %o on %s', (env, platform, appearance) => {
  expect(detectAppearance(env, platform)).toEqual(appearance);
});

test.each([
  [60, 20],
  [50, 16],
  [40, 14],
  [80, 24],
])('at %d×%d the next step, the safety line and the way out outlast any warning', (columns, rows) => {
  const session = sessionOf({ belts: '2', mass: '0.9kg/m', span: '100mm', width: '30mm' });
  expect(session.job.drive.warnings.length).toBeGreaterThan(1);
  const frame = stripVTControlCharacters(frameOf(session, columns, rows, null));
  for (const words of ["Type your meter's reading", 'machine stopped', 'isolated?', 'q quit'])
    expect(frame).toContain(words);
});
