import { expect, test } from 'vitest';
import { run, start } from '../support/command.js';
import { CONVEYOR, captureOf, logIn } from '../support/measuring.js';
import { ptyPair } from '../support/pty.js';

const measure = async (...args: string[]) => (await run(['measure', ...args, '--json'])).json()[0];

test("a meter's clock correction is kept by its serial, applied and recorded", async (context) => {
  const log = logIn();
  const cable = await ptyPair(context);
  // A clock that is 0.5 % fast hears everything 0.5 % low.
  start(['simulate', '--port', cable.meterPath, '--tone', `${440 / 1.005}`, '--serial', 'FAST']);
  const [calibration] = (
    await run(['calibrate', '--tone', '440Hz', '--port', cable.hostPath, ...log, '--json'])
  ).json();
  expect(calibration.value).toBeCloseTo(1.005, 4);

  const heardBy = (serial: string) => captureOf('--hz', `${47.3 / 1.005}`, '--serial', serial);
  const corrected = await measure('--file', await heardBy('FAST'), ...CONVEYOR, ...log);
  const other = await measure('--file', await heardBy('OTHER'), ...CONVEYOR, ...log);
  expect(corrected.frequencyHz / other.frequencyHz).toBeCloseTo(1.005, 4);
  expect([corrected.calibrations, other.calibrations]).toEqual([[calibration], []]);
  expect((await run(['calibrate', ...log])).stdout).toMatch(/^\d{4}-\d\d-\d\d meter FAST: its clock is 0.50 % fast/);
});

test('every check is logged, and a record names the last one, with a warning if it failed', async () => {
  const log = logIn();
  const check = async (heardHz: string, reference: string) =>
    run(['calibrate', '--tone', '440', '--reference', reference, '--file', await captureOf('--tone', heardHz), ...log]);
  const plucks = await captureOf('--hz', '47.3');
  const visit = async () => {
    const { meter, warnings, calibrations, plucks: heard } = await measure('--file', plucks, ...CONVEYOR, ...log);
    const uncertainty = heard[0].uncertaintyHz / 47.3;
    return {
      ...meter.lastCheck,
      codes: warnings.map(({ code }) => code),
      applied: calibrations.length,
      isSure: uncertainty < 0.005,
    };
  };
  expect(await visit()).toEqual({ codes: [], applied: 0, isSure: false });

  expect((await check('440.2', 'Fork 1')).status).toBe(0);
  expect(await visit()).toMatchObject({ result: 'passed', reference: 'Fork 1', codes: [], applied: 1, isSure: true });

  expect((await check('452.8', 'Fork 2')).status).toBe(3);
  expect(await visit()).toMatchObject({ result: 'failed', reference: 'Fork 2', codes: ['check-failed'], applied: 0 });
  expect((await run(['log', 'show', ...log])).stdout).toMatch(
    /last\s+check\s+failed\s+on\s+[\d-]+\s+against\s+Fork\s+2/,
  );
  expect((await run(['calibrate', ...log])).stdout).toMatch(
    /passed \(against Fork 1\).*\n.*failed.*452.8 Hz \(against Fork 2/,
  );
});

test('a meter with no serial number is checked and logged too', async () => {
  const log = logIn();
  const file = await captureOf('--tone', '440', '--protocol', 'samples');
  expect((await run(['calibrate', '--tone', '440', '--file', file, '--rate', '2000', ...log])).status).toBe(0);
  expect((await run(['calibrate', ...log, '--json'])).json()).toMatchObject([
    { result: 'passed', reference: '440 Hz' },
  ]);
});

test("a belt's mass serves belts of any length, unless another is typed", async () => {
  const log = logIn();
  const file = await captureOf('--hz', '50');
  await run(['calibrate', '--tension', '480N', '--belt', '1040-8M-50', '--span', '400mm', '--file', file, ...log]);
  const longer = ['--belt', '1600-8M-50', '--span', '600mm', '--hz', '30', ...log];
  expect(await measure(...longer)).toMatchObject({
    massKgPerM: expect.closeTo(0.3, 2),
    massSource: expect.stringContaining('calibrated at 480 N'),
    calibrations: [{ kind: 'mass' }],
  });
  expect(await measure(...longer, '--mass', '0.33kg/m')).toMatchObject({ massKgPerM: 0.33, calibrations: [] });
});

test("a drive's own mass is replaced by its calibration until that mass is edited", async () => {
  const log = logIn();
  await run(['drives', 'add', 'X-1', '--mass', '0.25kg/m', '--span', '400mm', ...log]);
  await run(['calibrate', 'X-1', '--tension', '480N', '--hz', '50', ...log]);
  expect((await measure('X-1', '--hz', '50', ...log)).tensionN).toBeCloseTo(480, 6);
  await run(['drives', 'edit', 'X-1', '--mass', '0.2kg/m', ...log]);
  expect((await measure('X-1', '--hz', '50', ...log)).massKgPerM).toBe(0.2);
});

test('a belt with no catalogue mass can be measured once it is calibrated', async () => {
  const drive = ['--belt', '1400-DH14M-40', '--span', '400mm', '--hz', '50', ...logIn()];
  expect((await run(['measure', ...drive])).status).toBe(2);
  await run(['calibrate', '--tension', '480N', ...drive]);
  expect((await measure(...drive)).tensionN).toBeCloseTo(480, 6);
});

test('with a meter but no reference it asks for one', async () => {
  const { status, stderr } = await run(['calibrate', '--port', 'x']);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/--tone.*--tension/)]);
});

