import { wrap, type Remote } from 'comlink';
import { useEffect, useState } from 'react';
import type { Importer } from '../../../workers/importer';

export type RemoteImporter = Remote<Importer>;

type Request<T> = (importer: RemoteImporter) => Promise<T>;

export interface FlowProps {
  readonly file: File;
  readonly connection: Connection;
}

/** What a method of the worker answers. */
export type Answer<Method extends keyof Importer> = Awaited<ReturnType<Importer[Method]>>;

/** A worker for one file. It takes one question at a time, so that outdated ones can be dropped. */
export class Connection {
  private readonly worker = new Worker(new URL('../../../workers/data.ts', import.meta.url), {
    type: 'module',
  });
  private readonly importer = wrap<Importer>(this.worker);
  private queue: Promise<unknown> = Promise.resolve();
  private readonly failure = new Promise<never>((_, reject) => {
    const message = 'The importer could not run. Check the connection, and reload the page.';
    this.worker.addEventListener('error', () => reject(new Error(message)));
  });

  ask<T>(request: Request<T>, signal: AbortSignal): Promise<T> {
    const answer = this.queue.then(() => {
      signal.throwIfAborted();
      return Promise.race([request(this.importer), this.failure]);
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
export function useReply<T>(connection: Connection, request: Request<T> | undefined): Reply<T> {
  const [reply, setReply] = useState<{ request: Request<T>; value?: T; error?: string }>();
  useEffect(() => {
    if (!request) return;
    const controller = new AbortController();
    const { signal } = controller;
    connection.ask(request, signal).then(
      (value) => signal.aborted || setReply({ request, value }),
      ({ message }: Error) => signal.aborted || setReply({ request, error: message }),
    );
    return () => controller.abort();
  }, [connection, request]);
  if (!request) return { busy: false };
  return reply?.request === request
    ? { ...reply, busy: false }
    : { value: reply?.value, busy: true };
}
