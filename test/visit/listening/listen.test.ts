import { expect, test } from 'vitest';
import { NoReadingError } from '../../../src/errors.js';
import type { MeterEvent } from '../../../src/meters/meter.js';
import { noise, seededRandom } from '../../../src/meters/simulator/sounds.js';
import { FULL_BAND } from '../../../src/signal/types.js';
import type { Heard } from '../../../src/visit/listening/heard.js';
import { listen } from '../../../src/visit/listening/listen.js';
import { withLastCheck } from '../../../src/visit/listening/meter-check.js';

const stream: MeterEvent = { kind: 'stream', sampleRateHz: 4000, channelCount: 2, fullScale: 1 };
const lost: MeterEvent = { kind: 'link', health: { state: 'lost', lossRatio: 0, problem: 'unplugged' } };

/** A 100 Hz pluck at 1 s on the second channel, cut off before the finder would have given its reading. */
function pluckThenCut(): MeterEvent {
  const random = seededRandom(1);
  const ringing = (t: number) => (t < 0 ? 0 : Math.exp(-6 * t) * Math.sin(2 * Math.PI * 100 * t));
  const channels = [0, 1].map((gain) =>
    Float32Array.from({ length: 5600 }, (_, index) => gain * ringing(index / 4000 - 1) + 0.003 * noise(random)),
  );
  return { kind: 'samples', block: { startIndex: 0, channels } };
}

async function hear(events: (MeterEvent | Error)[], channel: number | null = null) {
  async function* meter() {
    for (const event of events) {
      if (event instanceof Error) throw event;
      yield event;
    }
  }
  const heard: (Heard | { kind: 'failed' })[] = [];
  try {
    const calibrations = { clockCalibration: () => null };
    for await (const event of listen(meter(), { band: FULL_BAND, channel, calibrations })) heard.push(event);
  } catch {
    heard.push({ kind: 'failed' });
  }
  return heard.filter(({ kind }) => !['stream', 'samples', 'levels', 'input'].includes(kind));
}

const pluckAt = (atS: number, hz = 100) => ({
  kind: 'pluck',
  pluck: { atS: expect.closeTo(atS, 1), frequencyHz: expect.closeTo(hz, 1) },
});

test('a pluck that arrived before the meter was lost counts, once', async () => {
  const failure = new NoReadingError('lost');
  expect(await hear([stream, pluckThenCut(), failure])).toMatchObject([pluckAt(1), { kind: 'failed' }]);
  expect(await hear([stream, pluckThenCut(), lost, stream, pluckThenCut()])).toMatchObject([
    pluckAt(1),
    lost,
    pluckAt(2.4),
  ]);
});

test('a measured rate corrects the frequency; a doubtful one is warned of, or refused', async () => {
  const atRate = (uncertainty: number) =>
    hear([stream, { kind: 'rate', sampleRateHz: 4040, uncertainty }, pluckThenCut()]);
  expect(await atRate(0.001)).toMatchObject([pluckAt(1, 101)]);
  expect(await atRate(0.015)).toMatchObject([
    { pluck: { uncertaintyHz: expect.closeTo(1.5, 1), warnings: [{ code: 'doubtful-clock' }] } },
  ]);
  expect(await atRate(0.03)).toMatchObject([{ kind: 'rejected', rejection: { code: 'doubtful-clock' } }]);
});

test('only the chosen channel is heard', async () => {
  expect(await hear([stream, pluckThenCut()], 2)).toMatchObject([pluckAt(1)]);
  expect(await hear([stream, pluckThenCut()], 1)).not.toContainEqual(expect.objectContaining({ kind: 'pluck' }));
});

test.for([
  [360, []],
  [370, ['check-overdue']],
])('a check of the first version that is %d days old still corrects, and warns of %j', ([days, codes]) => {
  const check = { value: 1.003, reference: '440 Hz', takenAt: new Date(Date.now() - days * 86_400_000).toISOString() };
  const { info, calibration, warnings } = withLastCheck({ serial: 'A1' }, { clockCalibration: () => check });
  expect([info.lastCheck.result, calibration, warnings.map(({ code }) => code)]).toEqual(['passed', check, codes]);
});
