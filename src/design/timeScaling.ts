import type { Goal } from '../goals/goalType';
import type { Corner } from '../loop/fields';
import type { Design } from './design';
import { patched } from './edits';

const tidy = (value: number) => Number(value.toPrecision(3));

export function stretchGoal(goal: Goal, factor: number): Goal {
  const stretch = (side: unknown) =>
    (side as Corner[] | undefined)?.map(([t, y]) => [tidy(t * factor), y]);
  return patched(goal, {
    horizon: tidy(Number(goal.horizon) * factor),
    upper: stretch(goal.upper),
    lower: stretch(goal.lower),
  });
}

/** Stretches every step envelope in time, and with them the derivative filters of tuned PIDs. */
export const stretchEnvelopes = (design: Design, factor: number): Design => ({
  ...design,
  goals: design.goals.map((goal) => (goal.type === 'step' ? stretchGoal(goal, factor) : goal)),
  blocks: design.blocks.map((block) => {
    const { type, tf, tune, form, bounds } = block;
    const follows = type.startsWith('pid') && tune && form !== 'standard' && !bounds?.tf;
    return follows && typeof tf === 'number' ? { ...block, tf: tidy(tf * factor) } : block;
  }),
});
