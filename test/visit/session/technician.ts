// A simulated machine, and a technician who does just what the large words say, with ordinary slips.

import fc from 'fast-check';

export const TARGET = { span: '300mm', mass: '0.1kg/m', target: '80Hz..90Hz' };

/** On a shared adjuster the belts are a matched set, and differ little. */
export const anyMachine = fc
  .record({
    isShared: fc.boolean(),
    levels: fc.array(fc.constantFrom(64, 72, 77, 85, 86, 94, 104), { minLength: 1, maxLength: 4 }),
  })
  .map(({ isShared, levels }) => ({
    isShared,
    options: { ...TARGET, belts: String(levels.length), adjusters: isShared ? 'one' : 'each' },
    foundHz: levels.map((hz, belt) => (isShared ? levels[0] + belt / 5 : hz)),
  }));

export const SLIPS = ['stray pluck', 'one pluck too many', 'save twice', 'take a change back', 'restart'];

/** A slip or none before each step, and how far off its mark each adjustment lands. */
export const anyLuck = (slips = SLIPS) =>
  fc.record({
    slips: fc.array(fc.option(fc.constantFrom(...slips), { freq: 2 }), { maxLength: 30, size: 'max' }),
    misses: fc.array(fc.constantFrom(0.9, 0.98, 1, 1.02, 1.1), { maxLength: 3 }),
  });

/**
 * `screen` has `words()`, `pluck(hz)`, `answer(wasAdjusted)`, `save()`, `takeChangeBack()` and `restart()`.
 * Gives each belt's frequency at the end, and how many plucks and keys it took.
 */
export async function doAsTold(screen, { isShared, foundHz }, { slips, misses }) {
  const hz = [...foundHz];
  const left = { slips: [...slips], misses: [...misses] };
  let [belt, lastSlip, hasAdjusted, plucks] = [0, null, false, 0];
  for (let step = 0; step < 300; step++) {
    // The same slip is not made twice running: three stray plucks that agree would be a reading.
    const slip = left.slips.shift();
    if (slip && slip !== lastSlip) {
      if (slip === 'stray pluck') await screen.pluck(hz[belt] * (step % 2 ? 2 + step / 10 : 0.9 - step / 80));
      if (slip === 'one pluck too many' && plucks > 0 && !lastSlip) await screen.pluck(hz[belt]);
      if (slip === 'save twice') for (const _ of [1, 2]) await screen.save();
      if (slip === 'take a change back') await screen.takeChangeBack();
      if (slip === 'restart') await screen.restart();
      lastSlip = slip;
    }
    const words = await screen.words();
    if (/^Saved?$/i.test(words)) {
      await screen.save();
      return { leftHz: hz, plucks };
    }
    if (/^Was it adjusted/i.test(words)) {
      await screen.answer(hasAdjusted);
      continue;
    }
    if (!/^(Pluck|Tighten|Slacken)/i.test(words)) throw new Error(`The technician cannot follow "${words}".`);
    const named = Number(/belt (\d)/i.exec(words)?.[1] ?? 1) - 1;
    if (named !== belt) lastSlip = null;
    belt = named;
    const aimHz = Number(/to ([\d.]+) Hz/i.exec(words)?.[1]);
    if (aimHz) {
      const moved = aimHz * (left.misses.shift() ?? 1) - hz[belt];
      for (const each of hz.keys()) if (isShared || each === belt) hz[each] += moved;
      hasAdjusted = true;
    }
    // Having adjusted a belt, he plucks it until the screen has caught up.
    for (let count = 0; count < (aimHz ? screen.plucksWanted : 1); count++) {
      await screen.pluck(hz[belt]);
      plucks++;
    }
  }
  throw new Error('The visit never ends.');
}

/** What a record must say of each belt: to 1 Hz as found, since a smaller change is taken for the same reading. */
export function trueBelts(expect, foundHz: number[], leftHz: number[]) {
  return foundHz.map((hz, belt) => ({
    found: expect.closeTo(hz, -0.3),
    left: expect.closeTo(leftHz[belt], 0),
    verdict: 'ok',
  }));
}
