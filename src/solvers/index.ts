import type { Design } from '../design/design';
import { Family } from '../design/family';
import { isUncertain } from '../design/uncertainty';
import { InputError } from '../lti/inputError';
import type { Approach } from '../robust/tuning/method';
import type { Method, Tuning } from '../tuning/method';
import type { StartOptions } from '../tuning/options';
import type { Outcome } from '../tuning/outcome';
import type { Progress } from '../tuning/run';
import { unlessDegenerate } from '../tuning/trial';
import { nonsmooth } from './nonsmooth';

interface Solver {
  readonly name: string;
  readonly label: string;
  readonly summary: string;
  /** How it meets uncertainty. Unless told, it is run on one set of scenarios after another. */
  readonly approach?: Approach;
  /** Too slow to follow a drag, so the studio tunes when that ends. */
  readonly slow?: boolean;
  /** The command line adds a Lyapunov certificate to its result unasked. */
  readonly certifies?: boolean;
  /** Imports its code on demand, so that the studio's first load stays small. */
  load(design: Design): Promise<Method>;
}

/** The choices of `--solver` and of the studio. The first is the default. */
export const SOLVERS = [
  {
    name: 'descent',
    label: 'Descent',
    summary: 'Steps from all nearly active peaks, with a BFGS metric and a line search.',
    approach: 'interleaved',
    load: async () => nonsmooth('descent'),
  },
  {
    name: 'bundle',
    label: 'Bundle',
    summary: 'Proximity control: rejected steps add cutting planes to the model.',
    approach: 'interleaved',
    load: async () => nonsmooth('bundle'),
  },
  {
    name: 'trust-region',
    label: 'Trust region',
    summary:
      'A bundle method that needs no poles: the peak of the sensitivity keeps it away from instability.',
    approach: 'interleaved',
    load: async () => nonsmooth('trust-region'),
  },
  {
    name: 'iqc',
    label: 'IQC synthesis',
    summary:
      'Tunes multipliers together with the controller, for a gain that is proven over the uncertainty.',
    approach: 'own',
    load: async () => (await import('./iqc')).iqc,
  },
  {
    name: 'pennon',
    label: 'PENNON',
    summary:
      'Solves for the gains and their Lyapunov matrices together, with a penalty-barrier method.',
    slow: true,
    certifies: true,
    load: async () => (await import('./matrixInequalities')).pennon,
  },
  {
    name: 'spectral-al',
    label: 'Spectral Lagrangian',
    summary:
      'The same matrix inequalities, with a penalty on their eigenvalues and a trust region.',
    slow: true,
    certifies: true,
    load: async () => (await import('./matrixInequalities')).spectralAl,
  },
  {
    name: 'partial-al',
    label: 'Partial Lagrangian',
    summary: 'Eliminates the controller from one H∞ goal, and drives XY to I by convex steps.',
    slow: true,
    certifies: true,
    load: async () => (await import('./matrixInequalities')).partialAl,
  },
  {
    name: 'interior-point',
    label: 'Interior point',
    summary:
      'Eliminates the controller from one H∞ goal, and lowers the rank of XY − I to its order.',
    slow: true,
    certifies: true,
    load: async () => (await import('./matrixInequalities')).interiorPoint,
  },
] as const satisfies readonly Solver[];

export type SolverName = (typeof SOLVERS)[number]['name'];

export interface SolverOptions extends StartOptions {
  readonly solver?: SolverName;
  /** Tunes an uncertain design for its nominal loop alone. */
  readonly nominal?: boolean;
}

export const solverNamed = (name?: string): Solver =>
  SOLVERS.find((solver) => solver.name === name) ?? SOLVERS[0];

/** Whether a block is irrational or measured. Most designs are ruled out without compiling them. */
const hasParts = (design: Design) =>
  /"measured"|sqrt|exp|h\(|\^/.test(
    JSON.stringify([design.blocks.map(({ type, tf }) => [type, tf]), design.models]),
  ) &&
  unlessDegenerate(() => new Family(design, 'tuned'))?.members.some(
    ({ whole }) => whole.initial.parts.length > 0,
  );

async function methodFor(design: Design, name?: SolverName, nominal = false): Promise<Method> {
  const { load, approach = 'scenarios' } = solverNamed(name);
  let method = await load(design);
  if (hasParts(design)) method = (await import('../tuning/twinStart')).withTwinStart(method);
  if (!isUncertain(design)) return method;
  const { robustly } = await import('../robust/tuning/method');
  return robustly(method, nominal ? 'own' : approach);
}

export type Obstacles = Readonly<Partial<Record<SolverName, string>>>;

/** For each solver that does not apply to the design, why not. */
export async function obstaclesTo(design: Design): Promise<Obstacles> {
  const found: Partial<Record<SolverName, string>> = {};
  for (const { name } of SOLVERS) found[name] = (await methodFor(design, name)).obstacle?.(design);
  return found;
}

/** Begins one start. Throws `InputError` if the solver does not apply to the design. */
export async function begin(
  design: Design,
  { solver, nominal, ...start }: SolverOptions,
): Promise<Tuning> {
  const method = await methodFor(design, solver, nominal);
  const onlyRobust = nominal && solverNamed(solver).approach === 'own';
  const obstacle = onlyRobust
    ? 'It tunes for the whole uncertain set. For the nominal loop, choose another.'
    : method.obstacle?.(design);
  if (obstacle) throw new InputError(`The solver ${solver} does not apply. ${obstacle}`);
  return method.begin(design, start);
}

/** The checked outcome of the starts of `solver`. */
export async function concludeWith(
  solver: SolverName | undefined,
  design: Design,
  results: readonly Progress[],
): Promise<Outcome> {
  return (await methodFor(design, solver)).conclude(design, results);
}
