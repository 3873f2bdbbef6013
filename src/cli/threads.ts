import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { wrap, type Remote } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import type { threadFace } from '../../workers/thread';
import type { Design } from '../design/design';
import { NumericalError } from '../linalg/errors';
import { range } from '../linalg/matrix';
import { InputError } from '../lti/inputError';
import { Prover } from '../robust/bounds/prover';
import { remoteProver } from '../robust/bounds/tasks';
import type { SolverOptions } from '../solvers';
import { runStart } from '../solvers/starts';
import type { Progress } from '../tuning/run';
import { nextStarts } from '../tuning/startPolicy';

interface Runner {
  run(design: Design, options: SolverOptions): Promise<Progress>;
  close?(): unknown;
}

/** An error loses its class on the way between threads. */
function restore(error: Error): never {
  const known = [InputError, NumericalError].find((kind) => new kind('').name === error.name);
  throw known ? new known(error.message) : error;
}

type Face = Remote<typeof threadFace>;

function thread() {
  // Each thread compiles the code anew, on cores that the others need. Less inlining cuts that work.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');
  const worker = new Worker(new URL('./thread.js', import.meta.url));
  const face: Face = wrap(nodeEndpoint(worker));
  const crash = new Promise<never>((_, reject) => worker.once('error', reject));
  return {
    ask: <T>(request: (face: Face) => Promise<T>) =>
      Promise.race([request(face).catch(restore), crash]),
    close: () => worker.terminate(),
  };
}

function runner(): Runner {
  const { ask, close } = thread();
  return { run: (design, options) => ask((face) => face.runStart(design, options)), close };
}

/** One prover on each thread. A single one works on this thread. */
export function startProvers(count: number) {
  const threads = range(count > 1 ? count : 0).map(thread);
  const provers = threads.map(({ ask }) =>
    remoteProver((request) => ask(({ prover }) => request(prover))),
  );
  return {
    provers: count > 1 ? provers : [new Prover()],
    close: () => Promise.all(threads.map(({ close }) => close())),
  };
}

/** Runs the starts on up to `threads` threads. The results do not depend on how many there are. */
export async function runStarts(
  design: Design,
  { starts, ...options }: Pick<SolverOptions, 'seed' | 'solver' | 'nominal'> & { starts?: number },
  threads: number,
  finished: (result: Progress) => void,
): Promise<Progress[]> {
  const results: Progress[] = [];
  const runners: Runner[] = threads === 1 ? [{ run: runStart }] : [];
  try {
    for (let batch; (batch = nextStarts(results, starts)).length > 0;) {
      const queue = batch;
      while (runners.length < Math.min(threads, queue.length)) runners.push(runner());
      await Promise.all(
        runners.map(async ({ run }) => {
          for (let next; (next = queue.shift());) {
            results[next.start] = await run(design, { ...options, ...next });
            finished(results[next.start]);
          }
        }),
      );
    }
    return results;
  } finally {
    await Promise.all(runners.map(({ close }) => close?.()));
  }
}
