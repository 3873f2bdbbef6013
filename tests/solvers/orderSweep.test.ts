import { expect, it } from 'vitest';
import { analyze } from '../../src/design/report';
import { withController } from '../../src/solvers/freeController';
import { sweepOrders } from '../../src/solvers/orderSweep';
import { leastRatio } from '../../src/tuning/bmi/leastRatio';
import { MASS, PEAK, tunedLoop, standardDesign } from '../tuning/bmi/support';

it.each(['descent', 'interior-point'])('falls to the full-order bound by %s', async (solver) => {
  const design = standardDesign(MASS, [{ ...PEAK, max: 3, hard: true }]);
  const shown = [];
  const { orders, bound } = await sweepOrders(design, { solver, starts: 1 }, (sweep) =>
    shown.push(sweep.orders.length),
  );
  expect(shown).toEqual([0, 1, 2]);
  const gammas = orders.map(({ gamma }) => gamma);
  expect(gammas[1]).toBeLessThan(0.9 * gammas[0]);
  expect(gammas[2]).toBeLessThanOrEqual(gammas[1] * (1 + 1e-9));
  expect(gammas[2] / bound).toBeCloseTo(1, 2);
  for (const { controller, gamma } of orders)
    expect(analyze(withController(design, controller)).goals[0].value).toBeCloseTo(gamma, 9);
});

it('goes on past an order that cannot stabilise', async () => {
  const goal = { name: 'S', type: 'gain', from: ['r'], to: ['e', 'u'] };
  const design = tunedLoop('1/(s^2-s)', { type: 'pid', kp: 1 }, [goal]);
  const { orders } = await sweepOrders(design, { starts: 1, highest: 1 });
  expect(orders.map(({ failure }) => failure)).toEqual(['not stabilised', undefined]);
});

it('bounds a singular problem by matrix inequalities', () => {
  // With a zero at z and a pole at p in the right half-plane, the least peak of S is (z + p)/(z − p).
  const goal = { name: 'S', type: 'gain', from: ['r'], to: ['e'] };
  const design = tunedLoop('(s-3)/((s-1)*(s+2))', { type: 'gain' }, [goal]);
  expect(leastRatio(design).ratio).toBeCloseTo(2, 3);
});
