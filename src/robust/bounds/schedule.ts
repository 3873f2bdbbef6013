import type { Certificate } from './certificate';
import type { Forest } from './forest';
import { SEARCHES, type ProverFace, type Search } from './tasks';
import type { Tree } from './tree';

/** Hands out the local searches and the boxes, so that each question gets a fair share of the time. */
export class Schedule {
  boxes = 0;
  readonly pruned: Record<keyof Certificate['pruned'], number> = {
    'small gain': 0,
    'D-G scalings': 0,
    LMI: 0,
  };
  private readonly unsearched: Search[] = [...SEARCHES];
  private busy = 0;
  private ended = false;
  private readonly sleepers: (() => void)[] = [];

  constructor(private readonly forest: Forest) {}

  /** Keeps a prover busy until nothing is left, and awaits `pause` after each task. */
  async employ(prover: ProverFace, pause: () => unknown): Promise<void> {
    // A search stays with the prover that began it.
    let search: Search | undefined;
    while (!this.ended) {
      search ??= this.unsearched.shift();
      const tree = this.forest.next(search);
      if (!tree && !search) {
        if (this.busy === 0) return;
        await new Promise<void>((wake) => this.sleepers.push(wake));
        continue;
      }
      this.busy++;
      if (tree) await this.examine(prover, tree);
      else if (search && (await this.advance(prover, search))) search = undefined;
      this.wake();
      if (!this.ended) await pause();
      this.busy--;
      if (this.busy === 0) this.wake();
    }
  }

  end(): void {
    this.ended = true;
    this.wake();
  }

  private wake(): void {
    for (const wake of this.sleepers.splice(0)) wake();
  }

  /** Whether the search is now done. */
  private async advance(prover: ProverFace, search: Search): Promise<boolean> {
    const { forest } = this;
    const witnesses = await timed(forest.treeAwaiting(search), () => prover.search(search));
    for (const witness of witnesses ?? []) forest.offer(witness);
    if (witnesses) forest.plant(search);
    return witnesses !== undefined;
  }

  private async examine(prover: ProverFace, tree: Tree): Promise<void> {
    const { forest } = this;
    const { node, task } = tree.take();
    const outcome = await timed(tree, () =>
      prover.examine({ ...task, question: forest.trees.indexOf(tree) }),
    );
    this.boxes++;
    if ('pruned' in outcome) this.pruned[outcome.pruned]++;
    else if (outcome.witness) forest.offer(outcome.witness);
    tree.settle(node, task, outcome);
  }
}

async function timed<T>(tree: Tree, action: () => T | Promise<T>): Promise<T> {
  const start = performance.now();
  const result = await action();
  tree.spent += performance.now() - start;
  return result;
}
