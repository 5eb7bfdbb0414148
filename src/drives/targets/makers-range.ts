// The default target of a V-belt. Makers' figures for one drive differ by up to three times, and the belt on the
// machine may have been set by any of their books.

import type { UnitSystem } from '../../units/format.js';
import { formatForce, formatForceRange, formatFrequency } from '../../units/format.js';
import type { Recommendation } from './method.js';
import type { StatedTarget, Target } from './target.js';
import { aimOf, isInBothUnits, targetOf } from './target.js';

/** The `method` of a target that spans several makers' methods. */
export const ALL_MAKERS = 'makers';

/** A load that asks for less than this share of the lowest table's tension is worth telling of. */
const LIGHT_LOAD = 0.85;

type MakersFigure = Recommendation & { target: Target };

interface RangeInputs {
  massKgPerM: number | null;
  spanM: number | null;
  namedMaker: string | null;
  units: UnitSystem;
}

const aimN = ({ target }: MakersFigure): number => aimOf(target).tensionN;

function sortedBy(figures: MakersFigure[], measure: (figure: MakersFigure) => number): MakersFigure[] {
  return figures.toSorted((a, b) => measure(a) - measure(b));
}

/** The figure to aim for, and the reason. `tables` are in rising order, and `load` is the formula that asks for least. */
function chooseAim(tables: MakersFigure[], load: MakersFigure | undefined): [MakersFigure | undefined, string] {
  const [lowest] = tables;
  if (!load) {
    const which = tables.length % 2 === 0 ? 'the lower of the middle two' : 'the middle one';
    return [tables[Math.floor((tables.length - 1) / 2)], `${tables.length === 2 ? 'the lower' : which} of the tables`];
  }
  if (lowest && aimN(lowest) >= aimN(load)) return [lowest, 'the lowest table, and enough for the load'];
  return [load, lowest ? 'as the load needs more than the lowest table gives' : 'as no table covers this drive'];
}

function lightLoadNotes(load: MakersFigure | undefined, aim: MakersFigure, units: UnitSystem): string[] {
  if (!load || aimN(load) >= LIGHT_LOAD * aimN(aim)) return [];
  const { frequencyHz, tensionN } = aimOf(load.target);
  const less = `${formatFrequency(frequencyHz)} (${formatForce(tensionN, units)})`;
  return [`The load is light: less tension, about ${less}, would carry it and spare the bearings.`];
}

/** What the makers' methods allow between them, with one maker's figure as the aim. Null with fewer than two methods. */
export function makersRange(byMethod: Recommendation[], inputs: RangeInputs): Recommendation | null {
  const figures = byMethod.filter((each): each is MakersFigure => isInBothUnits(each.target));
  const fromLowestBottom = sortedBy(figures, ({ target }) => target.minN);
  const load = fromLowestBottom.find(({ target }) => target.kind === 'load');
  const tables = sortedBy(figures, aimN).filter(({ target }) => target.kind === 'table');
  const bottom = load ?? fromLowestBottom[0];
  const top = sortedBy(figures, ({ target }) => target.maxN).at(-1);
  const [aim, reason] = chooseAim(tables, load);
  if (figures.length < 2 || !bottom || !top || !aim) return null;

  const stated: StatedTarget = {
    method: ALL_MAKERS,
    label: `all makers; aim: ${aim.target.label}`,
    source: `all makers; aim: ${aim.target.source}`,
    basis: 'force',
    gauge: aim.gauge,
    kind: load ? 'load' : 'table',
    min: bottom.target.minN,
    nominal: aimN(aim),
    max: top.target.maxN,
  };
  const working = [
    `The range is what the makers allow between them, from ${load ? 'what the load needs' : 'the lowest table'} (${bottom.target.method}) to the highest figure (${top.target.method}).`,
    inputs.namedMaker
      ? `No method of ${inputs.namedMaker} gives a target for this drive. Name a --method for one maker's narrower range.`
      : "Name the belt's --maker, or a --method, for that maker's own narrower range.",
    ...lightLoadNotes(load, aim, inputs.units),
    `The aim is from ${aim.target.method}, ${reason}. Its own working follows.`,
    ...aim.working,
  ];
  const target = targetOf(stated, inputs.massKgPerM, inputs.spanM);
  return { stated, target, working, gauge: aim.gauge, caveat: aim.caveat };
}

/** Tells whoever named a maker or a method what the range would be without. */
export function withNamingNote(own: Recommendation, range: Recommendation, units: UnitSystem): Recommendation {
  const wider = formatForceRange(range.target.minN ?? 0, range.target.maxN ?? 0, units);
  const note = `As its maker or method is named, this is one maker's own narrower range. All the makers allow ${wider} between them.`;
  return { ...own, working: [...own.working, note] };
}
