import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { openLog } from '../../../log/store/log.js';
import type { Meter } from '../../../meters/meter.js';
import { simulatedMeter } from '../../../meters/simulator/simulated-meter.js';
import { VisitController } from '../../../register/visit-controller.js';
import { formatFrequency } from '../../../units/format.js';
import { listen } from '../../../visit/listening/listen.js';
import { bandFor } from '../../../visit/listening/measuring-options.js';
import { VERDICT_WORDS } from '../../../visit/readings/verdict.js';
import type { Job } from '../../../visit/record.js';
import { RouteWalk } from '../../../workspace/route-walk.js';
import { Workspace } from '../../../workspace/workspace.js';
import { addDashboardOptions, wantsDashboard, withDashboard } from '../../dashboard.js';
import { measuringOptionsOf } from '../../options/measuring-options.js';
import { settingsOf } from '../../options/settings.js';
import { addExamples } from '../../text/help.js';
import { reportMeasurement } from '../../text/measurement-output.js';
import { print, printAside } from '../../text/output.js';
import { DEMO_ROUTE, FIRST_DRIVE, loadSamplePlant } from './sample-plant.js';
import { storyOf } from './story.js';

const meterAt = (job: Job): Meter => simulatedMeter(storyOf(job));

async function demo(command: Command): Promise<void> {
  const { log: namedLog } = command.optsWithGlobals<{ log?: string }>();
  // Made-up records must never reach a real log.
  const keptLog = namedLog && !existsSync(namedLog) ? namedLog : null;
  const workspace = new Workspace(keptLog ?? throwAwayLog(), { units: settingsOf(command).units }, 'demo', printAside);
  const log = openLog(workspace.logPath, { create: true });
  await loadSamplePlant(log, workspace).finally(() => log.close());
  const walk = new RouteWalk(workspace, { route: DEMO_ROUTE, isDueOnly: false, isRestart: false });
  if (wantsDashboard(command)) await playDashboard(command, workspace, walk);
  else await playPlainly(command, workspace, workspace.find(FIRST_DRIVE).drive.id);
  if (namedLog && !keptLog) printAside(`${namedLog} exists, so the demo left it alone.`);
  printAside(
    keptLog ? `The sample plant is in ${keptLog}. Next, try:` : 'To keep the sample plant and see its report:',
  );
  if (!keptLog) printAside('  beltsonic demo --log demo.sqlite');
  printAside(`  beltsonic report --log ${keptLog ?? 'demo.sqlite'} --out audit.html`);
}

function throwAwayLog(): string {
  const folder = mkdtempSync(join(tmpdir(), 'beltsonic-demo-'));
  process.once('exit', () => {
    try {
      rmSync(folder, { recursive: true, force: true });
    } catch {
      // Windows removes no file that is open, and libsql or a virus scanner may still have it.
    }
  });
  return join(folder, 'demo.sqlite');
}

async function playDashboard(command: Command, workspace: Workspace, walk: RouteWalk): Promise<void> {
  await withDashboard(command, async ({ terminal, startAutopilot, walkRoute }) => {
    const stopAutopilot = startAutopilot(terminal);
    const workplace = { terminal, workspace, options: measuringOptionsOf(command), logging: 'demo' } as const;
    await walkRoute(workplace, walk, meterAt).finally(stopAutopilot);
  });
}

/** With no terminal to draw on, tells the first drive's story line by line, and ends. */
async function playPlainly(command: Command, workspace: Workspace, id: string): Promise<void> {
  const tell = settingsOf(command).json ? printAside : print;
  const session = new VisitController(workspace.storeFor(id), measuringOptionsOf(command));
  const { job } = session;
  const options = { band: bandFor(null, job.drive), channel: null, calibrations: workspace };
  for await (const event of listen(meterAt(job)(new AbortController().signal), options)) {
    session.hear(event);
    if (event.kind === 'rejected' && event.rejection.mayBePluck) tell(`rejected: ${event.rejection.reason}`);
    if (event.kind !== 'pluck') continue;
    const verdict = session.isRead() && !session.isBeingPlucked() && session.readingsOf()?.asLeft.verdict;
    tell(`pluck ${formatFrequency(event.pluck.frequencyHz)}${verdict ? `: ${VERDICT_WORDS[verdict]}` : ''}`);
    if (verdict === 'ok') break;
  }
  const saved = session.save();
  if (saved) reportMeasurement(command, saved.measurement, saved.id);
}

export function define(command: Command): void {
  addDashboardOptions(command).action(() => demo(command));
  addExamples(command, 'demo', 'demo --log demo.sqlite    (keeps the sample plant in a new file)');
}
