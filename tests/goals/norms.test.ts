import { describe, expect, it } from 'vitest';
import { Family, givenValues } from '../../src/design/family';
import { readDesign } from '../../src/design/read';
import { analyze } from '../../src/design/report';
import { specify } from '../../src/design/specification';

const tf = (name, from, to, source) => ({ name, type: 'tf', in: [from], out: [to], tf: source });
const designOf = (type, blocks, more = {}) =>
  readDesign({
    format: 1,
    blocks,
    goals: [{ name: 'norm', type, from: ['r'], to: ['y'] }],
    ...more,
  });
const normOf = (type, ...blocks) => analyze(designOf(type, blocks)).goals[0];
const error = { name: 'error', type: 'sum', in: ['r', '-y'], out: ['e'] };

function expectGradients(design) {
  const family = new Family(design, 'tuned');
  const [specification] = specify(family);
  const piecesAt = (x) => specification.measure([family.loop(0, x)], false).pieces;
  const x = givenValues(family.variables);
  expect(x.length).toBeGreaterThan(0);
  x.forEach((value, k) => {
    const [up, down] = [1e-4, -1e-4].map((step) => piecesAt(x.with(k, value + step)));
    piecesAt(x).forEach((piece, i) =>
      expect(piece.gradient()[k]).toBeCloseTo((up[i].value - down[i].value) / 2e-4, 4),
    );
  });
}

const pidLoop = (type, plant, more) =>
  designOf(
    type,
    [
      error,
      {
        name: 'C',
        type: 'pid',
        in: ['e'],
        out: ['u'],
        kp: 1,
        ki: 0.3,
        kd: 0.2,
        tf: 0.5,
        tune: true,
      },
      tf('G', 'u', 'y', plant),
    ],
    {
      goals: [{ name: 'norm', type, from: ['r', 'u'], to: ['y'] }],
      ...more,
    },
  );

describe('H2 norm', () => {
  it('is that of the closed form', () => {
    expect(normOf('h2', tf('G', 'r', 'y', '1/(s^2+0.2*s+4)'))).toMatchObject({
      value: expect.closeTo(Math.sqrt(1 / (2 * 0.2 * 4)), 12),
      basis: 'exact',
    });
  });

  it('is infinite with a feedthrough, also behind a dead time', () => {
    for (const source of ['(s+2)/(s+1)', 'exp(-s)*(s+2)/(s+1)']) {
      expect(normOf('h2', tf('G', 'r', 'y', source))).toMatchObject({
        value: Infinity,
        detail: expect.stringMatching(/passes straight/),
      });
    }
  });

  it.each([0.1, 1, 1.5])(
    'is that of an integrator in a loop with dead time and the gain %d',
    (a) => {
      const energy = (a * (1 + Math.sin(a))) / (2 * Math.cos(a));
      expect(
        normOf('h2', error, tf('G', 'e', 'y', `${a}*exp(-s)/s`)).value / Math.sqrt(energy),
      ).toBeCloseTo(1, 6);
    },
  );

  it.each([
    ['exp(-5*s)/(0.001*s+1)', 500],
    ['exp(-1e-4*s)/(s+1)', 0.5],
    ['exp(-2*s)/(s^2+0.1*s+2500)', 1 / 500],
    ['(exp(-s)+exp(-0.3*s))/(s+1)', 1 + Math.exp(-0.7)],
  ])('is exact to six digits for %s', (source, energy) => {
    expect(normOf('h2', tf('G', 'r', 'y', source)).value / Math.sqrt(energy)).toBeCloseTo(1, 6);
  });

  it('has the gradient of finite differences', () => {
    expectGradients(pidLoop('h2', '1/((s+1)*(2*s+1))'));
  });

  it('has it with a tuned dead time too', () => {
    expectGradients(
      pidLoop('h2', 'exp(-T*s)/(3*s+1)', {
        parameters: { T: { value: 0.8, range: [0.1, 2], tune: true } },
      }),
    );
  });
});

describe('Hankel norm', () => {
  it('is that of the closed form, whatever the feedthrough', () => {
    expect(normOf('hankel', tf('G', 'r', 'y', '3/(s+2)+7')).value).toBeCloseTo(0.75, 12);
    expect(normOf('hankel', tf('G', 'r', 'y', '(s^2-s+4)/(s^2+s+4)')).value).toBeCloseTo(1, 12);
    expect(normOf('hankel', tf('G', 'r', 'y', 2)).value).toBe(0);
  });

  it('has the gradient of finite differences in every piece', () => {
    expectGradients(pidLoop('hankel', '1/((s+1)*(2*s+1))'));
  });

  it('refuses dead time, and names the cure', () => {
    expect(() => normOf('hankel', tf('G', 'r', 'y', 'exp(-s)/(s+1)'))).toThrow(/Goal norm.*Padé/);
  });
});

it.each([
  ['h2', Math.sqrt(0.5)],
  ['hankel', 0.5],
])('%s ignores stable modes that are cancelled, unexcited or unseen', (type, value) => {
  const blocks = [
    tf('F', 'r', 'a', '1/(s+3)'),
    tf('G', 'a', 'y', '(s+3)/(s+1)'),
    tf('Unseen', 'y', 'b', '1/(s+1e-3)'),
    tf('Idle', 'c', 'd', '1/(s+5)'),
  ];
  expect(normOf(type, ...blocks).value).toBeCloseTo(value, 10);
});
