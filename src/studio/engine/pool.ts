import { Lane, type Call, type Connection } from './lane';

/** How many runs go in parallel. A larger machine keeps a core for the page and its plots. */
export const poolSize = (cores: number): number =>
  Math.min(Math.max(cores > 4 ? cores - 1 : cores, 2), 12);

/** Hands tasks to workers in order, to the warmest that is free. */
export class Pool {
  private readonly lanes: Lane[];
  private readonly busy = new Set<Lane>();
  private readonly waiting: ((lane: Lane) => void)[] = [];

  constructor(size: number, connect: () => Connection) {
    this.lanes = Array.from({ length: size }, () => new Lane(connect));
  }

  /** Starts the first worker ahead of need. */
  warm(): void {
    this.lanes[0].start();
  }

  async perform<T>(
    task: (call: Call) => Promise<T>,
    signal = new AbortController().signal,
  ): Promise<T> {
    const lane =
      this.lanes.find((candidate) => !this.busy.has(candidate)) ??
      (await new Promise<Lane>((resolve) => this.waiting.push(resolve)));
    this.busy.add(lane);
    try {
      return await lane.perform(task, signal);
    } finally {
      const next = this.waiting.shift();
      if (next) next(lane);
      else this.busy.delete(lane);
    }
  }
}
