import type { Design } from '../design/design';
import { InputError } from '../lti/inputError';
import type { Method, Tuning } from '../tuning/method';
import type { StartOptions } from '../tuning/options';
import type { Outcome } from '../tuning/outcome';
import type { Progress } from '../tuning/run';
import { nonsmooth } from './nonsmooth';

interface Solver {
  readonly name: string;
  readonly label: string;
  readonly summary: string;
  /** Imports its code on demand, so that the studio's first load stays small. */
  load(design: Design): Promise<Method>;
}

/** The choices of `--solver` and of the studio. The first is the default. */
export const SOLVERS = [
  {
    name: 'descent',
    label: 'Descent',
    summary: 'Steps from all nearly active peaks, with a BFGS metric and a line search.',
    load: async () => nonsmooth('descent'),
  },
  {
    name: 'bundle',
    label: 'Bundle',
    summary: 'Proximity control: rejected steps add cutting planes to the model.',
    load: async () => nonsmooth('bundle'),
  },
] as const satisfies readonly Solver[];

export type SolverName = (typeof SOLVERS)[number]['name'];

export interface SolverOptions extends StartOptions {
  readonly solver?: SolverName;
}

export const solverNamed = (name?: string): Solver =>
  SOLVERS.find((solver) => solver.name === name) ?? SOLVERS[0];

/** Begins one start. Throws `InputError` if the solver does not apply to the design. */
export async function begin(design: Design, { solver, ...start }: SolverOptions): Promise<Tuning> {
  const method = await solverNamed(solver).load(design);
  const obstacle = method.obstacle?.(design);
  if (obstacle) throw new InputError(`The solver ${solver} does not apply. ${obstacle}`);
  return method.begin(design, start);
}

/** The checked outcome of the starts of `solver`. */
export async function concludeWith(
  solver: SolverName | undefined,
  design: Design,
  results: readonly Progress[],
): Promise<Outcome> {
  return (await solverNamed(solver).load(design)).conclude(design, results);
}
