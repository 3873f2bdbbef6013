import { describe, expect, it } from 'vitest';
import launcher from '../../public/examples/launcher.json';
import rcam from '../../public/examples/rcam.json';
import { Family, givenValues } from '../../src/design/family';
import { readDesign } from '../../src/design/read';
import { analyze } from '../../src/design/report';
import { fromRows, toRows } from '../../src/linalg/matrix';
import { assign } from '../../src/loop/eigenstructure/assignment';
import { withBox, withEntry, withNumbers, withPole } from '../../src/loop/eigenstructure/modes';
import { variable } from '../../src/lti/dual';
import { randomMatrix } from '../linalg/support';

const plant = {
  A: randomMatrix(5, 5),
  B: randomMatrix(5, 3),
  C: randomMatrix(4, 5),
  D: randomMatrix(4, 3),
};
const fields = Object.fromEntries(Object.entries(plant).map(([name, M]) => [name, toRows(M)]));

const designWith = (modes, G = { type: 'ss', ...fields }, widths = { u: 3, y: 4 }) =>
  readDesign({
    format: 1,
    widths,
    blocks: [
      { name: 'G', in: ['u'], out: ['y'], ...G },
      { name: 'K', type: 'eigenstructure', in: ['y'], out: ['u'], modes, tune: true },
    ],
    goals: [],
  });

function expectPoles(design, poles) {
  const roots = new Family(design, 'fixed').loop(0).modes().dynamics.roots();
  for (const [re, im] of poles)
    expect(Math.min(...roots.map((z) => Math.hypot(z.re - re, z.im - im)))).toBeLessThan(1e-7);
}

/** The eigenvector of a single real mode with the pole −1. */
const vectorFor = (real) => [
  ...assign(plant, [{ pole: [-1, 0], real, direction: [1, 2, 3] }]).vectors.data,
];

const box = { re: [-3, -0.5], im: [0.5, 3] };
const ranged = (value) => ({ value, range: [value - 1, value + 1] });
const MODES = {
  unshaped: [{ pole: [-1, 2], box }, { pole: [-2, 0], box }, { pole: [-2.5, 0] }],
  'under-specified': [
    { pole: [-1, 2], box, real: [0, ranged(1)], imaginary: [0] },
    { pole: [-2, 0], box, real: [null, 0, null, null, null, 1] },
    { pole: [-3, 0] },
  ],
  'over-specified': [
    { pole: [-1, 2], box, real: [0, 1, 2, ranged(3)], imaginary: [0, 1, -1, 2] },
    { pole: [-2, 0], box, real: [0, 0, 0, 1, ranged(1)] },
    { pole: [-3, 0] },
  ],
  'fewer poles than measurements': [{ pole: [-1, 2], box }],
};

describe.each(Object.entries(MODES))('%s', (_, modes) => {
  it('places the poles', () => {
    expectPoles(
      designWith(modes),
      modes.map(({ pole }) => pole),
    );
  });

  it('has the derivatives of finite differences', () => {
    const family = new Family(designWith(modes), 'tuned');
    const given = givenValues(family.variables);
    const gainAt = (at) => {
      const number = (group, col) => {
        const k = family.variables.findIndex((each) => each.name === group && each.col === col);
        return variable(k, at[k]);
      };
      return assign(plant, withNumbers(modes, 3, number)).gain;
    };
    given.forEach((value, k) => {
      const [up, down] = [1e-6, -1e-6].map(
        (step) => gainAt(given.with(k, value + step)).value.data,
      );
      gainAt(given)
        .slopes.get(k)
        .data.forEach((slope, at) => {
          expect(Math.abs(slope - (up[at] - down[at]) / 2e-6)).toBeLessThan(
            1e-6 * (1 + Math.abs(slope)),
          );
        });
    });
  });

  it('stores tuned numbers so that they give the same gain', () => {
    const family = new Family(designWith(modes), 'tuned');
    const x = givenValues(family.variables).map((value, k) => value + 0.1 * Math.sin(k + 1));
    const stored = readDesign(JSON.parse(JSON.stringify(family.designAt(x))));
    expect(new Family(stored, 'fixed').loop(0).block('K').system).toEqual(
      family.loop(0, x).block('K').system,
    );
  });
});

