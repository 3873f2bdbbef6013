import type { Engine } from '../../../workers/engine';

export type RemoteEngine = {
  [K in keyof Engine]: (...input: Parameters<Engine[K]>) => Promise<Awaited<ReturnType<Engine[K]>>>;
};

export interface Connection {
  readonly engine: RemoteEngine;
  /** Resolve when the worker has loaded, and when it has died. */
  readonly ready: Promise<unknown>;
  readonly dead: Promise<unknown>;
  terminate(): void;
}

export type Call = <T>(request: (engine: RemoteEngine) => Promise<T>) => Promise<T>;

/** Milliseconds for which a worker may go on after a cancellation, and stay silent otherwise. */
export const GRACE = 70;
export const WATCHDOG = 60_000;

export class WorkerLost extends Error {}

/** A place for one worker, which is started when needed and replaced when lost. */
export class Lane {
  private connection?: Connection;
  private onDeath?: () => void;

  constructor(private readonly connect: () => Connection) {}

  start(): Connection {
    if (this.connection) return this.connection;
    const connection = (this.connection = this.connect());
    void connection.dead.then(() => {
      if (this.connection !== connection) return;
      this.discard();
      this.onDeath?.();
    });
    return connection;
  }

  /** Runs a task's calls, one at a time. If the worker is lost, the task starts over once. */
  async perform<T>(task: (call: Call) => Promise<T>, signal: AbortSignal): Promise<T> {
    const call: Call = async (request) => {
      signal.throwIfAborted();
      const { engine, ready } = this.start();
      await this.watch(ready);
      signal.throwIfAborted();
      const answer = await this.watch(request(engine), signal);
      signal.throwIfAborted();
      return answer;
    };
    try {
      return await task(call);
    } catch (error) {
      if (!(error instanceof WorkerLost)) throw error;
      return task(call);
    }
  }

  private discard(): void {
    this.connection?.terminate();
    this.connection = undefined;
  }

  private async watch<T>(answer: Promise<T>, signal?: AbortSignal): Promise<T> {
    let lose: (error: unknown) => void;
    const lost = new Promise<never>((_, reject) => (lose = reject));
    const giveUp = (error: unknown) => {
      this.discard();
      lose(error);
    };
    const silent = () => giveUp(new WorkerLost('The calculation gave no answer for a minute.'));
    let timer = setTimeout(silent, WATCHDOG);
    const hurry = () => {
      clearTimeout(timer);
      timer = setTimeout(() => giveUp(signal?.reason), GRACE);
    };
    signal?.addEventListener('abort', hurry);
    this.onDeath = () => lose(new WorkerLost('The calculation was cut off.'));
    try {
      return await Promise.race([answer, lost]);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', hurry);
      this.onDeath = undefined;
    }
  }
}
