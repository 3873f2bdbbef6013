// Certificates against known answers and against samples: node config/run.js bench/proof.ts [LOOPS [FIRST]]
import { readFileSync } from 'node:fs';
import { parseDesign } from '../src/design/text';
import { range } from '../src/linalg/matrix';
import { createRandom } from '../src/linalg/random';
import { certify } from '../src/robust/bounds/certify';
import { cpuSeconds } from './compleib/solve';
import { certified } from './robust/certified';
import { randomPiLoop, violations } from './robust/soundness';

const SAMPLES = 25;
const TIME_LIMIT = 30;

for (const name of ['unstable-island', 'interior-peak', 'lead-three-parameters'])
  await certified(name, parseDesign(readFileSync(`tests/fixtures/cases/${name}.json`)), 0.01);

const [loops = 42, first = 0] = process.argv.slice(2).map(Number);
const times: number[] = [];
let [open, faults] = [0, 0];
for (const seed of range(loops, first)) {
  const [design, began] = [randomPiLoop(seed), cpuSeconds()];
  const certificate = await certify(design, { timeLimit: TIME_LIMIT });
  times.push(cpuSeconds() - began);
  const found = violations(design, certificate, createRandom(seed), SAMPLES);
  [open, faults] = [open + Number(!certificate.complete), faults + found.length];
  const remarks = certificate.complete ? found : [...found, 'not closed'];
  if (remarks.length > 0) console.log(`  Loop ${seed}: ${remarks.join(', ')}.`);
}
times.sort((a, b) => a - b);
console.log(
  `${loops} random loops: ${faults} faults, ${open} not closed within 1%. CPU time: median ${times[loops >> 1].toFixed(2)} s, longest ${times[loops - 1].toFixed(2)} s.`,
);
if (faults > 0) process.exitCode = 1;
