import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Family, givenValues } from '../../src/design/family';
import { Specification } from '../../src/design/specification';
import { GOAL_TYPES } from '../../src/goals';
import { createRandom } from '../../src/linalg/random';
import { BLOCK_TYPES } from '../../src/loop/blocks';
import { successor } from '../../src/optim/pieces';

const tuned = (value) => ({ value, tune: true });
const PLANT = {
  type: 'ss',
  A: [
    [-0.8, 1, 0],
    [-1.1, -0.9, 1],
    [0, 0, -3],
  ],
  B: [[0], [0], [3]],
  C: [[1.5, 0.2, 0]],
  D: 0,
};
const WIDE_PLANT = {
  type: 'ss',
  A: [
    [-0.8, 1, 0],
    [-1.1, -0.9, 0.4],
    [0.3, 0, -1.4],
  ],
  B: [
    [1, 0, 0.1],
    [0.2, 1.1, 0],
    [0.2, -0.1, 0.9],
  ],
  C: [
    [1, 0.1, 0.3],
    [0.2, 1.3, 0.1],
    [0, -0.2, 0.8],
  ],
  D: 0,
};
const scaled = (k) => [
  [k, 0.1 * k, 0],
  [-0.2 * k, 0.8 * k, 0.1 * k],
  [0.1 * k, 0.3 * k, 0.7 * k],
];

/** A controller from e to u for each tunable block type, and other ways for a number to be tuned. */
const CONTROLLERS = {
  gain: { type: 'gain', k: 0.7 },
  ss: {
    type: 'ss',
    A: [
      [-1, 0.5],
      [-0.8, -2],
    ],
    B: [[1], [0.4]],
    C: [[0.5, -0.2]],
    D: 0.3,
  },
  pid: { type: 'pid', kp: 0.5, ki: 0.2, kd: 0.3, tf: 0.2 },
  'pid, standard form': { type: 'pid', form: 'standard', kp: 0.5, ki: 0.2, kd: 0.3, tf: 0.2 },
  pid2: { type: 'pid2', in: ['r', 'y'], kp: 0.5, ki: 0.2, kd: 0.3, tf: 0.2, b: 0.7, c: 0.2 },
  leadLag: { type: 'leadLag', k: 0.6, lead: 0.9, lag: 0.3 },
  notch: { type: 'notch', frequency: 1.3, depth: 0.4, damping: 0.6 },
  lowPass: { type: 'lowPass', frequency: 4, order: 3 },
  rational: { type: 'rational', num: [0.4, 0.9, 0.5], den: [1, 2, 1.5] },
  delay: { type: 'delay', time: 0.23 },
  observer: { type: 'observer', kc: [[-0.4, -0.3, -0.1]], kf: [[-0.5], [-0.3], [-0.1]] },
  eigenstructure: {
    type: 'eigenstructure',
    modes: [{ pole: [-3.2, 0], box: { re: [-4, -3], im: [0, 0] } }],
  },
  tf: {
    type: 'tf',
    tune: false,
    tf: 'a*(b*s+1)/(s^2/w^2+s/w+1)/(b*s/4+1)+a/(s+5)',
    parameters: { a: tuned(0.5), b: tuned(0.8), w: tuned(3) },
  },
  'tf with a tuned dead time': {
    type: 'tf',
    tune: false,
    tf: 'a*exp(-b*s)/(b*s+1)',
    parameters: { a: tuned(0.5), b: tuned(0.37) },
  },
  'shared parameter': {
    type: 'pid',
    tune: ['kd'],
    kp: 'a',
    ki: 'a^2/sqrt(b)',
    kd: 0.2,
    tf: 'tanh(b)/4',
    parameters: { a: tuned(0.5), b: tuned(1.5) },
  },
  'MIMO pid': {
    type: 'pid',
    width: 3,
    kp: scaled(0.6),
    ki: scaled(0.2),
    kd: scaled(0.1),
    tf: 0.3,
    mask: {
      kd: [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 0],
      ],
    },
  },
};

