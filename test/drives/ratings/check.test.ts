import { describe, expect, test } from 'vitest';
import { anySolved, checked } from '../../support/drives.js';
import { figures, rated } from './rated.js';

type Options = Partial<Record<string, string>>;

const WEDGE = { belt: 'SPA1857', pulleys: '140mm,280mm', power: '15kW', rpm: '1440' };
const HTD = { belt: '1040-8M-50', pulleys: '48T,72T', power: '15kW', rpm: '2000' };
const GT = { belt: '300-3GT-9', pulleys: '20T,40T', torque: '0.5Nm', rpm: '800' };
const T10 = { belt: '25T10-880', pulleys: '20T,40T', power: '1kW', rpm: '1400' };
const SMALL_FAN = { belt: 'A42', pulleys: '3in,8in', rpm: '1750' };
const codes = (options: Options) => checked({ serviceFactor: '1.5', ...options }).warnings.map(({ code }) => code);

describe('the rating', () => {
  test('is interpolated in speed and in pulley size', () => {
    const at = (pulleys: string, rpm: string) => figures(rated({ ...WEDGE, pulleys, rpm })).Rating ?? 0;
    expect(at('140mm,280mm', '1520')).toBeCloseTo((at('140mm,280mm', '1440') + at('140mm,280mm', '1600')) / 2);
    expect(at('150mm,280mm', '1440')).toBeCloseTo((at('140mm,280mm', '1440') + at('160mm,280mm', '1440')) / 2);
  });

  test("holds the slowest row's torque below it", () => {
    expect(rated({ ...WEDGE, rpm: '100' }).capacityW).toBeCloseTo(rated({ ...WEDGE, rpm: '400' }).capacityW / 4);
    expect(rated({ ...GT, rpm: '6' }).capacityW).toBeCloseTo(rated({ ...GT, rpm: '10' }).capacityW * 0.6);
  });

  test('goes by the small pulley when the large one drives', () => {
    expect(rated({ ...WEDGE, pulleys: '280mm,140mm', rpm: '720' }).capacityW).toBeCloseTo(rated(WEDGE).capacityW);
  });

  test('of 3V and 5V is that of SPZ and SPB', () => {
    const drive = { ...WEDGE, belt: '5V800', pulleys: '200mm,400mm' };
    expect(rated(drive).capacityW / rated({ ...drive, belt: 'SPB2032' }).capacityW).toBeCloseTo(1, 1);
  });

  test('loses by few teeth in mesh, on the load or the rating as its maker says', () => {
    const htd = rated({ belt: '330-5M-9', pulleys: '14T,60T', power: '100W', rpm: '1000', serviceFactor: '1' });
    expect(htd.loadFactors).toMatchObject([{ basis: 'for 4 in mesh', value: 1.66 }]);
    expect(htd.designPowerW).toBeCloseTo(166);
    const sdp = rated({
      belt: '330-5M-9',
      pulleys: '14T,60T',
      power: '100W',
      rpm: '1000',
      serviceFactor: '1',
      maker: 'SDP/SI',
    });
    expect([sdp.procedure.id, figures(sdp)['Teeth in mesh'], sdp.designPowerW]).toEqual([
      'small-pitch',
      0.6,
      expect.closeTo(100),
    ]);
  });

  test("divides by Cross & Morse's length factor, and takes its plain 8M for an R profile", () => {
    const rating = rated({ ...HTD, belt: '1440-8M-20', maker: 'Cross & Morse' });
    expect(rating.capacityW).toBeCloseTo(8230 / 0.9);
  });

  test("of a width that one maker lacks comes from the other's table", () => {
    const drive = { pulleys: '20T,30T', power: '50W', rpm: '1000' };
    expect(['150XL037', '150XL025'].map((belt) => rated({ belt, ...drive }).procedure.maker)).toEqual([
      'Cross & Morse',
      'SDP/SI',
    ]);
  });

  test('of polyurethane is the lesser of what teeth and cords carry', () => {
    const pullN = (options: Options) => rated(options).capacityW / (checked(options).beltSpeedMPerS ?? 0);
    expect(pullN(T10)).toBeCloseTo(28.2 * 9 * 2.5, 0);
    expect(pullN({ ...T10, belt: '25AT5-500', pulleys: '30T,30T', rpm: '20', power: '10W' })).toBeCloseTo(1047, 0);
    expect(pullN({ ...T10, belt: '10T5-500', pulleys: '30T,30T', rpm: '20', peakForce: '100N' })).toBeCloseTo(330 / 2);
  });

  test('needs no mass', () => {
    expect(rated({ ...HTD, belt: '1040-8M-50 DD', weighed: '300g' }).verdict).toBe('adequate');
    expect(rated({ belt: '2100-14M-40 DD', pulleys: '40T,80T', power: '5kW', rpm: '1000' }).verdict).toBe('adequate');
  });

  test.each<[Options, RegExp]>([
    [{ ...WEDGE, belt: '4L720' }, /no rating for 4L belts/],
    [{ ...WEDGE, belt: '12PL2096' }, /no rating for PL belts/],
    [{ ...HTD, belt: '8MGT-1200-36' }, /no rating for G8M belts/],
    [{ ...WEDGE, belt: 'AVX13x1875' }, /XPA AVX/],
    [{ ...WEDGE, belt: 'B72', pulleys: '100mm,280mm' }, /112 mm to 280 mm, and this one is 100 mm/],
    [{ ...WEDGE, belt: 'B72', rpm: '4500' }, /above 31.5 m\/s/],
    [{ ...WEDGE, belt: 'B300' }, /900 mm to 6340 mm long/],
    [{ ...HTD, belt: '1040-8MGT-85' }, /30 mm to 50 mm wide/],
    [{ ...HTD, belt: '1040-S8M-500' }, /S8M/],
    [{ ...HTD, belt: '1040 8M HP 50' }, /8M HP/],
    [{ ...WEDGE, belt: 'Red Power 3 SPA1857' }, /SPA Red Power/],
    [{ ...T10, belt: '25T10-880 DD' }, /double-sided T10/],
    [{ ...WEDGE, pulleys: '80mm,280mm' }, /90 mm to 315 mm, and this one is 80 mm/],
    [{ ...WEDGE, pulleys: '355mm,355mm' }, /90 mm to 315 mm/],
    [{ ...WEDGE, pulleys: '90mm,180mm', rpm: '7100' }, /speed as high/],
    [{ ...HTD, belt: '1040-8M-130' }, /10 mm to 115 mm wide/],
    [{ belt: '4L720' }, /no rating for 4L belts/],
  ])('is neither borrowed nor extrapolated for %j', (options, reason) => {
    expect(checked(options).rating).toMatchObject({ verdict: 'not-rated', reason: expect.stringMatching(reason) });
  });

  test('says what it still needs', () => {
    expect(checked({ belt: 'SPA1857', pulleys: '140mm,280mm' })).toMatchObject({
      rating: null,
      needs: { inputs: ['power', 'rpm'] },
    });
  });
});

