import type { Meter } from '../meter.js';
import { WireDecoder } from '../wire/wire-decoder.js';
import { inRealTime, type SoundStep, transmit } from './transmit.js';

/** A meter in this process that plays `script` in real time, as native frames read by a port's own decoder. */
export function simulatedMeter(script: Iterable<SoundStep>): Meter {
  return async function* (signal) {
    const decoder = new WireDecoder({ kind: 'simulator', name: 'simulator' }, { protocol: 'native', baud: 115_200 });
    const frames = transmit({ script, protocol: 'native', sampleRateHz: 4000, seed: 1, serial: 'SIM-1', tailS: 2 });
    for await (const { text, atS } of inRealTime(frames, signal)) yield* decoder.push(Buffer.from(text), atS);
  };
}
