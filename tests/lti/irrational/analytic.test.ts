import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { analyze } from '../../../src/design/report';
import { complex, modulus, over, plus, times } from '../../../src/linalg/complex';
import { polesRightOf } from '../../../src/lti/irrational/part';
import { loopOf, responseAt, singleLoop, systemOf } from '../../designs';
import { blockOf, partOf, ROD } from './support';

function valueOf(tf, re, im = 0) {
  const G = partOf(tf).at(complex(re, im));
  return complex(G.re[0], G.im[0]);
}

describe('values', () => {
  it('agree with the modal series of the heat equation', () => {
    const s = complex(0.3, 7);
    let series = over(complex(1), s);
    for (let n = 1; n < 20_000; n++) {
      const gain = complex(2 * (-1) ** n * Math.cos((n * Math.PI) / 3));
      series = plus(series, over(gain, plus(s, complex((n * Math.PI) ** 2))));
    }
    expect(valueOf(ROD, s.re, s.im).re).toBeCloseTo(series.re, 8);
    expect(valueOf(ROD, s.re, s.im).im).toBeCloseTo(series.im, 8);
  });

  it('do not overflow where cosh and sinh do', () => {
    const { re, im } = valueOf('cosh(sqrt(s))/(sqrt(s)*sinh(sqrt(s)))', 0, 1e12);
    expect(re * 1e6).toBeCloseTo(Math.SQRT1_2, 9);
    expect(im * 1e6).toBeCloseTo(-Math.SQRT1_2, 9);
    expect(modulus(valueOf(ROD, 0, 1e12))).toBe(0);
  });

  it.each([
    ['(1-exp(-s))/s', 0, 0, 1],
    ['(exp(-s)-1+s)/s^2', 0, 1e-9, 0.5],
    ['(sinh(sqrt(s))-sqrt(s))/(s*sinh(sqrt(s)))', 0, 0, 1 / 6],
    ['tanh(sqrt(s))/sqrt(s)', 0, 0, 1],
    ['(1-exp(1-s))/(s-1)', 1, 0, 1],
    ['(1+exp(-pi*s))/(s^2+1)', 0, 1, 0],
    ['(1-exp(-sqrt(s)))/sqrt(s)', 0, 0, 1],
  ])('pass through the removable singularity of %s', (tf, re, im, limit) => {
    expect(valueOf(tf, re, im).re).toBeCloseTo(limit, 5);
    expect(partOf(tf).poles).toEqual([]);
  });
});

describe('poles', () => {
  it.each([
    [ROD, 0, 1],
    ['1/sqrt(s)', 0, 0.5],
    ['1/(s^1.5+1)', 0, 0],
    ['1/(s^2.5+1)', 2, 0],
    ['1/(s*(1-0.5*exp(-s))*s)', 0, 2],
    // Reaction and diffusion: the poles are a − (n + ½)²π².
    ['1/cosh(sqrt(s-2))', 0, 0],
    ['1/cosh(sqrt(s-30))', 2, 0],
    ['1/(sqrt(s-12)*sinh(sqrt(s-12)))', 2, 0],
    // s + k·exp(−s) gains a pair of roots at each k = π/2 + 2πn.
    ['1/(s+1.57*exp(-s))', 0, 0],
    ['1/(s+1.571*exp(-s))', 2, 0],
    ['1/(s+15*exp(-s))', 6, 0],
    ['1/(1e4*s+15*exp(-1e4*s))^2', 12, 0],
    ['1/(cosh(s)+0.1*sinh(s))', 0, 0],
    ['exp(-sqrt(s))/(s^2-2*s+1)', 2, 0],
  ])('of %s: %d unstable, and order %d at the origin', (tf, unstable, atOrigin) => {
    const part = partOf(tf);
    expect(polesRightOf(part)).toBe(unstable);
    expect(part.poles.find(({ at }) => modulus(at) === 0)?.order ?? 0).toBeCloseTo(atOrigin, 3);
  });

  it('on the axis are located', () => {
    const [{ at, order }] = partOf('exp(-sqrt(s))/(s^2+4)').poles;
    expect([at.re, order]).toEqual([0, 1]);
    expect(at.im).toBeCloseTo(2, 9);
  });

  it('that the entries of a matrix share count by their rank', () => {
    const g = '1/cosh(sqrt(s-4))';
    const count = (corner) =>
      polesRightOf(
        partOf([
          [g, `2*${g}`],
          [g, corner],
        ]),
      );
    expect([count(`2*${g}+1/(s+1)`), count(`3*${g}`)]).toEqual([1, 2]);
  });

  it('are asked for where they cannot be counted', () => {
    const tf = 'exp(1/(s-1))';
    expect(() => partOf(tf)).toThrow(/cannot be counted.*"unstablePoles"/);
    expect(partOf(tf, { unstablePoles: 3 }).assumptions[0]).toMatch(
      /3 unstable poles, as declared/,
    );
  });

  it.each([
    ['sqrt(s)', /improper/],
    ['cosh(sqrt(s))', /future/],
    ['1/cosh(s)', /endless poles.*Nyquist test does not apply/],
    ['1/(1+2*exp(-s))', /endless poles/],
    ['exp(-sqrt(s-1))', /branch cut/],
  ])('%s is refused', (tf, message) => {
    expect(() => partOf(tf)).toThrow(message);
  });
});

