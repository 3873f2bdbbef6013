import type { Measurement } from '../goals/goalType';
import type { Loop } from '../loop/loop';
import { certificateOf, nyquistVerdict, nyquistWarnings, type Certificate } from './certificate';
import type { Design } from './design';
import { Family } from './family';
import { inModel, modelsOf } from './models';
import { specify } from './specification';
import { isUncertain, type Point } from './uncertainty';

export const TAKEN_AS_NOMINAL = 'Uncertain parameters are taken at their nominal values.';

export interface GoalReport extends Omit<Measurement, 'pieces'> {
  readonly name: string;
  readonly hard: boolean;
  /** The model in which it is worst, if the design lists models. */
  readonly model?: string;
  /** After a search of the uncertain set. All but `value`, which stays nominal, then speak of this case. */
  readonly worstFound?: number;
  readonly worstAt?: Point;
}

/** What a design achieves as it stands. Plain data. */
export interface Report {
  /** Whether every mode decays, in every model. */
  readonly stable: boolean;
  /** The models in which one does not, if the design lists models. */
  readonly unstableModels?: readonly string[];
  /** These two come with a search of the uncertain set. `stable` then speaks of its worst case. */
  readonly nominallyStable?: boolean;
  readonly abscissa?: {
    readonly value: number;
    readonly worstFound: number;
    readonly worstAt: Point;
    readonly model?: string;
  };
  /** The goals that are switched on. */
  readonly goals: readonly GoalReport[];
  readonly warnings: readonly string[];
  /** For a loop with dead times, irrational or measured blocks. */
  readonly certificate?: Certificate;
}

/** One loop for each model, at the design's own numbers. Throws if an algebraic loop is ill-posed. */
export function closedLoops(family: Family): Loop[] {
  return modelsOf(family.design).map((model, index) =>
    inModel(family.design, model, () => {
      const loop = family.loop(index);
      loop.modes();
      return loop;
    }),
  );
}

/** The report on loops that are already closed, for callers that go on to plot them. */
export function reportOn(family: Family, loops: readonly Loop[]): Report {
  const { design } = family;
  const listsModels = Boolean(design.models?.length);
  const specifications = specify(family);
  const modes = loops.map((loop) => loop.modes());
  const verdicts = modes.map((channel, k) =>
    channel.dynamics.delayed
      ? nyquistVerdict(channel, listsModels ? family.members[k].name : undefined)
      : undefined,
  );
  const nyquist = verdicts.filter((verdict) => !!verdict);
  const unstable = family.members.filter((_, k) =>
    verdicts[k] ? verdicts[k].unstablePoles !== 0 : !modes[k].dynamics.stable(),
  );
  const goals = specifications.map((specification): GoalReport => {
    const { pieces, model, ...found } = specification.measure(loops, true);
    const { name, hard = false } = specification.goal;
    return { name, ...found, hard, ...(listsModels && { model }) };
  });
  const warnings = family.warnings;
  if (isUncertain(design)) warnings.push(TAKEN_AS_NOMINAL);
  warnings.push(...nyquistWarnings(nyquist, design.timeUnit));
  return {
    stable: unstable.length === 0,
    ...(listsModels && { unstableModels: unstable.map(({ name }) => name) }),
    goals,
    warnings,
    ...(nyquist.length > 0 && {
      certificate: certificateOf(modes, nyquist, goals, design.timeUnit),
    }),
  };
}

/** Evaluates a design as it stands, from its numbers alone and with every check. */
export function analyze(design: Design): Report {
  const family = new Family(design, 'fixed');
  return reportOn(family, closedLoops(family));
}
