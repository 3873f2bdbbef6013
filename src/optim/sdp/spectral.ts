import type { AugmentedOptions } from './augmented/options';
import { solveAugmented } from './augmented/restarts';
import { SpectralPenalty } from './augmented/spectralPenalty';
import type { Problem } from './problem';
import type { Solving } from './solver';

/** The spectral augmented Lagrangian method, for any problem. It takes the trust region unless told otherwise. */
export const spectralAl = (problem: Problem, options: AugmentedOptions = {}): Solving =>
  solveAugmented(problem, SpectralPenalty, {
    ...options,
    newton: options.newton === 'line-search' ? 'line-search' : 'trust-region',
  });
