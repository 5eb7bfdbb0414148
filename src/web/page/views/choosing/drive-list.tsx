import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { keyOf } from '../../../../text.js';
import type { App } from '../../app.js';
import { addressOfDrive } from '../../choice.js';
import type { KnownDrive } from '../../phone-register.js';

const PAGE_LENGTH = 30;

/** The register's drives: first any that is unsaved, then those that are due, and last those that are done. */
export function DriveList({ app, onChosen }: { app: App; onChosen(): void }): VNode {
  const [search, setSearch] = useState('');
  const [length, setLength] = useState(PAGE_LENGTH);
  const { register } = app.link;
  const drives = register.drives.filter((drive) => app.isOnList(drive));
  const unsaved = new Set(app.drafts.unsaved().map(({ name }) => name));
  const stateOf = (drive: KnownDrive): [rank: number, tone: string, words: string] => {
    const { due, dueAt } = register.summaryOf(drive);
    if (unsaved.size > 0 && register.namesOf(drive).some((name) => unsaved.has(name)))
      return [0, 'high', 'Not saved: this visit is unfinished'];
    if (due) return app.isVisited(drive) ? [2, 'low', `Visited, and still due: ${due}`] : [1, 'low', `Due: ${due}`];
    return app.isVisited(drive) ? [4, 'ok', `Visited. Next check ${dueAt}`] : [3, 'quiet', `Next check ${dueAt}`];
  };
  const matching = drives
    .filter(({ tag, location, route }) => !search || keyOf([tag, location, route].join(' ')).includes(keyOf(search)))
    .map((drive) => ({ drive, state: stateOf(drive) }))
    .sort((a, b) => a.state[0] - b.state[0]);
  const dueCount = drives.filter((drive) => register.summaryOf(drive).due).length;
  const writtenAt = register.listed[0]?.phone.writtenAt;
  return (
    <>
      <h3>
        {dueCount} of {drives.length} due {writtenAt && <small>as of {writtenAt.slice(0, 10)}</small>}
      </h3>
      {drives.length > 5 && (
        <input
          type="search"
          aria-label="Find a drive"
          placeholder="Find a tag, place or route"
          value={search}
          onInput={({ currentTarget }) => setSearch(currentTarget.value)}
        />
      )}
      <ul>
        {matching.slice(0, length).map(({ drive, state: [, tone, words] }) => (
          <li key={drive.ids[0]}>
            <a href={`#${addressOfDrive(drive, register)}`} onClick={onChosen}>
              <b>{drive.tag}</b> <span class="quiet">{drive.location}</span> <small class={tone}>{words}</small>
            </a>
          </li>
        ))}
      </ul>
      {matching.length > length && (
        <button type="button" onClick={() => setLength(length + PAGE_LENGTH)}>
          More drives
        </button>
      )}
    </>
  );
}
