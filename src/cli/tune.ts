import { availableParallelism } from 'node:os';
import { Option, type Command } from 'commander';
import { diagnose } from '../design/diagnose';
import { Family } from '../design/family';
import { formatDesign } from '../design/text';
import { counted, InputError, within } from '../lti/inputError';
import { concludeWith, solverNamed, SOLVERS, type SolverName } from '../solvers';
import { certificateOf } from '../tuning/bmi/certificate';
import { describeBound, fullOrderBound } from '../tuning/fullOrder';
import type { Progress } from '../tuning/run';
import { MAX_STARTS } from '../tuning/startPolicy';
import { reportingCommand, wholeNumber, withTolerance, type ReportOptions } from './arguments';
import { explanationOf } from './explanation';
import { LYAPUNOV_HELP, lyapunovLines } from './lyapunov';
import { readDesignFile, requireWritable, writeText } from './files';
import { guaranteeLines } from './iqc';
import { printReport } from './output';
import { runStarts } from './threads';

interface TuneOptions extends ReportOptions {
  readonly out?: string;
  readonly seed: number;
  readonly starts?: number;
  readonly solver: SolverName;
  readonly threads?: number;
  readonly bound?: boolean;
  readonly lyapunov?: boolean;
  readonly explain: boolean;
  readonly nominal?: boolean;
}

function describeStart({ start, stable, hard, soft, iteration, scenarios }: Progress): string {
  const state = !stable
    ? 'not stable'
    : hard === Infinity
      ? 'no bound on the goals'
      : hard > 1
        ? `hard goals at ${hard.toPrecision(5)}`
        : `soft goals at ${soft.toPrecision(5)}`;
  const on = scenarios ? `, on ${counted(scenarios.length, 'scenario')}` : '';
  return `Start ${start + 1}: ${state} after ${iteration} iterations${on}.`;
}

async function tuneFile(file: string, options: TuneOptions): Promise<void> {
  const { design: given, warnings } = readDesignFile(file);
  const design = withTolerance(given, options);
  const { out, seed, starts, solver, nominal, loop, threads = availableParallelism() } = options;
  const [problem] = diagnose(design);
  if (problem) throw new InputError(`${file}: ${problem.message}`);
  if (out !== undefined) requireWritable(out);
  if (loop !== undefined)
    within('--loop', {}, () => new Family(design, 'tuned').signals.indices([loop]));

  const began = performance.now();
  const results = await runStarts(design, { seed, solver, starts, nominal }, threads, (result) =>
    console.error(describeStart(result)),
  );
  const { design: tuned, report, ...run } = await concludeWith(solver, design, results);
  const seconds = (performance.now() - began) / 1000;
  if (out !== undefined) writeText(out, formatDesign(tuned));

  const bounds = options.bound ? fullOrderBound(tuned) : undefined;
  const certified = options.lyapunov ?? solverNamed(solver).certifies;
  const lyapunov = certified ? certificateOf(tuned) : undefined;
  const missed = !report.stable || report.goals.some(({ met }) => met === false);
  const tunable = run.stop !== 'nothing to tune' && !nominal;
  const explanation = missed && tunable && options.explain ? await explanationOf(tuned) : undefined;
  const closing = [
    ...(lyapunov ? lyapunovLines(lyapunov) : []),
    ...(run.iqc ? guaranteeLines(run.iqc) : []),
    '',
    run.message,
    ...(run.advice ? [run.advice.message] : []),
    ...report.goals.flatMap(({ name, value, worstFound }) =>
      (bounds ?? [])
        .filter(({ goal }) => goal === name)
        .map((bound) => `${name}: ${describeBound(bound, worstFound ?? value)}`),
    ),
    ...(explanation ? [...explanation.lines, ''] : []),
    `Solver ${run.solver}, ${run.iterations} iterations, ${seconds.toFixed(2)} s, criticality ${run.criticality?.toExponential(1) ?? 'not measured'}.`,
    out === undefined
      ? 'Nothing was saved: add --out FILE to keep the result.'
      : `Saved to ${out}.`,
  ];
  const extra = {
    seconds,
    ...run,
    criticality: run.criticality ?? null,
    bounds,
    lyapunov,
    explanation: explanation?.data,
  };
  printReport(
    tuned,
    { ...report, warnings: [...warnings, ...report.warnings] },
    options,
    extra,
    closing,
  );
}

export function addTune(program: Command): void {
  const solvers = SOLVERS.map(({ name }) => name);
  reportingCommand(program, 'tune')
    .description('tune a design, and write it with the new numbers')
    .option('--out <file>', 'where to write the tuned design')
    .option('--seed <n>', 'the seed of the random starts', wholeNumber(0, 2 ** 32 - 1), 0)
    .option(
      '--starts <n>',
      "how many starts to try, the first from the design's own numbers (default: until they agree)",
      wholeNumber(1, MAX_STARTS),
    )
    .addOption(new Option('--solver <name>', 'the method').choices(solvers).default(solvers[0]))
    .option(
      '--threads <n>',
      'how many starts to run at once (default: one for each core)',
      wholeNumber(1, 256),
    )
    .option('--nominal', 'tune an uncertain design for its nominal loop alone, to compare')
    .option('--lyapunov', LYAPUNOV_HELP)
    .option('--bound', 'also report the best that a controller of any order could do')
    .option('--no-explain', 'do not look for the reasons and the cures of a missed goal')
    .action(tuneFile);
}
