import { describe, expect, test } from 'vitest';
import { createRandom } from '../../../src/linalg/random';
import { certify } from '../../../src/robust/bounds/certify';
import { coordinate } from '../../../src/robust/bounds/coordinate';
import { Prover } from '../../../src/robust/bounds/prover';
import { sidesOf } from '../../../src/robust/bounds/rounding';
import { expectedResults, readCase } from '../../designs';
import { uncertainLoop } from '../loops';
import { randomPiLoop, violations } from '../../../bench/robust/soundness';

const SENSITIVITY = { name: 'S', type: 'gain', from: ['r'], to: ['e'] };

function expectBracket({ lower, upper, closed }, truth, tolerance = 0.01) {
  const slack = 1e-5 * Math.abs(truth);
  expect(lower).toBeLessThanOrEqual(truth + slack);
  expect(upper).toBeGreaterThanOrEqual(truth - slack);
  expect(upper - lower).toBeLessThanOrEqual(tolerance * Math.min(Math.abs(lower), Math.abs(upper)));
  expect(closed).toBe(true);
}

/** A prover whose local searches find nothing, so that branch and bound must do it all. */
const blind = () => Object.assign(new Prover(), { search: () => [] });

describe.each(['unstable-island', 'interior-peak', 'lead-three-parameters'])('%s', (name) => {
  const { robustlyStable, abscissa, distance, goals = {} } = expectedResults()[name].certify;

  test.each([
    ['with the local search', () => [new Prover()]],
    ['without it, on two provers', () => [blind(), blind()]],
  ])('is bracketed %s', async (_, provers) => {
    const found = await coordinate(readCase(name), provers());
    expect(found).toMatchObject({ robustlyStable, complete: true });
    expectBracket(found.abscissa, abscissa);
    if (distance) expectBracket(found.distance, distance);
    for (const goal of found.goals) if (goal.name in goals) expectBracket(goal, goals[goal.name]);
  });
});

test.each([2, 4, 5, 7, 9, 22])(
  'on random loop %i no sample lies beyond a bound, and each witness reproduces its value',
  async (seed) => {
    const design = randomPiLoop(seed);
    const certificate = await certify(design, { tolerance: 0.05 });
    expect(certificate.complete).toBe(true);
    expect(violations(design, certificate, createRandom(seed), 10)).toEqual([]);
  },
);

test('units do not matter', async () => {
  const [t, g, p] = [1e-6, 1e9, 1e-7];
  const ranges = { k: [720 * p, 800 * p, 880 * p], a: [3.8, 4, 4.2], b: [5.7 / p, 6 / p, 6.3 / p] };
  const plant = `${g / p}*k/(${t}*s*(${t}*s+a)*(${t}*s+${p}*b))`;
  const design = uncertainLoop(plant, `(${t}*s+2)/(${t}*s+10)/${g}`, ranges, {
    goals: [SENSITIVITY],
  });
  const { abscissa, distance, goals } = await certify(design, { tolerance: 1e-4 });
  expectBracket(abscissa, -0.782419 / t, 1e-4);
  expectBracket(distance, 3.417396, 1e-4);
  expectBracket(goals[0], 4.690734, 1e-4);
});

test('every model counts, and a goal that is no peak gain gets no upper bound', async () => {
  const design = uncertainLoop(
    'k/(s+a)^2',
    2,
    { k: [1, 2, 3] },
    {
      parameters: { a: { value: 1 } },
      models: [{ name: 'fast' }, { name: 'slow', parameters: { a: 0.3 } }],
      goals: [
        { name: 'decay', type: 'poles', minDecay: 0.5, models: ['fast'] },
        { name: 'all', type: 'poles', minDecay: 0.5 },
        { name: 'energy', type: 'h2', from: ['r'], to: ['y'], max: 5 },
      ],
    },
  );
  const { abscissa, goals, complete } = await certify(design);
  expectBracket(abscissa, -0.3);
  expectBracket(goals[0], -1);
  expect(abscissa.model).toBe('slow');
  expect(goals.map(({ met }) => met)).toEqual([true, false, 'undecided']);
  expect(goals[2]).toMatchObject({
    upper: Infinity,
    worst: { k: 3 },
    note: expect.stringMatching(/local search/),
  });
  expect(complete).toBe(false);
});

