import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { keyOf } from '../../../../text.js';
import { addressOf } from '../../../address.js';
import type { RouteDrive } from '../../../route-file.js';
import type { App } from '../../app.js';
import { unsavedDrafts } from '../../drafts.js';
import { doneUnits, unitOfTag } from '../../round.js';

const PAGE_LENGTH = 30;

/** The register's drives: first any that is unsaved, then those that are due, and last those that are done. */
export function DriveList({ app: { link, outbox }, onChosen }: { app: App; onChosen(): void }): VNode {
  const [search, setSearch] = useState('');
  const [length, setLength] = useState(PAGE_LENGTH);
  const drives = link.drives.filter(({ retired }) => !retired);
  const [done, unsaved] = [doneUnits(drives, outbox.visits), unsavedDrafts()];
  const isDone = ({ tag }: RouteDrive): boolean => done.has(unitOfTag(tag));
  const isUnsaved = ({ tag }: RouteDrive): boolean => unsaved.has(unitOfTag(tag));
  const rankOf = (drive: RouteDrive): number => (isUnsaved(drive) ? -1 : isDone(drive) ? 2 : drive.phone.due ? 0 : 1);
  const matching = drives
    .filter(({ tag, location, route }) => keyOf([tag, location, route].join(' ')).includes(keyOf(search)))
    .sort((a, b) => rankOf(a) - rankOf(b));
  const dueCount = drives.filter((drive) => drive.phone.due && !isDone(drive)).length;
  return (
    <>
      <h3>
        {dueCount} of {drives.length} due <small>as of {link.drives[0]?.phone.writtenAt.slice(0, 10)}</small>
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
        {matching.slice(0, length).map((drive) => {
          const { tag, location, phone } = drive;
          const [state, words] = isUnsaved(drive)
            ? ['high', 'Not saved: this visit is unfinished']
            : isDone(drive)
              ? ['ok', 'Visited here']
              : phone.due
                ? ['low', `Due: ${phone.due}`]
                : ['quiet', `Next check ${phone.dueAt}`];
          return (
            <li key={tag}>
              <a href={`#${addressOf({ tag })}`} onClick={onChosen}>
                <b>{tag}</b> <span class="quiet">{location}</span> <small class={state}>{words}</small>
              </a>
            </li>
          );
        })}
      </ul>
      {matching.length > length && (
        <button type="button" onClick={() => setLength(length + PAGE_LENGTH)}>
          More drives
        </button>
      )}
    </>
  );
}
