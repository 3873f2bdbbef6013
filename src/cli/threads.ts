import { Worker } from 'node:worker_threads';
import { wrap } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import type { Design } from '../design/design';
import { range } from '../linalg/matrix';
import type { RunOptions } from '../tuning/options';
import type { Progress } from '../tuning/run';
import { runToEnd } from '../tuning/tune';

/** Runs the starts on up to `threads` threads. The results do not depend on how many there are. */
export async function runStarts(
  design: Design,
  options: RunOptions,
  starts: number,
  threads: number,
  finished: (result: Progress) => void,
): Promise<Progress[]> {
  const waiting = range(starts);
  const results: Progress[] = [];
  const work = async (
    run: (design: Design, options: RunOptions) => Progress | Promise<Progress>,
  ) => {
    for (let start = waiting.shift(); start !== undefined; start = waiting.shift()) {
      results[start] = await run(design, { ...options, start });
      finished(results[start]);
    }
  };
  const count = Math.min(threads, starts);
  if (count === 1) return work(runToEnd).then(() => results);

  const workers = range(count).map(() => new Worker(new URL('./thread.js', import.meta.url)));
  const crashes = workers.map((worker) => new Promise((_, reject) => worker.once('error', reject)));
  try {
    const jobs = workers.map((worker) => work(wrap<typeof runToEnd>(nodeEndpoint(worker))));
    await Promise.race([Promise.all(jobs), ...crashes]);
    return results;
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
