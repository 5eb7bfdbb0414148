import type { VNode } from 'preact';
import { jobParts } from '../../../../visit/wording.js';
import type { App } from '../../app.js';
import { Notes, Problem } from '../notes.js';

interface DriveHeadingProps {
  app: App;
  isChoosing: boolean;
  onToggle(): void;
  onScan(): void;
}

export function DriveHeading({
  app: { choice, units, visit },
  isChoosing,
  onToggle,
  onScan,
}: DriveHeadingProps): VNode {
  const { location, drive, tag } = visit.job;
  const parts = jobParts({ tag: null, drive }, units);
  const [title, ...details] = choice.isDescribed
    ? (tag === null ? [location, ...parts] : [...parts, location]).filter(Boolean)
    : ['No drive chosen', 'A plain frequency meter'];
  return (
    <>
      <div class="drive">
        <div>
          <h2>{title}</h2>
          <p>{details.join(' · ')}</p>
        </div>
        <button type="button" onClick={onScan}>
          Scan
        </button>
        <button type="button" aria-expanded={isChoosing} onClick={onToggle}>
          {isChoosing ? 'Close' : choice.isDescribed ? 'Change' : 'Choose'}
        </button>
      </div>
      <Problem text={choice.problem} />
      <div class="notes" aria-live="polite">
        <Notes messages={[choice.caution !== null && { tone: 'warning', text: choice.caution }]} />
      </div>
    </>
  );
}
