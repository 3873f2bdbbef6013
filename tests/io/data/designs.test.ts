import { expect, test } from 'vitest';
import { diagnose } from '../../../src/design/diagnose';
import { readDesign } from '../../../src/design/read';
import { TEMPLATES } from '../../../src/design/templates';
import { designFor } from '../../../src/io/fit/pidLoop';
import { plantToReplace, replaceWithFit } from '../../../src/io/replacePlant';
import { tune } from '../../../src/tuning/tune';

const modelOf = (type, values) => ({
  type,
  fit: 95,
  duration: 300,
  warnings: [],
  parameters: Object.fromEntries(
    Object.entries(values).map(([name, value]) => [
      name,
      { value, range: [value - 0.5, value + 0.5] },
    ]),
  ),
});

test.each([
  ['first-order', { K: 2, T: 20, L: 5 }],
  ['first-order', { K: -3e4, T: 2e-3, L: 0 }],
  ['first-order', { K: 0.01, T: 300, L: 2000 }],
  ['second-order', { K: 0.7, T1: 141, T2: 20, L: 0 }],
  ['underdamped', { K: 1, wn: 14, zeta: 0.15, L: 0.05 }],
  ['second-order-zero', { K: 2, Tz: -10, T1: 15, T2: 4, L: 2 }],
  ['underdamped-zero', { K: 1, Tz: 5, wn: 0.3, zeta: 0.3, L: 1 }],
  ['integrating', { K: -0.1, L: 8 }],
  ['integrating', { K: 5, L: 0 }],
  ['integrating-lag', { K: 0.1, T: 12, L: 1 }],
  ['integrating-zero', { K: 0.1, Tz: -20, T: 5, L: 2 }],
])('the PID for %s %j can be tuned to meet its goals', (type, values) => {
  const design = readDesign(designFor(modelOf(type, values), 'log.csv', 's'), expect.unreachable);
  expect(design.parameters.K).toEqual({ value: values.K, range: [values.K - 0.5, values.K + 0.5] });
  const { report, advice } = tune(design, { starts: 1 });
  expect(report.goals.filter(({ met }) => !met)).toEqual([]);
  expect(advice).toBeUndefined();
});

test("replacing the plant keeps the rest, avoids the user's names and leaves no old parameters", () => {
  const { design: template } = TEMPLATES[0];
  const design = { ...template, parameters: { K: { value: 7 } } };
  const replace = (from, model) => replaceWithFit(from, plantToReplace(from), model, 1 / 60);
  const once = replace(design, modelOf('first-order', { K: 2, T: 120, L: 30 }));
  expect(once.blocks[2].tf).toBe('K_2*exp(-L_2*s)/(T_2*s+1)');
  expect([once.parameters.K.value, once.parameters.T_2.value]).toEqual([7, 2]);
  const twice = replace(once, modelOf('integrating', { K: 2, L: 30 }));
  expect(Object.keys(twice.parameters)).toEqual(['K', 'K_2', 'L_2']);
  expect(twice.parameters.K_2.value).toBe(120);
  expect([twice.goals, twice.blocks[1]]).toEqual([design.goals, design.blocks[1]]);
  expect(diagnose(twice)).toEqual([]);
  expect(plantToReplace(design, 2, 1)).toBeUndefined();
});
