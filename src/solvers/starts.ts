import type { Design } from '../design/design';
import { runToEnd } from '../tuning/method';
import type { Progress } from '../tuning/run';
import { begin, type SolverOptions } from '.';

/** Runs one start of any solver to its end. */
export const runStart = async (design: Design, options: SolverOptions): Promise<Progress> =>
  runToEnd(await begin(design, options));
