import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cholesky } from '../../../src/linalg/cholesky';
import {
  add,
  diagonal,
  fromRows,
  identity,
  symmetricPart,
  tabulate,
} from '../../../src/linalg/matrix';
import { createRandom } from '../../../src/linalg/random';
import { polynomialRoots } from '../../../src/lti/roots';
import { valueAt } from '../../../src/optim/sdp/expression';
import { inner } from '../../../src/optim/vector';
import { hermiteMatrix } from '../../../src/tuning/bmi/hermite';
import { gram } from '../../../src/tuning/bmi/lyapunov';
import { rankMeasure } from '../../../src/tuning/bmi/rankMeasure';

const forSeeds = (numRuns, check) =>
  fc.assert(
    fc.property(fc.nat(), (seed) => check(createRandom(seed))),
    { seed: 1, numRuns },
  );

it('has a definite Hermite matrix exactly for stable polynomials', () => {
  const verdicts = new Set();
  forSeeds(200, (random) => {
    const degree = 1 + Math.floor(5 * random.uniform());
    const p = [...Array.from({ length: degree }, () => 3 + 2 * random.normal()), 1];
    const stable = polynomialRoots(p).every(({ re }) => re < 0);
    const H = valueAt(hermiteMatrix(fromRows(p.map((a) => [a])), degree), []);
    expect(cholesky(H) !== null).toBe(stable);
    verdicts.add(stable);
  });
  expect(verdicts.size).toBe(2);
});

it('measures the rank by e_{k+1} / e_k', () => {
  const X = diagonal([2, 3, 5]);
  expect(rankMeasure(X, identity(3), 0).value).toBeCloseTo(1 + 2 + 4, 12);
  expect(rankMeasure(X, identity(3), 1).value).toBeCloseTo((2 + 4 + 8) / 7, 12);
  expect(rankMeasure(X, identity(3), 3).value).toBe(0);
  expect(rankMeasure(X, diagonal([0.1, 1, 1]), 1)).toBeUndefined();
});

it('has the gradient of that measure', () => {
  forSeeds(20, (random) => {
    const draw = () => tabulate(4, 4, () => random.normal());
    const [X, Y] = [0, 1].map(() => add(gram(draw()), identity(4), 1.2));
    const [dX, dY] = [0, 1].map(() => symmetricPart(draw()));
    const k = Math.floor(4 * random.uniform());
    const at = (h) => rankMeasure(add(X, dX, h), add(Y, dY, h), k);
    const slope = inner(at(0).byX.data, dX.data) + inner(at(0).byY.data, dY.data);
    expect((at(1e-6).value - at(-1e-6).value) / 2e-6).toBeCloseTo(slope, 5);
  });
});
