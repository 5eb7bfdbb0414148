import { expect, test } from 'vitest';
import { solved } from '../../support/drives.js';

function withRoller(yMm: number, role: string, belt = '8M-30') {
  const layout = `motor | 0 | 0 | 24T; roller | 200mm | ${yMm}mm | 60mm | ${role}; fan | 450mm | 0 | 48T`;
  const { geometry, notes } = solved({ belt, layout });
  return { pulleys: geometry.pulleys, pathMm: Math.round(1000 * geometry.lengthM), notes };
}

test('a tensioner that can bear on only one side is on that side', () => {
  expect(withRoller(150, 'tensioner')).toEqual(withRoller(150, 'idler'));
  expect(withRoller(150, 'Jockey pulley')).toEqual(withRoller(150, 'inside tensioner'));
});

test("where it could be on either, the belt's length decides, and the side is named", () => {
  const sides = ['idler', 'back idler'];
  for (const side of sides) {
    const { pulleys, pathMm } = withRoller(60, side);
    const found = withRoller(60, 'tensioner', `${pathMm}-8M-30`);
    expect(found.pulleys).toEqual(pulleys);
    expect(found.notes).toEqual([expect.stringContaining(side === 'idler' ? 'roller inside' : 'roller on its back')]);
  }
});
