import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync, cpSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, onTestFinished, test } from 'vitest';
import { buildLibrary } from '../../config/build-library.js';
import * as library from '../../src/library';
import { tune as tuneAtOnce } from '../../src/tuning/tune';

const { analyze, certify, format, parse, tune } = library;
const open = (name) =>
  parse(readFileSync(new URL(`../fixtures/cases/${name}.json`, import.meta.url)));

test('these are the exports that every release must keep', () => {
  expect(Object.keys(library).sort()).toEqual(['analyze', 'certify', 'format', 'parse', 'tune']);
});

test('tuning reports its progress, and ends where the tuner does', async () => {
  const design = open('pi-lag3');
  const seen = [];
  const tuned = await tune(design, { seed: 3, onProgress: (progress) => seen.push(progress) });
  expect(tuned.design).toEqual(tuneAtOnce(design, { seed: 3 }).design);
  expect(tuned.aborted).toBe(false);
  expect(seen.at(-1).design).toEqual(tuned.design);
  expect(analyze(parse(format(tuned.design))).goals).toEqual(tuned.report.goals);
});

test('an abort keeps the best controller so far, with a fresh report', async () => {
  const controller = new AbortController();
  let calls = 0;
  const onProgress = () => (calls++, controller.abort());
  const tuned = await tune(open('pi-lag3'), { starts: 500, signal: controller.signal, onProgress });
  expect([calls, tuned.aborted]).toEqual([1, true]);
  expect(tuned.report).toEqual(analyze(tuned.design));
  await expect(tune(open('pi-lag3'), { signal: controller.signal })).rejects.toThrow(/abort/);
});

test('an aborted proof has valid bounds around those of a whole one', async () => {
  const design = open('interior-peak');
  const whole = await certify(design);
  const controller = new AbortController();
  const part = await certify(design, {
    signal: controller.signal,
    onProgress: () => controller.abort(),
  });
  expect(whole).toMatchObject({ robustlyStable: true, complete: true });
  expect(part.goals[0].lower).toBeLessThanOrEqual(whole.goals[0].upper);
  expect(part.goals[0].upper).toBeGreaterThanOrEqual(whole.goals[0].lower);
});

test.each([
  [() => analyze({ format: 1 }), /"blocks" is missing/],
  [() => tune(open('pi-lag3'), { solver: 'newton' }), /no solver "newton". Choose from descent/],
  [() => tune(open('pi-lag3'), { starts: 0 }), /"starts" must be a whole number/],
  [() => certify(open('interior-peak'), { tolerance: -1 }), /tolerance/],
])('bad input is an InputError that names it (%#)', async (action, message) => {
  const error = await (async () => action())().catch((thrown) => thrown);
  expect(error).toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
});

test("the manual's program type-checks and runs against the built package", async () => {
  const folder = mkdtempSync(join(tmpdir(), 'loopwright-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const installed = join(folder, 'node_modules', 'loopwright');
  mkdirSync(installed, { recursive: true });
  cpSync(new URL('../../package.json', import.meta.url), join(installed, 'package.json'));
  await buildLibrary(join(installed, 'dist-lib'));

  const manual = readFileSync(new URL('../../docs/library.md', import.meta.url), 'utf8');
  const file = join(folder, 'main.mts');
  writeFileSync(file, /```ts\n(.*?)```/s.exec(manual)[1]);
  const program = ts.createProgram([file], {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    types: [],
    skipDefaultLibCheck: true,
  });
  expect(ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText)).toEqual([]);
  program.emit();
  expect(execFileSync('node', [join(folder, 'main.mjs')], { encoding: 'utf8' })).toMatch(
    /Proven stable: true/,
  );
});