const CLIP_OFF = /Take the clip off before the guard goes back\.\n$/;
// A clip of 30 g lowers 400 mm of a 0.3 kg/m belt from 50 to 40.25 Hz. Its tension is 480 N.
const CLIP = ['--clip', '30g'];

test('a clip weighs a span from typed readings with nothing but its length, and the last word is to take it off', async () => {
  const args = ['calibrate', ...CLIP, '--span', '400mm', '--hz', '50', ...logIn()];
  const weighed = await run([...args, '--clipped-hz', '40.25']);
  expect(weighed.stdout).toMatch(/0.300 kg\/m.*\n.*48\d N[\s\S]*--mass 0.300kg\/m/);
  expect(weighed.stdout).toMatch(CLIP_OFF);
  const refused = await run([...args, '--clipped-hz', '49.8']);
  expect([refused.status, refused.stderr]).toEqual([3, expect.stringMatching(CLIP_OFF)]);
  expect((await run(['calibrate', '--clip', '--belt', '1040-8M-50', '--span', '400mm'])).stderr).toContain(
    'about 31 g',
  );
});

test('two recordings give a drive with no known belt its mass, which later measurements use', async () => {
  const log = logIn();
  await run(['drives', 'add', 'F-1', '--belt', 'flat', '--span', '400mm', '--target', '45Hz..55Hz', ...log]);
  const files = ['--file', await captureOf('--hz', '50'), '--clipped-file', await captureOf('--hz', '40.25')];
  const [result] = (await run(['calibrate', 'F-1', ...CLIP, ...files, ...log, '--json'])).json();
  expect([result.value / 0.3, result.tensionN / 480]).toEqual([expect.closeTo(1, 2), expect.closeTo(1, 2)]);
  expect((await measure('F-1', '--hz', '50', ...log)).massKgPerM).toBe(result.value);
});

test('on a live meter it leads through both steps, and waits for the pitch to fall', async (context) => {
  const cable = await ptyPair(context);
  const meter = ['--port', cable.hostPath, '--protocol', 'readings'];
  const { output, finished } = start(['calibrate', ...CLIP, '--belt', '1040-8M-50', '--span', '400mm', ...meter]);
  const until = (hz: number, words: string) =>
    expect
      .poll(() => cable.send(`\r\n${hz} Hz\r\n`).then(() => output.stdout + output.stderr), {
        timeout: 60_000,
        interval: 3000,
      })
      .toContain(words);
  await until(52, 'Is the clip on?');
  await until(41.86, 'Saved.');
  expect((await finished).stdout).toMatch(/0.300 kg\/m/);
});
