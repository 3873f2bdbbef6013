import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { GRACE, WATCHDOG, WorkerLost } from '../../../src/studio/engine/lane';
import { Pool, poolSize } from '../../../src/studio/engine/pool';
import { fakeWorkers } from '../support';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] }));
afterEach(() => void vi.useRealTimers());

function setUp(size) {
  const { workers, connect } = fakeWorkers(() => ({ double: (x) => 2 * x }));
  const pool = new Pool(size, connect);
  pool.warm();
  const double = (x, signal?) => pool.perform((call) => call((engine) => engine.double(x)), signal);
  return { workers, double };
}

const turn = () => new Promise((resolve) => setImmediate(resolve));

test('the pool grows with the machine, within limits', () => {
  expect([1, 2, 4, 8, 128].map(poolSize)).toEqual([2, 2, 4, 7, 12]);
});

test('tasks share the workers, and no more are started than are needed', async () => {
  const { workers, double } = setUp(3);
  await double(1);
  await double(2);
  expect(workers).toHaveLength(1);
  expect(await Promise.all([1, 2, 3, 4, 5].map((x) => double(x)))).toEqual([2, 4, 6, 8, 10]);
  expect(workers).toHaveLength(3);
});

test('a cancelled worker that answers is kept, and its answer dropped', async () => {
  const { workers, double } = setUp(1);
  const controller = new AbortController();
  const answer = double(1, controller.signal);
  while (workers[0].calls.length === 0) await Promise.resolve();
  controller.abort();
  await expect(answer).rejects.toThrow(/abort/);
  expect(workers[0].terminated).toBe(false);
});

test('a cancelled worker that cannot answer is terminated within 100 ms', async () => {
  const { workers, double } = setUp(1);
  const controller = new AbortController();
  workers[0].hung = true;
  const refused = expect(double(1, controller.signal)).rejects.toThrow(/abort/);
  await turn();
  controller.abort();
  vi.advanceTimersByTime(GRACE);
  expect([GRACE < 100, workers[0].terminated]).toEqual([true, true]);
  await refused;
  expect(await double(4)).toBe(8);
});

test.each([
  ['dies', (worker) => worker.die()],
  ['falls silent', () => vi.advanceTimersByTime(WATCHDOG)],
])('the task of a worker that %s goes to a new one', async (_, lose) => {
  const { workers, double } = setUp(1);
  workers[0].hung = true;
  const answer = double(21);
  await turn();
  lose(workers[0]);
  expect(await answer).toBe(42);
  expect(workers.map(({ terminated }) => terminated)).toEqual([true, false]);
});

test('a task that kills every worker fails instead of looping', async () => {
  const { workers, connect } = fakeWorkers(() => ({}));
  const deadly = (call) =>
    call(() => {
      workers.at(-1).die();
      return new Promise(() => {});
    });
  await expect(new Pool(1, connect).perform(deadly)).rejects.toThrow(WorkerLost);
  expect(workers).toHaveLength(2);
});
