import type { Family } from '../../design/family';
import type { GoalGuarantee, Guarantee } from '../../design/guarantee';
import { goalType } from '../../goals';
import type { Goal } from '../../goals/goalType';
import { guaranteed, type Fitted } from './bands';
import { activeGoals, limitOf } from './conditions';

/** Turns a goal's gain into its value, or back. */
export const reciprocalIfMargin = (goal: Goal, number: number): number =>
  goalType(goal).reading(goal).atLeast ? 1 / number : number;

export const isMet = (goal: Goal, gain: number): boolean | null =>
  goalType(goal).reading(goal).limit === undefined ? null : gain <= limitOf(goal);

export const worstOf = (bands: readonly Fitted[]): number => Math.max(0, ...bands.map(guaranteed));

const NOT_A_GAIN = 'Multipliers bound the peak gain of a closed loop, which this goal is not.';

function goalClaim(goal: Goal, bands: readonly Fitted[], whole?: readonly Fitted[]): GoalGuarantee {
  const own = (all: readonly Fitted[]) => all.filter(({ condition }) => condition.goal === goal);
  const value = (level: number) => reciprocalIfMargin(goal, level * limitOf(goal));
  const level = worstOf(own(bands));
  const worst = own(bands).find((band) => guaranteed(band) === level);
  const named = { name: goal.name, atLeast: goalType(goal).reading(goal).atLeast ?? false };
  if (!worst)
    return {
      ...named,
      bound: reciprocalIfMargin(goal, Infinity),
      met: isMet(goal, Infinity),
      bands: [],
      note: NOT_A_GAIN,
    };
  return {
    ...named,
    bound: value(level),
    met: isMet(goal, level * limitOf(goal)),
    ...(whole && { staticBound: value(worstOf(own(whole))) }),
    bands: bands
      .filter(({ condition }) => condition === worst.condition)
      .map((band) => ({ from: band.span[0], to: band.span[1], bound: value(guaranteed(band)) })),
  };
}

/** What the bands show on their grids, beside what `whole` ones with static multipliers did. */
export const claimOf = (
  family: Family,
  bands: readonly Fitted[],
  whole?: readonly Fitted[],
): Guarantee => ({
  robustlyStable: worstOf(bands) < Infinity,
  goals: activeGoals(family).map((goal) => goalClaim(goal, bands, whole)),
});
