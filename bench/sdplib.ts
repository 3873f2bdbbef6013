// Solves the problems of SDPLIB beside CSDP, and checks them against the folder's optima.json:
//   node config/run.js bench/sdplib.ts FOLDER [--only PATTERN] [--solver NAME]... [--cold]
// By default it runs the interior-point method and then PENNON. `--cold` times the command line in a fresh
// process for each problem, after `node config/build-cli.js`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { SDP_SOLVERS, type SdpSolver } from '../src/optim/sdp/choices';
import { isRight, isWrong, type Optimum } from './sdplib/judge';
import { byCommand, byCsdp, inProcess, type Answer } from './sdplib/runs';

const TARGETS = { right: 48, ratio: 3 };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', default: '.*' },
    solver: { type: 'string', multiple: true, default: ['interior-point', 'pennon'] },
    cold: { type: 'boolean', default: false },
  },
});
const [folder] = positionals;
if (!folder) throw new Error('Name the folder that holds the .dat-s files and optima.json.');
const optima: Record<string, Optimum> = JSON.parse(
  readFileSync(join(folder, 'optima.json'), 'utf8'),
);
const names = Object.keys(optima).filter((name) => new RegExp(`^(${values.only})$`).test(name));
const pathOf = (name: string) => join(folder, `${name}.dat-s`);

const geometricMean = (ratios: readonly number[]) =>
  Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);

/** Prints the counts, and says whether they meet the target. */
function summarise(label: string, answers: readonly Answer[]): boolean {
  const those = (test: typeof isRight) =>
    names.filter((name, k) => test(name, optima[name], answers[k]));
  const [right, wrong] = [those(isRight), those(isWrong)];
  const optimal = answers.filter(({ status }) => status === 'optimal').length;
  console.log(`${label}: ${right.length} of ${names.length} right, ${optimal} called optimal.`);
  console.log(`  Missed: ${names.filter((name) => !right.includes(name)).join(', ') || 'none'}.`);
  console.log(`  Wrong claims: ${wrong.join(', ') || 'none'}.`);
  return (
    wrong.length === 0 && names.length - right.length <= Object.keys(optima).length - TARGETS.right
  );
}

function compare(solver: SdpSolver, peers: readonly Answer[]): boolean {
  console.log(
    `\n${solver}\nproblem     right  status             objective        DIMACS   steps  ms      CSDP ms`,
  );
  const answers = names.map((name, k) => {
    const answer = (values.cold ? byCommand : inProcess)(pathOf(name), solver);
    const cells = [
      name.padEnd(10),
      (isRight(name, optima[name], answer) ? 'yes' : 'no').padEnd(5),
      answer.status.padEnd(17),
      answer.objective.toPrecision(9).padEnd(15),
      answer.error.toExponential(1).padEnd(7),
      String(answer.steps).padEnd(5),
      (1000 * answer.seconds).toFixed(0).padEnd(6),
      (1000 * peers[k].seconds).toFixed(0),
    ];
    console.log(cells.join('  '));
    return answer;
  });
  const met = summarise(solver, answers);
  const ratios = answers.map(({ seconds }, k) => seconds / peers[k].seconds);
  const long = ratios.filter((_, k) => peers[k].seconds >= 0.1);
  console.log(
    `  Time over CSDP's, geometric mean: ${geometricMean(ratios).toFixed(2)} (target ${TARGETS.ratio}).`,
  );
  if (long.length > 0)
    console.log(
      `  On the ${long.length} that take CSDP 0.1 s or more: ${geometricMean(long).toFixed(2)}.`,
    );
  return met && geometricMean(ratios) <= TARGETS.ratio;
}

const peers = names.map((name) => byCsdp(pathOf(name)));
summarise('CSDP', peers);
for (const name of values.solver) {
  const solver = SDP_SOLVERS.find((known) => known === name);
  if (!solver) throw new Error(`The solvers are ${SDP_SOLVERS.join(', ')}.`);
  if (!compare(solver, peers) && solver === 'interior-point') process.exitCode = 1;
}
