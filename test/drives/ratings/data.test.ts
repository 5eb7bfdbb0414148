import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { z } from 'zod';
import sources from '../../../src/belts/catalogue/sources.json' with { type: 'json' };
import factors from '../../../src/drives/duty/factors.json' with { type: 'json' };
import machines from '../../../src/drives/duty/machines.json' with { type: 'json' };
import fitting from '../../../src/drives/ratings/data/fitting.json' with { type: 'json' };
import polyurethane from '../../../src/drives/ratings/data/polyurethane.json' with { type: 'json' };
import stock from '../../../src/drives/ratings/data/stock.json' with { type: 'json' };
import { PROCEDURES } from '../../../src/drives/ratings/procedures.js';
import { type Maker, RATINGS, ratedPower } from '../../../src/drives/ratings/tables.js';
import faults from '../../../src/register/symptoms/faults.json' with { type: 'json' };
import { needPublicData } from '../../support/needs.js';

const NUMBER = String.raw`(\d+(\.\d+)?|Infinity)`;
const maker = z.enum(Object.keys(sources));
const byMaker = (value: z.ZodType) => z.partialRecord(maker, value);
const byName = (value: z.ZodType) => z.record(z.string(), value);
const listOf = (item: string) => z.string().regex(new RegExp(`^${item}( ${item})*$`));
const rising = (item: string) =>
  listOf(item).refine(
    (text) =>
      text
        .split(' ')
        .map(Number.parseFloat)
        .every((x, index, all) => x > (all[index - 1] ?? -1)),
    'must rise',
  );
const [sizes, points] = [rising(NUMBER), rising(`${NUMBER}:${NUMBER}`)];

const grid = z
  .strictObject({
    unit: z.enum(['kW', 'lbf.in', 'ozf.in']),
    columns: sizes,
    byRpm: z.record(z.string().regex(/^\d+$/), listOf(`(${NUMBER}|-)`)),
  })
  .refine(
    ({ columns, byRpm }) => Object.values(byRpm).every((row) => row.split(' ').length <= columns.split(' ').length),
    'a row is too long',
  );

const section = z.strictObject({
  rating: grid,
  ratioAddition: grid.optional(),
  baseWidthMm: z.number().positive().optional(),
  widthFactors: points.optional(),
  lengthFactors: rising(`${NUMBER}-${NUMBER}?:${NUMBER}`).optional(),
});

const byHours = z.array(z.number().min(1).max(2.5)).length(3);
const symptom = z.enum(Object.keys(faults));
const who = `(${[...Object.keys(sources), 'beltsonic'].join('|')})`;
const causes = z.record(
  z.string().regex(/^[a-z-]+$/),
  z.string().regex(new RegExp(String.raw`^[^|]+ \| [^|]+ \| ${who}(, ${who})*$`)),
);

test.each<[string, unknown, z.ZodType]>([
  ['ratings', RATINGS, byMaker(byName(section))],
  [
    'polyurethane',
    polyurethane,
    byMaker(
      byName(
        z.strictObject({ shearByRpm: points, stretchByWidthMm: points.optional(), mostMPerS2: z.number().optional() }),
      ),
    ),
  ],
  [
    'factors',
    factors,
    z.strictObject({
      service: byMaker(byName(z.strictObject({ soft: byHours, heavy: byHours }))),
      speedUp: byMaker(points),
      teethInMesh: byMaker(points),
      arc: byMaker(points),
    }),
  ],
  [
    'machines',
    machines,
    z.record(
      z.enum([...Object.keys(factors.service.Challenge), 'none']),
      z.record(z.string().regex(/^([1-8]|none)$/), z.string().regex(/^[a-z\d ]+(, [a-z\d ]+)*$/)),
    ),
  ],
  [
    'fitting',
    fitting,
    z.strictObject({
      allowances: byMaker(
        z.strictObject({
          bySection: byName(z.array(z.number().positive()).min(2).max(3)),
          slackenByCentresUpTo: points.optional(),
          takeUpByLengthUpTo: points.optional(),
        }),
      ),
      vAllowances: byMaker(
        z.strictObject({
          closeBySection: byName(z.number().positive()),
          longestClosedMm: z.number(),
          takeUpByLengthUpTo: points,
        }),
      ),
      leastMotorPulleyInByHp: byMaker(byName(byName(points))),
      advisedTeethByRpmUpTo: byMaker(byName(points)),
    }),
  ],
  [
    'stock',
    stock,
    z.record(
      z.enum(PROCEDURES.flatMap(({ sections }) => Object.keys(sections))).and(z.string()),
      z.strictObject({
        source: z.array(maker).min(1),
        like: z.enum(Object.keys(stock)).optional(),
        lengthsIn: sizes.optional(),
        diametersIn: sizes.optional(),
        lengthsMm: sizes.optional(),
        diametersMm: sizes.optional(),
        teethByWidthsMm: z.record(sizes, sizes.or(z.literal(''))).optional(),
      }),
    ),
  ],
  [
    'faults',
    faults,
    byName(
      z.strictObject({
        description: z.string(),
        words: z.array(z.string()).min(1),
        timing: causes.optional(),
        v: causes.optional(),
        otherwise: symptom.optional(),
      }),
    ),
  ],
])('%s.json fits its schema, and names a maker for its figures', (_, data, schema) => {
  expect(schema.safeParse(data).error?.issues ?? []).toEqual([]);
});

test.for<[Maker, string]>([
  ['Challenge', 'challenge'],
  ['PowerGrip HTD', 'powergrip-htd'],
  ['Cross & Morse', 'cross-morse'],
  ['SDP/SI', 'sdp'],
])('every rating that %s prints is looked up as printed', ([name, file], context) => {
  const rows: Record<string, string>[] = parse(readFileSync(needPublicData(context, `ratings/ratings-${file}.csv`)), {
    columns: true,
  });
  const wrong = rows.filter(({ section, profile, small_pulley_mm, teeth, rpm, kw, kw_per_belt, torque, unit }) => {
    const torqueNm = (Number(torque) * 0.112985) / (unit === 'ozf.in' ? 16 : 1);
    const printedW = torque ? (torqueNm * Number(rpm) * Math.PI) / 30 : 1000 * Number(kw ?? kw_per_belt);
    const foundW = ratedPower(
      RATINGS[name][section ?? profile ?? '']!.rating,
      Number(teeth ?? small_pulley_mm),
      Number(rpm),
    );
    return !(Math.abs((foundW ?? 0) / printedW - 1) < 1e-5);
  });
  expect(rows.length).toBeGreaterThan(500);
  expect(wrong).toEqual([]);
});
