import fc from 'fast-check';

type Choices = Record<string, (string | undefined)[]>;

const NONE = undefined;

/** Kinds of drive, each with values that mostly suit one another. */
const KINDS: Choices[] = [
  {
    belt: ['SPZ1000', 'SPA1600', 'SPB2500', 'XPA1600', 'XPB2000', '3/5V1000', 'Optibelt SPB2000', 'SPC4000'],
    pulleys: ['90mm,180mm', '140mm,250mm', '180mm,355mm', '250mm,160mm', '160mm', NONE],
    span: [NONE, NONE, NONE, '350mm', '600mm'],
    centre: [NONE, NONE, NONE, '450mm', '800mm'],
    belts: [NONE, '2', '3'],
    mass: [NONE, NONE, NONE, '0.2kg/m', '0.14kg/m', '0.6kg/m'],
    power: [NONE, '1.5kW', '5.5kW', '11kW', '45kW'],
    rpm: [NONE, '960', '1450', '1450', '2900'],
    target: [NONE, NONE, NONE, NONE, '300N..380N', '40Hz..46Hz'],
    method: [NONE, NONE, NONE, NONE, NONE, NONE, 'optibelt-v-table', 'challenge'],
  },
  {
    belt: ['A42', 'AX38', 'B56', 'BX62', '5VX800', '3VX450', '4L420', '6PJ1270', '6PK1200'],
    pulleys: ['AK34,AK74', '1VP44,AK64', '2BK45,2BK70', '3in,7in', '2B5V68,3/5V9.25', '5.4in', NONE],
    span: [NONE, NONE, NONE, '14in'],
    centre: [NONE, NONE, '13in', '18in'],
    belts: [NONE, NONE, '2'],
    weighed: [NONE, NONE, NONE, NONE, '4oz', '9oz'],
    power: [NONE, '0.5hp', '2hp', '7.5hp'],
    rpm: [NONE, '1750', '1750'],
    target: [NONE, NONE, NONE, NONE, '60lb..80lb', '55Hz', '4lb..5lb at 1/4in'],
    targetNew: [NONE, NONE, NONE, NONE, NONE, '90lb..100lb', '62Hz'],
    replaceBelow: [NONE, NONE, NONE, NONE, NONE, '30lb'],
  },
  {
    belt: ['1040-8M-50', '1200-8M-30', '800-5M-15', '2100-14M-85', '450H150', '16AT5/600', '1200-8M', 'U8M50E'],
    pulleys: ['32T,64T', '48T,72T', '29T,56T', '20T,40T', '30T', NONE],
    span: [NONE, NONE, NONE, '200mm', '280mm'],
    centre: [NONE, NONE, NONE, NONE, '300mm'],
    width: [NONE, NONE, NONE, NONE, '30mm'],
    length: [NONE, NONE, NONE, NONE, NONE, '1200mm'],
    mass: [NONE, NONE, NONE, NONE, '5.8g/m/mm'],
    power: [NONE, '0.4kW', '1.5kW', '15kW'],
    rpm: [NONE, '95', '1450', '1750'],
    peakForce: [NONE, NONE, NONE, NONE, NONE, '800N'],
    serviceFactor: [NONE, NONE, NONE, '1.2', '2'],
    target: [NONE, NONE, NONE, NONE, '400N..480N', '90Hz+-5%'],
  },
  {
    preset: ['voron-ab', 'voron-z', 'prusa-mk4', 'prusa-xl', 'carbon-drive-hub', NONE],
    belt: [NONE, NONE, NONE, 'GT2-6mm', 'no such belt'],
    span: [NONE, NONE, '150mm', '200mm'],
    mass: [NONE, NONE, NONE, '8g/m'],
    target: [NONE, NONE, NONE, '100Hz..120Hz', '12N', 'max 3mm at 100gf'],
  },
  {
    belt: ['SPA2000', '1600-8M-30'],
    layout: [
      'motor|0|0|140mm|driver; fan|600mm|0|250mm; idler|300mm|-200mm|140mm|idler',
      'motor|0|0|140mm|driver; fan|600mm|0|250mm; idler|300mm|200mm|140mm|idler',
    ],
    span: [NONE, NONE, '598mm'],
    torque: [NONE, '40Nm'],
    rpm: [NONE, '1450'],
  },
];

const OF_ANY: Choices = {
  maker: [NONE, NONE, NONE, NONE, NONE, 'optibelt'],
  machine: [NONE, NONE, NONE, 'fan', 'crusher'],
  condition: [NONE, NONE, NONE, 'new'],
};

function optionsFrom(choices: Choices) {
  const fields = Object.entries({ ...OF_ANY, ...choices }).map(([key, values]) => [key, fc.constantFrom(...values)]);
  return fc
    .record(Object.fromEntries(fields))
    .map((options) => Object.fromEntries(Object.entries(options).filter(([, text]) => text)) as Record<string, string>);
}

/** Drives as people describe them. Some are incomplete, overloaded or wrong. */
export const anyDrive = fc.oneof(...KINDS.map(optionsFrom));

/** A drive, and an edit of up to three of its options. An empty value clears one. */
export const anyEditedDrive = fc.oneof(
  ...KINDS.map((choices) => {
    const edits = Object.entries({ ...OF_ANY, ...choices }).flatMap(([key, values]) =>
      [...new Set(values)].map((text) => [key, text ?? '']),
    );
    const edit = fc.shuffledSubarray(edits, { minLength: 1, maxLength: 3 }).map(Object.fromEntries);
    return fc.tuple(optionsFrom(choices), edit);
  }),
);
