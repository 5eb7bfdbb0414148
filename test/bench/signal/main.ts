// The frequency engine's accuracy and cost, beside pitchy and the tallest FFT peak. Exits 1 on any wrong number,
// save that on a machine 0.5 % may be from 1 to 10 % off, that 0.5 % of the recordings' variants may be wrong, and
// that `beyond`, `visits` and `background` only report. `speech` has limits of its own.
// Usage: npm run bench [-- --seed N] [--cases N] [PART...]
// The parts are accuracy, machine, beyond, visits, background, speech, bound, recordings and speed.
import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { publicDataFolder } from '../../support/needs.js';
import { errorOverBound, LIVES_S, READERS, scoreCondition } from './accuracy.js';
import { BACKGROUNDS, recorded, scoreBackground } from './backgrounds.js';
import { BEYOND_CONDITIONS } from './beyond.js';
import { CONDITIONS, type Condition } from './conditions.js';
import { MACHINE_CONDITIONS } from './machine.js';
import { outcomeOf, pluckInNoise, readRecordings, variantOf } from './recordings.js';
import { eventsOf, plucksIn, readCase, type Score, scoreOf } from './score.js';
import { SPEAKERS, SPEECH_FOLDER, scoreAmongWords, scoreSentences, scoreUnderWord, scoreWords } from './speech.js';
import { delaysOf, streamCost, tenfoldCost } from './speed.js';
import { BY_PHONE, byPhone, HARSHER, scoreVisits, THROUGH_FRAME } from './visits.js';

const { values, positionals } = parseArgs({
  options: { seed: { type: 'string', default: '1' }, cases: { type: 'string', default: '100' } },
  allowPositionals: true,
});
const [seed, cases] = [Number(values.seed), Number(values.cases)];

const SCORE_HEADINGS = ['plucks', 'read', 'wrong', 'by 10 %', 'covered', 'worst'];

const percent = (share: number, digits = 1) => (Number.isNaN(share) ? '-' : `${(100 * share).toFixed(digits)} %`);

function printRow(name: string, ...cells: (string | number)[]) {
  console.log(name.padEnd(36) + cells.map((cell) => String(cell).padStart(10)).join(''));
}

function printScores(name: string, [own, ...rivals]: Score[]) {
  const { plucks, read, wrong, farOff, covered, worstError } = own!;
  const theirs = rivals.flatMap((rival) => [rival.read, rival.wrong]);
  printRow(name, plucks, read, wrong, farOff, percent(covered / read), percent(worstError, 2), ...theirs);
}

function checkWrong({ plucks, wrong, farOff }: Score, allowedShare = 0) {
  if (farOff > 0 || wrong > allowedShare * plucks) process.exitCode = 1;
}

function sumOf(scores: Score[]): Score {
  return scores.reduce((sum, score) => ({
    plucks: sum.plucks + score.plucks,
    read: sum.read + score.read,
    wrong: sum.wrong + score.wrong,
    farOff: sum.farOff + score.farOff,
    stiffnesses: sum.stiffnesses + score.stiffnesses,
    stiffnessesOff: sum.stiffnessesOff + score.stiffnessesOff,
    covered: sum.covered + score.covered,
    worstError: Math.max(sum.worstError, score.worstError),
  }));
}

function scoreAll(conditions: Condition[]) {
  printRow('', '', 'beltsonic', '', '', '', '', 'pitchy', '', 'FFT peak');
  printRow(`${cases} cases each`, ...SCORE_HEADINGS, 'read', 'wrong', 'read', 'wrong');
  const rows = conditions.map((condition) => {
    const scores = scoreCondition(condition, seed, cases, Object.values(READERS));
    printScores(condition.name, scores);
    return scores;
  });
  const totals = Object.keys(READERS).map((_, at) => sumOf(rows.map((scores) => scores[at]!)));
  printScores('all', totals);
  const { stiffnesses, stiffnessesOff } = totals[0]!;
  if (stiffnesses > 0) console.log(`Stiffness given: ${stiffnesses}; more than 0.01 off: ${stiffnessesOff}`);
  return totals[0]!;
}

const accuracy = () => checkWrong(scoreAll(CONDITIONS));
const machine = () => checkWrong(scoreAll(MACHINE_CONDITIONS), 0.005);
const beyond = () => scoreAll(BEYOND_CONDITIONS);

async function publicRecordings() {
  const folder = join(publicDataFolder, 'recordings');
  if (existsSync(folder)) return readRecordings(folder);
  console.log(`Skipped the public recordings: ${folder} is absent.`);
  return [];
}

const recordedEngines = async () => (await publicRecordings()).filter(({ hz }) => hz === null);

async function visits() {
  const backgrounds = (await recordedEngines()).map(recorded);
  const amongEngines = backgrounds.length > 0 ? [byPhone('everyday belts, recorded engines', { backgrounds })] : [];
  printRow(`${cases} visits each`, 'read', 'refused', 'over 1 %', 'over 10 %');
  const plucks = [...BY_PHONE, ...amongEngines, ...THROUGH_FRAME, ...HARSHER].flatMap((kind) => {
    const { verdicts, plucks } = scoreVisits(kind, seed, cases);
    printRow(kind.name, ...Object.values(verdicts));
    return plucks;
  });
  printRow('Plucks by the modes heard', 1, 2, 3, 'more');
  for (const isFarOff of [false, true]) {
    const counts = plucks.filter((pluck) => pluck.isFarOff === isFarOff).map(({ modeCount }) => Math.min(modeCount, 4));
    const cells = [1, 2, 3, 4].map((modes) => counts.filter((count) => count === modes).length);
    printRow(isFarOff ? '  over 10 % off' : '  the first mode', ...cells);
  }
}

