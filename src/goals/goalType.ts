import type { Scope } from '../lti/expression/evaluate';
import type { Block } from '../loop/blockType';
import { optional, required, type Fields, type Presentation, type Values } from '../loop/fields';
import type { Loop } from '../loop/loop';
import type { Signals } from '../loop/signals';
import type { Piece } from '../optim/pieces';
import type { Verification } from './frequency/gridSearch';
import type { Picture } from './pictures';

/** The fields that every goal has. */
export const GOAL_FIELDS = {
  name: required('text', 'Name'),
  type: required('text', 'Type'),
  hard: optional('flag', 'Hard', { help: 'Met first, whatever it costs the soft goals.' }),
  off: optional('flag', 'Switched off'),
  models: optional('names', 'Models', { advanced: true, help: 'Left out, it applies to all.' }),
  open: optional('names', 'Loops opened at', {
    advanced: true,
    help: 'These signals are cut for this goal.',
  }),
};

/** A goal of a design. With `F`, the fields of its type are known too. */
export type Goal<F extends Fields = Record<never, never>> = Values<typeof GOAL_FIELDS> &
  Values<F> & { readonly [field: string]: unknown };

export interface GoalContext {
  readonly signals: Signals;
  /** The parameters of the model concerned. */
  readonly scope: Scope;
  /** A tenth of the plant's lowest frequency, which gives rates a scale free of units. */
  frequency(): number;
  /** The blocks whose states keep their meaning while the design is tuned. */
  readonly steadyBlocks: readonly string[];
}

/** What a goal finds on one loop. */
export interface Measurement {
  /** The figure that the report shows. */
  readonly value: number;
  /** The figure on the common scale on which lower is better and 1 is just met. */
  readonly ratio: number;
  /** Null for a goal that is only optimised. */
  readonly met: boolean | null;
  /** Smooth functions, on the scale of `ratio`, whose maximum it is. They stay finite. */
  readonly pieces: readonly Piece[];
  /** `exact`: from an algebraic test or equation. `sampled`: from a refined, adaptive grid. */
  readonly basis: 'exact' | 'sampled';
  /** For a peak that was checked thoroughly on a loop with dead times or parts. */
  readonly verification?: Verification;
  /** Where the worst value occurs. */
  readonly frequency?: number;
  readonly time?: number;
  /** The value in other terms, such as "±6.1 dB, ±37°". */
  readonly detail?: string;
}

/** A goal made ready for one model. */
export interface Measure {
  /** With loops opened, the part between these signals must be stable; without, all closed loops. */
  readonly ports?: { readonly from: readonly string[]; readonly to: readonly string[] };
  /** Whether it has a value on an unstable loop too. */
  readonly whenUnstable?: boolean;
  /** The frequencies that the goal speaks of, which guide the choice of starts. */
  readonly frequencies: readonly number[];
  /** With `thorough`, it also runs the checks that are too slow for every trial point. */
  evaluate(loop: Loop, thorough: boolean): Measurement;
}

/** The signals and scales from which a new goal takes its defaults. */
export interface Roles {
  readonly reference: string[];
  readonly output: string[];
  readonly control: string[];
  /** The names of a tuned block and of the plant. */
  readonly controller: string;
  readonly plant: string;
  /** About the loop's crossover frequency. */
  readonly frequency: number;
}

/** How to show a goal's value. */
export interface Reading extends Pick<Presentation, 'label' | 'unit'> {
  /** The value at which it is just met. */
  readonly limit?: number;
  /** Whether the value must be at least the limit, not at most. */
  readonly atLeast?: boolean;
}

export interface GoalType<F extends Fields = Fields> {
  readonly type: string;
  readonly label: string;
  /** One or two sentences of help. */
  readonly summary: string;
  readonly group: 'Time response' | 'Frequency response' | 'Loop shape' | 'Stability' | 'Norms';
  readonly fields: F;
  /** Whether the studio's menu offers it, if that depends on the design's blocks. */
  suits?(blocks: readonly Block[]): boolean;
  create(roles: Roles): Values<F>;
  reading(goal: Goal<F>): Reading;
  /** Checks the goal against the loop, throwing `InputError`, and makes it ready. */
  prepare(goal: Goal<F>, context: GoalContext): Measure;
  pictures?(goal: Goal<F>, context: GoalContext): Picture[];
}

export const defineGoal = <F extends Fields>(type: GoalType<F>): GoalType<F> => type;

/** `from` and `to`, for goals on a closed-loop channel. */
export const CHANNEL_FIELDS = {
  from: required('signals', 'From', { help: 'A test input is added to these signals.' }),
  to: required('signals', 'To'),
};

/** `at`, for goals on the loop broken at some signals. */
export const LOOP_FIELDS = {
  at: required('signals', 'At', { help: 'Where the loop is measured.' }),
};
