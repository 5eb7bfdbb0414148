import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { encodeWav } from '../../src/meters/files/audio/encode-wav.js';
import { noise, seededRandom, voiceOf } from '../../src/meters/simulator/sounds.js';

// Shared with the benchmark, so nothing here needs the test runner.

export const PHONE = { viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true };

/** Chromium, with `microphone`, a WAV file, played round and round as its microphone. */
export function launch(executablePath: string, microphone?: string, camera?: string) {
  const fake = ['--use-fake-ui-for-media-stream', `--use-file-for-fake-audio-capture=${microphone}`];
  const args = ['--disable-gpu', '--disable-quic', '--use-fake-device-for-media-stream', ...(microphone ? fake : [])];
  if (camera) args.push('--use-fake-ui-for-media-stream', `--use-file-for-fake-video-capture=${camera}`);
  // A second name for the loopback address, which the browser does not trust as it does localhost.
  return chromium.launch({ executablePath, args: [...args, '--host-resolver-rules=MAP plant.test 127.0.0.1'] });
}

export const PLUCK_EVERY_S = 2.5;
export const PLUCK_AT_S = 0.6;

/** Plucks in a quiet room, each in a stretch of its own. */
export function pluckSound(frequenciesHz: number[], sampleRateHz = 48_000) {
  const random = seededRandom(7);
  const voices = frequenciesHz.map((frequencyHz) => voiceOf({ sound: 'pluck', frequencyHz }, sampleRateHz, random));
  const samples = Float32Array.from({ length: voices.length * PLUCK_EVERY_S * sampleRateHz }, (_, index) => {
    const atS = index / sampleRateHz;
    const ageS = (atS % PLUCK_EVERY_S) - PLUCK_AT_S;
    return 0.001 * noise(random) + (ageS < 0 ? 0 : voices[Math.floor(atS / PLUCK_EVERY_S)](ageS));
  });
  return encodeWav({ sampleRateHz, samples });
}

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

/** Any host of plain files, with `folder` under a path of its own. */
export async function hostFiles(folder: string) {
  const server = createServer(async (request, response) => {
    const name = /^\/plant\/belts\/([\w.-]*)$/.exec(request.url)?.[1];
    const body = name === undefined ? null : await readFile(join(folder, name || 'index.html')).catch(() => null);
    response.writeHead(body ? 200 : 404, { 'Content-Type': TYPES[extname(name || 'index.html')] ?? 'text/plain' });
    response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/plant/belts/`,
    close: () => server.close().closeAllConnections(),
  };
}
