import type { VNode } from 'preact';
import { jobParts } from '../../../../visit/wording.js';
import type { App } from '../../app.js';
import type { Choice } from '../../choice.js';
import { Notes, Problem } from '../notes.js';

/** A new belt is set tighter, and only the technician knows whether it has run since the label or the list was made. */
export function NewBeltTick({ choice }: { choice: Choice }): VNode | null {
  if (choice.otherCondition === null) return null;
  return (
    <label class="tick">
      <input
        type="checkbox"
        checked={choice.job.drive.condition === 'new'}
        onChange={() => location.replace(`#${choice.otherCondition}`)}
      />
      A new belt, not yet run in
    </label>
  );
}

interface DriveHeadingProps {
  app: App;
  isChoosing: boolean;
  onToggle(): void;
}

export function DriveHeading({ app: { choice, units }, isChoosing, onToggle }: DriveHeadingProps): VNode {
  const { location, drive } = choice.job;
  const [title, ...details] = choice.isDescribed
    ? [...jobParts({ tag: null, drive }, units), location].filter(Boolean)
    : ['No drive chosen', 'A plain frequency meter'];
  return (
    <>
      <div class="drive">
        <div>
          <h2>{title}</h2>
          <p>{details.join(' · ')}</p>
        </div>
        <button type="button" aria-expanded={isChoosing} onClick={onToggle}>
          {isChoosing ? 'Close' : choice.isDescribed ? 'Change' : 'Choose'}
        </button>
      </div>
      {drive.condition === 'new' && <NewBeltTick choice={choice} />}
      <Problem text={choice.problem} />
      <Notes messages={[choice.caution !== null && { tone: 'warning', text: choice.caution }]} />
    </>
  );
}
