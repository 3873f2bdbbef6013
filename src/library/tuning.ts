import { quoted } from '../design/checkFields';
import type { Design } from '../design/design';
import { InputError } from '../lti/inputError';
import { SOLVERS } from '../solvers';
import { solve } from '../solvers/stepwise';
import { MAX_STARTS } from '../tuning/startPolicy';
import type { Tuned, TuneOptions } from './types';

function requireWhole(name: string, value: number | undefined, least: number, most: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return;
  throw new InputError(
    `"${name}" must be a whole number from ${least} to ${most}, but is ${quoted(value)}.`,
  );
}

function knownSolver(name: string = SOLVERS[0].name) {
  const found = SOLVERS.find((solver) => solver.name === name);
  if (found) return found.name;
  const names = SOLVERS.map((solver) => solver.name).join(', ');
  throw new InputError(`There is no solver ${quoted(name)}. Choose from ${names}.`);
}

/** Runs the starts one after another on this thread, in slices. */
export async function tuneWatched(design: Design, options: TuneOptions): Promise<Tuned> {
  const { seed, starts, signal, onProgress } = options;
  const solver = knownSolver(options.solver);
  requireWhole('seed', seed, 0, 2 ** 32 - 1);
  requireWhole('starts', starts, 1, MAX_STARTS);
  signal?.throwIfAborted();

  let aborted = false;
  const outcome = await solve(design, { seed, solver, starts }, async (best, results) => {
    const iterations = results.reduce((sum, { iteration }) => sum + iteration, 0);
    onProgress?.({ design: best.design, iterations, hard: best.hard, soft: best.soft });
    await new Promise((resolve) => setTimeout(resolve));
    aborted = Boolean(signal?.aborted);
    return aborted ? 'stop' : undefined;
  });
  return { design: outcome.design, report: outcome.report, message: outcome.message, aborted };
}
