import { describe, expect, it } from 'vitest';
import { analyze } from '../../../src/design/report';
import { begin, obstaclesTo } from '../../../src/solvers';
import { solve } from '../../../src/solvers/stepwise';
import { fullOrderBound } from '../../../src/tuning/fullOrder';
import { tune } from '../../../src/tuning/tune';
import {
  ENERGY,
  eye,
  MASS,
  PEAK,
  reactor,
  tunedLoop,
  standardDesign,
  worstRatio,
  zeros,
} from './support';

const ALL = ['pennon', 'spectral-al', 'partial-al', 'interior-point'];
const once = (design, solver = 'pennon') => solve(design, { solver, starts: 1 });

// The spectral method shares its route with PENNON, and is tested on the published cases.
describe.each(['pennon', 'partial-al', 'interior-point'])('%s', (solver) => {
  it('agrees with the nonsmooth solver at a reduced order', async () => {
    const design = standardDesign(MASS, [PEAK], { type: 'ss', order: 1 });
    const ratio = worstRatio(await once(design, solver)) / worstRatio(tune(design));
    expect(ratio).toBeLessThan(1.01);
  });

  it('reaches the Riccati bound at full order, in any units', async () => {
    const [{ bound }] = fullOrderBound(standardDesign(MASS, [PEAK]));
    const [x, u, y, time] = [[1e3, 1e-2], 1e3, 1e-4, 50];
    const map = (M, rows, cols) =>
      M.map((row, i) => row.map((a, j) => (a * (rows[i] ?? 1)) / (cols[j] ?? 1)));
    const rates = x.map((unit) => unit * time);
    const plant = {
      ...{ A: map(MASS.A, rates, x), B1: map(MASS.B1, rates, []), B2: map(MASS.B2, rates, [u]) },
      ...{ C1: map(MASS.C1, [], x), D11: MASS.D11, D12: map(MASS.D12, [], [u]) },
      ...{ C2: map(MASS.C2, [y], x), D21: map(MASS.D21, [y], []) },
    };
    const value = worstRatio(
      await once(standardDesign(plant, [PEAK], { type: 'ss', order: 2 }), solver),
    );
    expect(value).toBeGreaterThan(bound * (1 - 1e-6));
    expect(value).toBeLessThan(bound * 1.01);
  });

  it('allows for a direct path from u to y, and for a weight', async () => {
    const goal = { name: 'S', type: 'gain', from: ['r'], to: ['e', 'u'], weight: '(s+3)/(s+0.5)' };
    const design = tunedLoop('(0.2*s+3)/(s+1)', { type: 'gain' }, [goal]);
    const outcome = await solve(design, { solver, starts: 2 });
    expect(worstRatio(outcome)).toBeLessThan(1.01 * worstRatio(tune(design)));
  });

  it('streams controllers that only get better, with their true figures', async () => {
    const run = await begin(standardDesign(MASS, [PEAK]), { solver });
    const seen = [];
    for (; !run.done; run.step()) if (run.progress().stable) seen.push(run.progress());
    expect(seen.length).toBeGreaterThan(10);
    expect(seen.map(({ soft }) => soft)).toEqual(
      seen.map(({ soft }) => soft).sort((a, b) => b - a),
    );
    expect(seen[0].soft / analyze(seen[0].design).goals[0].value).toBeCloseTo(1, 6);
  });

  it('does not call a plant stabilised that no gain stabilises', async () => {
    const goal = { name: 'S', type: 'gain', from: ['r'], to: ['e'] };
    const { stop, report } = await once(tunedLoop('1/(s^2-s)', { type: 'gain' }, [goal]), solver);
    expect([stop, report.stable]).toEqual(['not stabilised', false]);
  });
});

