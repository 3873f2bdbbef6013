import { goalType } from '../goals';
import type { Goal, GoalContext, Measure, Measurement } from '../goals/goalType';
import { inField, worstOf } from '../goals/measurement';
import { InputError, within } from '../lti/inputError';
import type { Channel } from '../loop/channel';
import type { Loop } from '../loop/loop';
import { quoted } from './checkFields';
import type { Family } from './family';

export const inGoal = <T>(goal: Goal, action: () => T): T =>
  within(`Goal ${goal.name}`, { goal: goal.name }, action);

export function goalContext(family: Family, model = 0): GoalContext {
  const frequency = () => (family.plantFrequencies()[0] ?? 1) / 10;
  return {
    signals: family.signals,
    scope: family.members[model].scope,
    frequency,
    steadyBlocks: family.steadyBlocks,
  };
}

/** The indices of the models that a goal applies to. */
export function modelsOfGoal(family: Family, { models }: Goal): number[] {
  const names = family.members.map(({ name }) => name);
  if (!models) return names.map((_, index) => index);
  const unknown = models.find((name) => !names.includes(name));
  if (unknown === undefined && models.length > 0) return models.map((name) => names.indexOf(name));
  const problem =
    unknown === undefined ? 'is empty' : `names ${quoted(unknown)}, which is no model`;
  throw new InputError(`"models" ${problem}. Choose from ${names.slice(0, 30).join(', ')}.`, {
    field: 'models',
  });
}

const UNSTABLE: Measurement = {
  value: Infinity,
  ratio: Infinity,
  met: false,
  pieces: [],
  basis: 'exact',
};

/** One goal, made ready for each model that it applies to. */
export class Specification {
  private readonly parts: { readonly model: number; readonly measure: Measure }[];

  constructor(
    private readonly family: Family,
    readonly goal: Goal,
  ) {
    this.parts = inGoal(goal, () => {
      inField('open', () => family.signals.indices(goal.open ?? []));
      if (typeof goal.block === 'string') family.members[0].whole.placement(goal.block);
      return modelsOfGoal(family, goal).map((model) => ({
        model,
        measure: goalType(goal).prepare(goal, goalContext(family, model)),
      }));
    });
  }

  get frequencies(): readonly number[] {
    return this.parts[0].measure.frequencies;
  }

  /** The parts of opened loops that must be stable for the goal to have a value. */
  guards(loops: readonly Loop[]): Channel[] {
    return this.parts.flatMap(({ model, measure }) => this.guard(loops[model], measure) ?? []);
  }

  /** The goal's worst over its models. `loops` has one loop for every model of the family. */
  measure(loops: readonly Loop[], thorough: boolean): Measurement & { model: string } {
    const { goal } = this;
    const allStable = loops.every((loop) => loop.modes().dynamics.stable());
    return inGoal(goal, () =>
      worstOf(
        this.parts.map(({ model, measure }) => {
          const stable =
            allStable && (this.guard(loops[model], measure)?.dynamics.stable() ?? true);
          const found =
            stable || measure.whenUnstable
              ? measure.evaluate(loops[model].opened(goal.open ?? []), thorough)
              : {
                  ...UNSTABLE,
                  met: goalType(goal).reading(goal).limit === undefined ? null : false,
                };
          return { ...found, model: this.family.members[model].name };
        }),
      ),
    );
  }

  private guard(loop: Loop, { ports }: Measure): Channel | undefined {
    if (!this.goal.open?.length) return undefined;
    const opened = loop.opened(this.goal.open);
    return ports ? opened.channel(ports.from, ports.to) : opened.modes();
  }
}

/** The goals that are switched on. */
export const specify = (family: Family, goals = family.design.goals): Specification[] =>
  goals.filter(({ off }) => !off).map((goal) => new Specification(family, goal));
