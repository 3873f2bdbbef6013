import { describe, expect, it } from 'vitest';
import { begin, concludeWith } from '../../../src/solvers';
import { runStart } from '../../../src/solvers/starts';
import { example } from '../../studio/support';
import { gainGoal, piLoop, ranged } from './support';

const tuned = async (design) =>
  concludeWith('iqc', design, [await runStart(design, { solver: 'iqc' })]);
const lag = (goals) => piLoop('k/(s+1)^3', { k: ranged(1, 0.6, 1.4) }, goals);
const GOALS = [
  gainGoal('Ms', 'y', 'y', { max: 1.6, hard: true }),
  gainGoal('load', 'u', 'y', { weight: '1/s' }),
];

/** A controller for the two masses that tuning on scenarios gave. */
const ROBUST = {
  A: [
    [-0.85501, 2.0094, -0.96014, -1.7738],
    [-0.11205, -0.075063, 0.0829, -0.26675],
    [0.18743, 0.042701, -0.28638, 0.59088],
    [0.037877, 0.020596, -0.062708, -0.022402],
  ],
  B: [[-11.24], [-0.28862], [0.12082], [-0.10067]],
  C: [[0.0377, -0.038533, -0.043435, 0.028711]],
  D: -0.071811,
};

describe('IQC synthesis', () => {
  it('guarantees a gain for the two masses, and a lower one with bands than without', async () => {
    const design = example('two-masses');
    const { iqc, report } = await tuned({
      ...design,
      blocks: design.blocks.map((block) => (block.name === 'K' ? { ...block, ...ROBUST } : block)),
    });
    const [{ bound, staticBound, met, bands }] = iqc.goals;
    expect(iqc.robustlyStable).toBe(true);
    expect(met).toBe(true);
    expect(bound).toBeGreaterThanOrEqual(report.goals[0].worstFound);
    expect(bound).toBeLessThan(1.05 * report.goals[0].worstFound);
    expect(bands.length).toBeGreaterThan(1);
    expect(staticBound).toBeGreaterThan(1.2 * bound);
    expect(staticBound).toBeLessThan(Infinity);
  });

  it('proves a hard goal, and uses up its room', async () => {
    const { iqc, report, message } = await tuned(lag(GOALS));
    expect(iqc.goals[0].met).toBe(true);
    expect(report.goals[0].worstFound).toBeGreaterThan(1.57);
    expect(iqc.goals[1].bound).toBeLessThan(1.03 * report.goals[1].worstFound);
    expect(message).toMatch(/^Proven.*Ms is at most 1\.(59|6)/);
  });

  it('claims nothing when it is stopped before it has multipliers', async () => {
    const run = await begin(lag(GOALS), { solver: 'iqc' });
    run.step();
    const { iqc, message } = await concludeWith('iqc', lag(GOALS), [run.progress(true)]);
    expect(iqc).toBeUndefined();
    expect(message).toMatch(/Nothing is proven/);
  });

  it('says why it does not apply', async () => {
    await expect(begin(piLoop('1/(s+1)', {}, GOALS), { solver: 'iqc' })).rejects.toThrow(
      /Nothing in the design is uncertain/,
    );
    await expect(begin(lag([{ name: 'p', type: 'poles' }]), { solver: 'iqc' })).rejects.toThrow(
      /goal p is not the peak gain/,
    );
  });
}, 240_000);
