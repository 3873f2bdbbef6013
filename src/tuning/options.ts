import { Bundle } from '../optim/bundle';
import { Descent } from '../optim/descent';
import type { Point, Program } from '../optim/program';
import type { Search } from '../optim/search';

export interface Solver {
  readonly name: string;
  readonly label: string;
  readonly summary: string;
  create(program: Program, x: Float64Array, point: Point): Search;
}

/** The first is the default. */
export const SOLVERS = [
  {
    name: 'descent',
    label: 'Descent',
    summary: 'Steps from all nearly active peaks, with a BFGS metric and a line search.',
    create: (program, x, point): Search => new Descent(program, x, point),
  },
  {
    name: 'bundle',
    label: 'Bundle',
    summary: 'Proximity control: rejected steps add cutting planes to the model.',
    create: (program, x, point): Search => new Bundle(program, x, point),
  },
] as const satisfies readonly Solver[];

export type SolverName = (typeof SOLVERS)[number]['name'];

export interface RunOptions {
  readonly seed?: number;
  /** 0 continues from the design's own numbers; the others are drawn from the seed. */
  readonly start?: number;
  readonly solver?: SolverName;
  /** The best soft ratio that other starts have reached. The run ends once it cannot beat that. */
  readonly rival?: number;
}

export const solverNamed = (name?: string): Solver =>
  SOLVERS.find((solver) => solver.name === name) ?? SOLVERS[0];