it.each([
  [{ type: 'poles' }, /Goal g.*block G is irrational.*margins goal/],
  [{ type: 'hankel', from: ['r'], to: ['y'] }, /Hankel norm needs a model with states/],
  [{ type: 'gain', from: ['r'], to: ['y'], weight: 'sqrt(s)' }, /"weight".*Only a tf block/],
])('refuses the goal %j with the cure', (goal, message) => {
  expect(() => analyze(singleLoop(ROD, undefined, [{ name: 'g', ...goal }]))).toThrow(message);
});

describe('a dead time in a denominator', () => {
  it.each([
    ['1/(s+exp(-s))', 1],
    ['(s+2)*exp(-0.5*s)/(s^2-s+(s+3)*exp(-0.2*s)+0.4*exp(-0.7*s))', 2],
    ['(2*exp(-s)/s)/(1+2*exp(-s)/s)', 1],
    ['exp(-s)/(1+0.5*exp(-2*s))', 0],
  ])('in %s becomes a loop around it, with %d states', (tf, states) => {
    const system = systemOf(blockOf(tf));
    expect([system.states, system.parts]).toEqual([states, undefined]);
    const [[re, im]] = responseAt(system, 1.3);
    expect(re).toBeCloseTo(valueOf(tf, 0, 1.3).re, 12);
    expect(im).toBeCloseTo(valueOf(tf, 0, 1.3).im, 12);
  });

  it.each(['s/(s+1-exp(-s))', '(1-exp(-s))/s'])('in %s leaves no hidden mode at 0', (tf) => {
    expect(loopOf(blockOf(tf)).modes().dynamics.stable()).toBe(true);
  });
});

it('the crystalliser solves the balances of the paper, and has its two unstable poles', () => {
  const file = new URL('../../../public/examples/crystalliser.json', import.meta.url);
  const { tf } = JSON.parse(readFileSync(file, 'utf8')).blocks.find(({ name }) => name === 'G');
  const [rate, excess, rho, M, c] = [0.05 / 10.5, 0.052, 1989, 74.551, 4.09];
  const [G, s, step] = [0.0305 * excess, complex(0, 0.012), 2e-4];
  // Equation 20 for Δc = 1, by the trapezoidal rule in the size L.
  let [n, change] = [(8.36e9 * excess ** 4) / G, complex((3 * 8.36e9 * excess ** 2) / 0.0305)];
  let [liquid, solid, product] = [1, complex(0), complex(0)];
  for (let L = step / 2; L < 5; L += step) {
    const a = rate * (L < 0.2 ? 6 : L < 1 ? 1 : 3);
    const middle = n * Math.exp((-a * step) / 2 / G);
    const source = complex((0.0305 * a * middle * step) / 2 / G ** 2);
    const lag = plus(complex(1), times(plus(s, complex(a)), complex(step / 2 / G)));
    const mean = over(plus(change, source), lag);
    const volume = 1.112e-7 * L ** 3 * step;
    liquid -= volume * middle;
    solid = plus(solid, times(mean, complex(volume)));
    if (L > 1) product = plus(product, times(mean, complex(volume)));
    [n, change] = [middle ** 2 / n, plus(times(mean, complex(2)), times(change, complex(-1)))];
  }
  const inertia = plus(complex(1), times(solid, complex((rho - M * c) / M / liquid)));
  const removal = times(product, complex((2 * rate * rho) / M / liquid));
  const expected = over(
    complex(rate / liquid),
    plus(times(plus(s, complex(rate)), inertia), removal),
  );
  const ratio = over(valueOf(tf, s.re, s.im), expected);
  expect(Math.hypot(ratio.re - 1, ratio.im)).toBeLessThan(1e-4);
  expect(polesRightOf(partOf(tf))).toBe(2);
});
