import { execFileSync } from 'node:child_process';
import { chmodSync, closeSync, constants, openSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { openPort } from '../../src/meters/serial/open-port.js';
import { serialMeter } from '../../src/meters/serial/serial-meter.js';
import { fileOf, summarise, textOf, transmissionsOf } from '../meters/collect.js';
import { run, scratchFolder, start } from '../support/command.js';
import { ptyPair } from '../support/pty.js';

const MEASURE = ['measure', '--mass', '0.312kg/m', '--span', '400mm', '--json', '--no-log'];
const BOOT_BYTES = '\xff\xfe\x00tail 8\r\nAT\r';
const PATIENTLY = { timeout: 60_000, interval: 50 };

function baudOf(path) {
  const port = openSync(path, constants.O_RDONLY | constants.O_NOCTTY | constants.O_NONBLOCK);
  try {
    return Number(execFileSync('stty', ['speed'], { stdio: [port, 'pipe', 'pipe'] }));
  } finally {
    closeSync(port);
  }
}

/** Starts `measure` on a new cable, and waits until it has opened the port. */
async function listen(context, ...options) {
  const cable = await ptyPair(context);
  const { child, finished } = start([...MEASURE, '--port', cable.hostPath, ...options]);
  await vi.waitUntil(() => [9600, 115200].includes(baudOf(cable.hostPath)), PATIENTLY);
  await sleep(500);
  /** Sends each transmission at its time, catching up after a stall as a meter's buffer does. */
  async function play(transmissions, pace = 1) {
    const startMs = performance.now();
    for (const { atS, text } of transmissions) {
      const waitMs = startMs + (atS * 1000) / pace - performance.now();
      if (waitMs > 0) await sleep(waitMs);
      if (child.exitCode !== null) return;
      // Once the command has closed the port, a write may never finish.
      await Promise.race([cable.send(text), finished]);
    }
  }
  return { ...cable, finished, play };
}

async function expectReading(finished, frequencyHz, tolerance) {
  const { status, stderr, json } = await finished;
  expect(status, stderr).toBe(0);
  expect(Math.abs(json()[0].frequencyHz / frequencyHz - 1)).toBeLessThan(tolerance);
  return json()[0];
}

async function expectRefusal(finished, wantedStatus, message) {
  const { status, stderr } = await finished;
  expect([status, stderr]).toEqual([wantedStatus, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/\n\s+at /);
}

describe('native', () => {
  test('after two seconds of silence, a banner, boot bytes and half a frame', async (context) => {
    const { send, play, finished } = await listen(context);
    await sleep(2000);
    await send(`Belt meter 1.0\r\n${BOOT_BYTES}AIBH+*1F2E\n`);
    const frames = transmissionsOf([47.3, 47.3, 47.3]).slice(5);
    await play(
      frames.map(({ atS, text }, index) => ({ atS, text: index % 40 ? text : BOOT_BYTES + text })),
      20,
    );
    expect((await expectReading(finished, 47.3, 0.002)).tensionN).toBeCloseTo(446.7, -0.5);
  });

  test('lost and damaged frames give the right number or none', async (context) => {
    const { play, finished } = await listen(context, '--count', '4');
    const damaged = transmissionsOf(Array(10).fill(87.3)).map(({ atS, text }, index) => {
      if (atS > 7 || index % 11 > 1) return { atS, text };
      return { atS, text: index % 2 ? '' : text.replace(/I(?=.{9}$)|H(?=.{9}$)|,/s, 'Z') };
    });
    await play(damaged, 20);
    const { plucks } = await expectReading(finished, 87.3, 0.005);
    for (const { frequencyHz } of plucks) expect(Math.abs(frequencyHz / 87.3 - 1)).toBeLessThan(0.01);
  });
});

describe('samples', () => {
  const sketch = () => transmissionsOf([87.3, 87.3, 87.3], { protocol: 'samples', sampleRateHz: 2000 });

  test('timed as they arrive: from mid-line, among text, in split lines, with CR alone', async (context) => {
    const { send, play, finished } = await listen(context, '--count', '1');
    await send(`${BOOT_BYTES}2\n`);
    const pieces = sketch().flatMap(({ atS, text }, index) => {
      const lines = (index % 20 ? '' : BOOT_BYTES) + (index % 2 ? text : text.replaceAll('\n', ''));
      return [lines.slice(0, 1), lines.slice(1, 4), lines.slice(4)].map((piece) => ({ atS, text: piece }));
    });
    await play(pieces);
    await expectReading(finished, 87.3, 0.005);
  });

  test('labelled for the Arduino plotter', async (context) => {
    const { send, play, finished } = await listen(context, '--count', '1');
    await send('Plotter sketch\r\nGain: 4\r\n');
    await play(sketch().map(({ atS, text }) => ({ atS, text: text.replace(/\d+/g, 'Min:0,Max:1023,Sensor:$&') })));
    await expectReading(finished, 87.3, 0.005);
  });

  test('held back by the link, they give no reading and both rates are named', async (context) => {
    const { play, finished } = await listen(context, '--count', '1', '--rate', '2000');
    await play(sketch(), 0.73);
    await expectRefusal(finished, 3, /arrive .* at 14\d\d Hz where --rate says 2000 Hz/);
  });
});

describe('readings', () => {
  test('ended by CR alone at 9600 baud, with a long silence between', async (context) => {
    const { play, finished } = await listen(context, '--baud', '9600');
    await play(
      [
        [0, `${BOOT_BYTES}8`],
        [0.05, '7.1\r'],
        [1.3, '87,3 Hz\r'],
        [4.4, '87.5\r'],
      ].map(([atS, text]) => ({ atS, text })),
    );
    expect((await expectReading(finished, 87.3, 1e-9)).plucks).toHaveLength(3);
  });

  test('a meter set to newtons', async (context) => {
    const { send, finished } = await listen(context, '--protocol', 'readings');
    await send('446 N\r\n');
    await expectRefusal(finished, 2, /Set the meter to show Hz/);
  });
});

describe('a lost link', () => {
  test('a stream that stops with no event ends plain mode', async (context) => {
    const { send, finished } = await listen(context);
    await send(textOf(transmissionsOf([]).slice(0, 10)));
    await expectRefusal(finished, 3, /Lost the meter/);
  });

  test('so does pulling the cable of a meter that is rightly silent', async (context) => {
    const { unplug, finished } = await listen(context, '--protocol', 'readings');
    await unplug();
    await expectRefusal(finished, 3, /Lost the meter/);
  });

  test('for the dashboard it reconnects, and half a line from before is never joined', async (context) => {
    const { hostPath, send, unplug, plug } = await ptyPair(context);
    const stop = new AbortController();
    const events = [];
    const meter = serialMeter({ path: hostPath, baud: 9600, protocol: 'readings', reconnect: true });
    const listening = (async () => {
      for await (const event of meter(stop.signal)) events.push(event);
    })();
    const until = (state) => vi.waitUntil(() => summarise(events).health?.state === state, PATIENTLY);
    const sendOnceOpen = async (text, readingCount) => {
      await until('waiting');
      await sleep(150);
      await send(text);
      await vi.waitUntil(() => summarise(events).readings.length === readingCount, PATIENTLY);
    };
    await sendOnceOpen('87.1\r1', 1);
    await unplug();
    await until('lost');
    await plug();
    await sendOnceOpen('87.3\r', 2);
    stop.abort();
    await listening;
    expect(summarise(events).readings).toEqual([87.1, 87.3]);
    // The port has been let go: it is locked while open.
    (await openPort(hostPath, 9600)).close();
  });
});

test('megabytes with no line end, as at the wrong baud rate', async (context) => {
  const { send, finished } = await listen(context, '--timeout', '2');
  await Promise.race([send('\xf8\x80\x00x'.repeat(1_000_000)), finished]);
  await expectRefusal(finished, 3, /Check the baud rate: try --baud 9600/);
});

describe('a port that cannot be opened', () => {
  const measureOn = (path) => run([...MEASURE, '--port', path]);

  test('is not there', async () => {
    await expectRefusal(measureOn(join(scratchFolder(), 'ttyUSB9')), 2, /no such port.*beltsonic ports/);
  });

  test('is a file', async () => {
    await expectRefusal(measureOn(fileOf('')), 2, /not a serial port.*--file/);
  });

  test('is held by another program', async (context) => {
    const { hostPath } = await listen(context);
    await expectRefusal(measureOn(hostPath), 2, /busy.*serial monitor.*ModemManager/);
  });

  test('is forbidden', async (context) => {
    const device = realpathSync((await ptyPair(context)).hostPath);
    await import('serialport');
    chmodSync(device, 0);
    // Root may open anything, so this process stands down for the moment.
    const isRoot = process.geteuid() === 0;
    if (isRoot) process.seteuid('nobody');
    try {
      await expect(openPort(device, 9600)).rejects.toThrow(/permission is denied.*dialout/);
    } finally {
      if (isRoot) process.seteuid(0);
    }
  });
});

test.for([
  [['--port', 'COM3', '--mic'], /--port and --mic each name a meter/],
  [['--file', 'a.wav', '--baud', '9600'], /--baud is for a serial port/],
  [['--file', 'a.csv', '--rate', '3'], /--rate.*outside 50 to 384000 Hz/],
])('%j is refused', async ([options, message]) => {
  await expectRefusal(run([...MEASURE, ...options]), 2, message);
});
