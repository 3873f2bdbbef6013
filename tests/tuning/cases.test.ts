import { describe, expect, it } from 'vitest';
import { analyze } from '../../src/design/report';
import { tune } from '../../src/tuning/tune';
import { expectedResults, readCase, withBlocks } from '../designs';

const EXPECTED = expectedResults();
const NAMES = [
  ...[
    'first-pid',
    'envelope-g1',
    'envelope-g2',
    'envelope-g3',
    'envelope-g4',
    'pi-lag3',
    'pi-dead-time',
  ],
  ...[
    'fault-tolerant',
    'multiband',
    'tower',
    'aircraft-order-4',
    'mixed-sensitivity-3x3',
    'smith',
    'pi-diffusion',
    'tower-exact-delay',
  ],
];

function expectOnTarget(name, { stable, goals }) {
  const { atMost, worstRatio } = EXPECTED[name].tune;
  expect(stable).toBe(true);
  for (const goal of goals) {
    expect(atMost ? goal.value : goal.ratio, goal.name).toBeLessThanOrEqual(
      atMost?.[goal.name] ?? worstRatio,
    );
  }
}

describe.each(NAMES)('%s', (name) => {
  const expected = EXPECTED[name].analyze;

  it.runIf(expected)('has the values that SciPy gives', () => {
    const design = withBlocks(readCase(name), expected.with);
    const { stable, goals } = analyze(design);
    expect(stable).toBe(expected.stable);
    goals.forEach(({ name: goal, value }, k) => {
      const tolerance = design.goals[k].type === 'step' ? 3e-4 : 1e-4 * value;
      expect(Math.abs(value - expected.values[goal])).toBeLessThan(tolerance);
    });
  });

  it('reaches its target with the default settings', () => {
    expectOnTarget(name, tune(readCase(name)).report);
  });
});

it.each(['first-pid', 'envelope-g3', 'pi-dead-time', 'fault-tolerant', 'multiband', 'tower'])(
  'reaches the target of %s by the bundle method too',
  (name) => {
    const { report, solver, criticality } = tune(readCase(name), { solver: 'bundle' });
    expectOnTarget(name, report);
    expect(solver).toBe('bundle');
    expect(criticality).toBeLessThan(1e-4);
  },
);

it('reaches the aircraft’s target with an observer-based controller', () => {
  const design = withBlocks(readCase('aircraft-order-4'), {
    K: { type: 'observer', order: undefined },
  });
  expectOnTarget('aircraft-order-4', tune(design).report);
});
