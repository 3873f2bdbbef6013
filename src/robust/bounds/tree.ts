// Branch and bound on one question (Ravanbod, Noll and Apkarian, "Branch and bound algorithm with
// applications to robust stability"). Every box carries a level that is proven for it, so the
// highest of them is a valid bound at any moment.
import type { Variable } from '../../loop/variables';
import type { Box, Interval } from '../lft/interval';
import { nearestFactor, scaledBox } from '../lft/scaledBox';
import type { Test } from '../mu/sweep';
import { FURTHEST } from '../search/distance';
import type { Partition } from './certificate';
import type { Outcome, Question, Reached, Task, Witness } from './tasks';

export interface Node extends Pick<Task, 'part' | 'box' | 'depth' | 'open' | 'hint'> {
  /** Proven for the box. */
  readonly bound: number;
  /** The level at which the frequencies outside `open` were settled. */
  readonly settledAt?: number;
}

export interface Setting {
  readonly parameters: readonly Variable[];
  readonly tolerance: number;
  readonly span: Interval;
}

/** An abscissa is closed within this share of the fastest pole, however near 0 it is. */
const ABSCISSA_FLOOR = 1e-11;
/** Stands for a norm of 0. */
const NORM_FLOOR = 1e-12;
/** A target lies this share of the tolerance above the level found. */
const AIM = 0.98;
/** Where the target fails, a level with this share of the box's gap is tried. */
const FALLBACK = 0.3;
/** The gap doubles for a box that cannot be split, at most this often. */
const MAX_CONCESSIONS = 24;
const MAX_OPEN = 200_000;
const MAX_DRAWN = 3000;

export class Tree {
  /** The highest level found, and where. */
  best?: Reached & { readonly witness: Witness };
  /** Milliseconds spent on it. */
  spent = 0;
  /** By rising bound, and among equals the oldest last. */
  private queue: Node[] = [];
  private readonly running = new Set<Node>();
  private readonly pruned: { box: Box; test: Test }[] = [];
  /** The highest level of a pruned box. */
  private settled = -Infinity;
  /** A level that holds for the whole box, and the least that is worth trying for. */
  private ceiling = Infinity;
  private conceded = -Infinity;
  private concessions = 0;
  private planted = false;
  private abandoned = false;

  constructor(
    readonly question: Question,
    private readonly setting: Setting,
  ) {}

  get lower(): number {
    return this.best?.level ?? (this.question.kind === 'distance' ? 0 : -Infinity);
  }

  get upper(): number {
    const bounds = [...this.running, ...this.queue.slice(-1)].map(({ bound }) => bound);
    const proven = this.planted ? Math.max(this.settled, ...bounds) : Infinity;
    return Math.max(Math.min(proven, this.ceiling), this.lower);
  }

  /** The level at which the bounds count as closed. */
  get aim(): number {
    const { lower, setting } = this;
    const share = AIM * setting.tolerance;
    if (this.question.kind === 'stability') return 0;
    if (!Number.isFinite(lower)) return lower;
    switch (this.question.kind) {
      case 'abscissa':
        return (
          lower +
          Math.max((share / (1 + share)) * Math.abs(lower), ABSCISSA_FLOOR * setting.span[1])
        );
      case 'distance':
        return lower > 0 ? lower * (1 + share) : 1 / FURTHEST;
      case 'norm':
        return lower * (1 + share) || NORM_FLOOR;
    }
  }

  get partition(): Partition {
    const { kind, goal } = this.question;
    const open = this.isOver ? [] : [...this.running, ...this.queue.slice(-MAX_DRAWN)];
    return { kind, goal, pruned: [...this.pruned], open: open.map(({ box }) => box) };
  }

  /** Whether it has a box to hand out. */
  get isReady(): boolean {
    return !this.isOver && (this.queue.at(-1)?.bound ?? -Infinity) > this.target;
  }

  private get isOver(): boolean {
    return this.abandoned || this.queue.length > MAX_OPEN || this.upper <= this.target;
  }

  private get target(): number {
    return Math.max(this.aim, this.conceded);
  }

