import type { Design } from '../../design/design';
import { InputError } from '../../lti/inputError';
import type { Certificate, Partition } from './certificate';
import { Forest } from './forest';
import { Schedule } from './schedule';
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

/** More provers than this seldom have boxes to share, and each takes time to start. */
export const MOST_PROVERS = 8;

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

/** Settles when the signal aborts or the time is up, unless it is cancelled first. */
function interruption(signal: AbortSignal | undefined, milliseconds: number) {
  let cancel = () => {};
  const reason = new Promise<Certificate['stopped']>((resolve) => {
    const abort = () => resolve('asked');
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    const timer =
      milliseconds < 2 ** 31
        ? setTimeout(() => resolve('time limit'), Math.max(milliseconds, 0))
        : undefined;
    cancel = () => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    };
  });
  return { reason, cancel };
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
    throw new InputError(
      `The tolerance is ${tolerance} but must be from ${TOLERANCE.least} to ${TOLERANCE.most}.`,
    );
  const began = performance.now();
  const elapsed = () => performance.now() - began;
  await Promise.all(provers.map((prover) => prover.open(design)));
  const forest = new Forest(design, await provers[0].outline(), tolerance);
  const schedule = new Schedule(forest);
  const report = (stopped?: Certificate['stopped']): Certificate => {
    const { boxes, pruned } = schedule;
    const certificate = {
      ...forest.bounds,
      boxes,
      pruned: { ...pruned },
      seconds: elapsed() / 1000,
      ...(stopped && { stopped }),
    };
    onProgress?.(
      certificate,
      forest.trees.map(({ partition }) => partition),
    );
    return certificate;
  };
  const reportSometimes = every(REPORT, () => onProgress && report());
  const breathe = every(BREATH, () => new Promise((resolve) => setTimeout(resolve)));
  const pause = () => {
    reportSometimes();
    return breathe();
  };

  const { reason, cancel } = interruption(signal, 1000 * timeLimit - elapsed());
  try {
    reportSometimes();
    const work = Promise.all(provers.map((prover) => schedule.employ(prover, pause)));
    return report(await Promise.race([reason, work.then(() => undefined)]));
  } finally {
    schedule.end();
    cancel();
  }
}
