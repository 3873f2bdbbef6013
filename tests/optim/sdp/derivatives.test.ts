import { describe, expect, it } from 'vitest';
import {
  add,
  fromRows,
  identity,
  multiply,
  range,
  symmetricPart,
  tabulate,
} from '../../../src/linalg/matrix';
import { createRandom } from '../../../src/linalg/random';
import { Lagrangian } from '../../../src/optim/sdp/augmented/lagrangian';
import { SpectralPenalty } from '../../../src/optim/sdp/augmented/spectralPenalty';
import { ReciprocalBarrier } from '../../../src/optim/sdp/augmented/terms';
import { BlockMap } from '../../../src/optim/sdp/blockMap';
import { Builder } from '../../../src/optim/sdp/builder';
import {
  innerProduct,
  part,
  plusTransposed,
  sum,
  times,
  trace,
  transposed,
} from '../../../src/optim/sdp/expression';
import { DenseHessian } from '../../../src/optim/sdp/hessian';
import { triangleOf } from '../../../src/optim/sdp/problem';
import { addSchur } from '../../../src/optim/sdp/schur';
import { along } from '../../../src/optim/vector';
import { distance, randomMatrix } from './support';

/** A problem with every kind of term. */
function everything(random) {
  const model = new Builder();
  const [X, K] = [model.symmetric(3, { upper: 5, strict: true }), model.matrix(3, 2)];
  model.below(
    sum(plusTransposed(times(X, K, randomMatrix(random, 2, 3))), times(K, transposed(K)), X),
    0,
  );
  model.below(innerProduct(K, K), 1.2);
  model.below(part(X, 0, 1), 9);
  model.equal(times(part(X, 0, 0), part(K, 1, 1)), trace(X));
  model.normBelow(times(X, randomMatrix(random, 3, 1)), part(K, 0, 0));
  const problem = model.minimise(sum(innerProduct(X, X), part(K, 2, 1)));
  const smooth = {
    variables: [7, 1],
    value: (x) =>
      fromRows([
        [Math.sin(x[7]), x[7] * x[1] ** 2],
        [x[7] * x[1] ** 2, -1],
      ]),
    derivatives: (x) => [
      fromRows([
        [Math.cos(x[7]), x[1] ** 2],
        [x[1] ** 2, 0],
      ]),
      fromRows([
        [0, 2 * x[7] * x[1]],
        [2 * x[7] * x[1], 0],
      ]),
    ],
    curvature: (x, { data: [a, b] }) =>
      fromRows([
        [-a * Math.sin(x[7]), 4 * b * x[1]],
        [4 * b * x[1], 4 * b * x[7]],
      ]),
  };
  const curved = {
    size: 2,
    constant: triangleOf(identity(2), -1),
    linear: [{ variable: 1, ...triangleOf(identity(2)) }],
    smooth,
  };
  return { ...problem, blocks: [...problem.blocks, curved] };
}

describe.each([
  ['reciprocal', ReciprocalBarrier],
  ['spectral', SpectralPenalty],
])('the %s Lagrangian', (_, Kind) => {
  it.each([1, 2, 3])('agrees with finite differences (seed %d)', (seed) => {
    const random = createRandom(seed);
    const F = new Lagrangian(everything(random), Kind);
    const n = F.problem.variables;
    const draw = () => Float64Array.from(range(n), () => 0.3 * random.normal());
    const x = draw();
    F.p = 6;
    F.resetMultipliers(x, 3);
    // One update makes the multipliers full matrices.
    F.pointAt(draw());
    for (const term of F.terms) term.update(0.6, 0);
    F.tether(draw(), 0.7);
    const { gradient } = F.pointAt(x);
    const H = new DenseHessian(n);
    F.addHessian(x, H);
    expect(distance(F.diagonal(x), H.diagonal())).toBeLessThan(1e-10);
    for (const i of range(n)) {
      const e = x.map((_, k) => (k === i ? 1 : 0));
      F.pointAt(x);
      expect(distance(F.times(x, e), H.times(e))).toBeLessThan(1e-10);
      const [ahead, behind] = [1e-5, -1e-5].map((step) => F.pointAt(along(x, e, step)));
      expect((ahead.value - behind.value) / 2e-5).toBeCloseTo(gradient[i], 6);
      expect(
        distance(
          ahead.gradient.map((value, k) => (value - behind.gradient[k]) / 2e-5),
          H.times(e),
        ),
      ).toBeLessThan(1e-6);
    }
  });
});

it.each([1, 3, 12, 31])(
  'assembles the Schur complement of order %d from sparse and dense matrices',
  (size) => {
    const random = createRandom(size);
    const symmetric = (density) =>
      add(
        symmetricPart(
          tabulate(size, size, () => (random.uniform() < density ? random.normal() : 0)),
        ),
        tabulate(size, size, (i, j) => +(i + j === 0)),
      );
    const matrices = [1, 0, 0.002, 0.3, 0.01, 0.002].map(symmetric);
    const linear = matrices.map((A, variable) => ({ variable, ...triangleOf(A) }));
    const [U, Z] = [symmetric(1), symmetric(1)];
    const H = new DenseHessian(6);
    addSchur(new BlockMap({ size, constant: triangleOf(U), linear }), U.data, Z.data, 2, H);
    matrices.forEach((A, i) => {
      const G = multiply(multiply(U, A), Z).data;
      const expected = matrices.map(
        ({ data }) => 2 * data.reduce((all, value, k) => all + value * G[k], 0),
      );
      expect(
        distance(H.times(Float64Array.from(range(6), (k) => +(k === i))), expected),
      ).toBeLessThan(1e-9);
    });
  },
);
