import { InvalidArgumentError, Option, type Command } from 'commander';
import { readSdpa, SDPA_BYTES, sdpaStatus } from '../io/sdpa';
import { counted, InputError, within } from '../lti/inputError';
import { LINEAR_SOLVERS, NEWTON_METHODS, SDP_SOLVERS } from '../optim/sdp/choices';
import { ExpressionError } from '../optim/sdp/expression';
import { TooLarge } from '../optim/sdp/memory';
import { chosenSolver, solveSdp, type SdpOptions } from '../optim/sdp/methods';
import type { Problem } from '../optim/sdp/problem';
import type { Iterate, Solution, Status } from '../optim/sdp/solver';
import { wholeNumber } from './arguments';
import { readBytes } from './files';
import { columns } from './output';
import { isForWorkbench, solveWorkbenchFile } from './workbench';

const MEANINGS: Record<Status, string> = {
  optimal: 'every DIMACS error is small',
  inaccurate: 'progress ended before the errors met the tolerance',
  infeasible: 'no x meets the constraints',
  'locally infeasible': 'no feasible point was found, though there may be one',
  unbounded: 'if any x is feasible, the objective falls without limit',
  stalled: 'progress ended far from a solution. Try another --solver, or rescale the data',
  'iteration limit': 'this is no solution. Raise --max-iterations, or try another --solver',
};

function tolerance(text: string): number {
  if (Number(text) >= 1e-14 && Number(text) <= 0.01) return Number(text);
  throw new InvalidArgumentError('Give a number from 1e-14 to 0.01.');
}

const choice = (flags: string, description: string, names: readonly string[]) =>
  new Option(flags, description).choices(names).default('auto');

export function addSdp(program: Command): void {
  program
    .command('sdp')
    .description('solve a semidefinite program')
    .argument(
      '<file>',
      'an SDPA sparse file (.dat-s), or a problem of the workbench (.json or .lmi)',
    )
    .addOption(choice('--solver <name>', 'the method', SDP_SOLVERS))
    .addOption(choice('--newton <name>', 'the steps of pennon and spectral-al', NEWTON_METHODS))
    .addOption(choice('--linear-solver <name>', 'how those two solve for a step', LINEAR_SOLVERS))
    .option('--tolerance <error>', 'the DIMACS error at which to stop (default: 1e-7)', tolerance)
    .option('--max-iterations <count>', 'the most Newton steps', wholeNumber(1, 1_000_000))
    .option('--json', 'write one JSON object to standard output, and nothing else')
    .action((file: string, options: SdpOptions & { json?: boolean }, command: Command) => {
      if (
        options.solver === 'interior-point' &&
        (options.newton !== 'auto' || options.linearSolver !== 'auto')
      )
        throw new InputError(
          '--newton and --linear-solver are for pennon and spectral-al. Choose one of those, or leave them out.',
        );
      const bytes = readBytes(file, SDPA_BYTES);
      if (isForWorkbench(bytes, file)) {
        const given = Object.entries(options).filter(
          ([name]) => command.getOptionValueSource(name) === 'cli',
        );
        return within(file, {}, () =>
          solveWorkbenchFile(bytes, file, Object.fromEntries(given), progressLines()),
        );
      }
      const problem = within(file, {}, () => readSdpa(bytes));
      const began = performance.now();
      const solution = within(file, {}, () => solveWithProgress(problem, options));
      const report = reportOf(
        solution,
        chosenSolver(problem, options),
        (performance.now() - began) / 1000,
      );
      console.log(options.json ? JSON.stringify(report) : textOf(report, solution.status));
    });
}

/** Writes a line to standard error about once a second. */
function progressLines(): (step: Omit<Iterate, 'x'>) => void {
  let shown = performance.now();
  return ({ iteration, objective, infeasibility, optimality }) => {
    if (performance.now() - shown < 1000) return;
    shown = performance.now();
    const error = Math.max(infeasibility, optimality);
    console.error(
      `Step ${iteration}: objective ${objective.toPrecision(8)}, error ${error.toExponential(1)}`,
    );
  };
}

function solveWithProgress(problem: Problem, options: SdpOptions): Solution {
  try {
    const solving = solveSdp(problem, options);
    for (const show = progressLines(); ;) {
      const { done, value } = solving.next();
      if (done) return value;
      show(value);
    }
  } catch (error) {
    throw error instanceof TooLarge || error instanceof ExpressionError
      ? new InputError(error.message)
      : error;
  }
}

function reportOf(
  { status, objective, dimacs, iteration, x }: Solution,
  solver: string,
  seconds: number,
) {
  const value = status === 'infeasible' ? Infinity : status === 'unbounded' ? -Infinity : objective;
  return {
    status: sdpaStatus(status),
    objective: value,
    dimacs,
    seconds,
    solver,
    iterations: iteration,
    x: [...x],
  };
}

function textOf(report: ReturnType<typeof reportOf>, status: Status): string {
  const figures = [
    ['objective', String(Number(report.objective.toPrecision(9)))],
    [
      'DIMACS errors',
      report.dimacs.map((error) => (error === 0 ? '0' : error.toExponential(1))).join('  '),
    ],
  ];
  const work = `${report.solver}, ${counted(report.iterations, 'step')} in ${report.seconds.toFixed(2)} s`;
  return [
    `Status: ${report.status} (${MEANINGS[status]}).`,
    ...columns([...(Number.isFinite(report.objective) ? figures : []), ['solver', work]]),
  ].join('\n');
}
