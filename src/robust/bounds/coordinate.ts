import type { Design } from '../../design/design';
import { InputError } from '../../lti/inputError';
import type { Certificate, Partition } from './certificate';
import { Forest } from './forest';
import type { ProverFace } from './tasks';

export interface CertifyOptions {
  /** The relative gap at which two bounds count as closed: 0.01 unless given. */
  readonly tolerance?: number;
  /** In seconds. Without it the search runs until it is done or aborted. */
  readonly timeLimit?: number;
  /** Ends the search early. The bounds so far are valid, and are returned. */
  readonly signal?: AbortSignal;
  /** Called some ten times a second, and at the end. */
  readonly onProgress?: (certificate: Certificate, partitions: readonly Partition[]) => void;
}

export const TOLERANCE = { usual: 0.01, least: 1e-6, most: 1 } as const;

/** Milliseconds between two calls of `onProgress`, and between two turns of the event loop. */
const REPORT = 100;
const BREATH = 30;

/** Calls `action` only when this many milliseconds have passed since it last did. */
function every<T>(period: number, action: () => T): () => T | undefined {
  let last = -Infinity;
  return () => {
    if (performance.now() < last + period) return undefined;
    last = performance.now();
    return action();
  };
}

/** Lets idle provers wait until there may be work for them. */
class Bell {
  private waiting: (() => void)[] = [];

  heard(): Promise<void> {
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  ring(): void {
    for (const wake of this.waiting.splice(0)) wake();
  }
}

/**
 * Certifies a design with these provers, each of which gets one task at a time. It does no numerical
 * work itself. After an early end a prover may still be busy with its last task.
 */
export async function coordinate(
  design: Design,
  provers: readonly ProverFace[],
  { tolerance = TOLERANCE.usual, timeLimit = Infinity, signal, onProgress }: CertifyOptions = {},
): Promise<Certificate> {
  if (!(tolerance >= TOLERANCE.least && tolerance <= TOLERANCE.most))
    throw new InputError(`The tolerance is ${tolerance} but must be from ${TOLERANCE.least} to ${TOLERANCE.most}.`);
  const began = performance.now();
  await Promise.all(provers.map((prover) => prover.open(design)));
  const forest = new Forest(design, await provers[0].outline(), tolerance);

  const pruned = { 'small gain': 0, 'D-G scalings': 0, LMI: 0 };
  let [boxes, busy, ended] = [0, 0, false];
  let stopped: Certificate['stopped'];
  const certificate = (): Certificate => ({
    ...forest.bounds,
    boxes,
    pruned: { ...pruned },
    seconds: (performance.now() - began) / 1000,
    ...(stopped && { stopped }),
  });
  const report = (now = certificate()) => onProgress?.(now, forest.trees.map(({ partition }) => partition));
  const reportSometimes = every(REPORT, () => onProgress && report());
  const breathe = every(BREATH, () => new Promise((resolve) => setTimeout(resolve)));
  const bell = new Bell();
  const searches = ['worst', 'distance'] as const;
  let searched = 0;

  async function search(prover: ProverFace, of: (typeof searches)[number]) {
    let witnesses;
    while (!ended && !(witnesses = await prover.search(of))) await breathe();
    for (const witness of witnesses ?? []) forest.offer(witness);
    forest.plant(of);
  }

  async function examine(prover: ProverFace, tree: (typeof forest.trees)[number]) {
    const { node, task } = tree.take();
    const start = performance.now();
    const outcome = await prover.examine({ ...task, question: forest.trees.indexOf(tree) });
    tree.spent += performance.now() - start;
    boxes++;
    if ('pruned' in outcome) pruned[outcome.pruned]++;
    else if (outcome.witness) forest.offer(outcome.witness);
    tree.settle(node, task, outcome);
  }

  async function work(prover: ProverFace) {
    while (!ended) {
      const tree = forest.next();
      if (searched === searches.length && !tree) {
        if (busy === 0) return;
        await bell.heard();
        continue;
      }
      busy++;
      await (searched < searches.length || !tree ? search(prover, searches[searched++]) : examine(prover, tree));
      busy--;
      bell.ring();
      if (!ended) reportSometimes();
      await breathe();
    }
  }

  let timer: ReturnType<typeof setTimeout> | undefined;
  let abort = () => {};
  const interrupted = new Promise<Certificate['stopped']>((resolve) => {
    abort = () => resolve('asked');
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    const left = began + 1000 * timeLimit - performance.now();
    if (left < 2 ** 31) timer = setTimeout(() => resolve('time limit'), Math.max(left, 0));
  });
  try {
    reportSometimes();
    stopped = await Promise.race([interrupted, Promise.all(provers.map(work)).then(() => undefined)]);
  } finally {
    ended = true;
    bell.ring();
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  }
  const last = certificate();
  report(last);
  return last;
}
