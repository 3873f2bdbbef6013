// Times our dense kernels beside SciPy and Octave, on one thread: node config/run.js bench/kernels.ts
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { peakGain } from '../src/goals/frequency/peakGain';
import { modulus } from '../src/linalg/complex';
import { eigenvalues } from '../src/linalg/eigenvalues';
import { solveLyapunov } from '../src/linalg/lyapunov';
import {
  add,
  identity,
  multiply,
  normFrobenius,
  tabulate,
  toRows,
  transpose,
} from '../src/linalg/matrix';
import { createRandom } from '../src/linalg/random';
import type { StateSpace } from '../src/lti/system';

const ORDERS = [4, 10, 20, 50, 120, 240];
/** Each figure is the best time of the runs that fit in this many seconds, and of at least `RUNS`. */
const SECONDS = 0.5;
const RUNS = 10;

const scipy = (expression: string) => [
  '/usr/bin/python3',
  '-c',
  `
import json, time, numpy as np
from scipy import linalg
A, B = (np.array(json.load(open('system.json'))[name]) for name in 'AB')
runs, best, end = 0, np.inf, time.perf_counter() + ${SECONDS}
while runs < ${RUNS} or time.perf_counter() < end:
    runs += 1
    start = time.perf_counter(); value = ${expression}; best = min(best, time.perf_counter() - start)
print(best, value)`,
];

const octave = (expression: string) => [
  'octave-cli',
  '--eval',
  `
pkg load control; s = jsondecode(fileread('system.json')); G = ss(s.A, s.B, s.C, s.D);
runs = 0; best = Inf; total = tic;
while runs++ < ${RUNS} || toc(total) < ${SECONDS}, start = tic; value = ${expression}; best = min(best, toc(start)); end
printf('%.17g %.17g', best, value)`,
];

const KERNELS = [
  {
    name: 'eigenvalues',
    ours: ({ A }: StateSpace) => Math.max(...eigenvalues(A).map(modulus)),
    peer: 'SciPy',
    command: scipy('abs(linalg.eigvals(A)).max()'),
  },
  {
    name: 'Lyapunov',
    ours: ({ A, B }: StateSpace) => normFrobenius(solveLyapunov(A, multiply(B, transpose(B)))),
    peer: 'SciPy',
    command: scipy('linalg.norm(linalg.solve_continuous_lyapunov(A, -B @ B.T))'),
  },
  {
    name: 'H∞ norm',
    ours: peakGain,
    peer: 'Octave',
    command: octave('norm(G, inf, 1e-10)'),
  },
];

/** A dense stable system with three inputs and outputs, whose slowest mode decays at the rate 0.05. */
function randomSystem(n: number): StateSpace {
  const random = createRandom(n);
  const draw = (rows: number, cols: number) => tabulate(rows, cols, () => random.normal());
  const A = draw(n, n);
  const abscissa = Math.max(...eigenvalues(A).map((pole) => pole.re));
  return { A: add(A, identity(n), -abscissa - 0.05), B: draw(n, 3), C: draw(3, n), D: draw(3, 3) };
}

function timeOurs(task: () => number): [seconds: number, value: number] {
  let [best, value] = [Infinity, NaN];
  const end = performance.now() + 1000 * SECONDS;
  for (let runs = 0; runs < RUNS || performance.now() < end; runs++) {
    const start = performance.now();
    value = task();
    best = Math.min(best, performance.now() - start);
  }
  return [best / 1000, value];
}

function timePeer([program, ...args]: string[], cwd: string): number[] {
  const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' };
  return execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' })
    .split(' ')
    .map(Number);
}

const folder = mkdtempSync(join(tmpdir(), 'kernels-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
console.log(
  '| kernel | states | ours (ms) | peer | peer (ms) | ours / peer | relative difference |',
);
console.log('| --- | --- | --- | --- | --- | --- | --- |');
for (const { name, ours, peer, command } of KERNELS) {
  for (const n of ORDERS) {
    const system = randomSystem(n);
    const rows = Object.entries(system).map(([field, matrix]) => [field, toRows(matrix)]);
    writeFileSync(join(folder, 'system.json'), JSON.stringify(Object.fromEntries(rows)));
    const [seconds, value] = timeOurs(() => ours(system));
    const [peerSeconds, peerValue] = timePeer(command, folder);
    const [mine, theirs] = [seconds, peerSeconds].map((time) => (1000 * time).toPrecision(3));
    const ratio = (seconds / peerSeconds).toFixed(2);
    const difference = Math.abs(value / peerValue - 1).toExponential(0);
    console.log(`| ${[name, n, mine, peer, theirs, ratio, difference].join(' | ')} |`);
  }
}
