import type { Command } from 'commander';
import { identifyBelt } from '../../../belts/belt.js';
import { checkDrive } from '../../../drives/design/check.js';
import type { DriveSnapshot } from '../../../drives/drive.js';
import { obstaclesTo } from '../../../drives/obstacles.js';
import { InputError } from '../../../errors.js';
import { historyOf } from '../../../register/history/history.js';
import { HISTORY_LENGTH } from '../../../register/history/trend.js';
import {
  type BeltKind,
  causesOf,
  findSymptom,
  type Knowledge,
  listSymptoms,
  type RankedCause,
  rankCauses,
  type Standing,
  type Symptom,
} from '../../../register/symptoms/index.js';
import { isMeasured } from '../../../visit/measurement.js';
import { catalogueOption, loadCatalogue } from '../../options/drive-options.js';
import { settingsOf } from '../../options/settings.js';
import { addExamples } from '../../text/help.js';
import { labelled } from '../../text/labelled.js';
import { print, printJson } from '../../text/output.js';
import { workspaceOf } from '../../workspace.js';
import { page } from './check-text.js';

interface Subject {
  tag: string | null;
  kind: BeltKind | null;
  known: Knowledge | null;
}

const KIND_WORDS: Record<BeltKind, string> = { timing: 'timing belts', v: 'V-belts' };

const HEADINGS: Record<Standing, string> = {
  found: 'Found on this drive',
  suspected: 'Suspected',
  open: 'To look for at the machine',
  unlikely: 'Unlikely',
  'ruled-out': 'Ruled out',
};

function kindOf(family: DriveSnapshot['family'] | undefined): BeltKind | null {
  return family ? (family === 'timing' ? 'timing' : 'v') : null;
}

async function subjectOf({ tag, belt }: { tag?: string; belt?: string }, command: Command): Promise<Subject> {
  if (tag !== undefined && belt) throw new InputError('--tag already gives the belt. Leave out --belt.');
  if (tag === undefined)
    return {
      tag: null,
      kind: belt ? kindOf(identifyBelt(belt, await loadCatalogue(command)).family) : null,
      known: null,
    };
  const workspace = await workspaceOf(command);
  const solved = workspace.solve(tag);
  // A drive that is only partly described is still diagnosed, by its readings.
  const check = solved.belt && obstaclesTo(solved, 'rate').length === 0 ? checkDrive(solved, solved.belt) : null;
  const { drive, plant } = workspace.find(tag);
  const { last, reasons, beltEndedAt, findings, losingTension } = historyOf(drive, plant);
  // The history has the last record as judged by today's target.
  const records = drive.records
    .map((record) => (record.hash === last?.hash ? last : record).measurement)
    .filter(isMeasured)
    .slice(-HISTORY_LENGTH);
  const isStale = beltEndedAt !== null || reasons.some((why) => why === 'interval' || why === 'record-in-doubt');
  return {
    tag: drive.tag,
    kind: kindOf(check?.belt.family ?? records.at(-1)?.drive.family),
    known: { history: records, isStale, check, findings, losingTension },
  };
}

function symptomLines(symptoms: Symptom[], { tag, kind }: Subject): string[] {
  return [
    ...symptoms.flatMap(({ symptom, description, belts }) =>
      labelled(
        symptom,
        17,
        description + (!kind && belts.length === 1 ? ` (${belts.map((each) => KIND_WORDS[each])})` : ''),
      ),
    ),
    '',
    `For the causes, run: beltsonic diagnose SYMPTOM --tag ${tag ?? 'TAG'}`,
    ...(tag ? [] : ['With a tag they are ranked by what the log knows; it may be left out.']),
  ];
}

function causeLines({ description, remedy, evidence, makers, standing }: RankedCause): string[] {
  const source = makers.length > 0 ? makers.join(', ') : 'workshop practice';
  return [
    ...labelled('', 2, `${description} (${source})`),
    ...labelled('    Evidence', 14, evidence),
    ...labelled('    Remedy', 14, standing !== 'ruled-out' && `${remedy}.`),
  ];
}

function diagnosisLines(
  { symptom, description }: Symptom,
  causes: RankedCause[],
  { tag, kind, known }: Subject,
): string[] {
  const headingOf = (cause: RankedCause): string =>
    known ? HEADINGS[cause.standing] : `On ${KIND_WORDS[cause.belts]}`;
  const groups = [...new Set(causes.map(headingOf))].map((heading) => [
    heading,
    ...causes.filter((cause) => headingOf(cause) === heading).flatMap(causeLines),
  ]);
  const notes = [
    known?.history.length === 0 && `${tag} has no readings. To test its tension, run: beltsonic measure ${tag}`,
    !kind &&
      !known &&
      'Add --belt SPB2500 for all the causes on that kind of belt, or --tag to rank them by what the log knows.',
  ];
  return page([
    labelled('', 0, `${tag ? `${tag}: ` : ''}${description} (${symptom})`),
    ...groups,
    labelled('', 0, ...notes.map((note) => note || null)),
  ]);
}

async function diagnose(words: string[], typed: { tag?: string; belt?: string }, command: Command): Promise<void> {
  const { json } = settingsOf(command);
  const subject = await subjectOf(typed, command);
  const symptom = words.length > 0 ? findSymptom(words.join(' '), subject.kind) : null;
  const causes = symptom ? rankCauses(causesOf(symptom, subject.kind), subject.known) : [];
  const symptoms = listSymptoms(subject.kind);
  if (json) for (const item of symptom ? causes : symptoms) printJson(item);
  else print(...(symptom ? diagnosisLines(symptom, causes, subject) : symptomLines(symptoms, subject)));
}

export function define(command: Command): void {
  command
    .argument('[symptom...]', 'its id, or plain words; leave it out for the list')
    .option('--tag <tag>', 'a registered drive: rank the causes by what the log knows of it')
    .option('--belt <marking>', 'without a tag: only the causes for this kind of belt')
    .addOption(catalogueOption())
    .action(diagnose);
  addExamples(
    command,
    'diagnose',
    'diagnose jumps-teeth',
    'diagnose belt squeals',
    'diagnose loses-tension --tag AHU-3',
  );
}
