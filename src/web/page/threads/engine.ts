// The worker that finds the plucks, so that analysis never holds up the screen.
import { messageOf } from '../../../errors.js';
import type { MeterEvent } from '../../../meters/meter.js';
import { noise, seededRandom, voiceOf } from '../../../meters/simulator/sounds.js';
import { PluckFinder } from '../../../signal/pluck-finder.js';
import { listen } from '../../../visit/listening/listen.js';
import type { EngineReply, EngineRequest } from '../meters/engine.js';
import { Mailbox } from '../meters/mailbox.js';

addEventListener('message', async ({ data: { port, band, clocks } }: MessageEvent<EngineRequest>) => {
  const reply = (message: EngineReply): void => port.postMessage(message);
  const events = new Mailbox<MeterEvent>();
  port.onmessage = ({ data }: MessageEvent<MeterEvent | null>) => (data ? events.put(data) : events.close());
  const calibrations = {
    clockCalibration: (serial: string) => clocks.find(({ subject }) => subject === serial) ?? null,
  };
  try {
    for await (const event of listen(events, { band, channel: null, calibrations })) {
      if (event.kind !== 'samples') reply(event);
    }
    reply({ kind: 'end', failure: null });
  } catch (error) {
    reply({ kind: 'end', failure: messageOf(error) });
  }
});

/** Code that has not yet run is several times slower, so the engine reads a simulated pluck while the page opens. */
function warmUp(): void {
  const [sampleRateHz, random] = [48_000, seededRandom(1)];
  const voice = voiceOf({ sound: 'pluck', frequencyHz: 60 }, sampleRateHz, random);
  const samples = Float32Array.from({ length: 1.5 * sampleRateHz }, (_, index) => {
    const ageS = index / sampleRateHz - 0.4;
    return 0.001 * noise(random) + (ageS < 0 ? 0 : voice(ageS));
  });
  new PluckFinder({ sampleRateHz, channelCount: 1 }).push({ startIndex: 0, channels: [samples] });
}

warmUp();
