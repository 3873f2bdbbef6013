import type { Goal } from '../goals/goalType';
import { InputError, within } from '../lti/inputError';
import { blockType } from '../loop/blocks';
import { quoted } from './checkFields';
import type { Design } from './design';
import { patchBlock, patched, patchGoal, type Patch } from './edits';
import { controllerNames, type LessonButton, type Step } from './lesson';
import { patchParameter } from './modelEdits';
import { readDesign } from './read';
import { signalRoles } from './roles';

export const stepsOf = ({ lesson }: Design): readonly Step[] => lesson?.steps ?? [];

/** The step on show, from 0. */
export function stepIndex(design: Design): number {
  const step = Math.trunc(Number(design.view?.step)) || 0;
  return Math.max(Math.min(step, stepsOf(design).length - 1), 0);
}

export const atStep = (design: Design, index: number): Design => ({
  ...design,
  view: patched(design.view ?? {}, { step: index || undefined }),
});

export const patchLesson = (design: Design, patch: Patch): Design => ({
  ...design,
  lesson: patched(design.lesson ?? { steps: [] }, patch),
});

export const patchStep = (design: Design, index: number, patch: Patch): Design =>
  patchLesson(design, {
    steps: stepsOf(design).with(index, patched(stepsOf(design)[index], patch)),
  });

/** The teacher's copy of the design's lesson, which is begun if there is none. */
export function asDraft(design: Design): Design {
  if (design.lesson) return patchLesson(design, { draft: true });
  const names = controllerNames(design);
  const controller = names.length > 0 ? names : [signalRoles(design).controller].filter(Boolean);
  const steps = [{ title: 'The task', task: 'Meet every goal.' }];
  return patchLesson(design, { draft: true, controller, steps });
}

/** The goals that a step's task asks for. One that it names counts even while switched off. */
export function taskGoals(design: Design, step: Step): Goal[] {
  const listed = step.goals ?? design.goals.filter(({ off }) => !off);
  return listed.map((entry) => {
    const goal = typeof entry === 'string' ? design.goals.find((g) => g.name === entry) : entry;
    if (goal) return patched(goal, { off: undefined });
    throw new InputError(
      `The task needs the goal ${quoted(entry)}, which the design does not have. Undo its removal, or open the lesson again.`,
    );
  });
}

/** The design after a press on one of a step's buttons. */
export function pressed(design: Design, button: LessonButton): Design {
  const parts = [
    [button.blocks, design.blocks.map(({ name }) => name), patchBlock],
    [button.parameters, Object.keys(design.parameters ?? {}), patchParameter],
    [button.goals, design.goals.map(({ name }) => name), patchGoal],
  ] as const;
  return within(`The button ${quoted(button.label)}`, {}, () => {
    let changed = design;
    for (const [patches = {}, names, apply] of parts) {
      for (const [name, patch] of Object.entries(patches)) {
        if (!names.includes(name))
          throw new InputError(`the design has no ${quoted(name)} to set.`);
        changed = apply(changed, name, patch);
      }
    }
    return readDesign(changed);
  });
}

/** A button that brings the present controller back. */
export function controllerButton(design: Design, label: string): LessonButton {
  const names = controllerNames(design);
  const blocks = design.blocks
    .filter(({ name }) => names.includes(name))
    .map((block) => {
      const fields = Object.entries(block).filter(([field]) => field in blockType(block).fields);
      return [block.name, Object.fromEntries(fields)];
    });
  const parameters = Object.entries(design.parameters ?? {})
    .filter(([name]) => names.includes(name))
    .map(([name, { value }]) => [name, { value }]);
  return {
    label,
    ...(blocks.length > 0 && { blocks: Object.fromEntries(blocks) }),
    ...(parameters.length > 0 && { parameters: Object.fromEntries(parameters) }),
  };
}
