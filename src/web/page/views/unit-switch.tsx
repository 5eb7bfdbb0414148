import type { VNode } from 'preact';
import type { UnitSystem } from '../../../units/format.js';

const WORDS: [UnitSystem, string][] = [
  ['metric', 'mm and N'],
  ['imperial', 'in and lb'],
];

/** Says what a bare number means. */
export function UnitSwitch({ units, onUnits }: { units: UnitSystem; onUnits(units: UnitSystem): void }): VNode {
  return (
    <div class="row switch">
      {WORDS.map(([each, words]) => (
        <button key={each} type="button" aria-pressed={units === each} onClick={() => onUnits(each)}>
          {words}
        </button>
      ))}
    </div>
  );
}