describe('the service factor', () => {
  const IDLED =
    'motor | 0mm | 0mm | 48T | driver; press | 400mm | 0mm | 72T | driven; idler | 200mm | -150mm | 48T | idler';

  test.each<[Options, number]>([
    [WEDGE, 1.5],
    [T10, 2],
    [{ ...WEDGE, serviceFactor: '1.2', machine: 'crusher' }, 1.2],
    [{ ...WEDGE, machine: 'Supply Fans', start: 'VFD', hours: '8h' }, 1.1],
    [{ ...WEDGE, power: '7.5kW', machine: 'fan', start: 'soft', hours: '8' }, 1],
    [{ ...WEDGE, machine: 'crusher', start: 'direct-on-line', hours: '10' }, 1.6],
    [{ ...WEDGE, machine: 'crusher', start: 'heavy', hours: '16' }, 1.6],
    [{ ...WEDGE, machine: 'crusher', start: 'heavy', hours: '16.5' }, 1.8],
    [{ ...WEDGE, machine: 'piston pump' }, 1.5],
    [{ ...HTD, machine: 'class 5', start: 'soft', hours: '2' }, 1.4],
    [{ ...HTD, pulleys: '72T,36T', rpm: '1000', machine: '5', start: 'soft', hours: '2' }, 1.6],
    [{ ...HTD, belt: '8M-50', pulleys: '', layout: IDLED, machine: '5', start: 'soft', hours: '2' }, 1.6],
    [{ ...HTD, machine: 'fan', hours: '22' }, 1.8],
    [{ ...HTD, machine: 'fan', start: 'DOL', hours: '22' }, 1.8],
    [{ ...HTD, machine: 'fan', start: 'heavy', hours: '22' }, 2.2],
    [{ ...WEDGE, belt: 'B72', machine: 'crusher', start: 'direct', hours: '10' }, 1.3],
    [{ ...WEDGE, belt: 'B72', machine: 'crusher', start: 'heavy', hours: '24' }, 1.8],
    [{ ...WEDGE, belt: 'B72', machine: 'pump', hours: '12' }, 1.2],
    [{ ...WEDGE, belt: 'B72', machine: 'press', hours: '12' }, 1.2],
    [{ ...GT, machine: 'office machine' }, 1.5],
    [{ ...GT, machine: 'press' }, 2],
    [{ ...T10, machine: 'lathe', start: 'heavy', hours: '8' }, 2.5],
    [{ ...T10, machine: 'lathe', start: 'soft', hours: '8' }, 1.2],
  ])('of %j is %f', (options, factor) => {
    expect(rated(options).serviceFactor.value).toBe(factor);
  });

  test("says that an ordinary motor's torque is assumed", () => {
    expect(rated({ ...HTD, machine: 'fan' }).serviceFactor.basis).toMatch(/normal torque assumed/);
  });

  test('is said to be assumed unless it is given whole', () => {
    const message = (options: Options) =>
      checked({ ...WEDGE, ...options })
        .warnings.map(({ message }) => message)
        .join();
    expect(message({})).toMatch(/1.5 is assumed/);
    expect(message({ machine: 'fan', hours: '24' })).toMatch(/assumed: an ordinary AC motor .* add --start\./);
    expect(message({ machine: 'fan', start: 'soft', hours: '24' })).toBe('');
  });

  test.each<[Options, RegExp]>([
    [{ machine: 'crushr' }, /Did you mean crusher/],
    [{ machine: 'constructor' }, /not a kind of machine/],
    [{ machine: '9' }, /1 to 8/],
    [{ start: 'quick' }, /soft .* or heavy/],
    [{ hours: '168' }, /0.1 to 24/],
    [{ hours: 'h' }, /--hours/],
  ])('refuses %j', (options, message) => {
    expect(() => checked(options)).toThrow(message);
  });
});

