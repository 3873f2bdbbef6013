// Makes gallery examples infeasible, and compares each multiplier with the slope that tuning again finds:
//   node config/run.js bench/explain.ts [EXAMPLE...]
import { readFileSync } from 'node:fs';
import type { Design } from '../src/design/design';
import { analyze } from '../src/design/report';
import { parseDesign } from '../src/design/text';
import { tune } from '../src/tuning/tune';
import { withGoals } from '../src/views/explain/cures';
import { explain, type Explanation } from '../src/views/explain/explain';
import { multipliersAt, taskOf } from '../src/views/explain/multipliers';
import { withLimitAt } from '../src/views/explain/relaxations';
import { cureLabel } from '../src/views/explain/wording';

const EXAMPLES =
  'first-pid pi-lag3 pi-dead-time envelope-g1 multiband fault-tolerant aircraft-order-4';
const STEP = 0.002;
/** That of the command line. */
const BUDGET = 2e6;

const tuned = (design: Design) => tune(design, { starts: 1 }).design;
const scaled = (design: Design, name: string, factor: number) =>
  withGoals(
    design,
    design.goals.flatMap((goal) => (goal.name === name && withLimitAt(goal, factor)) || []),
  );

/** Each soft goal asks for 3% more than the tuned example gives. */
const infeasible = (design: Design) =>
  tuned(
    analyze(design)
      .goals.filter(({ hard }) => !hard)
      .reduce((next, { name, ratio }) => scaled(next, name, 0.97 * ratio), design),
  );

const named = process.argv.slice(2);
for (const name of named.length > 0 ? named : EXAMPLES.split(' ')) {
  const design = infeasible(tuned(parseDesign(readFileSync(`public/examples/${name}.json`))));
  const before = process.cpuUsage();
  let last: Explanation | undefined;
  for await (last of explain(design, BUDGET));
  console.log(`${name}: explained in ${(process.cpuUsage(before).user / 1e6).toFixed(1)} s of CPU`);
  const { level = 0, bindings = [] } = last?.multipliers ?? {};
  for (const { goal, multiplier, minimised } of bindings) {
    const [tighter, looser] = [1 - STEP, 1 + STEP].map(
      (factor) => multipliersAt(taskOf(tuned(scaled(design, goal, factor))))?.level ?? NaN,
    );
    const slopes = [multiplier * (minimised ? level : 1), (tighter - looser) / (2 * STEP)];
    console.log(
      `  ${goal}: predicted ${slopes.map((slope) => slope.toPrecision(3)).join(', found ')}`,
    );
  }
  for (const cure of last?.cures ?? []) {
    console.log(`  ${cureLabel(cure, (value) => value.toPrecision(3))}: ${cure.achieves}`);
  }
}
