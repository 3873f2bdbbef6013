// IQC synthesis on the examples, one start each: node config/run.js bench/iqc.ts [EXAMPLE ...]
// It fails if a search or a sample finds a loop beyond a bound, or if bands gain nothing.
import { readFileSync } from 'node:fs';
import type { Design } from '../src/design/design';
import { analyze } from '../src/design/report';
import { parseDesign } from '../src/design/text';
import { range } from '../src/linalg/matrix';
import { boxOf, designAt } from '../src/robust/search/box';
import { concludeWith } from '../src/solvers';
import { runStart } from '../src/solvers/starts';

const EXAMPLES = ['two-masses', 'iqc-mass-spring', 'iqc-cd-player', 'iqc-coupled-springs'];
const SAMPLES = 200;

/** The highest gain on a Kronecker sequence, which fills the box evenly. */
function sampled(design: Design): number {
  const values = range(SAMPLES, 1).map((n) => {
    const point = boxOf(design).map(({ name, min, max }, k) => [
      name,
      min + (max - min) * ((n * Math.sqrt(k + Math.PI)) % 1),
    ]);
    return analyze(designAt(design, Object.fromEntries(point))).goals[0].value;
  });
  return Math.max(...values);
}

const asked = process.argv.slice(2);
console.log('| Example | Static | Band-wise, proven | Bands | Worst found | Sampled | CPU (s) |');
for (const name of asked.length > 0 ? asked : EXAMPLES) {
  const design = parseDesign(readFileSync(`public/examples/${name}.json`));
  const before = process.cpuUsage();
  const outcome = await concludeWith('iqc', design, [await runStart(design, { solver: 'iqc' })]);
  const seconds = process.cpuUsage(before).user / 1e6;
  const { bound = Infinity, staticBound = Infinity, bands = [] } = outcome.iqc?.goals[0] ?? {};
  const [found, seen] = [outcome.report.goals[0].worstFound ?? NaN, sampled(outcome.design)];
  const figures = [staticBound, bound].map((value) => value.toPrecision(4));
  const cells = [
    name,
    ...figures,
    bands.length,
    found.toPrecision(4),
    seen.toPrecision(4),
    seconds.toFixed(0),
  ];
  console.log(`| ${cells.join(' | ')} |`);
  if (!(Math.max(found, seen) <= bound && bound < staticBound)) process.exitCode = 1;
}
