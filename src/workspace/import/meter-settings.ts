import { parseSpec } from '../../drives/spec.js';
import type { Column } from './columns/column.js';
import type { RowValues } from './row-values.js';
import { usualDrive } from './usual.js';

function grams(kg: number): number {
  return Number((kg * 1000).toPrecision(6));
}

/** A sonic meter multiplies its M, though printed in g/m, by its W: millimetres of width, or a number of ribs. */
export function takeMeterSettings({ values, warnings }: RowValues, columns: Column[]): void {
  if (!values.mass || !values.width) return;
  const { mass, widthM } = parseSpec({ mass: values.mass, width: values.width });
  if (!mass || !widthM || mass.isByWidth) return;
  const [w, { listedMass, family }] = [widthM * 1000, usualDrive(values)];
  const isMeters = columns.some(({ key, heading }) => key === 'mass' && /^m\b/i.test(heading));
  const isByWidth = listedMass ? mass.value * Math.sqrt(w) < listedMass.value : isMeters;
  if (isMeters && (family === 'v' || family === 'ribbed')) {
    if (isByWidth) values.mass = `${grams(mass.value * w)} g/m`;
    delete values.width;
  } else if (isByWidth && w > 1) values.mass = `${grams(mass.value)} g/m/mm`;
  else return;
  const message = 'The mass was read as a sonic meter takes it: for each millimetre of width, or for each rib.';
  if (isByWidth && w > 1) warnings.push({ code: 'unit-assumed', message });
}
