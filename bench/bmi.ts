// The matrix-inequality methods on COMPleib: node config/run.js bench/bmi.ts FOLDER [--only PATTERN] [--units] [--starts N]
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { createRandom } from '../src/linalg/random';
import type { SolverName } from '../src/solvers';
import { solve } from '../src/solvers/stepwise';
import { designOf, readPlant, readRows, type Row } from './compleib/problems';
import { cpuSeconds, figure, tableRow } from './compleib/solve';
import { rescaled } from './compleib/units';
import { recompute } from './compleib/verify';

interface Case extends Pick<Row, 'plant' | 'objective' | 'order'> {
  readonly group: string;
  readonly solver: SolverName;
  readonly reference: number;
  /** The highest value that counts. */
  readonly target: number;
  readonly gainBound?: number;
}

interface Options {
  readonly only: string;
  readonly units?: boolean;
  readonly starts?: number;
}

const within = (reference: number) => ({ reference, target: 1.01 * reference });

function penbmiCases(folder: string): Case[] {
  const published = JSON.parse(readFileSync(join(folder, 'published.json'), 'utf8')) as (Row & {
    solver: string;
    value: number;
  })[];
  return published
    .filter((row) => row.solver === 'PENBMI' && readPlant(folder, row).A.length <= 12)
    .map((row) => ({ ...row, group: 'PENBMI', solver: 'pennon', ...within(row.value) }));
}

const smallCases = (folder: string): Case[] =>
  (['spectral-al', 'partial-al', 'interior-point'] as const).flatMap((solver) =>
    readRows(folder)
      .filter(({ objective, order }) => objective === 'hinf' && order === 0)
      .filter(({ plant }) => ['NN2', 'AC17', 'AC6'].includes(plant))
      .map((row) => ({ ...row, group: 'best known', solver, ...within(row.best) })),
  );

/** Table III of Ankelhed, Helmersson and Hansson. */
const ORDER_CASES = [4.1189, 3.7649, 3.5831, 3.5948, 3.5944, 3.4328, 3.4325].map(
  (value, order): Case => ({
    ...{ plant: 'AC6', objective: 'hinf', order },
    ...{ group: 'orders', solver: 'interior-point', ...within(value) },
  }),
);

/** The helicopter of Thevenet, Noll and Apkarian's paper on the spectral method. */
const VTOL_CASES = (['pennon', 'spectral-al'] as const).flatMap((solver): Case[] => {
  const common = { group: 'VTOL', solver, plant: 'HE1', order: 0 };
  return [
    { ...common, objective: 'hinf', reference: 0.15876, target: 0.15892, gainBound: 10 },
    { ...common, objective: 'h2', reference: 0.095364, target: 0.095459 },
  ];
});

async function run(folder: string, row: Case, { units, starts }: Options) {
  const given = readPlant(folder, row);
  const plant = units ? rescaled(given, 'all', createRandom(given.A.length)) : given;
  const { blocks, ...rest } = designOf(plant, row);
  const bounds = row.gainBound ? { k: { min: -row.gainBound, max: row.gainBound } } : undefined;
  const design = { ...rest, blocks: [blocks[0], { ...blocks[1], bounds }] };
  const began = cpuSeconds();
  const outcome = await solve(design, { solver: row.solver, starts });
  const seconds = cpuSeconds() - began;
  return { value: recompute(plant, row, outcome.design), seconds, steps: outcome.iterations };
}

const label = ({ group, solver, objective, plant, order }: Case) =>
  `${group} ${solver} ${objective} ${plant}/${order}`;

async function bench(folder: string, options: Options) {
  const { only, units } = options;
  const cases = [
    ...penbmiCases(folder),
    ...smallCases(folder),
    ...ORDER_CASES,
    ...VTOL_CASES,
  ].filter(
    (row) =>
      new RegExp(only).test(label(row)) && !(units && (row.gainBound || row.objective === 'h2')),
  );
  console.log(tableRow('Case', 'Reference', 'Ours', 'Target', 'Newton steps', 'CPU s'));
  console.log(tableRow(...Array<string>(6).fill('---')));
  const results = [];
  for (const row of cases) {
    const { value, seconds, steps } = await run(folder, row, options);
    const met = value <= row.target;
    const cells = [figure(row.reference), figure(value), met ? 'met' : 'MISSED', steps];
    console.log(tableRow(label(row), ...cells, seconds.toFixed(2)));
    results.push({ row, value, seconds, met });
  }
  for (const group of new Set(cases.map((row) => row.group))) {
    const own = results.filter(({ row }) => row.group === group);
    const beaten = own.filter(({ row, value }) => value < 0.99 * row.reference);
    const seconds = own.map((result) => result.seconds).sort((a, b) => a - b);
    console.log(
      `\n${group}: ${own.filter(({ met }) => met).length} of ${own.length} on target, ${beaten.length} more than 1% lower.`,
      `CPU time: median ${figure(seconds[seconds.length >> 1], 2)} s, in all ${figure(
        seconds.reduce((a, b) => a + b),
        3,
      )} s.`,
    );
  }
}

await new Command('node config/run.js bench/bmi.ts')
  .argument('<folder>', 'the plants as JSON files, with published.json and best-known.json')
  .option('--only <pattern>', 'a regular expression on the case, such as "pennon h2|AC6/"', '')
  .option('--units', 'change the units of states, controls, measurements and time first')
  .option('--starts <n>', 'how many starts, in place of the usual rule', Number)
  .action(bench)
  .parseAsync(process.argv);