describe('the other limits', () => {
  test.each<[Options, string[]]>([
    [HTD, []],
    [{ ...HTD, pulleys: '24T,48T' }, ['small-pulley']],
    [{ ...HTD, belt: '1040-8M-85', pulleys: '32T,48T' }, ['wide-belt']],
    [{ ...WEDGE, belt: 'SPA732', pulleys: '100mm,100mm' }, ['no-length-factor']],
    [{ ...WEDGE, pulleys: '80mm,280mm', power: '1kW' }, ['small-pulley']],
    [{ belt: 'B56', pulleys: '2BK45,2BK70', power: '7.5hp', rpm: '1750' }, []],
    [{ ...HTD, rpm: '4900' }, ['fast-pulleys']],
    [{ ...GT, belt: '200-2GT-6' }, ['no-length-factor']],
    [{ ...T10, belt: '10AT10-880' }, ['no-working-limit']],
  ])('warn of %j with %j', (options, expected) => {
    expect(codes(options)).toEqual(expected);
  });

  test('give the flanges and the room to fit the belt', () => {
    const mm = (value: number) => expect.closeTo(value / 1000, 6);
    expect(checked(HTD).fitting).toMatchObject({
      flanges: 'one',
      room: { closeOneFlangedM: mm(22 + 1.8), closeBothFlangedM: mm(33 + 1.8), openM: mm(0.38) },
    });
    expect(checked({ ...HTD, belt: '2800-8M-50' }).fitting).toMatchObject({
      flanges: 'both',
      room: { openM: mm(0.43 + 5 * 0.03) },
    });
    expect(checked({ ...T10, pulleys: '20T,60T' }).fitting).toMatchObject({
      flanges: 'larger',
      room: { openM: mm(1) },
    });
    const roomOf = (belt: string) => checked({ belt }).fitting?.room;
    expect(checked(WEDGE).fitting).toMatchObject({ flanges: null, misalignmentDeg: 0.5 });
    expect(['SPA1857', 'CX120', '3/5VX800', 'SPC5000', '4L420'].map(roomOf)).toMatchObject([
      { closeM: mm(20), openM: mm(25), isLeast: false },
      { closeM: mm(30), openM: mm(45), isLeast: false },
      { closeM: mm(20), isLeast: true },
      { openM: mm(55), isLeast: true },
      null,
    ]);
  });
});

test.each<[Options, Options[]]>([
  [WEDGE, [{ belts: '4' }]],
  [{ ...HTD, belt: '1040-8M-30' }, [{ belt: '1040-8S-30' }, { belt: '1040-8M-50' }]],
  [{ ...GT, torque: '1.2Nm' }, [{ belt: '300-3GT-12' }]],
  [{ ...T10, power: '1.8kW' }, [{ belt: '32T10-880' }]],
  [{ belt: '390H100', pulleys: '20T,40T', power: '4kW', rpm: '1450' }, [{ belt: '390H200' }]],
  [{ ...WEDGE, belt: '2/SPA1857' }, [{ belt: '4/SPA1857' }]],
  [{ ...HTD, belt: '1040-8MGT-30', power: '25kW' }, [{ belt: '1040-8GT-50' }]],
  [{ ...WEDGE, power: '150kW' }, []],
])('the smallest changes to %j are %j, and they are enough', (options, changes) => {
  const { upgrades } = checked(options);
  expect(upgrades.map((upgrade) => upgrade.options)).toEqual(changes);
  for (const change of changes) expect(rated({ ...options, ...change }).verdict).toBe('adequate');
});

