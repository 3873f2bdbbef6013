import { expect, test } from 'vitest';
import { Family, givenValues } from '../../../src/design/family';
import { successor } from '../../../src/optim/pieces';
import { wholeBand } from '../../../src/robust/iqc/bands';
import { conditionsOf } from '../../../src/robust/iqc/conditions';
import { Controller, Freedom } from '../../../src/robust/iqc/controller';
import { MultiplierProgram } from '../../../src/robust/iqc/program';
import { Task } from '../../../src/tuning/task';
import { gainGoal, piLoop, ranged } from './support';

test('every piece has the gradient of finite differences, by gains, edges, level and multipliers', () => {
  const design = piLoop(
    'k*exp(-0.2*s)/(a*s+1)^2',
    { k: ranged(1, 0.7, 1.3), a: ranged(1, 0.6, 1.4) },
    [
      gainGoal('S', 'r', ['e', 'u'], { weight: '(s+2)/(s+0.5)', max: 3 }),
      { name: 'T', type: 'sensitivity', at: ['y'], of: 'T', band: [0.2, 4] },
    ],
    {},
    { weight: '0.2*s/(s+3)' },
  );
  const family = new Family(design, 'tuned');
  const conditions = conditionsOf(family);
  const controller = new Controller(conditions, givenValues(family.variables));
  const [first, second] = conditions.map((condition) => wholeBand(controller, condition));
  expect(first.condition.structure.shears).not.toEqual([]);
  const bands = [{ ...first, span: [0, 2.5] }, { ...first, span: [2.5, Infinity] }, second];
  const program = new MultiplierProgram(
    { controller, bands },
    (band) => band !== second,
    new Freedom(controller, new Task(family)),
  );

  const x = program.lower.map((_, k) => 0.05 * Math.sin(3 * k + 1));
  const { constraints } = program.evaluate(x);
  const used = new Set();
  x.forEach((_, k) => {
    const [above, below] = [1e-5, -1e-5].map(
      (h) => program.evaluate(x.map((value, i) => (i === k ? value + h : value))).constraints,
    );
    for (const piece of constraints) {
      const slope = (successor(piece, above).value - successor(piece, below).value) / 2e-5;
      expect(Math.abs(piece.gradient()[k] - slope)).toBeLessThan(1e-4 * (1 + Math.abs(slope)));
      if (Math.abs(slope) > 1e-6) used.add(k);
    }
  });
  expect(used.size).toBe(x.length);
});
