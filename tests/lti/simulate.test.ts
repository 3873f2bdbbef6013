import fc from 'fast-check';
import { expect, it } from 'vitest';
import { approximate } from '../../src/lti/pade';
import { fromStateSpace } from '../../src/lti/system';
import { Simulator } from '../../src/lti/time/simulate';
import { lone, singleLoop, systemOf } from '../designs';

const open = (tf, horizon) => new Simulator(systemOf(lone({ type: 'tf', tf })), horizon).step(0);
const closed = (design, horizon, to = 'y') =>
  new Simulator(systemOf(design, 'r', to), horizon).step(0);

function expectFollows(curves, exact, times, tolerance = 1e-6) {
  for (const t of times)
    expect(Math.abs(curves.at(0, t) - exact(t)), `t = ${t}`).toBeLessThan(tolerance);
}

const spread = (horizon) => Array.from({ length: 97 }, (_, k) => (horizon * (k + 0.37)) / 97);

it('follows a lightly damped oscillation', () => {
  const w = Math.sqrt(100 - 0.01);
  const exact = (t) => 1 - Math.exp(-0.1 * t) * (Math.cos(w * t) + (0.1 / w) * Math.sin(w * t));
  expectFollows(open('100/(s^2+0.2*s+100)', 50), exact, spread(50));
});

it('resolves both ends of a stiff system in few steps', () => {
  const curves = open('0.5/(1e-7*s+1)+0.5/(1e5*s+1)', 1e6);
  const exact = (t) => 1 - 0.5 * Math.exp(-t * 1e7) - 0.5 * Math.exp(-t / 1e5);
  expectFollows(curves, exact, [...spread(1e-6), ...spread(1), ...spread(1e6)]);
  expect(curves.elements).toBeLessThan(200);
});

it('keeps a dead time exact', () => {
  const curves = open('2*exp(-3*s)/(10*s+1)', 60);
  expectFollows(curves, (t) => (t < 3 ? 0 : 2 * (1 - Math.exp(-(t - 3) / 10))), spread(60));
  expect(curves.at(0, 2.9999)).toBe(0);
});

it('matches the series solution of a delayed integrator in feedback', () => {
  const exact = (t) => {
    let [sum, factorial] = [0, 1];
    for (let k = 1; k <= t; k++) sum -= (-1.2 * (t - k)) ** k / (factorial *= k);
    return sum;
  };
  expectFollows(closed(singleLoop('1.2*exp(-s)/s'), 12), exact, spread(12));
});

it('carries jumps around a loop with two unrelated dead times', () => {
  const exact = (t) => (t < 0 ? 0 : 1 - 0.4 * exact(t - 1) - 0.3 * exact(t - Math.SQRT2));
  expectFollows(
    closed(singleLoop(`0.4*exp(-s)+0.3*exp(-${Math.SQRT2}*s)`), 12, 'e'),
    exact,
    spread(12),
  );
});

it('does not lose a narrow derivative kick inside a dead time', () => {
  const design = singleLoop('exp(-2*s)', { type: 'pid', kp: 0, ki: 0, kd: 1, tf: 1e-6 });
  design.blocks[2].out = ['v'];
  design.blocks.push({ name: 'lag', type: 'tf', in: ['v'], out: ['y'], tf: '1/(5*s+1)' });
  const exact = (t) => (t < 2 ? 0 : 0.2 * Math.exp(-(t - 2) / 5));
  expectFollows(closed(design, 10), exact, spread(3.9));
});

it('takes steps much longer than a short dead time', () => {
  const design = singleLoop('exp(-1e-4*s)/((s+1)*(300*s+1))', { type: 'gain', k: 50 });
  const curves = closed(design, 2000);
  const reference = new Simulator(fromStateSpace(approximate(systemOf(design, 'r'), 3)), 2000).step(
    0,
  );
  expectFollows(curves, (t) => reference.at(0, t), [...spread(30), ...spread(2000)]);
  expect(curves.elements).toBeLessThan(300);
});

it('ends early when a response overflows, and refuses endless oscillation', () => {
  expect(open('1/(s-1)', 1e6).end).toBeLessThan(300);
  expect(() => open('1/(s^2+1e6)', 1e6)).toThrow(/Shorten the horizon/);
});

it('agrees with a much finer simulation on random loops with two dead times in series', () => {
  const time = fc.integer({ min: 1, max: 150 }).map((k) => k / 97);
  fc.assert(
    fc.property(
      time,
      time,
      fc.constantFrom('1', '(0.3*s+1)', '(s+1)'),
      fc.constantFrom('u', 'y'),
      (a, b, zero, to) => {
        const design = singleLoop(`${zero}/(s+1)`, {
          type: 'tf',
          tf: `0.6*exp(-${b}*s)/(0.4*s+1)`,
        });
        design.blocks[2].in = ['v'];
        design.blocks.push({ name: 'lag', type: 'delay', in: ['u'], out: ['v'], time: a });
        const fine = new Simulator(systemOf(design, 'r', to), 10, 1e-11).step(0);
        expectFollows(closed(design, 10, to), (t) => fine.at(0, t), spread(10), 3e-6);
      },
    ),
    { seed: 9, numRuns: 60 },
  );
});
