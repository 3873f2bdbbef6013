// Workers that load on demand, for the parts of the studio that do.
import { wrap, type Remote } from 'comlink';
import { useEffect, useState } from 'react';

export type Request<Face, T> = (worker: Remote<Face>) => Promise<T>;

/** It takes one question at a time, so that outdated ones can be dropped. */
export class SideWorker<Face> {
  private readonly face: Remote<Face>;
  private readonly failure: Promise<never>;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly worker: Worker) {
    this.face = wrap<Face>(worker);
    this.failure = new Promise((_, reject) => {
      const message =
        'This part of the studio could not run. Check the connection, and reload the page.';
      worker.addEventListener('error', () => reject(new Error(message)));
    });
  }

  ask<T>(request: Request<Face, T>, signal?: AbortSignal): Promise<T> {
    const answer = this.queue.then(() => {
      signal?.throwIfAborted();
      return Promise.race([request(this.face), this.failure]);
    });
    this.queue = answer.catch(() => {});
    return answer;
  }

  close(): void {
    this.worker.terminate();
  }
}

export interface Reply<T> {
  readonly value?: T;
  readonly error?: string;
  /** Whether an answer is on its way. Until then, `value` is the one before. */
  readonly busy: boolean;
}

/** The worker's reply to a request, which is asked again when `request` changes. */
export function useReply<Face, T>(
  worker: Pick<SideWorker<Face>, 'ask'>,
  request: Request<Face, T> | undefined,
): Reply<T> {
  const [reply, setReply] = useState<{ request: Request<Face, T>; value?: T; error?: string }>();
  useEffect(() => {
    if (!request) return;
    const controller = new AbortController();
    const { signal } = controller;
    worker.ask(request, signal).then(
      (value) => signal.aborted || setReply({ request, value }),
      ({ message }: Error) => signal.aborted || setReply({ request, error: message }),
    );
    return () => controller.abort();
  }, [worker, request]);
  if (!request) return { busy: false };
  return reply?.request === request
    ? { ...reply, busy: false }
    : { value: reply?.value, busy: true };
}
