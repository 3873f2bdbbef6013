import type { Design } from '../../design/design';
import { goalType } from '../../goals';
import type { Goal } from '../../goals/goalType';
import { boxOf, unmodelledBlocks } from '../search/box';
import type { Bounds, Certificate, GoalBounds, Verdict } from './certificate';
import type { Outline, Search, Witness } from './tasks';
import { Tree } from './tree';

/** Stability gets this many times the share of time of any other question. */
const URGENCY = 4;

/** The trees of all questions, what each can learn from the others, and the bounds that they give. */
export class Forest {
  readonly trees: readonly Tree[];
  private readonly stability: Tree;
  private readonly abscissa: Tree;
  private readonly distance: Tree;
  /** For each goal, whether a witness misses it; null if it sets no limit. */
  private readonly missed = new Map<string, boolean | null>();
  /** Whether the design has unmodelled dynamics, and whether a witness in the box is unstable. */
  private readonly dynamic: boolean;
  private refuted = false;

  constructor(
    private readonly design: Design,
    private readonly outline: Outline,
    private readonly tolerance: number,
  ) {
    const setting = { parameters: boxOf(design), tolerance, span: outline.span };
    this.trees = outline.questions.map((question) => new Tree(question, setting));
    [this.stability, this.abscissa, this.distance] = this.trees;
    this.dynamic = unmodelledBlocks(design).length > 0;
    this.offer(outline.nominal);
    this.stability.plant();
  }

  get robustlyStable(): Verdict {
    if (this.refuted) return false;
    return this.stability.upper <= 0 || 'undecided';
  }

  /** Starts the trees that were waiting for a local search. */
  plant(after: Search): void {
    if (after === 'distance') this.distance.plant();
    if (after === 'worst') for (const tree of [this.abscissa, ...this.trees.slice(3)]) tree.plant();
  }

  offer(witness: Witness): void {
    const { size, stable, abscissa, goals } = witness;
    if (!stable) this.distance.offer({ ...abscissa, level: 1 / size }, witness);
    if (size > 1 || witness.meaningless) return;
    this.refuted ||= !stable;
    for (const { name, met } of goals)
      this.missed.set(name, met === null ? null : !met || this.missed.get(name) === true);
    for (const tree of this.trees) {
      const { goal } = tree.question;
      if (tree !== this.distance)
        tree.offer(
          goal === undefined ? abscissa : goals.find(({ name }) => name === goal),
          witness,
        );
    }
  }

  /** The tree whose time a local search takes. */
  treeAwaiting(search: Search): Tree {
    return search === 'distance' ? this.distance : this.abscissa;
  }

  /** Of the trees with a box to hand out, the one that has had least time, unless `search` has had less. */
  next(search?: Search): Tree | undefined {
    this.share();
    const due = (tree: Tree) => tree.spent / (tree === this.stability ? URGENCY : 1);
    const rival = search ? due(this.treeAwaiting(search)) : Infinity;
    return this.trees
      .filter((tree) => tree.isReady && due(tree) <= rival)
      .sort((a, b) => due(a) - due(b))[0];
  }

  get bounds(): Omit<Certificate, 'boxes' | 'pruned' | 'seconds'> {
    this.share();
    const { outline, tolerance, robustlyStable } = this;
    const abscissa = this.boundsOf(this.abscissa);
    const distance = this.boundsOf(this.distance, true);
    const goals = this.design.goals.filter(({ off }) => !off).map((goal) => this.goalBounds(goal));
    const complete =
      robustlyStable !== 'undecided' &&
      [abscissa, distance, ...goals].every(({ closed }) => closed);
    const { structure, notes } = outline;
    return { robustlyStable, complete, abscissa, distance, goals, tolerance, structure, notes };
  }

  /** A proof of stability bounds every abscissa by 0 and the distance by 1, and the reverse. */
  private share(): void {
    if (this.refuted) return this.stability.abandon();

    if (this.distance.upper <= 1 || (!this.dynamic && this.abscissa.upper < 0))
      this.stability.cap(0);
    if (this.robustlyStable !== true) return;
    this.distance.cap(1);
    for (const tree of this.trees) if (tree.question.kind === 'abscissa') tree.cap(0);
  }

  private boundsOf(tree: Tree, reciprocal = false): Bounds {
    const { best, lower, question } = tree;
    const { kind, goal } = question;
    // A norm is infinite on an unstable loop, and a negative abscissa leaves out unmodelled dynamics.
    const conditional = kind === 'norm' || (kind === 'abscissa' && lower < 0 && this.dynamic);
    const upper = conditional && this.robustlyStable !== true ? Infinity : tree.upper;
    const value = best?.witness.goals.find(({ name }) => name === goal)?.value;
    const attained = value ?? (reciprocal ? (best?.witness.size ?? Infinity) : lower);
    // A margin on an unstable loop is reported as infinite, like every other value.
    const least = attained === Infinity && best ? Infinity : Math.min(1 / upper, attained);
    const note = best?.witness.meaningless
      ? 'The loop has no meaning beyond it, so the box can grow no further.'
      : question.note;
    return {
      lower: reciprocal ? least : attained,
      upper: reciprocal ? attained : upper,
      attained: reciprocal ? 'upper' : 'lower',
      worst: best?.witness.point ?? {},
      ...(best?.model !== undefined && { model: best.model }),
      closed: upper <= tree.aim,
      ...(note !== undefined && lower < Infinity && { note }),
    };
  }

  private goalBounds(goal: Goal): GoalBounds {
    const { name } = goal;
    const { limit, atLeast = false } = goalType(goal).reading(goal);
    const tree = this.trees.find(({ question }) => question.goal === name) ?? this.abscissa;
    const bounds = this.boundsOf(tree, atLeast);
    const missed = this.missed.get(name);
    if (missed === null || limit === undefined) return { name, ...bounds, met: null };
    // The value of a goal on poles is their abscissa, which says nothing of its other limits.
    const whole = goal.minDamping === undefined && goal.maxFrequency === undefined;
    const holds = whole && (atLeast ? bounds.lower >= limit : bounds.upper <= limit);
    return { name, ...bounds, met: missed ? false : holds || 'undecided' };
  }
}
