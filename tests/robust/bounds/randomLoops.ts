import { analyze } from '../../../src/design/report';
import { Family } from '../../../src/design/family';
import { createRandom } from '../../../src/linalg/random';
import { boxOf, designAt, unmodelledBlocks } from '../../../src/robust/search/box';
import { uncertainLoop } from '../loops';

const PLANTS = [
  'a/((b*s+1)*(s+c))',
  'a/(s^2+b*s+c)',
  'a*c^2/((s+1)*(s^2+0.6*b*c*s+c^2))',
  '(a-0.2*s)/((s+b)*(s+a*c))',
  '1/(s+(a-b)^2+0.5)/(s+c)',
  'sqrt(a)/(s+exp(-b))/(0.2*c*s+1)',
  'a*exp(-0.3*s)/(b*s+c)',
  'a*exp(-0.4*c*s)/(b*s+1)',
  'exp(-0.3*a*b*s)/((a*s+1)*(0.1*s+c))',
];

const GOALS = [
  { type: 'gain', from: ['r'], to: ['e'] },
  { type: 'gain', from: ['r', 'u'], to: ['y', 'u'], band: [0.3, 4] },
  { type: 'gain', from: ['u'], to: ['y'], weight: '1/s' },
  { type: 'gain', from: ['u'], to: ['y'], weight: '(s+a)/b' },
  { type: 'gain', from: ['u'], to: ['y'], open: ['e'], band: [0.1, 10] },
  {
    type: 'sensitivity',
    at: ['y'],
    template: [
      [0.01, 0.05],
      [1, 1.5],
      [10, 2],
    ],
  },
  { type: 'tracking', from: ['r'], to: ['y'], bandwidth: 0.1 },
  { type: 'rejection', at: ['u'], attenuation: 2, band: [0, 0.05] },
  { type: 'margins', at: ['u'], phase: 30 },
  { type: 'loopShape', at: ['u'], crossover: 0.3 },
  { type: 'minLoopGain', at: ['u'], gain: '0.1/s', band: [0, 0.1] },
  { type: 'maxLoopGain', at: ['u'], gain: 0.5, band: [3, null] },
  { type: 'passivity', from: ['r'], to: ['y'], band: [0, 0.3] },
  { type: 'coprime', input: ['u'], output: ['y'], w1: '(s+0.3)/s', w2: 2 },
];

/** A PI loop with three uncertain parameters and one goal. Seeds in a row cover every plant and goal. */
export function randomLoop(seed) {
  const random = createRandom(seed);
  const between = (low, high) => low + (high - low) * random.uniform();
  const ranges = Object.fromEntries(
    ['a', 'b', 'c'].map((name) => {
      const value = between(0.6, 1.6);
      return [name, [value * between(0.6, 1), value, value * between(1, 1.5)]];
    }),
  );
  const controller = { type: 'pid', kp: between(0.1, 1.2), ki: between(0.05, 0.4) };
  const tf = PLANTS[seed % PLANTS.length];
  const goals = [{ name: 'goal', ...GOALS[seed % GOALS.length] }];
  if (seed % 5 > 0 || goals[0].open) return uncertainLoop(tf, controller, ranges, { goals });
  const error = { name: 'D', type: 'unmodelled', in: ['v'], out: ['y'], weight: '(s+0.3)/(s+6)' };
  const plant = { type: 'tf', tf, out: ['v'] };
  return uncertainLoop(plant, controller, ranges, { goals, blocks: [error] });
}

/** A point of the box stretched by `factor`, often on its faces, with a sample of any unmodelled dynamics. */
export function randomPoint(design, random, factor = 1, dynamics = true) {
  const share = () => factor * Math.min(Math.max(3 * random.uniform() - 1.5, -1), 1);
  const parameters = boxOf(design).map(({ name, value, min, max }) => {
    const offset = share();
    return [name, value + offset * (offset > 0 ? max - value : value - min)];
  });
  const samples = (dynamics ? unmodelledBlocks(design) : []).flatMap(({ name }) => [
    [`${name}.gain`, share()],
    [`${name}.corners.1`, Math.exp(2 * random.normal())],
  ]);
  return Object.fromEntries([...parameters, ...samples]);
}

/** The report on the design with a point set by hand. */
export const reportAt = (design, point) => analyze(designAt(design, point));

export const abscissaAt = (design, point) =>
  Math.max(
    ...(design.models ?? [0]).map((_, model) =>
      new Family(designAt(design, point), 'fixed').loop(model).modes().dynamics.abscissa(),
    ),
  );
