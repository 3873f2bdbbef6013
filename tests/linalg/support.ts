import fc from 'fast-check';
import { expect } from 'vitest';
import {
  add,
  identity,
  join,
  multiply,
  normFrobenius,
  scale,
  tabulate,
  transpose,
} from '../../src/linalg/matrix';
import { createRandom } from '../../src/linalg/random';

export function randomMatrix(rows, cols, ...seeds) {
  const random = createRandom(rows, cols, ...seeds);
  return tabulate(rows, cols, () => random.normal());
}

/** Dense, or sparse with small integers: the latter are often singular, defective or reducible. */
export function variedMatrix(rows, cols, seed) {
  const M = randomMatrix(rows, cols, seed);
  return seed % 2 ? M : { ...M, data: M.data.map((x) => Math.trunc(x) + 0) };
}

/** The real matrix [Re −Im; Im Re], which multiplies as the complex one does. */
export function realForm({ rows, cols, re, im }) {
  const [Re, Im] = [re, im].map((data) => ({ rows, cols, data }));
  return join([
    [Re, scale(Im, -1)],
    [Im, Re],
  ]);
}

export function expectClose(actual, expected, tolerance = 1e-12) {
  expect(normFrobenius(add(actual, expected, -1))).toBeLessThanOrEqual(
    tolerance * Math.max(1, normFrobenius(expected)),
  );
}

export const expectOrthonormal = (Q) => expectClose(multiply(transpose(Q), Q), identity(Q.cols));

/** Checks `property(n, m, seed)` for sizes from 0 to 12. */
export function forSizes(property, numRuns = 300) {
  const size = fc.integer({ min: 0, max: 12 });
  fc.assert(
    fc.property(size, size, fc.nat(), (...args) => void property(...args)),
    { seed: 1, numRuns },
  );
}
