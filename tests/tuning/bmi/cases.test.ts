// The examples of the papers on the spectral augmented Lagrangian and on PENBMI, with their published results.
import { describe, expect, it } from 'vitest';
import { solve } from '../../../src/solvers/stepwise';
import plants from './plants.json';
import { beside, ENERGY, eye, PEAK, reactor, tunedLoop, zeros } from './support';

const feedback = ({ A, B, C }, controller, goals, more = {}) => ({
  format: 1,
  widths: { u: B[0].length, y: C.length },
  blocks: [
    { name: 'G', type: 'ss', in: ['u'], out: ['y'], A, B, C },
    { name: 'K', type: 'gain', in: ['y'], out: ['u'], tune: true, ...controller },
  ],
  goals,
  ...more,
});
const within = (size) => ({ bounds: { k: { min: -size, max: size } } });
const gainsOf = ({ design }) => design.blocks[1].k.flat();
const valuesOf = ({ report }) => report.goals.map(({ value }) => value);

describe.each(['pennon', 'spectral-al'])('%s', (solver) => {
  const tuned = async (design, starts = 1) => {
    const outcome = await solve(design, { solver, starts });
    expect(outcome.report.stable).toBe(true);
    return outcome;
  };

  it('matches the H∞ gain of the reactor, within its bounds', async () => {
    const outcome = await tuned(reactor([PEAK], within(100)), 2);
    expect(valuesOf(outcome)[0]).toBeLessThanOrEqual(1.1718);
    expect(Math.max(...gainsOf(outcome).map(Math.abs))).toBeLessThanOrEqual(100);
  });

  it('matches the H2 gain of the reactor', async () => {
    expect(valuesOf(await tuned(reactor([ENERGY])))[0]).toBeLessThanOrEqual(1.9385);
  });

  it('gives three plants the best worst decay', async () => {
    const { A, B, Kmax } = plants.threePlants;
    const models = A.map((each, k) => ({ name: `plant ${k}`, blocks: { G: { A: each } } }));
    const goals = [{ name: 'decay', type: 'poles' }];
    const outcome = await tuned(
      feedback({ A: A[0], B, C: eye(3) }, within(Kmax), goals, { models }),
    );
    expect(valuesOf(outcome)[0]).toBeLessThanOrEqual(-3.41);
    expect(Math.max(...gainsOf(outcome).map(Math.abs))).toBeLessThanOrEqual(Kmax);
  });

  it('minimises an H2 norm under a hard H∞ limit, beyond the published result', async () => {
    const { A, Bu, Bw, C1, D1, C2, D2, gamma } = plants.mixed;
    const [B, C] = [beside(Bw, Bu), [...C1, ...C2, ...eye(3)]];
    const D = beside(zeros(5, 2), [...D1, ...D2, ...zeros(3, 1)]);
    const outcome = await tuned({
      format: 1,
      widths: { w: 2, x: 3 },
      blocks: [
        { name: 'P', type: 'ss', in: ['w', 'u'], out: ['z1', 'z2', 'x'], A, B, C, D },
        { name: 'K', type: 'gain', in: ['x'], out: ['u'], tune: true },
      ],
      goals: [
        { ...PEAK, to: ['z1'], max: gamma, hard: true },
        { ...ENERGY, to: ['z2'] },
      ],
    });
    expect(valuesOf(outcome)[0]).toBeLessThanOrEqual(2);
    expect(valuesOf(outcome)[1]).toBeLessThanOrEqual(0.749);
  });

  it('stabilises the four flight conditions of the F4E with one gain', async () => {
    const polynomial = (p) => p.map((a, k) => `(${a})*s^${p.length - 1 - k}`).join('+');
    const tfs = plants.f4e.num.map(
      (num, k) => `(${polynomial(num)})/(${polynomial(plants.f4e.den[k])})`,
    );
    const models = tfs.map((tf, k) => ({ name: `condition ${k}`, blocks: { G: { tf } } }));
    const { design, stop } = await tuned(tunedLoop(tfs[0], { type: 'gain' }, [], { models }));
    expect(design.blocks[1].k).toBeLessThan(-0.5764);
    expect(stop).toBe('satisfied');
  });
});

it.each([
  [0.35, 0.556, 2],
  [0.5, 0.654, 5],
])('pennon finds a sparse gain with the decay rate %f', async (minDecay, sum, nonzeros) => {
  const goals = [
    { name: 'decay', type: 'poles', minDecay, hard: true },
    { name: 'sum', type: 'sparsity', block: 'K' },
  ];
  const outcome = await solve(feedback(plants.sparse, {}, goals), { solver: 'pennon', starts: 1 });
  expect(valuesOf(outcome)[0]).toBeLessThanOrEqual(-minDecay);
  expect(valuesOf(outcome)[1]).toBeLessThanOrEqual(sum);
  expect(gainsOf(outcome).filter(Boolean).length).toBeLessThanOrEqual(nonzeros);
});
