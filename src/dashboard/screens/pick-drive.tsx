import { listDrives } from '../../register/register.js';
import type { RegisteredDrive } from '../../register/revisions.js';
import type { Job } from '../../visit/record.js';
import { Frame, innerSize } from '../views/frame.js';
import { Menu, type MenuCell, moved } from '../views/menu.js';
import type { Workplace } from '../workplace.js';
import { describeDrive, registeredJob } from './describe-drive.js';
import { edited, LineInput } from './line-editing.js';
import { Quit } from './quit.js';

/** The drives in which every word of the search occurs; a drive with exactly that tag comes first. */
export function matchingDrives(drives: RegisteredDrive[], search: string): RegisteredDrive[] {
  const wanted = search.trim().toLowerCase();
  const isExact = ({ tag }: RegisteredDrive): number => Number(tag.toLowerCase() === wanted);
  return drives
    .filter(({ tag, location, route, options }) => {
      const text = [tag, location, route, options.belt].join(' ').toLowerCase();
      return wanted.split(/\s+/).every((word) => text.includes(word));
    })
    .sort((a, b) => isExact(b) - isExact(a));
}

function cellsOf(drive: RegisteredDrive | null): MenuCell[] {
  if (!drive) return [{ text: 'Describe a drive that is not listed' }];
  const { tag, options, location } = drive;
  return [{ text: tag, columns: 16 }, { text: options.belt ?? '', columns: 16 }, { text: location ?? '' }];
}

export async function pickDrive(workplace: Workplace): Promise<Job> {
  const { terminal, workspace } = workplace;
  const drives = workspace.read((log) => listDrives(log));
  if (drives.length === 0) return (await describeDrive(workplace)) ?? Promise.reject(new Quit());
  let [search, selected] = ['', 0];
  for (;;) {
    const items = [...matchingDrives(drives, search), null];
    const key = await terminal.ask((size) => {
      const inner = innerSize(size);
      return (
        <Frame size={size} title="Which drive?" footer="type to search · ↑ ↓ move · enter choose · esc quit">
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
    if (key === 'escape' || key === 'ctrl-c') throw new Quit();
    if (key === 'enter') {
      const drive = items[selected];
      const job = await (drive ? registeredJob(workplace, drive.tag) : describeDrive(workplace));
      if (job) return job;
    }
    const typed = edited(search, key);
    selected = typed === search ? moved(selected, key, items.length) : 0;
    search = typed;
  }
}
