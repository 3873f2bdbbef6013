import { describe, expect, test } from 'vitest';
import { Family, givenValues } from '../../../src/design/family';
import { solve } from '../../../src/linalg/lu';
import { add, identity, multiply, slice, tabulate } from '../../../src/linalg/matrix';
import { createRandom } from '../../../src/linalg/random';
import { rootDerivatives } from '../../../src/loop/derivatives';
import { FrequencyResponse } from '../../../src/lti/frequency/response';
import { atomRange, pointBox } from '../../../src/robust/lft/interval';
import { Lft } from '../../../src/robust/lft/lft';
import { NoLft } from '../../../src/robust/lft/trace';
import { boxOf, designAt, pointOf } from '../../../src/robust/search/box';
import { uncertainLoop, TWO_MASSES } from '../loops';

const RANGES = { k: [0.5, 1.25, 3], m: [0.8, 0.9, 1.2], c: [0.1, 0.5, 0.6] };
const lftOf = (design, options) => new Lft(new Family(design, 'fixed'), 0, options);
const repeats = ({ blocks }) => Object.fromEntries(blocks.map(({ name, rows }) => [name, rows]));

/** A complex matrix as a real one, in which each entry is a 2×2 block. */
const realForm = ({ rows, cols, re, im }) =>
  tabulate(2 * rows, 2 * cols, (i, j) => {
    const k = (i >> 1) * cols + (j >> 1);
    return i % 2 === j % 2 ? re[k] : i % 2 ? im[k] : -im[k];
  });
const responseOf = ({ system }, frequency) => realForm(new FrequencyResponse(system).at(frequency));

/** r → y through the transformation, with Δ closed at a point. */
function closedAt(lft, values, frequency, x) {
  const deltas = lft.blocks.flatMap(({ rows, quantity: { atom, centre, radius } }) =>
    Array(2 * rows).fill((atomRange(atom, pointBox(values))[0] - centre) / radius),
  );
  const matrix = responseOf(lft.channel(['r'], ['y'], x), frequency);
  const r = deltas.length;
  const [rows, cols] = [matrix.rows - r, matrix.cols - r];
  const top = tabulate(r, matrix.cols, (i, j) => deltas[i] * matrix.data[i * matrix.cols + j]);
  const p = solve(add(identity(r), slice(top, 0, 0, r, r), -1), slice(top, 0, r, r, cols));
  return add(slice(matrix, r, r, rows, cols), multiply(slice(matrix, r, 0, rows, r), p));
}

function expectSubstitution(design, { model = 0, numbers = 'fixed' } = {}) {
  const random = createRandom(1);
  const family = new Family(design, numbers);
  const lft = new Lft(family, model);
  const box = boxOf(design);
  for (const frequency of [0.01, 0.7, 20]) {
    const values = box.map(({ min, max }) => min + random.uniform() * (max - min));
    const x = givenValues(family.variables).map((value) => value * (0.5 + random.uniform()));
    const direct = new Family(designAt(family.designAt(x), pointOf(box, values)), 'fixed');
    const expected = responseOf(direct.loop(model).channel(['r'], ['y']), frequency);
    const error = add(closedAt(lft, values, frequency, x), expected, -1);
    expect(Math.hypot(...error.data)).toBeLessThan(1e-10 * Math.hypot(...expected.data));
  }
  return lft;
}

describe('equals direct substitution, with few repetitions', () => {
  test.each([
    ['k/(m*s+1)', { k: 1, m: 1 }],
    ['1/(m*s^2+c*s+k)', { k: 1, m: 1, c: 1 }],
    ['(c*s+1)/(m*s+1)', { m: 1, c: 1 }],
    ['k/(s*(s+m)*(s+c))', { k: 1, m: 1, c: 1 }],
    ['1/(s^3+(k+m+1)*s^2+(k+m+3)*s+6*k+6*m+2*k*m)', { k: 1, m: 2 }],
    ['k*exp(-2*s)/((m+c)*s+1)', { k: 1, m: 1, c: 1 }],
    ['1/(s+1/(1/k+1/m))', { k: 1, m: 1 }],
    ['k^2/(s^2+2*c*k*s+k^2)', { k: 2, c: 1 }],
    ['1/(s+k)^3', { k: 3 }],
    ['sqrt(k)/(s+m^1.5)*exp(c)', { 'sqrt(k)': 1, '(m)^1.5': 1, 'exp(c)': 1 }],
    [TWO_MASSES, { k: 1, m: 1 }],
    [{ type: 'gain', k: '(k-1000)^2/1e6' }, { k: 2 }],
    [{ type: 'lowPass', frequency: 'k', order: 2 }, { k: 2 }],
    [
      { type: 'leadLag', k: 'k', lead: 'c', lag: 'm' },
      { k: 1, m: 1, c: 1 },
    ],
    [
      { type: 'pid', kp: 'k', ki: 1, kd: 'c', tf: 'm' },
      { k: 1, m: 1, c: 1 },
    ],
  ])('%j', (plant, expected) => {
    expect(repeats(expectSubstitution(uncertainLoop(plant, '(s+2)/(s+10)', RANGES)))).toEqual(
      expected,
    );
  });

  test.each([
    ['(s+k^2)/(s+2*k-0.5)/(s+k^m)'],
    ['(k*s^2+c/m)/(m*s^2+(k+c)*(k-m)*s+k/(1+c*m))'],
    [{ type: 'notch', frequency: 'k', depth: 'c', damping: 'm' }],
  ])('%j', (plant) => {
    expectSubstitution(uncertainLoop(plant, 'm/(s+1)', RANGES));
  });

  test('in any units', () => {
    const ranges = { k: [5e11, 1e12, 2e12], m: [1e-9, 2e-9, 3e-9], c: [20, 30, 40] };
    const lft = expectSubstitution(uncertainLoop('1/(m*s^2+c*s+k)', 1e12, ranges));
    expect(repeats(lft)).toEqual({ k: 1, m: 1, c: 1 });
  });

  test('a matrix of rank one repeats its parameter once', () => {
    const [u, v] = [
      [0.3, -1.7, 2.9],
      [1.1, 0.7, -0.13],
    ];
    const A = u.map((a, i) => v.map((b, j) => `${a}*${b}*k-${i === j ? 5 : 0}`));
    const plant = { type: 'ss', A, B: [[1], [2], [3]], C: [[1, 0, 1]], D: 0 };
    expect(repeats(expectSubstitution(uncertainLoop(plant, 1, RANGES)))).toEqual({ k: 1 });
  });

  test('in each model, and with a range of one number', () => {
    const models = [
      { name: 'a' },
      { name: 'b', blocks: { G: { tf: 'g*k/(s+m)' } }, parameters: { g: 3 } },
    ];
    const rest = { models, parameters: { g: { value: 1 } } };
    const design = uncertainLoop('c/(s+g)', 1, { ...RANGES, m: [2, 2, 2] }, rest);
    expect(repeats(expectSubstitution(design))).toEqual({ c: 1 });
    expect(repeats(expectSubstitution(design, { model: 1 }))).toEqual({ k: 1 });
  });
});

