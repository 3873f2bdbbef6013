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
