import { typedUnits } from '../../drives/spec.js';
import { UserError } from '../../errors.js';
import type { Meter } from '../../meters/meter.js';
import { remarksOn, whyDue } from '../../register/history/wording.js';
import type { UnitSystem } from '../../units/format.js';
import { TONE_SHAPES } from '../../visit/decision/decide.js';
import type { Job } from '../../visit/record.js';
import type { Message } from '../../visit/session/guidance.js';
import { describeLevel } from '../../visit/wording.js';
import type { RouteWalk, Stop } from '../../workspace/route-walk.js';
import { isMissed, tallyOf } from '../../workspace/route-walk.js';
import type { View } from '../terminal/terminal.js';
import { Frame, innerSize } from '../views/frame.js';
import { Menu, type MenuCell, moved } from '../views/menu.js';
import { Messages } from '../views/messages.js';
import { SafeText } from '../views/safe-text.js';
import { TONE_STYLE } from '../views/verdict-style.js';
import { openVisit, Quit, type Workplace } from '../workplace.js';
import { completed } from './describe-drive.js';
import { type KeyHelp, showKeys } from './help.js';
import { visitDrive } from './measure-screen.js';

const MESSAGE_ROWS = 2;
const KEYS: KeyHelp[] = [
  ['enter', 'measure the marked drive'],
  ['↑ ↓', 'choose another drive'],
  ['u', 'metric or imperial units'],
  ['?', 'these keys'],
  ['q, ctrl-c', 'quit; the same command resumes the route'],
];

/** Lists the stops of a walk and measures them one by one, until the technician quits. */
export async function walkRoute(
  workplace: Workplace,
  walk: RouteWalk,
  meterFor: (job: Job) => Meter | null,
): Promise<void> {
  const { terminal, drafts } = workplace;
  let unsaved = new Set(drafts?.all().keys());
  const firstUnsaved = walk.stops.findIndex(({ drive }) => unsaved.has(drive.id));
  let selected = firstUnsaved >= 0 ? firstUnsaved : nextToDo(walk.stops, 0);
  let notice: Message | null = null;
  for (;;) {
    const { stops } = walk;
    const view = routeView(walk, unsaved, selected, notice, terminal.preferences.units);
    const key = await terminal.ask(view, () => (stops[selected]?.isDone ? null : 'enter'));
    const stop = stops[selected];
    if (key === 'q' || key === 'ctrl-c') return;
    if (key === '?') await showKeys(terminal, KEYS);
    if (key === 'u') terminal.switchUnits(stop?.drive.options);
    selected = moved(selected, key, stops.length);
    if (key !== 'enter' || !stop) continue;
    try {
      const chosen = await completed(workplace, { id: stop.drive.id, overrides: {} });
      if (!chosen) continue;
      const controller = openVisit(workplace, chosen);
      const { id, outcome, movedTo, hasQuit } = await visitDrive(workplace, controller, meterFor(controller.job), true);
      walk.update(stop.drive.id, ...movedTo);
      if (hasQuit) return;
      const text = id === null ? outcome : `Saved ${stop.drive.tag} as record ${id}.`;
      notice = text === null ? null : { tone: 'good', text };
      unsaved = new Set(drafts?.all().keys());
      selected = nextToDo(walk.stops, selected + 1);
    } catch (error) {
      if (error instanceof Quit) return;
      // One drive that cannot be measured does not end the route.
      if (!(error instanceof UserError)) throw error;
      notice = { tone: 'bad', text: `${stop.drive.tag}: ${error.message}` };
    }
  }
}

function nextToDo(stops: Stop[], from: number): number {
  const later = stops.findIndex((stop, index) => index >= from && !stop.isDone);
  const first = stops.findIndex((stop) => !stop.isDone);
  return later >= 0 ? later : Math.max(0, first);
}

function routeView(
  { title, stops }: RouteWalk,
  unsaved: Set<string>,
  selected: number,
  notice: Message | null,
  units: UnitSystem | undefined,
): View {
  const { done, missed, outOfRange } = tallyOf(stops);
  const tally = `${done} of ${stops.length} done${missed > 0 ? ` · ${missed} not measured` : ''} · ${outOfRange} out of range`;
  const tagColumns = stops.reduce((widest, { drive }) => Math.max(widest, Math.min(16, drive.tag.length)), 4);
  const stop = stops[selected];
  const due = stop?.why ? `is due: ${whyDue(stop)}` : `is next due on ${stop?.dueAt}`;
  const hint =
    done === stops.length
      ? 'Every drive is done.'
      : `${stop?.drive.tag} ${[due, ...(stop ? remarksOn(stop) : [])].join('; ')}.`;
  const messages: Message[] = [...(notice ? [notice] : []), { tone: 'advice', text: hint }];
  return (size) => {
    const inner = innerSize(size);
    return (
      <Frame
        size={size}
        title={title}
        status={<SafeText>{tally}</SafeText>}
        footer="enter measure · ↑ ↓ choose · u units · ? keys · q quit"
      >
        <Menu
          items={stops}
          selected={selected}
          cellsOf={(item) =>
            cellsOf(item, unsaved.has(item.drive.id), tagColumns, units ?? typedUnits(item.drive.options))
          }
          size={{ ...inner, rows: Math.max(1, inner.rows - MESSAGE_ROWS) }}
        />
        <Messages messages={messages} />
      </Frame>
    );
  };
}

function progressOf(stop: Stop, isUnsaved: boolean): Pick<MenuCell, 'text' | 'colour'> {
  if (isUnsaved) return { text: '! not saved', colour: 'yellow' };
  if (isMissed(stop)) return { text: '○ not measured', colour: 'yellow' };
  return stop.isDone ? { text: '✓ done', colour: 'green' } : { text: stop.isDue ? '● due' : '○ to do' };
}

function cellsOf(stop: Stop, isUnsaved: boolean, tagColumns: number, units: UnitSystem): MenuCell[] {
  const { drive, last, decision } = stop;
  const measurement = last?.measurement;
  return [
    { text: drive.tag, columns: tagColumns },
    { ...progressOf(stop, isUnsaved), columns: 14 },
    {
      text: decision ? `${TONE_SHAPES[decision.tone]} ${decision.headline}` : '',
      columns: 18,
      colour: decision ? TONE_STYLE[decision.tone].colour : undefined,
    },
    { text: measurement ? describeLevel(measurement, units).padStart(8) : '', columns: 9 },
    { text: measurement?.takenAt.slice(0, 10) ?? '', columns: 11 },
    { text: drive.location ?? '' },
  ];
}
