import { baselineFor } from '../../src/drives/baseline.js';
import { parseSpec } from '../../src/drives/spec.js';
import { aimOf } from '../../src/drives/targets/target.js';
import { saveMeasurement, voidRecord } from '../../src/log/records.js';
import { appendEntry } from '../../src/log/store/entries.js';
import { nextRevision } from '../../src/register/next-revision.js';
import { addDrive } from '../../src/register/register.js';
import { DAY_MS } from '../../src/units/format.js';
import { localTime } from '../../src/visit/local-time.js';
import { Session } from '../../src/visit/session/session.js';
import { at, sampleDrive, sampleMeasurement } from '../log/samples.js';
import { snapshot } from '../support/drives.js';
import { jobOf, pluck } from '../visit/jobs.js';

export const MARKUP = '<img src=x><script>document.title="ran"</script>"&';

/** One drive of each kind that a report tells apart. */
export function fillSamplePlant(log) {
  const visits = {
    'A-steady': [{}, {}, { note: MARKUP, technician: MARKUP, location: `${MARKUP} ${'W'.repeat(200)}` }],
    'B-corrected': [{}, {}, { hz: [47.3, 47], foundHz: 40 }],
    'C-slackening': [{ hz: 48.5 }, { hz: 46 }, { hz: 43 }],
    'D-tight': [{}, {}, { hz: 55, route: 'south' }],
    'E-unmeasured': [],
    'F-typed': [{}, {}, { evidence: 'typed', meter: null, ringLength: 0 }],
  };
  log.write(() => {
    for (const [tag, samples] of Object.entries(visits)) {
      addDrive(log, sampleDrive(tag, { intervalDays: 3650, route: tag === 'D-tight' ? 'south' : 'north' }));
      for (const [index, sample] of samples.entries()) {
        saveMeasurement(log, sampleMeasurement({ tag, takenAt: at(`2026-0${index + 1}-01`), ...sample }));
      }
    }
    const mistake = saveMeasurement(log, sampleMeasurement({ tag: 'A-steady', hz: 94.6, takenAt: at('2026-04-01') }));
    voidRecord(log, mistake, 'wrong span', null);
  });
}

/** Quarterly visits with three rings a belt. The troubled drives lose tension, are uneven, and are left loose and overdue. */
export function fillLargePlant(log, { drives, visits, troubledShare }) {
  const steady = sampleMeasurement();
  const [slackening, leftLoose] = [{ foundHz: 43 }, { hz: [43, 39] }].map(sampleMeasurement);
  const detailsOf = (index) => ({
    tag: `AHU-${index}`,
    location: `Building ${index % 40}, plant room ${index % 7}, east side`,
    route: `round ${index % 40}`,
  });
  log.write(() => {
    for (let index = 0; index < drives; index++) addDrive(log, sampleDrive('', detailsOf(index)));
    for (let visit = 1; visit <= visits; visit++) {
      const startMs = Date.now() - (1 + 80 * (visits - visit)) * DAY_MS - 30 * DAY_MS;
      for (let index = 0; index < drives; index++) {
        const isTroubled = index % 100 < 100 * troubledShare;
        const template = isTroubled ? (visit === visits ? leftLoose : slackening) : steady;
        // Identical rings would be stored only once.
        template.belts[0]!.asLeft.plucks[0]!.ring!.samples.set([visit / 100, (index % 100) / 200, index / 100 / 200]);
        const { takenAt } = localTime(new Date(startMs + index * 60_000));
        saveMeasurement(log, { ...template, ...detailsOf(index), takenAt });
      }
    }
  });
}

const EVERYDAY = [
  (size) => ({ belt: `SPB${2000 + size}`, pulleys: '180mm,355mm', belts: '3', power: '22kW', rpm: '1470' }),
  (size) => ({ belt: `SPZ${1000 + size}`, pulleys: '100mm,180mm' }),
  (size) => ({ belt: `A${40 + (size % 40)}`, span: `${300 + size / 10}mm` }),
  (size) => ({ belt: `${1200 + 8 * (size % 200)}-8M-30`, pulleys: '36T,56T' }),
];

/** Drives of several kinds and many sizes, each visited ten times and found near its target. */
export function fillEverydayPlant(log, drives) {
  log.write(() => {
    for (let index = 0; index < drives; index++) {
      const options = EVERYDAY[index % EVERYDAY.length]!(index % 997);
      const details = { ...sampleDrive(`AHU-${index}`, { options, route: `round ${index % 40}` }), isRetired: false };
      const revision = nextRevision(undefined, details, { replaces: [], kept: baselineFor(parseSpec(options), null) });
      appendEntry(log, { kind: 'drive', data: { ...revision, takenAt: at('2020-01-01') } });
      const { tag } = details;
      const drive = snapshot(options);
      const session = new Session({ ...jobOf(), drive, tag }, { plucksWanted: 3, note: null });
      for (let belt = 0; belt < drive.beltCount; belt++) {
        pluck(session, ...[1, 1.001, 1.002].map((ratio) => ratio * aimOf(drive.target).frequencyHz)).moveToBelt(1);
      }
      const measurement = session.measurement();
      for (let visit = 9; visit >= 0; visit--) {
        saveMeasurement(log, {
          ...measurement,
          ...localTime(new Date(Date.now() - (1 + 90 * visit + (index % 100)) * DAY_MS)),
        });
      }
    }
  });
}
