import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { patchBlock, patched, patchGoal, removeGoal } from '../../src/design/edits';
import { forStudents, withTaskGoalRenamed } from '../../src/design/lesson';
import { asDraft, atStep, controllerButton, patchLesson } from '../../src/design/lessonEdits';
import { patchStep, pressed } from '../../src/design/lessonEdits';
import { patchParameter } from '../../src/design/modelEdits';
import { readDesign } from '../../src/design/read';
import { parseDesign } from '../../src/design/text';
import { Tuner } from '../../src/studio/engine/tuner';
import { useDesign } from '../../src/studio/state/designStore';
import { useRun } from '../../src/studio/state/runStore';
import { checkTasks } from '../../src/views/tasks';
import { fakeWorkers } from './support';

const file = readFileSync(new URL('../fixtures/lessons/lesson-1.json', import.meta.url));
const teacher = parseDesign(file, expect.fail);
const student = forStudents(teacher);
const [calm, harder] = teacher.lesson.steps[0].buttons;

function takes(design, change) {
  useDesign.getState().open(design);
  useDesign.getState().edit(change);
  return useDesign.getState().design !== design;
}

test.each([
  ['plant', (d) => patchBlock(d, 'G', { tf: '1/(s+1)' })],
  ['plant', (d) => patchBlock(d, 'C', { in: ['r'] })],
  ['plant', (d) => patchParameter(d, 'gain', { value: 0.1 })],
  ['plant', (d) => patchParameter(d, 'gain', { tune: true })],
  ['plant', (d) => patched(d, { models: [{ name: 'easy' }] })],
  ['goals', (d) => patchGoal(d, 'Ms', { off: true })],
  ['goals', (d) => removeGoal(d, 'Ms')],
])('the lock on the %s alone refuses %s', (lock, change) => {
  const others = student.lesson.locks.filter((other) => other !== lock);
  expect(takes(student, change)).toBe(false);
  expect(takes(patchLesson(student, { locks: others }), change)).toBe(true);
  expect(takes(teacher, change)).toBe(true);
});

test('a student may change the controller and the view, but not the lesson', () => {
  expect(takes(student, (d) => pressed(d, calm))).toBe(true);
  expect(takes(student, (d) => atStep(d, 2))).toBe(true);
  expect(takes(student, (d) => pressed(d, harder))).toBe(false);
  expect(takes(student, asDraft)).toBe(false);
  expect(takes(student, (d) => patched(d, { lesson: undefined }))).toBe(false);
});

test('with Tune locked, neither the button nor a live edit starts a run', async () => {
  const { workers, connect } = fakeWorkers();
  const tuner = new Tuner(2, connect);
  takes(student, (d) => patchBlock(d, 'C', { kp: 2 }));
  tuner.tune(false);
  await vi.waitUntil(() => !useRun.getState().pending, { timeout: 60_000 });
  tuner.dispose();
  expect(workers.flatMap(({ calls }) => calls.map(({ name }) => name))).not.toContain('advance');
  expect(useRun.getState().shown.blocks[1].kp).toBe(2);
});

test('tasks follow a renamed goal, ignore its being switched off, and say when it is gone', () => {
  const renamed = withTaskGoalRenamed(
    patchGoal(teacher, 'Ms', { name: 'M', off: true }),
    'Ms',
    'M',
  );
  expect(checkTasks(renamed)[1].goals[0].found.met).toBe(false);
  expect(checkTasks(pressed(renamed, calm)).map((task) => task?.passed)).toEqual([
    undefined,
    true,
    true,
  ]);
  expect(checkTasks(removeGoal(teacher, 'Ms'))[1].problem).toContain('needs the goal "Ms"');
});

test('a button brings a controller back, and cannot damage the design', () => {
  expect(pressed(pressed(teacher, calm), controllerButton(teacher, 'Back'))).toEqual(teacher);
  expect(() => pressed(teacher, { label: 'A', blocks: { K: {} } })).toThrow('no "K" to set');
  expect(() => pressed(teacher, { label: 'A', blocks: { C: { in: 5 } } })).toThrow('"in" must be');
});

test.each([
  [patchLesson(teacher, { steps: undefined }), 'The lesson: "steps" is missing'],
  [patchLesson(teacher, { locks: ['plants'] }), '"locks" must be a list out of'],
  [patchStep(teacher, 1, { text: 'x'.repeat(10_001) }), 'Lesson step 2: "text" must be text of up'],
  [patchStep(teacher, 0, { buttons: [{}] }), 'Lesson step 1, button 1: "label" is missing'],
  [patchStep(teacher, 2, { goals: [{ name: 'a', type: 'stp' }] }), 'goal 1: "type" is "stp"'],
])('a faulty lesson names its place: %#', (design, message) => {
  expect(() => readDesign(design)).toThrow(message);
});
