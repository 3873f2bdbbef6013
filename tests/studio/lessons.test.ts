import { readdirSync, readFileSync } from 'node:fs';
import katex from 'katex';
import { describe, expect, test } from 'vitest';
import { patchBlock, patchGoal } from '../../src/design/edits';
import { isLocked } from '../../src/design/lesson';
import { pressed } from '../../src/design/lessonEdits';
import { patchParameter } from '../../src/design/modelEdits';
import { withDiagonal } from '../../src/design/pidEdits';
import { analyze } from '../../src/design/report';
import { parseDesign } from '../../src/design/text';
import { GOAL_TYPES } from '../../src/goals';
import { distanceToInstability } from '../../src/robust/search/distance';
import { runStart } from '../../src/solvers/starts';
import { GOAL_HELP } from '../../src/studio/help/goalAdvice';
import { COURSE } from '../../src/studio/lessons/course';
import { tokensOf } from '../../src/studio/math/markdown';
import { breach } from '../../src/studio/state/locks';
import { TOOLS } from '../../src/studio/tools';
import { checkTasks } from '../../src/views/tasks';

const folder = new URL('../../public/lessons/', import.meta.url);
const lesson = (id) => parseDesign(readFileSync(new URL(`${id}.json`, folder)), expect.fail);

const gains = (fields) => (design) => patchBlock(design, 'C', fields);
const goal = (name, fields) => (design) => patchGoal(design, name, fields);
const slider = (name, value) => (design) => patchParameter(design, name, { value });
const full = (design) => gains(withDiagonal(design.blocks[1], 2, 2, false))(design);
async function retune(design) {
  expect(isLocked(design, 'tune')).toBe(false);
  return (await runStart(design, { start: 0 })).design;
}

/** For each task of each lesson, what a student does who follows its hint. */
const SOLUTIONS = {
  pid: [[gains({ kp: 1, ki: 0.4 })], [gains({ kp: 2, ki: 0.7, kd: 1.4 })]],
  margins: [[gains({ kp: 3 })], [gains({ kd: 0.4 })]],
  waterbed: [[goal('rejection', { band: [0, 0.55] }), retune]],
  limits: [[goal('tracking', { bandwidth: 0.2 }), retune]],
  'mixed-sensitivity': [[slider('wb', 3.5), slider('umax', 1.2), retune]],
  coupling: [
    [full, retune],
    [goal('loop shape', { crossover: 1 }), retune],
  ],
  uncertainty: [[gains({ kp: 0.85 })], [gains({ kp: 0.35, kd: 0.53 })]],
  nonsmooth: [[gains({ kp: 0.9, ki: 0.45 })]],
};

const passed = (design) => checkTasks(design).flatMap((result) => result?.passed ?? []);

function formulasIn(value) {
  if (value?.type === 'math') return [value];
  if (value?.type === 'text' && !value.tokens) expect(value.text).not.toMatch(/[$\\]/);
  return value && typeof value === 'object' ? Object.values(value).flatMap(formulasIn) : [];
}

function expectTypeset(text) {
  for (const { tex, display } of formulasIn(tokensOf(text))) {
    katex.renderToString(tex, { displayMode: display, strict: 'error' });
  }
}

test('the course lists every lesson', () => {
  expect(COURSE.map(({ id }) => `${id}.json`).sort()).toEqual(readdirSync(folder).sort());
});

describe.each(COURSE)('$title', ({ id, title }) => {
  test('each task is open until the student solves it, within the locks', async () => {
    let design = lesson(id);
    let done = passed(design);
    expect(done).toEqual(SOLUTIONS[id].map(() => false));
    for (const [task, moves] of SOLUTIONS[id].entries()) {
      expect(done[task]).toBe(false);
      for (const move of moves) {
        const moved = await move(design);
        expect(breach(design, moved)).toBeUndefined();
        design = moved;
      }
      done = passed(design);
      expect(done[task]).toBe(true);
    }
    expect(done).not.toContain(false);
  });

  test('its formulas typeset, and its buttons and tools work', () => {
    const design = lesson(id);
    expect(design.title).toBe(title);
    for (const { text, task, hint, buttons = [], tool } of design.lesson.steps) {
      [text, task, hint].filter(Boolean).forEach(expectTypeset);
      if (tool) expect(TOOLS.map(({ name }) => name)).toContain(tool);
      for (const button of buttons) expect(breach(design, pressed(design, button))).toBeUndefined();
    }
  });
});

test.each([
  ['pid', { kp: 7.99 }, { kp: 8.01 }],
  ['pid', { kp: 2, ki: 1.99 }, { kp: 2, ki: 2.01 }],
  ['margins', { kp: 1.01 }, { kp: 0.99 }],
  ['margins', { kp: 16.19 }, { kp: 16.21 }],
])('the edge of stability in %s is where the text says: %o', (id, inside, outside) => {
  const stable = (fields) => analyze({ ...gains(fields)(lesson(id)), goals: [] }).stable;
  expect([stable(inside), stable(outside)]).toEqual([true, false]);
});

test.each([
  [1, 1.21],
  [0.8, 0.86],
])('with Kp = %d the lesson on uncertainty has μ = %d', (kp, mu) => {
  const { value } = distanceToInstability(gains({ kp })(lesson('uncertainty')));
  expect(value).toBeCloseTo(2 * (Math.sqrt(2 / kp) - 1), 4);
  expect(1 / value).toBeCloseTo(mu, 2);
});

test.each(GOAL_TYPES)('the goal $type has help that typesets', ({ type }) => {
  expect(GOAL_HELP[type]).toBeTruthy();
  expectTypeset(GOAL_HELP[type]);
});
