import { afterEach, expect, test, vi } from 'vitest';
import { patchBlock, patchGoal } from '../../../src/design/edits';
import { analyze } from '../../../src/design/report';
import { Tuner } from '../../../src/studio/engine/tuner';
import { isLive } from '../../../src/studio/state/changes';
import { useDesign } from '../../../src/studio/state/designStore';
import { useRun } from '../../../src/studio/state/runStore';
import { withUnits } from '../../../src/studio/units';
import { tune } from '../../../src/tuning/tune';
import { example, fakeWorkers } from '../support';

const store = () => useDesign.getState();
const controller = (design = store().design) => design.blocks.find(({ name }) => name === 'C');
const until = (condition) =>
  vi.waitUntil(() => condition(useRun.getState()), { timeout: 60_000, interval: 1 });
const idle = () => until(({ status, pending }) => status === 'idle' && !pending);
const limitMs = (max) => store().edit((design) => patchGoal(design, 'Ms', { max }));
const setPlant = (tf) => store().edit((design) => patchBlock(design, 'G', { tf }));

let tuner;
afterEach(() => tuner.dispose());

async function open(design = example('pi-lag3'), size = 2) {
  const { workers, connect } = fakeWorkers();
  tuner?.dispose();
  tuner = new Tuner(size, connect);
  store().open(design);
  await idle();
  const calls = () => workers.flatMap((worker) => worker.calls);
  const orders = () => calls().flatMap(({ name, input }) => (name === 'advance' && input[0]) || []);
  return { workers, orders };
}

test('an opened design is analysed with its own numbers, and not tuned', async () => {
  const { orders } = await open();
  expect(orders()).toEqual([]);
  expect(useRun.getState().report).toEqual(analyze(example('pi-lag3')));
});

test('a design without numbers is tuned when it is opened', async () => {
  const gain = { name: 'C', type: 'gain', in: ['e'], out: ['u'], tune: true };
  const { blocks, goals } = example('pi-lag3');
  await open({ format: 1, blocks: blocks.with(1, gain), goals: [goals[1]] });
  expect(controller().k).toBeTypeOf('number');
  expect(store().problems).toEqual([]);
});

test('a drag re-tunes one run as it goes, and is one undo step with its tuning', async () => {
  const { orders } = await open();
  const before = store().design;
  store().beginGesture();
  const gains = [];
  for (const max of [1.5, 1.7, 2]) {
    limitMs(max);
    await until(({ status, pending }) => status === 'settled' && !pending);
    gains.push(controller(useRun.getState().shown).ki);
  }
  store().endGesture();
  expect(useRun.getState().status).toBe('tuning');
  await idle();
  expect(gains).toEqual(gains.toSorted((a, b) => a - b));
  expect(new Set(gains).size).toBe(3);
  expect(orders().map(({ keepRun }) => keepRun)).toEqual([false, true, true]);
  expect(store().past).toEqual([before]);
  expect(useRun.getState().report).toEqual(analyze(store().design));

  const after = store().design;
  store().undo();
  await idle();
  expect(store().design).toEqual(before);
  store().redo();
  await idle();
  expect(store().design).toEqual(after);
  expect(orders()).toHaveLength(3);
});

test('a gain set by hand stays, through later edits too, until undo', async () => {
  await open();
  store().editByHand((design) => patchBlock(design, 'C', { kp: 0.123 }));
  limitMs(2);
  await idle();
  expect([controller().kp, isLive(store().design)]).toEqual([0.123, false]);
  store().undo();
  store().undo();
  expect(isLive(store().design)).toBe(true);
});

test('a change of units is no undo step, survives undo and tunes nothing', async () => {
  const { orders } = await open();
  store().edit((design) => ({ ...design, title: 'Mine' }));
  store().edit((design) => withUnits(design, { frequency: 'Hz' }));
  store().undo();
  await idle();
  expect(store().design).toEqual(withUnits(example('pi-lag3'), { frequency: 'Hz' }));
  expect(orders()).toEqual([]);
});

test('the result for an outdated plant is dropped', async () => {
  await open();
  setPlant('100/(s+1)^3');
  await until(({ progress }) => progress);
  setPlant('0.01/(s+1)^3');
  await idle();
  expect(store().design.blocks.at(-1).tf).toBe('0.01/(s+1)^3');
  expect(controller().kp).toBeGreaterThan(10);
  expect(useRun.getState().report).toEqual(analyze(store().design));
});

test.each([1, 3])('a pool of %i gives the result of the command line', async (size) => {
  await open(example('pi-lag3'), size);
  tuner.tune(false);
  await idle();
  expect(store().design).toEqual(tune(example('pi-lag3')).design);
});

test('a worker that dies during a run does not change the result', async () => {
  const { workers } = await open();
  tuner.tune(false);
  await until(({ progress }) => progress);
  workers.forEach((worker) => worker.die());
  await idle();
  expect(store().design).toEqual(tune(example('pi-lag3')).design);
});

test('a live run tries other starts only when it misses a goal', async () => {
  const { orders } = await open();
  const starts = () => new Set(orders().map(({ options }) => options.start)).size;
  limitMs(1.5);
  await idle();
  expect(starts()).toBe(1);
  limitMs(0.5);
  await idle();
  expect(starts()).toBeGreaterThan(1);
});

test('Stop takes effect at once, and the report is that of the numbers kept', async () => {
  await open(example('first-pid'));
  store().checkpoint();
  tuner.tune(false);
  await until(({ progress }) => progress);
  tuner.stop();
  expect(useRun.getState().status).toBe('idle');
  await until(({ outcome, pending }) => outcome && !pending);
  expect(useRun.getState().report).toEqual(analyze(store().design));
});

test('a faulty design leaves the last good one on show, marked stale', async () => {
  await open();
  const { shown } = useRun.getState();
  setPlant('s^2');
  await idle();
  expect(store().problems[0].place.blocks).toEqual(['G']);
  expect(useRun.getState()).toMatchObject({ shown, stale: true });
  store().undo();
  await idle();
  expect([store().problems, useRun.getState().stale]).toEqual([[], false]);
});

test('a half-drawn loop is not tuned, in a drag or after it', async () => {
  const { orders } = await open();
  store().beginGesture();
  store().edit((design) => patchBlock(design, 'G', { in: ['?1'] }));
  await idle();
  expect(store().problems[0].message).toMatch(/not connected/);
  store().endGesture();
  await idle();
  expect([orders(), useRun.getState().stale]).toEqual([[], true]);
});
