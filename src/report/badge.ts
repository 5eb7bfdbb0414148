import type { Outcome } from '../register/history/status.js';
import { capitalised } from '../text.js';
import { TONE_SHAPES } from '../visit/decision/decide.js';
import type { Exception } from './exceptions.js';
import { type Html, html } from './html.js';

// Each has a word and a shape as well as a colour. The triangles point the way to adjust, as on the dashboard.
const BADGES: Record<Exception['kind'], string> = {
  low: '▲ Too loose',
  high: '▼ Too tight',
  work: '! Needs work',
  open: '! Open finding',
  missed: '○ No reading',
  altered: '✕ Altered',
  overloaded: '! Overloaded',
  misdescribed: '! Check its details',
  losing: '↓ Losing tension',
  set: '≠ Check the set',
  doubtful: '? Plucks disagreed',
  clash: '≠ Tag clash',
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

/** What a drive comes to, in the words and the colour that the lists and screens give it. */
export function decisionBadge({ tone, headline }: Outcome): Html {
  return html`<span class="badge ${tone}">${TONE_SHAPES[tone]} ${capitalised(headline)}</span>`;
}
