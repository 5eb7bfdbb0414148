import { saveMeasurement, voidRecord } from '../../src/log/records.js';
import { DAY_MS } from '../../src/units/format.js';
import { localTime } from '../../src/visit/local-time.js';
import { at, sampleDrive, sampleMeasurement } from '../log/samples.js';
import { addDrive } from '../support/register.js';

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