test('a margin has its proven bound below, and is rounded that way', async () => {
  const goals = [{ name: 'radius', type: 'stabilityRadius', min: 1.9 }];
  const plant = { type: 'ss', A: '-k', B: 1, C: 1, D: 0 };
  const [radius] = (await certify(uncertainLoop(plant, 1, { k: [1, 2, 3] }, { goals }))).goals;
  expectBracket(radius, 2);
  expect(radius).toMatchObject({ attained: 'upper', met: true, worst: { k: 1 } });
  expect(sidesOf(radius, 2).proven).toBeCloseTo(1.9, 12);
});

test('a loop that is never unstable is proven as far as the search goes', async () => {
  const { distance } = await certify(uncertainLoop('1/(s+1+k^2)', 1, { k: [-1, 0, 1] }));
  expect(distance).toMatchObject({ lower: 64, upper: Infinity, worst: {}, closed: true });
});

test('the distance ends where the loop loses its meaning', async () => {
  const filter = { type: 'lowPass', frequency: 'k' };
  const { distance } = await coordinate(uncertainLoop('1/(s+1)', { ...filter }, { k: [1, 2, 3] }), [
    blind(),
  ]);
  expectBracket(distance, 2);
  expect(distance.note).toMatch(/no meaning/);
});

describe('an early end', () => {
  const design = readCase('interior-peak');
  const expectValid = ({ abscissa, goals: [gain] }) => {
    expect(abscissa.lower <= -1.428517e-5 && -1.428518e-5 <= abscissa.upper).toBe(true);
    expect(gain.lower <= 4183.343 && 4183.341 <= gain.upper).toBe(true);
  };

  test.each([1, 6])('after %i boxes leaves valid bounds', async (count) => {
    const [stop, prover] = [new AbortController(), new Prover()];
    const examine = prover.examine.bind(prover);
    let left = count;
    prover.examine = (task) => (left-- > 0 ? examine(task) : new Promise(() => stop.abort()));
    const found = await coordinate(design, [prover], {
      signal: stop.signal,
      onProgress: expectValid,
    });
    expect(found).toMatchObject({ stopped: 'asked', complete: false, boxes: count });
    expectValid(found);
  });

  test('at a time limit of 0 leaves the nominal values', async () => {
    const found = await certify(design, { timeLimit: 0 });
    expect(found.stopped).toBe('time limit');
    expectValid(found);
  });
});

describe('what cannot be proven', () => {
  test('is undecided, with the reason and the worst found', async () => {
    const design = uncertainLoop(
      'k*exp(-sqrt(s))',
      { type: 'pid', kp: 2, ki: 5 },
      { k: [0.8, 1, 1.2] },
      { goals: [SENSITIVITY] },
    );
    const { robustlyStable, goals } = await certify(design);
    expect(robustlyStable).toBe('undecided');
    expect(goals[0]).toMatchObject({
      upper: Infinity,
      worst: { k: 1.2 },
      note: expect.stringMatching(/irrational/),
    });
  });

  test.each([
    [{ type: 'gain', k: 'k' }, /algebraic loop .* at k = -1, so the box is ill-posed/],
    ['1/(k*s+1)', /Block G: it divides by k, which is 0 at k = 0, so the box is ill-posed/],
    [{ type: 'lowPass', frequency: 'k' }, /ill-posed at k = -2: Block G: "frequency"/],
  ])('an ill-posed box is refused: %j', async (plant, message) => {
    await expect(certify(uncertainLoop(plant, 1, { k: [-2, 2, 3] }))).rejects.toThrow(message);
  });
});
