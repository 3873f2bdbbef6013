// Tuning on dead times, irrational plants and samples: node config/run.js bench/infinite.ts COMPLEIB_FOLDER [--only PATTERN]
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command, Option } from 'commander';
import type { Design } from '../src/design/design';
import { analyze } from '../src/design/report';
import { parseDesign } from '../src/design/text';
import { SOLVERS, type SolverName } from '../src/solvers';
import { solve } from '../src/solvers/stepwise';
import { designOf, readPlant } from './compleib/problems';
import { benchDlr1 } from './infinite/dlr1';
import { asSamples, logspace } from './infinite/sampling';

const fixture = (name: string) => readFileSync(`tests/fixtures/cases/${name}.json`);
const figure = (value: number) => value.toPrecision(5);

/** Tunes on one thread with the default settings. */
async function tuned(design: Design, solver: SolverName) {
  const began = process.cpuUsage();
  const outcome = await solve(design, { solver });
  const { user, system } = process.cpuUsage(began);
  const [{ value, verification }] = outcome.report.goals;
  const grid = verification ? `, ${verification.nodes.length} nodes` : '';
  const seconds = ((user + system) / 1e6).toFixed(1);
  return { ...outcome, value, effort: `${seconds} s of CPU${grid}` };
}

async function benchCase(name: string, solver: SolverName): Promise<boolean> {
  const expected = JSON.parse(fixture('expected').toString()) as Record<
    string,
    { tune: { atMost: Record<string, number> } }
  >;
  const { atMost } = expected[name].tune;
  const { report, value, effort } = await tuned(parseDesign(fixture(name)), solver);
  console.log(`${name}: ${figure(value)}, at most ${Object.values(atMost)[0]} (${effort})`);
  return report.stable && report.goals.every((goal) => goal.value <= atMost[goal.name]);
}

/** Tunes on samples of one block, and judges the controller on the true plant too. */
async function benchSamples(
  name: string,
  design: Design,
  [block, from, to]: readonly [string, number, number],
  limit: number,
  solver: SolverName,
): Promise<boolean> {
  const found = await tuned(asSamples(design, block, logspace(from, to, 1000)), solver);
  const blocks = design.blocks.map((own, k) => (own.name === block ? own : found.design.blocks[k]));
  const [{ value }] = analyze({ ...design, blocks }).goals;
  console.log(
    `${name} as 1000 samples: ${figure(found.value)}, and ${figure(value)} on the true plant; at most ${figure(limit)} (${found.effort})`,
  );
  return Math.max(found.value, value) <= limit;
}

async function benchCompleib(folder: string, name: string, solver: SolverName): Promise<boolean> {
  const row = { plant: name, objective: 'hinf', order: 6 } as const;
  const design = designOf(readPlant(folder, row), row);
  const { value, effort } = await tuned(design, solver);
  console.log(`${name} with states: ${figure(value)} (${effort})`);
  return benchSamples(name, design, ['P', 1e-4, 1e5], 1.02 * value, solver);
}

await new Command('node config/run.js bench/infinite.ts')
  .argument('<folder>', 'the COMPleib plants as JSON files')
  .option('--only <pattern>', 'a regular expression on the names', '')
  .addOption(
    new Option('--solver <name>').choices(SOLVERS.map(({ name }) => name)).default(SOLVERS[0].name),
  )
  .action(async (path: string, { only, solver }: { only: string; solver: SolverName }) => {
    const folder = resolve(process.env.INIT_CWD ?? '.', path);
    const mixed = parseDesign(fixture('mixed-sensitivity-3x3'));
    const checks = new Map<string, () => Promise<boolean> | boolean>();
    for (const name of ['pi-diffusion', 'smith', 'tower-exact-delay'])
      checks.set(name, () => benchCase(name, solver));
    checks.set('DLR1', () => benchDlr1(folder));
    checks.set('3x3', () => benchSamples('3×3', mixed, ['G', 1e-2, 1e2], 1.01 * 1.22, solver));
    for (const name of ['AC6', 'HE2', 'DIS3'])
      checks.set(name, () => benchCompleib(folder, name, solver));
    for (const [name, check] of checks) {
      if (!new RegExp(only).test(name) || (await check())) continue;
      console.log('  MISSED');
      process.exitCode = 1;
    }
  })
  .parseAsync(process.argv);