  /** Starts from the whole box. */
  plant(): void {
    const { question, setting } = this;
    const box = scaledBox(setting.parameters, question.kind === 'distance' ? FURTHEST * 2 : 1);
    const hint = this.best?.frequency;
    this.queue = question.parts.map((open, part) => ({
      part,
      box,
      open,
      hint,
      depth: 0,
      bound: Infinity,
    }));
    this.running.clear();
    [this.settled, this.pruned.length] = [-Infinity, 0];
    this.planted = question.parts.length > 0;
  }

  /** Takes a level that another tree has proven for the whole box. */
  cap(level: number): void {
    this.ceiling = Math.min(this.ceiling, level);
  }

  /** Leaves the bounds where they are. */
  abandon(): void {
    this.abandoned = true;
  }

  offer(reached: Reached | undefined, witness: Witness): void {
    if (!reached || (this.best && !(reached.level > this.best.level))) return;
    // What was proven left of the axis leaves out unmodelled dynamics, which count right of it.
    const crosses = this.question.kind === 'abscissa' && this.lower < 0 && reached.level >= 0;
    this.best = { ...reached, witness };
    if (crosses && this.planted) this.plant();
  }

  /** The box with the highest bound, and what is to be tried on it. */
  take(): { node: Node; task: Omit<Task, 'question'> } {
    const [node] = this.queue.splice(-1);
    this.running.add(node);
    const { lower: found, question } = this;
    const { part, box, depth, hint, settledAt } = node;
    let [target, open] = [this.target, node.open];
    // What is settled on one line says nothing of another, so a line is kept while it is near enough.
    if (question.kind === 'abscissa' && settledAt !== undefined && settledAt !== target) {
      if (settledAt > (found + target) / 2) target = settledAt;
      else open = question.parts[part];
    }
    const fallback = this.fallbackBelow(Math.min(node.bound, this.ceiling));
    return { node, task: { part, box, depth, hint, open, found, target, fallback } };
  }

  settle(node: Node, { target, fallback }: Omit<Task, 'question'>, outcome: Outcome): void {
    if (!this.running.delete(node)) return;
    if ('pruned' in outcome) {
      this.settled = Math.max(this.settled, target);
      if (this.pruned.length < MAX_DRAWN) this.pruned.push({ box: node.box, test: outcome.pruned });
      return;
    }
    const { halves, open, hint, fallbackHolds } = outcome;
    const bound = fallbackHolds && fallback !== undefined ? fallback : node.bound;
    const next = { ...node, open, hint, bound, settledAt: target, depth: node.depth + 1 };
    // The halves of a distance's box end where the target does; what lay beyond is further still.
    if (this.question.kind === 'distance') this.settled = Math.max(this.settled, target);
    for (const box of halves) this.insert({ ...next, box });
    if (halves.length > 0) return;
    if (this.target <= target && !outcome.witness) this.concede(target);
    this.insert(next);
  }

  private concede(failed: number): void {
    if (this.question.kind === 'stability' || ++this.concessions > MAX_CONCESSIONS) this.abandon();
    else this.conceded = failed + (failed - this.lower);
  }

  private insert(given: Node): void {
    const nearest =
      this.question.kind === 'distance' ? nearestFactor(this.setting.parameters, given.box) : 0;
    const node = { ...given, bound: Math.min(given.bound, 1 / nearest) };
    let [low, high] = [0, this.queue.length];
    while (low < high) {
      const at = (low + high) >> 1;
      if (this.queue[at].bound < node.bound) low = at + 1;
      else high = at;
    }
    this.queue.splice(low, 0, node);
  }

  /** A level between the target and a box's bound, so that the bounds close step by step. */
  private fallbackBelow(bound: number): number | undefined {
    const { lower, target, question, setting } = this;
    if (question.kind === 'stability') return undefined;
    const first =
      question.kind === 'abscissa' ? Math.max(Math.abs(lower), setting.span[0] / 10) : 3 * target;
    const gap = Math.min(FALLBACK * (bound - lower), first);
    return gap > 2 * (target - lower) ? lower + gap : undefined;
  }
}
