import type { AugmentedOptions } from './augmented/options';
import { solveAugmented } from './augmented/restarts';
import { ReciprocalBarrier } from './augmented/terms';
import type { Problem } from './problem';
import type { Solving } from './solver';

/** PENNON, the penalty-barrier method of Kočvara and Stingl, for any problem. Nonconvex ones get a local solution. */
export const pennon = (problem: Problem, options: AugmentedOptions = {}): Solving =>
  solveAugmented(problem, ReciprocalBarrier, options);
