import { givenValues, type Family } from '../design/family';
import { specify, type Specification } from '../design/specification';
import type { Goal } from '../goals/goalType';
import { modulus } from '../linalg/complex';
import { rootDerivatives } from '../loop/derivatives';
import { once } from '../optim/pieces';
import { Trial, unlessDegenerate } from './trial';

/** A compiled design with its goals: all that the phases of a run need to know. */
export class Task {
  readonly goals: readonly Specification[];
  /** The frequencies that the plant and the goals speak of, sorted. */
  readonly frequencies: readonly number[];
  evaluations = 0;

  constructor(
    readonly family: Family,
    goals?: readonly Goal[],
  ) {
    this.goals = specify(family, goals);
    const all = [...family.plantFrequencies(), ...this.goals.flatMap((goal) => goal.frequencies)];
    this.frequencies = all.length > 0 ? all.sort((a, b) => a - b) : [1];
  }

  /** The design at these values, unless they make it meaningless. */
  trial(values: Float64Array): Trial | undefined {
    this.evaluations++;
    const { family, goals } = this;
    return unlessDegenerate(
      () =>
        new Trial(
          goals,
          values,
          family.members.map((_, model) => family.loop(model, values)),
        ),
    );
  }

  /** An earlier trial's loops, measured afresh against this task's goals. */
  again({ values, loops }: Trial, thorough = false): Trial | undefined {
    this.evaluations++;
    return unlessDegenerate(() => new Trial(this.goals, values, loops, thorough));
  }

  /** The highest frequency that the user has spoken of, the tuned blocks' fixed filters included. */
  readonly fastest = once((): number => {
    const { family } = this;
    const tuned = new Set(family.variables.flatMap(({ block }) => block ?? []));
    const filters = [...tuned].flatMap((name) => {
      const alone = unlessDegenerate(() =>
        family.loop(0, givenValues(family.variables)).block(name),
      );
      const isFixed = (root: Parameters<typeof modulus>[0]) =>
        alone && rootDerivatives(alone, root).re.every((slope) => slope === 0);
      return alone?.dynamics.roots().filter(isFixed).map(modulus) ?? [];
    });
    return Math.max(...this.frequencies, ...filters);
  });
}

/** About how many microseconds one trial takes, with its share of the solver's own work. */
export const evaluationCost = ({ members, variables }: Family): number =>
  members.reduce(
    (sum, { whole: { states, internals, initial } }) =>
      sum +
      200 +
      states ** 2 / 2 +
      states ** 3 / 300 +
      (initial.parts.length && 20 * internals ** 2),
    variables.length ** 2 / 10,
  );
