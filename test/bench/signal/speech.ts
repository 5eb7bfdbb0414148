// Real speech, alone and among modelled plucks. It is read from Debian's asterisk-core-sounds-*-wav packages.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { PluckEvent } from '../../../src/signal/types.js';
import type { Truth } from './conditions.js';
import { beltOf } from './machine.js';
import { Random } from './random.js';
import { samplesIn } from './recordings.js';
import { fromDb, Scene } from './scene.js';
import { eventsOf, plucksIn, scoreOf } from './score.js';
import { verdictOn } from './visits.js';

export const SPEECH_FOLDER = '/usr/share/asterisk/sounds';

/** The engine's limit was set on the first group. The second is for figures only: adjust nothing by it. */
export const SPEAKERS = {
  development: ['en_US_f_Allison', 'es_MX_f_Allison', 'it_IT_m_Carlo'],
  'held out': ['fr_CA_f_June', 'ru_RU_f_IvrvoiceRU'],
};

const RATE_HZ = 8000;
/** The prompts have no word boundaries. They are spoken faster than this, so a rate for each word errs high. */
const WORDS_PER_S = 2;

/** Who speaks, and where. */
export interface Talk {
  speakers: string[];
  hasEchoes: boolean;
}

/** One scene's voice. Half are slowed to as little as 0.55 of their pitch, since most of the speakers are women. */
function voiceOf({ speakers }: Talk, random: Random) {
  const speaker = join(SPEECH_FOLDER, random.pick(speakers));
  const speed = random.pick([1, random.between(0.55, 0.9)]);
  /** Adds one of a folder's recordings with a peak of `level`, and returns its length in seconds. */
  async function say(scene: Scene, atS: number, level: number, folder: string, pattern: RegExp) {
    const name = random.pick(readdirSync(join(speaker, folder)).filter((each) => pattern.test(each)));
    const { channels, rateHz } = await samplesIn(join(speaker, folder, name));
    const whole = channels[0]!;
    const peak = whole.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
    // A noise gate, or a distant microphone, loses a word's soft start and makes it more like a pluck.
    const gate = peak * random.pick([0.003, 0.03, 0.1]);
    const isAudible = (sample: number) => Math.abs(sample) > gate;
    const samples = whole.subarray(whole.findIndex(isAudible), whole.findLastIndex(isAudible));
    const seconds = (samples.length - 2) / (speed * rateHz);
    scene.add(atS, seconds, (t) => {
      const position = t * speed * rateHz;
      const index = Math.floor(position);
      return (level / peak) * (samples[index]! + (position - index) * (samples[index + 1]! - samples[index]!));
    });
    return seconds;
  }
  return {
    word: (scene: Scene, atS: number, level = 1) =>
      say(scene, atS, level, random.pick(['digits', 'digits', 'letters']), /\.wav$/),
    sentence: (scene: Scene, atS: number) => say(scene, atS, 1, '', /^(vm|conf)-.*\.wav$/),
  };
}

/** What the engine makes of a scene's first `seconds`, with echoes between two levels in decibels if the talk has any. */
function hear(scene: Scene, seconds: number, talk: Talk, random: Random, echoDb: readonly [number, number]) {
  const heard = new Scene(RATE_HZ, Math.min(seconds, scene.samples.length / RATE_HZ), random);
  heard.samples.set(scene.samples.subarray(0, heard.samples.length));
  if (talk.hasEchoes) heard.echoes(random.between(0.3, 1.5), fromDb(random.between(...echoDb)), 300);
  heard.whiteNoise(fromDb(random.between(-60, -35)));
  return eventsOf([Float32Array.from(heard.samples)], RATE_HZ);
}

/** A speaker may be across the room, but the sensor is held close to the belt. */
const ECHO_DB = { voice: [-12, 3], belt: [-18, -9] } as const;

function tally(words: number, events: PluckEvent[]) {
  const mentioned = events.filter((event) => event.kind === 'rejected' && event.rejection.mayBePluck).length;
  return { words, read: plucksIn(events).length, mentioned };
}

/** How many of `count` isolated words are read as plucks, and how many a live screen would mention as rejected. */
export async function scoreWords(talk: Talk, seed: number, count: number) {
  const events: PluckEvent[] = [];
  for (let index = 0; index < count; index++) {
    const random = new Random('word', seed, index);
    const scene = new Scene(RATE_HZ, 5, random);
    const atS = random.between(0.4, 1);
    const seconds = await voiceOf(talk, random).word(scene, atS);
    events.push(...hear(scene, atS + seconds + 1.5, talk, random, ECHO_DB.voice));
  }
  return tally(count, events);
}

/** The same for about `count` words of running speech. */
export async function scoreSentences(talk: Talk, seed: number, count: number) {
  const longestS = 10;
  const events: PluckEvent[] = [];
  let words = 0;
  for (let index = 0; words < count; index++) {
    const random = new Random('sentence', seed, index);
    const scene = new Scene(RATE_HZ, 0.5 + longestS, random);
    const seconds = Math.min(await voiceOf(talk, random).sentence(scene, 0.5), longestS);
    events.push(...hear(scene, seconds + 2, talk, random, ECHO_DB.voice));
    words += Math.round(WORDS_PER_S * seconds);
  }
  return tally(words, events);
}

/**
 * Recordings of three plucks with a word before, between and after them, each judged by its median. `strays` counts the
 * readings in them that are a word's, or over 1 % off.
 */
export async function scoreAmongWords(talk: Talk, seed: number, count: number) {
  const score = { read: 0, refused: 0, wrong: 0, strays: 0 };
  for (let index = 0; index < count; index++) {
    const random = new Random('among words', seed, index);
    const scene = new Scene(RATE_HZ, 25, random);
    const belt = beltOf(random, { hz: random.spread(35, 250) });
    const voice = voiceOf(talk, random);
    const level = random.spread(0.3, 3);
    const truths: Truth[] = [];
    let atS = 0.5;
    for (let pluck = 0; pluck < 3; pluck++) {
      atS += (await voice.word(scene, atS, level)) + random.between(0.2, 1);
      scene.pluck(atS, belt);
      truths.push({ atS, hz: belt.hz, q: belt.q });
      atS += random.between(0.8, 2);
    }
    atS += await voice.word(scene, atS, level);
    const plucks = plucksIn(hear(scene, atS + 1.5, talk, random, ECHO_DB.belt));
    const verdict = verdictOn(plucks, belt.hz);
    score[verdict === 'read' || verdict === 'refused' ? verdict : 'wrong']++;
    score.strays += scoreOf([{ truths, readings: plucks }]).wrong;
  }
  return score;
}

/** Single plucks, with a word that begins from 0.3 s before to 0.5 s after them. */
export async function scoreUnderWord(talk: Talk, seed: number, count: number) {
  const score = { read: 0, refused: 0, wrong: 0 };
  for (let index = 0; index < count; index++) {
    const random = new Random('under a word', seed, index);
    const belt = beltOf(random, { hz: random.spread(35, 250) });
    const scene = new Scene(RATE_HZ, 4, random).pluck(1, belt);
    await voiceOf(talk, random).word(scene, 1 + random.between(-0.3, 0.5), random.spread(0.3, 3));
    const plucks = plucksIn(hear(scene, 4, talk, random, ECHO_DB.belt));
    const isWrong = plucks.some((pluck) => verdictOn([pluck], belt.hz) !== 'read');
    score[isWrong ? 'wrong' : plucks.length > 0 ? 'read' : 'refused']++;
  }
  return score;
}
