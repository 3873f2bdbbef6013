// A lesson: the optional part of a design that holds a teacher's text, tasks and locks.
import * as z from 'zod/mini';
import type { Goal } from '../goals/goalType';
import { LIMITS } from '../lti/limits';
import { hasTuning } from '../loop/blockType';
import { custom, optional, required, type Values } from '../loop/fields';
import type { Design } from './design';
import { patched } from './edits';

export const LOCKS = ['plant', 'goals', 'tune'] as const;
export type Lock = (typeof LOCKS)[number];

const fieldsByName = (label: string, example: string) =>
  custom(
    z.record(z.string(), z.record(z.string(), z.unknown())),
    label,
    `fields for each name, such as ${example}`,
  );

const markdown = (label: string) =>
  custom(
    z.string().check(z.maxLength(LIMITS.lessonText)),
    label,
    `text of up to ${LIMITS.lessonText} characters`,
  );

const list = (label: string, most: number) =>
  custom(
    z.array(z.unknown()).check(z.maxLength(most)),
    label,
    `a list of up to ${most} ${label.toLowerCase()}`,
  );

export const LESSON_FIELDS = {
  steps: { ...list('Steps', LIMITS.lessonSteps), required: true as const },
  locks: custom(z.array(z.enum(LOCKS)), 'Locks', 'a list out of "plant", "goals" and "tune"'),
  controller: optional('names', 'The student designs'),
  draft: optional('flag', 'Teacher’s copy'),
};

export const STEP_FIELDS = {
  title: required('text', 'Title'),
  text: markdown('Text'),
  buttons: list('Buttons', LIMITS.lessonButtons),
  tool: optional('text', 'Tool'),
  task: markdown('Task'),
  goals: list('Goals', LIMITS.goals),
  hint: markdown('Hint'),
};

export const BUTTON_FIELDS = {
  label: required('text', 'Label'),
  blocks: fieldsByName('Blocks', '{"C": {"kp": 2}}'),
  parameters: fieldsByName('Parameters', '{"m": {"value": 2}}'),
  goals: fieldsByName('Goals', '{"Ms": {"max": 1.4}}'),
};

/** Sets some fields of the design, to show a case that the text speaks of. */
export type LessonButton = Values<typeof BUTTON_FIELDS>;

export interface Step extends Omit<Values<typeof STEP_FIELDS>, 'buttons' | 'goals'> {
  readonly buttons?: readonly LessonButton[];
  /**
   * What the `task` asks for beyond stability: goals of the design by name, or goals of its own,
   * which stay put while the student moves the design's. Left out, all the design's goals.
   */
  readonly goals?: readonly (string | Goal)[];
}

export interface Lesson extends Omit<Values<typeof LESSON_FIELDS>, 'steps'> {
  readonly steps: readonly Step[];
}

/** Locks bind students. They do not bind the teacher's copy. */
export const isLocked = ({ lesson }: Design, lock: Lock): boolean =>
  Boolean(lesson && !lesson.draft && lesson.locks?.includes(lock));

/** The blocks and parameters that a student designs: those that are tuned, and those that the lesson names. */
export function controllerNames({ blocks, parameters = {}, lesson }: Design): string[] {
  const tuned = [
    ...blocks.filter(hasTuning).map(({ name }) => name),
    ...Object.keys(parameters).filter((name) => parameters[name].tune),
  ];
  const pids = blocks.filter(({ type }) => type.startsWith('pid')).map(({ name }) => name);
  return [...new Set([...tuned, ...(lesson?.controller ?? pids)])];
}

/** The design as it is handed out: with its locks in force, and open at the first step. */
export function forStudents(design: Design): Design {
  if (!design.lesson?.draft) return design;
  const { draft, ...lesson } = design.lesson;
  const { step, student, ...view } = design.view ?? {};
  return { ...design, lesson, view };
}

/** Makes the tasks that name the goal `from` name `to`. */
export function withTaskGoalRenamed(design: Design, from: string, to: string): Design {
  if (!design.lesson) return design;
  const steps = design.lesson.steps.map((step) =>
    patched(step, { goals: step.goals?.map((goal) => (goal === from ? to : goal)) }),
  );
  return { ...design, lesson: { ...design.lesson, steps } };
}