describe('entries of an eigenvector', () => {
  it('are exact up to the number of controls', () => {
    const v = vectorFor([0, 2, null, null, null, null, -1]);
    expect([v[0], v[1], v[6]]).toEqual([0, 2, -1].map((x) => expect.closeTo(x, 12)));
  });

  it('are met in least squares beyond it, but for the zeros', () => {
    const wishes = [0, 1, 2, 3, 4];
    const v = vectorFor(wishes);
    expect(v[0]).toBeCloseTo(0, 12);
    // The miss is orthogonal to every eigenvector that has the zero.
    for (const other of [vectorFor([0, 1, 0]), vectorFor([0, 0, 1])]) {
      expect(wishes.reduce((sum, wish, i) => sum + (v[i] - wish) * other[i], 0)).toBeCloseTo(0, 10);
    }
  });

  it('may follow from each other, but not contradict each other', () => {
    const chain = {
      A: fromRows([
        [0, 1, 0],
        [0, 0, 0],
        [0, 0, 0],
      ]),
      B: fromRows([
        [0, 0, 0],
        [1, 0, 1],
        [0, 1, 0],
      ]),
      C: randomMatrix(2, 3),
      D: randomMatrix(2, 3),
    };
    const vector = (real) =>
      assign(chain, [{ pole: [-2, 0], real, direction: [1, 1, 0] }]).vectors.data;
    expect(vector([0, 0])[1]).toBeCloseTo(0, 12);
    expect(() => vector([1, 1])).toThrow(/mode 1: the controls cannot set these entries/);
  });
});

it('bounds the tuned poles by their boxes', () => {
  const poles = new Family(designWith(MODES.unshaped), 'tuned').variables.filter(
    ({ name }) => name === 'poles',
  );
  expect(poles.map(({ min, max }) => [min, max])).toEqual([box.re, box.im, box.re]);
});

it('can keep a pole that the plant already has', () => {
  const G = {
    type: 'ss',
    A: [
      [0, 1],
      [-2, -3],
    ],
    B: [[0], [1]],
    C: [
      [1, 0],
      [0, 1],
    ],
  };
  expectPoles(designWith([{ pole: [-2, 0] }, { pole: [-5, 0] }], G, { y: 2 }), [
    [-2, 0],
    [-5, 0],
  ]);
});

it('is a gain of zero without modes', () => {
  expect(
    new Family(designWith([]), 'tuned')
      .loop(0)
      .block('K')
      .system.matrix.data.every((x) => x === 0),
  ).toBe(true);
});

it.each([
  [
    /Block K: 6 poles cannot be assigned with 4 measurements/,
    [1, 2, 3].map((im) => ({ pole: [-1, im] })),
  ],
  [/mode 1: the controls can hold 2 zeros/, [{ pole: [-1, 0], real: [0, 0, 0] }]],
  [/mode 1 has more entries/, [{ pole: [-1, 0], real: Array(9).fill(1) }]],
  [/box of mode 1 reaches the real axis/, [{ pole: [-1, 1], box: { re: [-2, -1], im: [0, 2] } }]],
  [/cannot tell these modes apart/, [1, 2].map(() => ({ pole: [-1, 0], real: [1, 0, 0] }))],
  [/"modes" must be/, [{ pole: [-1, -1] }]],
])('refuses with %s', (message, modes) => {
  expect(() => analyze(designWith(modes))).toThrow(message);
});

describe('editing a mode', () => {
  it('keeps the pole inside its box, and a pair off the real axis', () => {
    const pair = withBox({ pole: [-1, 2] }, { re: [-2, -4], im: [-1, 1] });
    expect(pair).toEqual({ pole: [-2, 1], box: { re: [-4, -2], im: [0.04, 1] } });
    expect(withPole(pair, [-5, -3])).toEqual({
      pole: [-5, 3],
      box: { re: [-5, -2], im: [0.04, 3] },
    });
    expect(withBox({ pole: [-1, 0] }, box).box.im).toEqual([0, 0]);
  });

  it('stores no trailing free entries', () => {
    const mode = withEntry({ pole: [-1, 0] }, 'real', 2, 0);
    expect(mode.real).toEqual([null, null, 0]);
    expect(withEntry(mode, 'real', 2, null)).toEqual({ pole: [-1, 0] });
  });
});

it("gives the paper's Hankel norm for plain assignment on the RCAM", () => {
  expect(analyze(readDesign(rcam)).goals[0].value).toBeCloseTo(1.5041, 4);
});

it('leaves the unassigned modes of the launcher stable', () => {
  expect(analyze(readDesign(launcher)).stable).toBe(true);
});