describe('the direct route', () => {
  const mixed = [
    { name: 'error', type: 'tracking', from: ['r'], to: ['y'], bandwidth: 0.5, steadyError: 0.2 },
    { name: 'effort', type: 'gain', from: ['r'], to: ['u'], max: 8, hard: true },
  ];
  const pid = { type: 'pid', kp: 0.5, ki: 0.1, kd: 0.1, tf: 0.5 };
  const pi = { ...pid, kd: 0, tune: ['kp', 'ki'] };
  it.each([
    [
      'a PID with a tuned filter and bounds',
      { ...pid, bounds: { kp: { max: 0.9 }, tf: { min: 0.4 } } },
      mixed,
    ],
    ['a lead-lag', { type: 'leadLag', k: 0.5, lead: 1, lag: 2 }, mixed],
    ['margins', pi, [mixed[0], { name: 'm', type: 'margins', at: ['u'], gain: 8, hard: true }]],
    [
      'a limit on T',
      pi,
      [mixed[0], { name: 'T', type: 'sensitivity', at: ['u'], of: 'T', max: 1.05 }],
    ],
    [
      'a coprime margin',
      { type: 'gain' },
      [{ name: 'e', type: 'coprime', input: ['u'], output: ['y'], w1: 3 }],
    ],
    [
      'a soft pole region',
      pi,
      [{ name: 'p', type: 'poles', minDecay: 0.3, minDamping: 0.8, maxFrequency: 1.8 }],
    ],
    ['hard damping', pi, [mixed[0], { name: 'p', type: 'poles', minDamping: 0.7, hard: true }]],
    [
      'an opened loop',
      pi,
      [mixed[0], { name: 'G', type: 'gain', from: ['u'], to: ['y'], open: ['u'], max: 9 }],
    ],
  ])('does as well as the nonsmooth solver with %s', async (_, controller, goals) => {
    const design = tunedLoop('1/(s+1)^3', controller, goals);
    const outcome = await once(design);
    expect(outcome.report.goals.filter(({ hard, met }) => hard && !met)).toEqual([]);
    expect(worstRatio(outcome) / worstRatio(tune(design, { starts: 1 }))).toBeLessThan(1.01);
    const { kp, tf, bounds } = outcome.design.blocks[1];
    if (bounds) expect([kp <= 0.9, tf >= 0.4]).toEqual([true, true]);
  });

  it('leaves masked entries alone', async () => {
    const k = [
      [0, -3],
      [2, 0.5],
    ];
    const design = reactor([ENERGY], {
      k,
      mask: {
        k: [
          [1, 1],
          [1, 0],
        ],
      },
    });
    const outcome = await once(design);
    expect(outcome.design.blocks[1].k[1][1]).toBe(0.5);
    expect(worstRatio(outcome) / worstRatio(tune(design))).toBeCloseTo(1, 3);
  });

  it('reaches the LQG optimum, with noise that passes through the controller', async () => {
    const design = standardDesign(MASS, [ENERGY], { type: 'ss', order: 2 });
    const [{ bound }] = fullOrderBound(design);
    expect(worstRatio(await solve(design, { solver: 'pennon', starts: 2 })) / bound).toBeCloseTo(
      1,
      3,
    );
  });
});

describe('obstacles', () => {
  const loop = (tf, goal, more = {}) =>
    tunedLoop(
      tf,
      { type: 'gain', k: 1 },
      [{ name: 'g', type: 'gain', from: ['r'], to: ['e'], ...goal }],
      more,
    );
  const series = loop('1/(s+1)', {});
  const lag = { type: 'ss', order: 1, tune: true };
  series.blocks.splice(
    1,
    1,
    { ...lag, name: 'a', in: ['e'], out: ['v'] },
    { ...lag, name: 'b', in: ['v'], out: ['u'] },
  );
  const n = 150;
  const A = eye(n).map((row, i) => row.map((entry) => -entry * (i + 1)));
  const [B, C] = [zeros(n, 1).map(() => [1]), [Array(n).fill(1)]];
  const large = standardDesign(
    { A, B1: B, B2: B, C1: C, C2: C, D11: [[0]], D12: [[1]], D21: [[1]] },
    [PEAK],
  );

  it.each([
    ['dead time', loop('exp(-s)/(s+1)', {}), /dead time/, /dead time/],
    ['a time goal', loop('1/(s+1)', { type: 'iae', horizon: 5 }), /Goal g: .*"iae"/, /"iae"/],
    ['a band', loop('1/(s+1)', { band: [0, 1] }), /band/, /band/],
    [
      'an integrating weight',
      loop('1/(s+1)', { weight: '1/s' }),
      /stable and proper/,
      /stable and proper/,
    ],
    ['an infinite H2 norm', loop('1/(s+1)', { type: 'h2' }), /infinite/, /one peak gain/],
    ['tuned blocks in series', series, /not affine/, /one gain or state-space block/],
    ['a large plant', large, /too large.*GB/, /too large.*GB/],
  ])('name %s', async (_, design, direct, projected) => {
    const found = await obstaclesTo(design);
    expect(found.descent).toBeUndefined();
    ALL.forEach((solver, k) => expect(found[solver]).toMatch(k < 2 ? direct : projected));
  });

  it('keep bounds and several models from the routes that eliminate the controller', async () => {
    const bounded = await obstaclesTo(reactor([PEAK], { bounds: { k: { max: 5 } } }));
    const several = await obstaclesTo(
      loop('1/(s+1)', {}, { models: [{ name: 'a' }, { name: 'b' }] }),
    );
    expect([bounded.pennon, several.pennon]).toEqual([undefined, undefined]);
    expect(bounded['partial-al']).toMatch(/unbounded/);
    expect(several['interior-point']).toMatch(/one model/);
  });
});