async function background() {
  const minutes = Math.ceil(cases / 20);
  const engines = (await recordedEngines()).map((engine) => [engine.name, recorded(engine)] as const);
  printRow(`In ${minutes} minutes with no pluck`, 'readings', '3 agree', 'rejected', 'mentioned');
  for (const [name, sound] of [...Object.entries(BACKGROUNDS), ...engines]) {
    printRow(name, ...Object.values(scoreBackground(sound, seed, minutes)));
  }
}

/** At most 1 word in 100 may be read. Among words, 95 % of visits must be read and none wrongly; under one, 1 % may be off. */
async function speech() {
  if (!existsSync(SPEECH_FOLDER)) return console.log(`Skipped speech: ${SPEECH_FOLDER} is absent.`);
  const talks = Object.entries(SPEAKERS).flatMap(([group, speakers]) => [
    { name: `  ${group}, close`, speakers, hasEchoes: false },
    { name: `  ${group}, among echoes`, speakers, hasEchoes: true },
  ]);
  for (const [heading, score] of Object.entries({ 'Isolated words': scoreWords, 'Running speech': scoreSentences })) {
    printRow(heading, 'words', 'read', 'mentioned');
    for (const talk of talks) {
      const { words, read, mentioned } = await score(talk, seed, 10 * cases);
      printRow(talk.name, words, read, mentioned);
      if (read > 0.01 * words) process.exitCode = 1;
    }
  }
  printRow('Three plucks among four words', 'read', 'refused', 'wrong', 'strays');
  for (const talk of talks) {
    const { read, refused, wrong, strays } = await scoreAmongWords(talk, seed, cases);
    printRow(talk.name, read, refused, wrong, strays);
    if (wrong > 0 || read < 0.95 * cases) process.exitCode = 1;
  }
  printRow('A word over the ring', 'read', 'refused', 'wrong');
  for (const talk of talks) {
    const { read, refused, wrong } = await scoreUnderWord(talk, seed, cases);
    printRow(talk.name, read, refused, wrong);
    if (wrong > 0.01 * cases) process.exitCode = 1;
  }
}

function bound() {
  console.log(`RMS error on one mode in white noise, over the Cramér–Rao bound (${5 * cases} cases); the aim is 1.1`);
  printRow('Ring falls by 1/e in', ...Object.keys(READERS));
  for (const life of ['brief', 'long'] as const) {
    const results = Object.values(READERS).map((read) => errorOverBound(read, seed, 5 * cases, life));
    printRow(`${LIVES_S[life].join(' to ')} s`, ...results.map(({ ratio }) => ratio.toFixed(2)));
    printRow('  read', ...results.map(({ readShare }) => percent(readShare)));
  }
}

async function recordings() {
  const all = await publicRecordings();
  if (all.length === 0) return;
  printRow('', '', '', '', `of ${cases}`, 'variants');
  printRow('', 'truth', 'heard', 'outcome', 'read', 'wrong');
  let [trials, wrong] = [0, 0];
  for (const recording of all) {
    const [pluck] = plucksIn(eventsOf(recording.channels, recording.rateHz));
    const own = outcomeOf(recording);
    const variants = Array.from({ length: cases }, (_, index) => outcomeOf(variantOf(recording, seed, index)));
    const counts = ['read', 'wrong'].map((outcome) => variants.filter((variant) => variant === outcome).length);
    printRow(recording.name, recording.hz ?? '-', pluck?.frequencyHz.toFixed(2) ?? '-', own, ...counts);
    if (own === 'wrong') process.exitCode = 1;
    [trials, wrong] = [trials + cases, wrong + counts[1]!];
  }
  printRow('A pluck 12 dB above', ...SCORE_HEADINGS);
  for (const noise of all.filter(({ hz }) => hz === null)) {
    const results = Array.from({ length: cases }, (_, index) => {
      const made = pluckInNoise(noise, seed, index);
      return { truths: made.truths, readings: readCase(made) };
    });
    printScores(noise.name, [scoreOf(results)]);
    [trials, wrong] = [trials + cases, wrong + scoreOf(results).wrong];
  }
  if (wrong > 0.005 * trials) process.exitCode = 1;
}

function speed() {
  for (const rateHz of [4000, 48_000]) {
    const { read, timesRealTime, overPitchy } = streamCost(rateHz, seed);
    const cost = `${timesRealTime.toFixed(0)} × real time, ${overPitchy.toFixed(2)} × the CPU of a live pitchy`;
    console.log(`A pluck every 2 s at ${rateHz} Hz: ${cost}; ${read} of 30 read`);
  }
  const delays = delaysOf(seed, cases);
  const late = delays.filter(({ delayS }) => delayS > 1);
  console.log(`Pluck to reading at 30 Hz and above: ${percent(1 - late.length / delays.length)} within 1 s`);
  for (const { delayS, lifeS } of late) console.log(`  ${delayS.toFixed(2)} s, of a ring of ${lifeS.toFixed(2)} s`);
  const { time, memory } = tenfoldCost(seed);
  console.log(`10 minutes at 48 kHz, over 1 minute: ${time.toFixed(1)} × the time, ${memory.toFixed(2)} × the memory`);
}

console.log(`Seed ${seed}; Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);
for (const part of [accuracy, machine, beyond, visits, background, speech, bound, recordings, speed]) {
  if (positionals.length > 0 && !positionals.includes(part.name)) continue;
  console.log();
  await part();
}
