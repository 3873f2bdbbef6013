import fc from 'fast-check';
import { expect, test } from 'vitest';
import { moveCorner, moveEdge } from '../../src/views/cornerEdits';
import { envelopeOfLimits, limitsOfEnvelope } from '../../src/views/stepLimits';

const upper = [
  [0, 1.1],
  [40, 1.1],
  [40, 1.02],
];

test('an envelope is read as step figures', () => {
  expect(limitsOfEnvelope({ upper, lower: [[40, 0.98]] })).toEqual({
    overshoot: 10,
    settlingTime: 40,
    band: 2,
    final: 1,
  });
  expect(limitsOfEnvelope({ upper: [[0, 1]], lower: [[0, -1]] })).toBeUndefined();
  expect(limitsOfEnvelope({ upper })).toBeUndefined();
});

test('figures survive the trip through an envelope', () => {
  const whole = (min, max) => fc.integer({ min, max });
  const limits = fc.record(
    {
      riseTime: whole(1, 9),
      overshoot: whole(5, 50),
      settlingTime: whole(10, 99),
      band: whole(1, 5),
      final: fc.constantFrom(1, -2, 0.5),
    },
    { requiredKeys: ['settlingTime', 'band', 'final'] },
  );
  fc.assert(
    fc.property(
      limits,
      (given) => void expect(limitsOfEnvelope(envelopeOfLimits(given))).toEqual(given),
    ),
    { seed: 1 },
  );
});

test('a jump moves as one, and no corner passes its neighbour', () => {
  expect(moveCorner(upper, 2, [30, 1.05])).toEqual([
    [0, 1.1],
    [30, 1.1],
    [30, 1.05],
  ]);
  expect(moveCorner(upper, 0, [90, 1.2])[0]).toEqual([40, 1.2]);
  expect(moveCorner(upper, 0, [-5, 1.1])).toEqual(upper);
  expect(moveEdge(upper, 0, () => 2)).toEqual([
    [0, 2],
    [40, 2],
    [40, 1.02],
  ]);
});
