import { isDescriptionName } from '../../log/identity.js';
import type { RegisteredDrive } from '../../register/registered-drive.js';
import { listDrives } from '../../workspace/drives.js';
import type { Terminal } from '../terminal/terminal.js';
import { Frame, innerSize } from '../views/frame.js';
import { Menu, type MenuCell, moved } from '../views/menu.js';
import type { ChosenDrive, Workplace } from '../workplace.js';
import { Quit } from '../workplace.js';
import { completed, describeDrive } from './describe-drive.js';
import { edited, LineInput } from './line-editing.js';

type Listed = Pick<RegisteredDrive, 'id' | 'tag' | 'location' | 'route' | 'options'> & { isUnsaved?: boolean };

const UNLISTED: Listed = {
  id: '',
  tag: 'Describe a drive that is not listed',
  location: null,
  route: null,
  options: {},
};

/** The drives in which every word of the search occurs. One with exactly that tag comes first, and then the unsaved. */
export function matchingDrives<Drive extends Listed>(drives: Drive[], search: string): Drive[] {
  const wanted = search.trim().toLowerCase();
  const rankOf = ({ tag, isUnsaved }: Listed): number => (tag.toLowerCase() === wanted ? 0 : isUnsaved ? 1 : 2);
  return drives
    .filter(({ tag, location, route, options }) => {
      const text = [tag, location, route, options.belt].join(' ').toLowerCase();
      return wanted.split(/\s+/).every((word) => text.includes(word));
    })
    .sort((a, b) => rankOf(a) - rankOf(b));
}

function cellsOf(drive: Listed): MenuCell[] {
  const { tag, options, location, isUnsaved } = drive;
  if (drive === UNLISTED) return [{ text: tag }];
  const place: MenuCell = isUnsaved ? { text: 'not saved yet', colour: 'yellow' } : { text: location ?? '' };
  return [{ text: tag, columns: 16 }, { text: options.belt ?? '', columns: 16 }, place];
}

/** Null on Escape. `last` stays at the end of the list, whatever is searched for. */
export async function searchDrives(
  terminal: Terminal,
  title: string,
  drives: Listed[],
  last: Listed[] = [],
): Promise<Listed | null> {
  let search = '';
  let selected = 0;
  for (;;) {
    const items = [...matchingDrives(drives, search), ...last];
    const key = await terminal.ask((size) => {
      const inner = innerSize(size);
      return (
        <Frame size={size} title={title} footer="type to search · ↑ ↓ move · enter choose · esc back">
          <LineInput label="Search:" text={search} />
          <Menu
            items={items}
            selected={selected}
            cellsOf={cellsOf}
            size={{ ...inner, rows: Math.max(1, inner.rows - 1) }}
          />
        </Frame>
      );
    });
    if (key === 'ctrl-c') throw new Quit();
    if (key === 'escape') return null;
    if (key === 'enter' && items[selected]) return items[selected] ?? null;
    const typed = edited(search, key);
    selected = typed === search ? moved(selected, key, Math.max(1, items.length)) : 0;
    search = typed;
  }
}

export async function pickDrive(workplace: Workplace): Promise<ChosenDrive> {
  const { terminal, workspace } = workplace;
  const drafts = workplace.drafts?.all() ?? new Map();
  const registered = workspace
    .read((log) => listDrives(log))
    .map((drive) => ({ ...drive, isUnsaved: drafts.has(drive.id) }));
  const described = [...drafts].flatMap(([id, { title, overrides }]): Listed[] =>
    isDescriptionName(id) ? [{ id, tag: title, location: null, route: null, options: overrides, isUnsaved: true }] : [],
  );
  const drives = [...described, ...registered];
  if (drives.length === 0) return (await describeDrive(workplace)) ?? Promise.reject(new Quit());
  for (;;) {
    const drive = await searchDrives(terminal, 'Which drive?', drives, [UNLISTED]);
    if (!drive) throw new Quit();
    const overrides = isDescriptionName(drive.id) ? drive.options : {};
    const chosen = await (drive === UNLISTED
      ? describeDrive(workplace)
      : completed(workplace, { id: drive.id, overrides }));
    if (chosen) return chosen;
  }
}
