import { describe, expect, it } from 'vitest';
import { largestGain } from '../../../src/goals/frequency/criterion';
import { modalScan, scan } from '../../../src/goals/frequency/scan';
import { add, blockDiagonal, fromRows, range } from '../../../src/linalg/matrix';
import { Dynamics } from '../../../src/lti/dynamics';
import { resolvingGrid } from '../../../src/lti/frequency/grid';
import { FrequencyResponse } from '../../../src/lti/frequency/response';
import { magnitudeBound } from '../../../src/lti/frequency/ripple';
import { fromStateSpace } from '../../../src/lti/system';
import { forSizes, randomMatrix } from '../../linalg/support';

const resonance = (frequency) =>
  fromRows([
    [0, frequency],
    [-frequency, -0.02 * frequency],
  ]);

function bothScans(A, seed) {
  const n = A.rows;
  const system = fromStateSpace({
    A,
    B: randomMatrix(n, 2, seed),
    C: randomMatrix(3, n, seed),
    D: randomMatrix(3, 2, seed),
  });
  const [response, poles, criterion] = [
    new FrequencyResponse(system),
    new Dynamics(system).roots(),
    largestGain(),
  ];
  const nodes = resolvingGrid(poles, 0, 1e3);
  return {
    modal: modalScan(criterion, response, poles, nodes),
    exact: scan((frequency) => criterion.value(response.at(frequency), frequency), nodes),
  };
}

function expectSamePeaks({ modal, exact }) {
  expect(modal).toHaveLength(exact.length);
  modal.forEach(({ value }, k) => expect(value / exact[k].value).toBeCloseTo(1, 9));
}

describe('a modal scan', () => {
  it('finds the peaks of the exact scan', () => {
    forSizes((n, _, seed) => {
      const A = blockDiagonal([
        fromRows([[-0.5]]),
        ...range(n + 4).map((k) => resonance(1.3 ** k)),
      ]);
      expectSamePeaks(bothScans(add(A, randomMatrix(A.rows, A.rows, seed), 1e-3), seed));
    }, 20);
  });

  it('counts the poles of identical parts once', () => {
    expectSamePeaks(bothScans(blockDiagonal([1, 1, 2, 2, 3].map(resonance)), 1));
  });

  it('gives way when a pole is defective', () => {
    const chain = fromRows([
      [-1, 30],
      [0, -1],
    ]);
    expect(bothScans(blockDiagonal([chain, resonance(5)]), 1).modal).toBeUndefined();
  });
});

it('bounds the entries of a response and its ripple over all dead times', () => {
  forSizes((n, _, seed) => {
    const matrix = randomMatrix(n + 4, n + 5, seed);
    const bound = magnitudeBound({ states: n, delays: [1, 1], matrix: add(matrix, matrix, -0.8) })(
      2,
    );
    const T = new FrequencyResponse({
      states: n,
      delays: [seed % 7, seed % 11],
      matrix: add(matrix, matrix, -0.8),
    }).at(2);
    bound?.whole.re.forEach((size, k) => {
      expect(Math.hypot(T.re[k], T.im[k])).toBeLessThanOrEqual(size + 1e-12);
      expect(
        Math.hypot(T.re[k] - bound.undelayed.re[k], T.im[k] - bound.undelayed.im[k]),
      ).toBeLessThanOrEqual(bound.ripple.re[k] + 1e-12);
    });
    expect(bound).toBeDefined();
  }, 50);
});
