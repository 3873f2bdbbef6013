// Worst-case search, robust tuning and certificates against their budgets: node config/run.js bench/robust.ts
import { readFileSync } from 'node:fs';
import type { Design } from '../src/design/design';
import { patchBlock } from '../src/design/edits';
import { analyze } from '../src/design/report';
import { parseDesign } from '../src/design/text';
import { range } from '../src/linalg/matrix';
import { boxOf, designAt } from '../src/robust/search/box';
import { distanceToInstability } from '../src/robust/search/distance';
import { worstCases } from '../src/robust/search/worstCases';
import { solve } from '../src/solvers/stepwise';
import { cpuSeconds } from './compleib/solve';
import { certified } from './robust/certified';
import { uncertainChain } from './robust/problem';
import { randomLoop } from './robust/randomLoops';

const RANDOM_LOOPS = 100;
const GRID = 60;
/** A search with twenty times the samples and five times the climbs, to judge the usual one by. */
const EXHAUSTIVE = { corners: 64, inner: 500, climbs: 30 };

async function timed<T>(action: () => T | Promise<T>): Promise<[T, string]> {
  const began = cpuSeconds();
  const result = await action();
  return [result, `${(cpuSeconds() - began).toFixed(2)} s of CPU`];
}

async function tuneRobustly(label: string, design: Design): Promise<Design> {
  const [{ design: tuned, report, scenarios = [] }, time] = await timed(() => solve(design, {}));
  const [{ worstFound }] = report.goals;
  console.log(
    `${label}: tuned to ${worstFound?.toPrecision(5)} on ${scenarios.length} scenarios, in ${time}.`,
  );
  return tuned;
}

async function search(design: Design): Promise<void> {
  const [{ goals, evaluations }, time] = await timed(() => worstCases(design));
  const [distance, more] = await timed(() => distanceToInstability(design));
  console.log(`  Worst case ${goals[0].value.toPrecision(5)}: ${evaluations} loops, ${time}.`);
  console.log(`  Distance to instability ${distance?.value.toPrecision(5)}: ${more}.`);
}

/** The highest value of the first goal on a grid over two parameters, which a certificate must exceed. */
function sweepBox(design: Design): void {
  const [across, up] = boxOf(design).map(({ name, min, max }) =>
    range(GRID).map((k) => ({ [name]: min + ((max - min) * k) / (GRID - 1) })),
  );
  const values = across.flatMap((a) =>
    up.map((b) => analyze(designAt(design, { ...a, ...b })).goals[0].value),
  );
  console.log(`  Highest on a ${GRID}×${GRID} grid: ${Math.max(...values).toPrecision(6)}.`);
}

function reliability(): void {
  const misses = range(RANDOM_LOOPS).map((seed) => {
    const design = randomLoop(seed);
    const [usual, long] = [worstCases(design), worstCases(design, { effort: EXHAUSTIVE, seed: 1 })];
    if (!long.stable) return usual.stable ? Infinity : NaN;
    return usual.stable ? long.goals[0].value / usual.goals[0].value - 1 : NaN;
  });
  const count = (test: (miss: number) => boolean) => misses.filter(test).length;
  const largest = Math.max(...misses.filter(Number.isFinite));
  console.log(
    `${RANDOM_LOOPS} random loops: ${count(Number.isNaN)} found unstable, and ${count((miss) => miss === Infinity)} more by a long search. That finds a peak higher by over 0.1% in ${count((miss) => miss > 1e-3 && miss < Infinity)}, by ${(100 * largest).toFixed(2)}% at most.`,
  );
}

const example = parseDesign(readFileSync('public/examples/two-masses.json', 'utf8'));
const blank = { A: undefined, B: undefined, C: undefined, D: undefined, order: 4 };
const masses = await tuneRobustly('Two masses', patchBlock(example, 'K', blank));
await certified('  Certificate', masses, 0.01);
sweepBox(masses);
const larger = await tuneRobustly('20 states, 6 parameters, order 4', uncertainChain(4));
await search(larger);
await certified('  Certificate', larger, 0.05);
const chain = await tuneRobustly('20 states, 6 parameters, order 2', uncertainChain());
await search(chain);
await certified('  Certificate', chain, 0.05);
reliability();