const envelope = {
  horizon: 12,
  upper: [
    [0, 1.3],
    [4.1, 0.9],
  ],
  lower: [[3.3, 0.3]],
  coupling: 0.05,
};
const tracking = { from: ['r'], to: ['y'] };
const GOALS = [
  { type: 'step', ...tracking, ...envelope },
  { type: 'step', from: ['r'], to: ['u'], ...envelope },
  {
    type: 'step',
    from: ['e'],
    to: ['u'],
    open: ['e'],
    ...envelope,
    only: ['gain', 'ss', 'leadLag'],
  },
  { type: 'impulse', ...tracking, ...envelope },
  { type: 'ramp', ...tracking, ...envelope },
  { type: 'initial', block: 'G', state: [1, -0.5], to: ['y'], ...envelope },
  { type: 'follow', ...tracking, model: '1/(s+1)^2', horizon: 10 },
  { type: 'iae', ...tracking, target: 0.6, horizon: 10 },
  { type: 'ise', from: ['u'], to: ['u'], horizon: 10 },
  {
    type: 'gain',
    from: ['r', 'u'],
    to: ['y', 'u'],
    weight: '(s+2)/(s+0.5)',
    bands: [
      [0, 0.4],
      [0.9, 30],
    ],
  },
  {
    type: 'gain',
    ...tracking,
    template: [
      [0.1, 1],
      [1, 0.8],
      [10, 0.01],
    ],
  },
  { type: 'sensitivity', at: ['u'], of: 'T', max: 1.2 },
  { type: 'tracking', ...tracking, bandwidth: 0.4, steadyError: 0.3 },
  { type: 'rejection', at: ['u'], attenuation: 2, band: [0.05, 0.3] },
  { type: 'passivity', from: ['u'], to: ['y'], band: [0.2, 3] },
  { type: 'minLoopGain', at: ['u'], gain: '0.3/s', band: [0.05, 0.6] },
  {
    type: 'maxLoopGain',
    at: ['y'],
    template: [
      [1, 1],
      [10, 0.02],
    ],
  },
  { type: 'loopShape', at: ['u'], crossover: 0.7 },
  { type: 'coprime', input: ['u'], output: ['y'], w1: '(s+1)/(s+0.1)', w2: '(0.02*s+2)/(0.1*s+1)' },
  { type: 'margins', at: ['u'], gain: 6, phase: 40 },
  { type: 'margins', at: ['u', 'y'], multiloop: true, band: [0.3, 3] },
  { type: 'poles', minDecay: 0.3 },
  { type: 'poles', minDamping: 0.7, maxFrequency: 3, rational: true },
  { type: 'controllerPoles', block: 'C', minDecay: 0.5, minDamping: 0.8, rational: true },
  { type: 'stabilityRadius', min: 0.1 },
  { type: 'h2', from: ['u'], to: ['y'] },
  { type: 'hankel', ...tracking, rational: true },
  { type: 'sparsity', block: 'C', only: ['gain'] },
];

function designFor({ parameters, width = 1, ...controller }, deadTime) {
  const widths = Object.fromEntries(['r', 'e', 'u', 'v', 'y'].map((name) => [name, width]));
  const blocks = [
    { name: 'error', type: 'sum', in: ['r', '-y'], out: ['e'] },
    { name: 'C', in: ['e'], out: ['u'], tune: true, ...controller },
    { name: 'lag', type: 'delay', in: ['u'], out: ['v'], time: deadTime },
    { name: 'G', in: ['v'], out: ['y'], ...(width > 1 ? WIDE_PLANT : PLANT) },
  ];
  return { format: 1, widths, parameters, blocks, goals: [] };
}

/** Compares the highest pieces' gradients with central differences along a random direction. */
function checkGradients(family, goal, seed) {
  const random = createRandom(seed);
  const specification = new Specification(family, { name: 'goal', ...goal });
  const x = givenValues(family.variables).map((value) => value * (1 + 0.03 * random.normal()));
  const direction = x.map((value) => random.normal() * (Math.abs(value) + 0.05));
  const piecesAt = (step) =>
    specification.measure(
      [
        family.loop(
          0,
          x.map((value, k) => value + step * direction[k]),
        ),
      ],
      false,
    ).pieces;
  // Time responses are accurate to 1e-7, which a difference divides by h.
  const [h, noise] = goal.horizon ? [1e-3, 1e-4] : [1e-5, 1e-6];
  const [here, ahead, behind] = [0, h, -h].map(piecesAt);
  // A lower singular value is taken at the frequency of the peak above it, which moves.
  const stationary = here.filter(({ family }) => !/branch [1-9]/.test(family));
  for (const piece of stationary.toSorted((a, b) => b.value - a.value).slice(0, 2)) {
    const difference = (successor(piece, ahead).value - successor(piece, behind).value) / (2 * h);
    const terms = piece.gradient().map((slope, k) => slope * direction[k]);
    const size = terms.reduce((sum, term) => sum + Math.abs(term), 0);
    const error = Math.abs(terms.reduce((a, b) => a + b) - difference);
    expect(error, `${goal.type}, ${piece.family} at ${piece.position}`).toBeLessThan(
      1e-3 * size + noise,
    );
  }
  return here.length;
}

it('covers every goal type and every tunable block type', () => {
  expect(new Set(GOALS.map(({ type }) => type))).toEqual(
    new Set(GOAL_TYPES.map(({ type }) => type)),
  );
  const untuned = ['sum', 'mux', 'demux', 'unmodelled', 'measured'];
  const covered = [...Object.values(CONTROLLERS).map(({ type }) => type), ...untuned];
  expect(new Set(covered)).toEqual(new Set(BLOCK_TYPES.map(({ type }) => type)));
});

describe.each(Object.entries(CONTROLLERS))('gradients with %s', (name, controller) => {
  const usesModel = ['observer', 'eigenstructure'].includes(controller.type);
  it.each(usesModel ? [0] : [0, 0.15])(
    'match finite differences for every goal (dead time %d)',
    (deadTime) => {
      const family = new Family(designFor(controller, deadTime), 'tuned');
      const delayed = family.loop(0).modes().dynamics.delayed;
      const hasPoles = family.loop(0).block('C').system.states > 0;
      fc.assert(
        fc.property(fc.nat(), (seed) => {
          for (const { only, rational, ...goal } of GOALS) {
            if ((rational && delayed) || only?.includes(name) === false) continue;
            const count = checkGradients(family, goal, seed);
            if (goal.type !== 'controllerPoles' || hasPoles)
              expect(count, goal.type).toBeGreaterThan(0);
          }
        }),
        { seed: 7, numRuns: 2, endOnFailure: true },
      );
    },
  );
});