describe('tuned numbers', () => {
  const pid = { type: 'pid', kp: 1, ki: 0.2, kd: 0.3, tf: 'c', tune: ['kp', 'ki', 'kd'] };
  const design = uncertainLoop('k/(m*s+sqrt(a))', pid, RANGES, {
    parameters: { a: { value: 2, tune: true } },
  });

  test('may share a block with uncertain ones', () => {
    expect(repeats(expectSubstitution(design, { numbers: 'tuned' }))).toEqual({ k: 1, m: 1, c: 1 });
  });

  test('have their derivatives', () => {
    const family = new Family(design, 'tuned');
    const lft = new Lft(family);
    const x = givenValues(family.variables);
    const rootAt = (at) => lft.loop(at).modes().dynamics.roots()[0];
    const slopes = rootDerivatives(lft.loop(x).modes(), rootAt(x)).re;
    x.forEach((value, k) => {
      const [above, below] = [1e-6, -1e-6].map((step) => rootAt(x.with(k, value + step)).re);
      expect(slopes[k]).toBeCloseTo((above - below) / 2e-6, 6);
    });
  });
});

describe('complex blocks', () => {
  test('unmodelled dynamics are the loop that Δ sees', () => {
    const error = { name: 'D', type: 'unmodelled', in: ['v'], out: ['y'], weight: 's/(s+5)' };
    const design = uncertainLoop({ type: 'tf', tf: '2/s', out: ['v'] }, 1, {}, { blocks: [error] });
    const lft = lftOf(design);
    expect(lft.blocks).toMatchObject([{ kind: 'complex', name: 'D', rows: 1, cols: 1 }]);
    const { re, im } = new FrequencyResponse(lft.channel([], []).system).at(3);
    expect(Math.hypot(re[0], im[0])).toBeCloseTo(
      (3 / Math.hypot(3, 5)) * (2 / Math.hypot(3, 2)),
      12,
    );
  });

  test('an uncertain dead time is left open, or covered at every frequency', () => {
    const design = uncertainLoop('exp(-2*k*s)', 0, RANGES);
    expect(lftOf(design, { exactDeadTimes: true }).blocks).toMatchObject([
      { kind: 'delay', slope: 2 },
    ]);
    const lft = lftOf(design);
    const cover = new FrequencyResponse(lft.loop().channel(lft.from, ['y']).system);
    for (let frequency = 0.01; frequency < 100; frequency *= 1.2) {
      const { re, im } = cover.at(frequency);
      const furthest = 2 * Math.sin(Math.min(frequency * 2.5, Math.PI) / 2);
      expect(Math.hypot(re[0], im[0])).toBeGreaterThanOrEqual(furthest);
    }
  });
});

describe('refusals', () => {
  test.each([
    ['1/((k-1)*s+1)', /Block G: it divides by k - 1, which is 0 at k = 1, so the box is ill-posed/],
    ['1/(s+1/(k-2*m)^2)', /divides by .* Narrow the range of [km] or [km]/],
    ['sqrt(k-1)/(s+1)', /sqrt\(k - 1\) has no real value at k = 0.5/],
    ['exp(-(k-1)*s)/(s+1)', /the dead time k - 1 is negative at k = 0.5/],
  ])('%s is ill-posed', (plant, message) => {
    expect(() => lftOf(uncertainLoop(plant, 1, RANGES))).toThrow(message);
  });

  test('a function of tuned and uncertain numbers has no such form', () => {
    const design = uncertainLoop('1/(s+sqrt(a*k))', 1, RANGES, {
      parameters: { a: { value: 2, tune: true } },
    });
    expect(() => new Lft(new Family(design, 'tuned'))).toThrow(NoLft);
  });
});
