import { expect, it } from 'vitest';
import { GOAL_TYPES } from '../../../src/goals';
import { createRandom } from '../../../src/linalg/random';
import { successor } from '../../../src/optim/pieces';
import { topPiece } from '../../../src/robust/search/climb';
import { abscissa, goalRatio } from '../../../src/robust/search/criteria';
import { Landscape } from '../../../src/robust/search/landscape';
import { uncertainLoop } from '../loops';

const RANGES = { k: [0.8, 1, 1.3], m: [0.7, 1, 1.2], L: [0.1, 0.2, 0.3] };
const ROLES = {
  reference: ['r'],
  output: ['y'],
  control: ['u'],
  controller: 'C',
  plant: 'G',
  frequency: 0.7,
};

/** A lag and a resonance in which k repeats and m divides, behind unmodelled dynamics. */
function loopWith(deadTime) {
  const plant = {
    type: 'ss',
    in: ['v'],
    A: [
      [0, 1],
      ['-k/m', '-(1+k)/m'],
    ],
    B: [[0], ['k/m']],
    C: [[1, 0.1]],
    D: 0,
  };
  const lag = deadTime
    ? { type: 'tf', tf: 'exp(-L*s)' }
    : { type: 'ss', A: '-1/L', B: '1/L', C: 1, D: 0 };
  const blocks = [
    { name: 'D', type: 'unmodelled', in: ['u'], out: ['d'], weight: '(m*s+0.2)/(s+5)' },
    { name: 'lag', in: ['d'], out: ['v'], ...lag },
  ];
  return uncertainLoop(plant, '(0.8*s+0.5)/(s+0.1)', RANGES, { blocks });
}

function check(landscape, criterion, label, step = 1e-5, noise = 1e-6) {
  const { region } = landscape;
  const random = createRandom(5);
  const x = region.variables.map(() => 0.6 * random.uniform() - 0.1);
  const direction = x.map(() => random.normal());
  const valuesAt = (t) => region.values(x.map((value, k) => value + t * direction[k]));
  const [here, ahead, behind] = [0, step, -step].map((t) => criterion(landscape.at(valuesAt(t))));
  const top = topPiece(here);
  const difference =
    (successor(top, ahead.pieces).value - successor(top, behind.pieces).value) / (2 * step);
  const terms = region.slopes(top.gradient(), valuesAt(0)).map((slope, k) => slope * direction[k]);
  const size = terms.reduce((sum, term) => sum + Math.abs(term), 0);
  expect(Math.abs(terms.reduce((a, b) => a + b) - difference), label).toBeLessThan(
    1e-3 * size + noise,
  );
  return size;
}

it.each([false, true])(
  'every criterion has its gradient by the uncertain numbers (dead time: %s)',
  (deadTime) => {
    const landscape = new Landscape(loopWith(deadTime));
    expect(check(landscape, abscissa, 'abscissa')).toBeGreaterThan(0);
    const types = GOAL_TYPES.filter(
      ({ type }) => type !== 'sparsity' && !(deadTime && type === 'hankel'),
    );
    const sizes = types.map(({ type, create }) => {
      const goal = { name: type, type, ...create(ROLES) };
      // Time responses are accurate to 1e-7, which a difference divides by its step.
      return check(
        landscape,
        goalRatio(landscape, goal),
        type,
        ...(goal.horizon ? [1e-3, 1e-4] : []),
      );
    });
    expect(sizes.filter((size) => size > 0).length).toBeGreaterThan(types.length / 2);
  },
);

it('follows a parameter into a goal’s own weight', () => {
  const landscape = new Landscape(loopWith(false));
  const goal = { name: 'peak', type: 'gain', from: ['r'], to: ['y'], weight: 'k^3/(m*s+1)' };
  check(landscape, goalRatio(landscape, goal), 'weight');
});

it('differentiates the sample of a full block', () => {
  const plant = {
    type: 'tf',
    in: ['v'],
    tf: [
      ['k/(s+1)^2', '-1/(s+2)'],
      [0, '1/(m*s+1)'],
    ],
  };
  const design = uncertainLoop(
    plant,
    {
      type: 'gain',
      k: [
        [1, 0.4],
        [0, 2],
      ],
    },
    RANGES,
    {
      widths: { r: 2, e: 2, u: 2, v: 2, y: 2 },
      blocks: [{ name: 'D', type: 'unmodelled', in: ['u'], out: ['v'], weight: 0.4 }],
    },
  );
  const landscape = new Landscape(design);
  const goal = { name: 'peak', type: 'gain', from: ['r'], to: ['e'] };
  expect(check(landscape, goalRatio(landscape, goal), 'full block')).toBeGreaterThan(0);
});
