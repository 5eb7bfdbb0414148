import type { Command } from 'commander';
import { unknownMarking } from '../../../belts/markings/marking.js';
import { checkDrive, type DriveCheck } from '../../../drives/design/check.js';
import { requireFor } from '../../../drives/obstacles.js';
import type { Rating } from '../../../drives/ratings/index.js';
import { InputError } from '../../../errors.js';
import { EXIT, noteExitStatus } from '../../exit-status.js';
import { addDriveOptions, driveOptionsOf } from '../../options/drive-options.js';
import { settingsOf } from '../../options/settings.js';
import { addExamples } from '../../text/help.js';
import { print, printJson } from '../../text/output.js';
import { workspaceOf } from '../../workspace.js';
import { checkText, sourceOf } from './check-text.js';

function checkJson(check: DriveCheck, rating: Rating): Record<string, unknown> {
  const rated = rating.verdict === 'not-rated' ? null : rating;
  const steps = rated && [
    ...(rated.loadFactors ?? []),
    ...rated.ratings,
    ...rated.corrections,
    ...(rated.ceiling ? [rated.ceiling] : []),
  ];
  return {
    verdict: rating.verdict,
    reason: rating.verdict === 'not-rated' ? rating.reason : null,
    marking: check.belt.marking,
    beltCount: check.beltCount,
    procedure: rated?.procedure.id ?? null,
    maker: rated?.procedure.maker ?? null,
    source: rated && sourceOf(rated),
    loadW: check.drive?.loadW ?? null,
    serviceFactor: rated?.serviceFactor.value ?? null,
    designPowerW: check.designPowerW,
    capacityW: rated?.capacityW ?? null,
    margin: rated?.margin ?? null,
    working: steps?.map(({ name, value, basis }) => ({ name, value, basis })) ?? [],
    otherRatings: check.others.map(({ procedure: { maker }, verdict, designPowerW, capacityW, margin }) => ({
      maker,
      verdict,
      designPowerW,
      capacityW,
      margin,
    })),
    upgrades: check.upgrades,
    leastMotorPulleyM: check.leastMotorPulleyM,
    beltSpeedMPerS: check.beltSpeedMPerS,
    teethInMesh: check.teethInMesh,
    fitting: check.fitting,
    warnings: check.warnings,
  };
}

async function showCheck(tag: string | undefined, command: Command): Promise<void> {
  const workspace = await workspaceOf(command);
  const drive = workspace.solve(tag, await driveOptionsOf(command));
  const { belt, units } = requireFor(drive, 'rate');
  const { json } = settingsOf(command);
  // Beside a target in hertz, a marking that is not known passes as a label.
  if (!belt && drive.marking) throw unknownMarking(drive.marking);
  if (!belt)
    throw new InputError("A rating needs the belt's marking. Add it, like --belt SPB2500 or --belt 1040-8M-50.");
  const check = checkDrive(drive, belt);
  const { rating, needs } = check;
  if (!rating) {
    const keep = drive.tag ? `\nTo keep them with the drive, give them to: beltsonic drives edit ${drive.tag}` : '';
    throw new InputError(`More is needed to rate this drive. Add ${needs?.message}.${keep}`);
  }
  if (json) printJson({ tag: drive.tag, ...checkJson(check, rating) });
  else print(...checkText(check, rating, drive.tag ?? undefined, units));
  if (rating.verdict === 'overloaded') noteExitStatus(EXIT.outOfRange);
}

export function define(command: Command): void {
  addDriveOptions(command)
    .argument('[tag]', 'a registered drive; drive options override its own')
    .action((tag: string | undefined) => showCheck(tag, command));
  addExamples(
    command,
    'check --belt SPA1857 --belts 4 --pulleys 140mm,280mm --power 15kW --rpm 1440 --machine fan --start direct --hours 24',
    'check --belt BX62 --pulleys 2BK60,2BK90 --power 10hp --rpm 1750 --machine fan',
    'check --belt 1040-8M-50 --pulleys 48T,72T --power 15kW --rpm 2000 --service-factor 1.8',
    'check --belt U8M50E --pulleys 30T,30T --centre 2500mm --peak-force 2061N --rpm 750',
    'check AHU-3 --power 18.5kW',
  );
}
