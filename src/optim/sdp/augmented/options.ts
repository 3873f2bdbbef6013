import type { LinearSolver, NewtonMethod } from '../choices';
import type { Options } from '../solver';

export interface AugmentedOptions extends Options {
  readonly newton?: NewtonMethod;
  readonly linearSolver?: LinearSolver;
  /** The first penalty: 1 unless given. PENNON raises it to twice the violation at the start. */
  readonly penalty?: number;
  /** A factor on the first multipliers. */
  readonly multiplierScale?: number;
  /** How often to start again with larger multipliers, if the constraints cannot be met: twice unless given. */
  readonly restarts?: number;
  /** A point that meets the inequalities, towards which PENNON retreats when the penalty cannot fall. */
  readonly feasible?: Float64Array;
}

export type Settings = Required<Omit<AugmentedOptions, 'start' | 'feasible'>> &
  Pick<AugmentedOptions, 'feasible'>;

export const settingsOf = ({
  tolerance = 1e-7,
  maxIterations = 4000,
  newton = 'auto',
  linearSolver = 'auto',
  penalty = 1,
  multiplierScale = 1,
  restarts = 2,
  feasible,
}: AugmentedOptions): Settings => ({
  tolerance,
  maxIterations,
  newton,
  linearSolver,
  penalty,
  multiplierScale,
  restarts,
  feasible,
});
