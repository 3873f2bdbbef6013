// Checks exported code against Octave, which the tests cannot count on. Needs its control package.
// Usage: node config/run.js bench/export.ts
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseDesign } from '../src/design/text';
import { generate, sourceOf } from '../src/io/export';
import { stepTest } from '../src/views/sampled/preview';
import { steppedPlant } from '../src/views/sampled/sampledStep';
import type { Sampling } from '../src/views/sampled/settings';
import { simulate } from '../src/views/sampled/simulation';
import { transferFunction } from '../src/views/sampled/unitCircle';

const CASES: Record<string, Sampling> = {
  'first-pid': { max: [0.95], rate: [0.2], delay: 0.13 },
  smith: { sampleTime: 0.3, max: [1.1], method: 'backward-euler' },
  'tower-exact-delay': { from: 'uk[1]', min: [-0.5], max: [0.5], horizon: 20 },
  'pi-lag3': { method: 'matched', delay: 0.05 },
};

const caseNamed = (name: string) => parseDesign(readFileSync(`tests/fixtures/cases/${name}.json`));
const cwd = mkdtempSync(join(tmpdir(), 'loopwright-'));

/** The rows of numbers that a script prints on lines that start with "=". */
function octave(script: string): number[][] {
  const show = "show = @(x) printf('= %s\\n', sprintf('%.17g ', x));";
  const printed = execFileSync('octave', ['-q', '--eval', `${show} ${script}`], {
    cwd,
    maxBuffer: 1e8,
  });
  return [...String(printed).matchAll(/^= (.*)/gm)].map(([, row]) =>
    row.split(' ').filter(Boolean).map(Number),
  );
}

function report(label: string, found: number, tolerance: number): void {
  console.log(
    `${label.padEnd(44)} ${found.toExponential(1)}${found <= tolerance ? '' : '  FAILED'}`,
  );
  if (!(found <= tolerance)) process.exitCode = 1;
}

const gap = (a: readonly number[], b: readonly number[]) =>
  a.length === b.length
    ? a.reduce((most, x, k) => Math.max(most, Math.abs(x - b[k])), 0)
    : Infinity;

for (const [name, sampling] of Object.entries(CASES)) {
  const source = sourceOf(caseNamed(name), sampling, name);
  const [loop, controller] = [generate(source, 'matlab-loop'), generate(source, 'matlab')];
  for (const file of [loop, controller]) writeFileSync(join(cwd, file.name), file.text);
  const [gains, phases, [Ms], controls] = octave(
    `${source.name}(); r = ${loop.name.slice(0, -2)}(); show(r.gain(:, 1)); show(r.phase(:, 1)); show(r.Ms); show(r.controls);`,
  );
  const { gainMargins = [], phaseMargins = [], Ms: peak = NaN } = source.point?.margins ?? {};
  const ratios = gainMargins
    .filter((m) => m.frequency > 0 && m.frequency < Infinity)
    .map((m) => m.ratio);
  const { from, to } = stepTest(source);
  const count = controls.length / source.loop.split.outputs.length;
  const run = simulate(steppedPlant(source, from, to), source.program, 1, count);
  report(
    `${name}: gain margins, relative`,
    gap(
      ratios.map((ratio, k) => gains[k] / ratio),
      ratios.map(() => 1),
    ),
    1e-8,
  );
  report(
    `${name}: phase margins, degrees`,
    gap(
      phases,
      phaseMargins.map((m) => m.degrees),
    ),
    1e-8,
  );
  report(`${name}: Ms, relative`, Math.abs(Ms / peak - 1), 1e-4);
  report(
    `${name}: simulated controls`,
    gap(
      controls,
      run.controls.flatMap((u) => [...u]),
    ),
    1e-9,
  );
}

const NOTCHED = '3*(s+1)*(s^2+0.2*s+25)/((s+0.1)*(s^2+5*s+25)*(0.1*s+1))';
const lone = parseDesign(
  JSON.stringify({
    format: 1,
    blocks: [{ name: 'C', type: 'tf', in: ['e'], out: ['u'], tf: NOTCHED }],
    goals: [],
  }),
);
const ANGLES = [0.01, 0.3, 0.5, 3];
for (const [method, theirs] of [
  ['tustin', "'prewarp', 5"],
  ['zoh', "'zoh'"],
  ['matched', "'matched'"],
] as const) {
  const [wanted] = octave(
    `pkg load control; s = tf('s'); h = freqresp(c2d(${NOTCHED}, 0.1, ${theirs}), [${ANGLES}] / 0.1)(:); show([real(h), imag(h)]');`,
  );
  const { loop } = sourceOf(lone, { method, sampleTime: 0.1, prewarp: 5 });
  const found = ANGLES.map(transferFunction(loop.controller)).flatMap(({ re, im }) => [re, im]);
  report(`${method} against c2d`, gap(found, wanted), 1e-9);
}
rmSync(cwd, { recursive: true });
