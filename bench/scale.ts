// How the work grows with states, models and threads: node config/run.js bench/scale.ts [BUILT_SITE]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Design } from '../src/design/design';
import { Run } from '../src/tuning/run';
import { cpuSeconds } from './compleib/solve';
import { tuneInBrowser } from './scale/browser';
import { chainDesign } from './scale/chain';

const TRIALS = 40;

/** The CPU time of one trial point with its share of the gradients and the solver, after a warm-up. */
function millisecondsPerTrial(design: Design): number {
  const run = new Run(design);
  const advanceBy = (count: number) => {
    const from = run.progress().evaluations;
    while (!run.done && run.progress().evaluations < from + count) run.step();
    return run.progress().evaluations - from;
  };
  advanceBy(TRIALS / 2);
  const began = cpuSeconds();
  const count = advanceBy(TRIALS);
  return (1000 * (cpuSeconds() - began)) / count;
}

function growth(what: string, sizes: readonly number[], design: (size: number) => Design): void {
  millisecondsPerTrial(design(sizes[0]));
  const times = sizes.map((size) => millisecondsPerTrial(design(size)));
  const power =
    Math.log(times[times.length - 1] / times[0]) / Math.log(sizes[sizes.length - 1] / sizes[0]);
  const list = sizes.map((size, k) => `${size}: ${times[k].toFixed(1)} ms`).join(', ');
  console.log(`A trial, by ${what}: ${list}. That is the power ${power.toFixed(2)}.`);
}

function threads(design: Design): void {
  const folder = mkdtempSync(join(tmpdir(), 'loopwright-'));
  writeFileSync(join(folder, 'design.json'), JSON.stringify(design));
  const [one, two] = ['1', '2'].map((count) => {
    const args = [
      'config/cli.js',
      'tune',
      join(folder, 'design.json'),
      '--starts',
      '24',
      '--threads',
      count,
      '--json',
    ];
    const { seconds, goals } = JSON.parse(
      execFileSync('node', args, { encoding: 'utf8', stdio: 'pipe' }),
    );
    return { seconds: Number(seconds), result: JSON.stringify(goals) };
  });
  rmSync(folder, { recursive: true });
  console.log(
    `24 starts: ${one.seconds.toFixed(1)} s on one thread, ${two.seconds.toFixed(1)} s on two, which is ${(one.seconds / two.seconds).toFixed(2)} times faster. The results are ${one.result === two.result ? 'identical' : 'DIFFERENT'}.`,
  );
}

growth('states', [60, 120, 240], (states) => chainDesign(states));
growth('models', [2, 8, 32], (models) => chainDesign(20, models));
threads(chainDesign(60));
await tuneInBrowser(chainDesign(240), process.argv[2]);
