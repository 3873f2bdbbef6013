import type { Method } from '../tuning/method';
import type { SearchName } from '../tuning/options';
import { conclude } from '../tuning/outcome';
import { Run } from '../tuning/run';

export const nonsmooth = (solver: SearchName): Method => ({
  begin: (design, options) => new Run(design, { ...options, solver }),
  conclude,
});
