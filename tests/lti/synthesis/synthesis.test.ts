import { describe, expect, it } from 'vitest';
import { peakGain } from '../../../src/goals/frequency/peakGain';
import { inverse } from '../../../src/linalg/lu';
import {
  diagonal,
  fromRows,
  normFrobenius,
  product,
  range,
  scale,
  select,
  transpose,
} from '../../../src/linalg/matrix';
import { gramians } from '../../../src/lti/gramians';
import { synthesiseH2 } from '../../../src/lti/synthesis/h2';
import { synthesiseHInfinity } from '../../../src/lti/synthesis/hInfinity';
import { regularise } from '../../../src/lti/synthesis/standardPlant';
import { closeThrough, toStateSpace } from '../../../src/lti/system';
import { forSizes, randomMatrix } from '../../linalg/support';
import answers from './octave-answers.json';

/** Octave lists the controls and measurements last. */
function fromOctave({ A, B, C, D }) {
  const [states, ports] = [range(A.length), [3, 4, 0, 1, 2]];
  const system = {
    A: fromRows(A),
    B: select(fromRows(B), states, ports),
    C: select(fromRows(C), ports, states),
    D: select(fromRows(D), ports, ports),
  };
  return { system, controls: 2, measurements: 2 };
}

const withoutD11 = (answer) => ({
  ...answer,
  D: answer.D.map((row, i) => row.map((x, j) => (i < 3 && j < 3 ? 0 : x))),
});

/** One control and one measurement, from the rows of [A B; C D]. */
const scalarPlant = (states, rows) => ({
  system: toStateSpace({ states, delays: [], matrix: fromRows(rows) }),
  controls: 1,
  measurements: 1,
});

function h2Norm(system) {
  expect(peakGain(system)).toBeLessThan(Infinity);
  expect(normFrobenius(system.D)).toBeLessThan(1e-12);
  const { rows, data } = product(system.C, gramians(system).X, transpose(system.C));
  return Math.sqrt(range(rows).reduce((sum, i) => sum + data[i * rows + i], 0));
}

describe('H∞ synthesis', () => {
  it.each(answers)('agrees with hinfsyn at $hInfinity', (answer) => {
    const { bound } = synthesiseHInfinity(fromOctave(answer));
    expect(bound).toBeLessThanOrEqual(answer.hInfinity);
    expect(bound / answer.hInfinity).toBeCloseTo(1, 4);
  });

  it('gives a controller between the bound and 1% above it', () => {
    forSizes((n, m, seed) => {
      const [states, controls, measurements] = [n % 6, 1 + (m % 2), 1 + (m % 3)];
      const matrix = randomMatrix(
        states + 2 * measurements + controls,
        states + controls + measurements + (seed % 3),
        seed,
      );
      const system = toStateSpace({ states, delays: [], matrix });
      const { bound, controller } = synthesiseHInfinity({ system, controls, measurements });
      const ratio = peakGain(closeThrough(system, controller)) / bound;
      expect(ratio).toBeGreaterThanOrEqual(1 - 1e-9);
      expect(ratio).toBeLessThan(1.0101);
    }, 100);
  });

  it('does not depend on the units of states, signals or time', () => {
    const plant = fromOctave(answers[2]);
    const { A, B, C, D } = plant.system;
    const [x, u, y] = [
      [1e3, 1e-3, 1, 30],
      [1e3, 1e-3, 1, 1, 1],
      [1e-3, 1e2, 1, 1, 1],
    ].map((units) => diagonal(units));
    for (const rate of [1e-3, 1e3]) {
      const system = {
        A: scale(product(inverse(x), A, x), rate),
        B: scale(product(inverse(x), B, u), rate),
        C: product(y, C, x),
        D: product(y, D, u),
      };
      expect(synthesiseHInfinity({ ...plant, system }).bound / answers[2].hInfinity).toBeCloseTo(
        1,
        4,
      );
    }
  });

  it('claims nothing above zero when the disturbance can be cancelled', () => {
    const { bound } = synthesiseHInfinity(
      scalarPlant(1, [
        [-1, 1, 1],
        [1, 0, 1],
        [1, 1, 0],
      ]),
    );
    expect(bound).toBeLessThan(1e-7);
  });
});

describe('H2 synthesis', () => {
  it.each(answers)('agrees with h2syn at $h2, and attains it', (answer) => {
    const plant = fromOctave(withoutD11(answer));
    const { bound, controller } = synthesiseH2(plant);
    expect(bound / answer.h2).toBeCloseTo(1, 8);
    expect(h2Norm(closeThrough(plant.system, controller)) / bound).toBeCloseTo(1, 8);
  });

  it('cancels a feedthrough that the controller can reach', () => {
    const plant = scalarPlant(1, [
      [1, 1, 1, 0],
      [1, 0.3, 0, 2],
      [1, 0, 0, 0],
      [0, 1, 0, 0.5],
    ]);
    const { bound, controller } = synthesiseH2(plant);
    expect(h2Norm(closeThrough(plant.system, controller))).toBeCloseTo(bound, 10);
  });

  it('explains one that it cannot', () => {
    expect(synthesiseH2(fromOctave(answers[0])).reason).toMatch(/infinite for every controller/);
  });
});

describe('singular problems', () => {
  // The columns are x, u, w1, w2, and the rows ẋ, y, z1, z2.
  const cases = [
    [
      /control effort costs nothing/,
      [
        [-1, 1, 1, 0],
        [1, 0, 0, 1],
        [1, 0, 0, 0],
        [0, 0, 0, 0],
      ],
      true,
    ],
    [
      /measurement is free of noise/,
      [
        [-1, 1, 1, 0],
        [1, 0, 0, 0],
        [1, 0, 0, 0],
        [0, 1, 0, 0],
      ],
      true,
    ],
    [
      /frequency 0 the controls have no effect/,
      [
        [0, 1, 1, 0],
        [1, 0, 0, 1],
        [0, 0, 0, 0],
        [0, 1, 0, 0],
      ],
      true,
    ],
    [
      /frequency 0 the goal's inputs have no effect/,
      [
        [0, 1, 0, 0],
        [1, 0, 0, 1],
        [1, 0, 0, 0],
        [0, 1, 0, 0],
      ],
      true,
    ],
    [
      /s = 2: no control signal reaches it/,
      [
        [2, 0, 1, 0],
        [1, 0, 0, 1],
        [1, 0, 0, 0],
        [0, 1, 0, 0],
      ],
      false,
    ],
    [
      /s = 2: no measurement sees it/,
      [
        [2, 1, 1, 0],
        [0, 0, 0, 1],
        [1, 0, 0, 0],
        [0, 1, 0, 0],
      ],
      false,
    ],
  ];

  it.each(cases)('say %s', (reason, rows, curable) => {
    const plant = scalarPlant(1, rows);
    expect(synthesiseHInfinity(plant)).toEqual({ reason: expect.stringMatching(reason) });
    expect(synthesiseH2(plant)).toEqual({ reason: expect.stringMatching(reason) });
    const { controller } = synthesiseHInfinity(regularise(plant, 0.01, 1));
    expect(Boolean(controller && peakGain(closeThrough(plant.system, controller)) < Infinity)).toBe(
      curable,
    );
  });
});
