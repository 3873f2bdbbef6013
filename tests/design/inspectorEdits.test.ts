import { expect, test } from 'vitest';
import { diagnose } from '../../src/design/diagnose';
import { addGoal, patchBlock, patchGoal } from '../../src/design/edits';
import { Family } from '../../src/design/family';
import * as models from '../../src/design/modelEdits';
import * as pids from '../../src/design/pidEdits';
import { presetGoal } from '../../src/design/presets';
import { readDesign } from '../../src/design/read';
import { analyze } from '../../src/design/report';
import { stretchEnvelopes } from '../../src/design/timeScaling';
import { withBound } from '../../src/design/tuneEdits';
import { likelySettlingTime } from '../../src/views/plantTime';
import { example } from '../studio/support';

const first = patchBlock(example('first-pid'), 'C', { kd: 2 });
const pidOf = (design) => design.blocks.find(({ type }) => type.startsWith('pid'));
const change = (design, patch) => patchBlock(design, pidOf(design).name, patch(pidOf(design)));
const variables = (design) => new Family(design, 'tuned').variables.map(({ name }) => name);
const peak = (design) => analyze(design).goals[1].value;

test.each(['parallel', 'standard'])('any terms lead to any others in %s form', (form) => {
  for (const start of [first, pids.switchDegrees(first, 'C')]) {
    for (const route of pids.PID_TERMS.flatMap((a) => pids.PID_TERMS.map((b) => [a, b]))) {
      let design = change(start, (block) => pids.withForm(block, form));
      for (const terms of route)
        design = change(design, (block) => pids.withTerms(block, terms, 0.1));
      expect(pids.termsOf(pidOf(design))).toBe(route[1]);
      expect(diagnose(readDesign(design))).toEqual([]);
      expect(variables(design).filter((name) => name !== 'b')).toHaveLength(route[1].length);
    }
  }
});

test('the standard form is the same controller, with the same locks', () => {
  const standard = change(first, (block) => pids.withForm(block, 'standard'));
  expect(variables(standard)).toEqual(['kp', 'ti', 'td']);
  expect(peak(standard)).toBeCloseTo(peak(first), 9);
  expect(change(standard, (block) => pids.withForm(block, 'parallel'))).toEqual(first);
  expect(pids.withStandardGain({ kp: 1, ki: 0.5, kd: 2, tf: 0.5 }, 'kp', 2)).toEqual({
    kp: 2,
    ki: 1,
    kd: 4,
    tf: 0.5,
  });
});

test('a second degree of freedom leaves the loop alone, and can be taken back', () => {
  const two = pids.switchDegrees(first, 'C');
  expect(two.blocks.map(({ type }) => type)).toEqual(['pid2', 'tf']);
  expect(peak(two)).toBeCloseTo(peak(first), 9);
  expect(pids.switchDegrees(two, 'C')).toEqual(first);
  expect(diagnose(pids.switchDegrees(patchGoal(first, 'Ms', { to: ['e'] }), 'C'))).toEqual([]);
});

test('a diagonal MIMO PID tunes its diagonal alone, also in a term added later', () => {
  let design = change(example('tower'), (block) => pids.withTerms(block, 'PI', 1));
  design = change(design, (block) => pids.withDiagonal(block, 2, 2, true));
  design = change(design, (block) => pids.withTerms(block, 'PID', 1));
  expect(variables(design)).toEqual(['kp', 'kp', 'ki', 'ki', 'kd', 'kd']);
  expect(variables(change(design, (block) => pids.withDiagonal(block, 2, 2, false)))).toHaveLength(
    12,
  );
});

test('bounds cannot cross, and leave nothing behind when cleared', () => {
  const bounded = change(first, (block) => withBound(block, 'kp', 'max', 2));
  expect(() => withBound(pidOf(bounded), 'kp', 'min', 3)).toThrow(/lower bound/);
  expect(change(bounded, (block) => withBound(block, 'kp', 'max', undefined))).toEqual(first);
});

test('goals and overrides follow their models and parameters', () => {
  let design = models.addModel(models.addParameter(first, 'k'));
  design = models.setModelParameter(design, 'model 2', 'k', 3);
  design = models.renameModel(patchGoal(design, 'Ms', { models: ['model 2'] }), 'model 2', 'hot');
  expect(design.models).toEqual([{ name: 'nominal' }, { name: 'hot', parameters: { k: 3 } }]);
  expect(design.goals[1].models).toEqual(['hot']);
  expect(diagnose(models.patchParameter(design, 'k', { tune: true }))).toEqual([]);
  expect(diagnose(models.removeParameter(design, 'k'))).toEqual([]);
  expect(models.removeModel(design, 'hot').goals[1]).toEqual({ ...first.goals[1], off: true });
});

test.each(['load disturbance', 'control effort'])('a new %s bound is just met', (preset) => {
  const { met, ratio } = analyze(addGoal(first, presetGoal(first, preset))).goals.at(-1);
  expect([met, ratio > 0.8]).toEqual([true, true]);
});

test('an envelope fitted to a plant in other time units asks the same of it', () => {
  const slow = patchBlock(first, 'G', { tf: 'exp(-300*s)/(1200*s+1)' });
  expect([first, slow].map((design) => likelySettlingTime(design, 'G'))).toEqual([40, 2400]);
  const fitted = patchBlock(stretchEnvelopes(slow, 60), 'C', { ki: 0.05 / 60, kd: 120 });
  expect(analyze(fitted).goals[0].value).toBeCloseTo(analyze(first).goals[0].value, 5);
  expect(likelySettlingTime(patchBlock(first, 'G', { tf: '1/s' }), 'G')).toBeUndefined();
});
