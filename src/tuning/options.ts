import type { Design } from '../design/design';
import { Bundle } from '../optim/bundle';
import { Descent } from '../optim/descent';
import type { Search } from '../optim/search';

export interface Solver {
  readonly name: string;
  readonly label: string;
  readonly summary: string;
  readonly Search: new (...start: ConstructorParameters<typeof Search>) => Search;
}

/** The first is the default. */
export const SOLVERS = [
  {
    name: 'descent',
    label: 'Descent',
    summary: 'Steps from all nearly active peaks, with a BFGS metric and a line search.',
    Search: Descent,
  },
  {
    name: 'bundle',
    label: 'Bundle',
    summary: 'Proximity control: rejected steps add cutting planes to the model.',
    Search: Bundle,
  },
] as const satisfies readonly Solver[];

export type SolverName = (typeof SOLVERS)[number]['name'];

export interface RunOptions {
  readonly seed?: number;
  /** 0 continues from the design's own numbers; the others are drawn from the seed. */
  readonly start?: number;
  readonly solver?: SolverName;
  /** The best result of earlier starts. A run may start near it, and ends once it cannot beat it. */
  readonly rival?: { readonly design: Design; readonly soft: number };
}

export const solverNamed = (name?: string): Solver =>
  SOLVERS.find((solver) => solver.name === name) ?? SOLVERS[0];
