// A process that saves records as fast as it can, and prints each id once it is acknowledged.
import { writeSync } from 'node:fs';
import { saveMeasurement } from '../../src/log/records.js';
import { inLog, sampleMeasurement } from './samples.js';

const [path, count] = process.argv.slice(2);
const measurements = [44, 45, 46].map((hz) => sampleMeasurement({ hz: hz + process.pid / 1e7 }));
inLog(path!, (log) => {
  for (let index = 0; index < Number(count); index++) {
    writeSync(1, `${saveMeasurement(log, measurements[index % measurements.length]!)}\n`);
  }
});