test.each<[string, Options, boolean]>([
  ['only an assumed duty overloads it', { ...WEDGE, belts: '3' }, false],
  ['only an assumed start overloads it', { ...WEDGE, belts: '3', machine: 'fan', hours: '16' }, false],
  [
    'makers may differ by as much',
    { belt: 'SPB4500', pulleys: '280mm,1000mm', belts: '5', power: '132kW', rpm: '1485' },
    false,
  ],
  ['it has no rating of any kind', { ...WEDGE, belt: '4PK1857' }, false],
  ['a classical belt has seven times its load', { ...SMALL_FAN, power: '15hp' }, true],
  ['only the lower ratings fail', { ...SMALL_FAN, pulleys: '3.25in,7.25in', power: '2hp', serviceFactor: '1' }, false],
  [
    'the maker that is named fails',
    { ...SMALL_FAN, pulleys: '3.25in,7.25in', power: '2hp', serviceFactor: '1', maker: 'gates' },
    true,
  ],
  [
    "a band's ribs would do as another maker's belts",
    { belt: '3/SPB2500', pulleys: '200mm,400mm', power: '45kW', rpm: '1475' },
    false,
  ],
  ['a sheave under the tables has a small load', { ...SMALL_FAN, pulleys: '2.2in,5in', power: '1hp' }, false],
  ['a sheave under the tables has a gross one', { ...SMALL_FAN, pulleys: '2.2in,5in', power: '3hp' }, true],
  ['a sheave over the tables has a gross one', { ...SMALL_FAN, belt: 'A72', pulleys: '8in,8in', power: '30hp' }, true],
  ['an unconfirmed rating is a little short', { ...SMALL_FAN, belt: '4L420', power: '1hp' }, false],
  ['a light-duty belt has a gross one', { ...SMALL_FAN, belt: '4L420', power: '3hp' }, true],
  ['a ribbed belt has a gross one', { belt: '4PJ1222', pulleys: '50mm,140mm', power: '5.5kW', rpm: '2850' }, true],
  ['a Poly Chain has a gross one', { belt: '8MGT-1280-12', pulleys: '32T,64T', power: '45kW', rpm: '1460' }, true],
  ['its load is unknown', { ...WEDGE, power: '' }, false],
  ['the motor alone is well over the rating', { ...WEDGE, belts: '2' }, true],
  ['its duty is given', { ...WEDGE, belts: '3', serviceFactor: '1.4' }, true],
  ['its machine overloads it however it is run', { ...WEDGE, belts: '3', machine: 'crusher' }, true],
])('the warning of overload, where %s', (_, options, isWarned) => {
  expect(anySolved(options).warnings.flatMap(({ code }) => (code === 'overloaded' ? code : []))).toEqual(
    isWarned ? ['overloaded'] : [],
  );
});

describe('where the makers differ', () => {
  const DISPUTED = {
    belt: '5V1320',
    pulleys: '10.3in,27.8in',
    belts: '2',
    power: '40hp',
    rpm: '1500',
    serviceFactor: '1.4',
  };

  test('a drive passes only if every maker would pass it, and those that would are named', () => {
    const { rating, others, warnings, upgrades } = checked(DISPUTED);
    expect(rating.verdict).toBe('overloaded');
    expect(others.every(({ margin }) => margin > rating.margin)).toBe(true);
    expect(warnings).toContainEqual({ code: 'makers-differ', message: expect.stringMatching(/rated by Challenge\./) });
    expect(checked({ ...DISPUTED, ...upgrades[0].options }).rating.verdict).toBe('adequate');
  });

  test.for([{ maker: 'challenge' }, { belt: 'Challenge 5V1320' }])('the maker in %j decides alone', (named) => {
    expect(checked({ ...DISPUTED, ...named }).rating).toMatchObject({
      verdict: 'adequate',
      procedure: { maker: 'Challenge' },
    });
  });

  test('a maker whose rating is not held decides nothing', () => {
    expect(checked({ ...DISPUTED, maker: 'Fenner' }).rating.verdict).toBe('overloaded');
  });
});
