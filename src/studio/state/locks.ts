// What a lesson's locks forbid. `useDesign.edit` enforces it for edits, and `obstacleToTuning` for runs.
import type { Design } from '../../design/design';
import { controllerNames, isLocked, LOCKS } from '../../design/lesson';
import { same } from './changes';

export const TUNING_LOCKED = 'This lesson locks tuning: set the controller by hand.';

/** All of the loop but the controller's insides. */
const plantOf = ({ blocks, parameters = {}, models, widths, timeUnit }: Design, own: string[]) => [
  blocks.map((block) => (own.includes(block.name) ? [block.name, block.in, block.out] : block)),
  Object.entries(parameters).map(([name, { value, tune, ...rest }]) =>
    own.includes(name) ? [name, rest] : [name, rest, value, tune],
  ),
  models,
  widths,
  timeUnit ?? 's',
];

/** Why the lesson does not allow an edit, if it does not. */
export function breach(before: Design, after: Design): string | undefined {
  if (!LOCKS.some((lock) => isLocked(before, lock))) return undefined;
  const own = controllerNames(before);
  if (isLocked(before, 'plant') && !same(plantOf(before, own), plantOf(after, own))) {
    return `This lesson locks the plant and its wiring. You can change ${own.join(', ') || 'nothing in the loop'}.`;
  }
  if (isLocked(before, 'goals') && !same(before.goals, after.goals)) {
    return 'This lesson locks the goals.';
  }
  return same(before.lesson, after.lesson) ? undefined : 'This lesson is locked by its author.';
}
