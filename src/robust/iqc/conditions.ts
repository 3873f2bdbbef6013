// What the multipliers must show: for each model that it is robustly stable, and for each goal a gain.
import type { Family } from '../../design/family';
import { inGoal, modelsOfGoal } from '../../design/specification';
import { goalType } from '../../goals';
import type { Goal } from '../../goals/goalType';
import { expressionWeight, templateWeight, type Weight } from '../../lti/frequency/weight';
import { BY_A_FIT, InputError } from '../../lti/inputError';
import type { Interval } from '../lft/interval';
import { Lft } from '../lft/lft';
import { normsOf, type Norm, type WrittenWeight } from '../mu/norms';
import { structureOf, type Structure } from './multiplier';

/** One frequency-domain inequality on one stretch of the axis. Without a goal it shows stability alone. */
export interface Condition extends Pick<Norm, 'from' | 'to' | 'minus'> {
  readonly goal?: Goal;
  readonly model: number;
  readonly open: readonly string[];
  readonly lft: Lft;
  readonly structure: Structure;
  readonly span: Interval;
  /** The gain at which the goal is just met. A level is a multiple of it. */
  readonly limit: number;
  /** On all of the goal's ports, on each output, and on each input. */
  readonly weights: Readonly<Record<'common' | 'rows' | 'cols', readonly Weight[]>>;
  /** Frequencies at which a fine grid found a peak that the usual one had missed. */
  hints: readonly number[];
  /** About how many microseconds have been spent on it. */
  work: number;
}

/** The peak gains of a goal, if it consists of nothing else. */
export function gainsOf(goal: Goal, { signals }: Family): Norm[] | undefined {
  const norms = normsOf(goal, signals);
  return norms?.every(({ of, measure }) => !of && !measure) ? norms : undefined;
}

export const activeGoals = ({ design }: Family): Goal[] => design.goals.filter(({ off }) => !off);

/** The gain at which a goal is just met, or 1. A margin's value is the reciprocal of its gain. */
export function limitOf(goal: Goal): number {
  const { limit = 1, atLeast } = goalType(goal).reading(goal);
  return atLeast ? 1 / limit : limit;
}

const WHOLE: Norm = { from: [], to: [], bands: [[0, null]] };

/** Throws an `InputError` if the design has no such form. Goals that are not peak gains are left out. */
export function conditionsOf(family: Family): Condition[] {
  const lfts = family.members.map((_, model) => new Lft(family, model));
  const conditions = (
    model: number,
    open: readonly string[],
    norm: Norm,
    goal?: Goal,
  ): Condition[] => {
    const lft = lfts[model];
    const weigh = (written: readonly WrittenWeight[] = []) =>
      written.map(({ source, inverted }) =>
        expressionWeight(source, family.members[model].scope, inverted),
      );
    const common = [
      ...weigh(norm.weight && [norm.weight]),
      ...(norm.template ? [templateWeight(norm.template, true)] : []),
    ];
    const width = (names: readonly string[], side: 'rows' | 'cols') =>
      lft.blocks.reduce((sum, block) => sum + block[side], family.signals.indices(names).length);
    const { from, to, minus } = norm;
    return norm.bands.map(([low, high]) => ({
      ...{ goal, model, open, lft, from, to, minus },
      structure: structureOf(lft.blocks, width(to, 'cols'), width(from, 'rows')),
      span: [low, high ?? Infinity],
      limit: goal ? limitOf(goal) : 1,
      weights: { common, rows: weigh(norm.rows), cols: weigh(norm.cols) },
      hints: [],
      work: 0,
    }));
  };
  if (family.members.some((_, model) => family.loop(model).modes().system.parts)) {
    throw new InputError(
      `It needs states, which an irrational or measured block has not. ${BY_A_FIT}`,
    );
  }
  const all = activeGoals(family).flatMap((goal) =>
    inGoal(goal, () =>
      modelsOfGoal(family, goal).flatMap((model) =>
        (gainsOf(goal, family) ?? []).flatMap((norm) =>
          conditions(model, goal.open ?? [], norm, goal),
        ),
      ),
    ),
  );
  // A gain that is bounded at all frequencies shows stability too.
  for (const { model, open } of [...lfts.map((_, model) => ({ model, open: [] })), ...all]) {
    const shows = (other: Condition) =>
      other.model === model &&
      String(other.open) === String(open) &&
      other.span[0] === 0 &&
      other.span[1] === Infinity;
    if (lfts[model].blocks.length > 0 && !all.some(shows))
      all.push(...conditions(model, open, WHOLE));
  }
  return all;
}
