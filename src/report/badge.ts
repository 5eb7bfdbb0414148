import type { Verdict } from '../visit/measurement.js';
import type { Exception } from './exceptions.js';
import { type Html, html } from './html.js';

// Each has a word and a shape as well as a colour. The triangles point the way to adjust, as on the dashboard.
const BADGES: Record<Verdict | Exception['kind'], string> = {
  ok: '✓ In range',
  low: '▲ Too loose',
  high: '▼ Too tight',
  none: '– No target',
  altered: '✕ Altered',
  overloaded: '! Overloaded',
  misdescribed: '! Check its details',
  losing: '↓ Losing tension',
  set: '≠ Check the set',
  doubtful: '? Plucks disagreed',
  conflict: '≠ Conflicting edits',
  clock: '? Wrong clock',
  due: '● Due',
  incomplete: '– Incomplete',
  unmeasured: '○ Not measured',
  corrected: '✓ Corrected',
};

export function badge(kind: keyof typeof BADGES): Html {
  return html`<span class="badge ${kind}">${BADGES[kind]}</span>`;
}
