import { typedUnits } from '../../drives/spec.js';
import { UserError } from '../../errors.js';
import type { Meter } from '../../meters/meter.js';
import type { RouteWalk, Stop } from '../../register/due/route-walk.js';
import { remarksOn, whyDue } from '../../register/history/wording.js';
import type { UnitSystem } from '../../units/format.js';
import { TONE_SHAPES } from '../../visit/decision/decide.js';
import { isOutOfRange } from '../../visit/readings/verdict.js';
import type { Job } from '../../visit/record.js';
import type { Message } from '../../visit/session/guidance.js';
import { describeLevel } from '../../visit/wording.js';
import type { View } from '../terminal/terminal.js';
import { Frame, innerSize } from '../views/frame.js';
import { Menu, type MenuCell, moved } from '../views/menu.js';
import { Messages } from '../views/messages.js';
import { SafeText } from '../views/safe-text.js';
import { TONE_STYLE } from '../views/verdict-style.js';
import { visitDrive, type Workplace } from '../workplace.js';
import { registeredJob } from './describe-drive.js';
import { type KeyHelp, showKeys } from './help.js';
import { Quit } from './quit.js';

const MESSAGE_ROWS = 2;
const KEYS: KeyHelp[] = [
  ['enter', 'measure the marked drive'],
  ['↑ ↓', 'choose another drive'],
  ['u', 'metric or imperial units'],
  ['?', 'these keys'],
  ['q, ctrl-c', 'quit; the same command resumes the route'],
];

/** Lists the stops of a walk and measures them one by one. Gives the stops as they stand on leaving. */
export async function walkRoute(
  workplace: Workplace,
  walk: RouteWalk,
  meterFor: (job: Job) => Meter | null,
): Promise<Stop[]> {
  const { terminal } = workplace;
  let stops = walk.stops();
  let selected = nextToDo(stops, 0);
  let notice: Message | null = null;
  for (;;) {
    const view = routeView(walk.title, stops, selected, notice, terminal.preferences.units);
    const key = await terminal.ask(view, () => (stops[selected]?.isDone ? null : 'enter'));
    const stop = stops[selected];
    if (key === 'q' || key === 'ctrl-c') return stops;
    if (key === '?') await showKeys(terminal, KEYS);
    if (key === 'u') terminal.switchUnits(stop?.drive.options);
    selected = moved(selected, key, stops.length);
    if (key !== 'enter' || !stop) continue;
    try {
      const job = await registeredJob(workplace, stop.drive.tag);
      if (!job) continue;
      const { id, hasQuit } = await visitDrive(workplace, job, meterFor(job), true);
      stops = walk.stops();
      if (hasQuit) return stops;
      notice = id === null ? null : { tone: 'good', text: `Saved ${stop.drive.tag} as record ${id}.` };
      selected = nextToDo(stops, selected + 1);
    } catch (error) {
      if (error instanceof Quit) return stops;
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
  title: string,
  stops: Stop[],
  selected: number,
  notice: Message | null,
  units: UnitSystem | undefined,
): View {
  const doneCount = stops.filter((stop) => stop.isDone).length;
  const outCount = stops.filter(({ last }) => last && isOutOfRange(last.measurement.verdict)).length;
  const tagColumns = stops.reduce((widest, { drive }) => Math.max(widest, Math.min(16, drive.tag.length)), 4);
  const stop = stops[selected];
  const due = stop?.why ? `is due: ${whyDue(stop)}` : `is next due on ${stop?.dueAt}`;
  const hint =
    doneCount === stops.length
      ? 'Every drive is done.'
      : `${stop?.drive.tag} ${[due, ...(stop ? remarksOn(stop) : [])].join('; ')}.`;
  const messages: Message[] = [...(notice ? [notice] : []), { tone: 'advice', text: hint }];
  return (size) => {
    const inner = innerSize(size);
    return (
      <Frame
        size={size}
        title={title}
        status={<SafeText>{`${doneCount} of ${stops.length} done · ${outCount} out of range`}</SafeText>}
        footer="enter measure · ↑ ↓ choose · u units · ? keys · q quit"
      >
        <Menu
          items={stops}
          selected={selected}
          cellsOf={(item) => cellsOf(item, tagColumns, units ?? typedUnits(item.drive.options))}
          size={{ ...inner, rows: Math.max(1, inner.rows - MESSAGE_ROWS) }}
        />
        <Messages messages={messages} />
      </Frame>
    );
  };
}

function cellsOf({ drive, last, decision, isDone, isDue }: Stop, tagColumns: number, units: UnitSystem): MenuCell[] {
  const measurement = last?.measurement;
  return [
    { text: drive.tag, columns: tagColumns },
    { text: isDone ? '✓ done' : isDue ? '● due' : '○ to do', columns: 8, colour: isDone ? 'green' : undefined },
    {
      text: decision ? `${TONE_SHAPES[decision.tone]} ${decision.headline}` : '',
      columns: 13,
      colour: decision ? TONE_STYLE[decision.tone].colour : undefined,
    },
    { text: measurement ? describeLevel(measurement, units).padStart(8) : '', columns: 9 },
    { text: measurement?.takenAt.slice(0, 10) ?? '', columns: 11 },
    { text: drive.location ?? '' },
  ];
}
