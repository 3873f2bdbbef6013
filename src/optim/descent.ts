import type { Piece } from './pieces';
import { isInside, type Point, type StepResult } from './program';
import { Search, type Proposal, type Visit } from './search';
import { accumulate, inner } from './vector';

/** The weak Wolfe conditions: the share of the promise to keep, and of the slope that may remain. */
const SUFFICIENT = 1e-4;
const FLATTER = 0.9;
const MAX_TRIALS = 24;

interface Accepted extends Visit {
  readonly change: Float64Array;
}

const top = (pieces: readonly Piece[]) => pieces.reduce((a, b) => (b.value > a.value ? b : a));

/**
 * Descent on an enriched set of pieces (Apkarian and Noll), with a BFGS metric. The line search
 * seeks the weak Wolfe conditions (Lewis and Overton), so that a step ends beyond any kink that
 * the pieces do not show and the metric learns of it.
 */
export class Descent extends Search {
  step(): StepResult {
    const proposal = this.propose(this.model());
    if (this.isCritical(proposal)) return 'critical';
    const accepted = this.lineSearch(proposal);
    if (!accepted) return 'stalled';
    this.moveTo(accepted, accepted.change);
    return 'moved';
  }

  /** Searches along t·direction, bent by t²·correction if the first trial fails. */
  private lineSearch(proposal: Proposal): Accepted | undefined {
    const { direction, promise, bending } = proposal;
    const [start, reach] = [this.merit(), this.reach(direction)];
    let [low, high, length, lowest] = [0, Infinity, Math.min(1, reach), start];
    let best: Accepted | undefined;
    let bend: Float64Array | undefined;
    for (let trials = 0; trials < MAX_TRIALS && length * promise > 1e-14 * this.size; trials++) {
      const step = direction.map((value) => length * value);
      const visit = this.visit(bend ? accumulate(step, bend, length ** 2) : step);
      const merit = this.merit(visit.point);
      if (merit <= start - SUFFICIENT * length * promise && merit < lowest) {
        [low, lowest] = [length, merit];
        best = { ...visit, change: this.gradientChange(proposal, visit.point) };
        const curved = inner(best.change, direction) >= (1 - FLATTER) * bending;
        if (curved || this.slope(visit.point, direction) >= -FLATTER * promise) break;
        // A full step that a kink limits, or that a bound or wall does, is long enough.
        if (high === Infinity && (bending < 0.8 * promise || length >= reach || bend)) break;
        if (high - low < 0.5 * low) break;
      } else {
        if (best && high === Infinity) break;
        if (trials === 0 && (bend = this.correction(proposal, length, visit.point))) continue;
        high = length;
      }
      const parabola = (0.5 * promise * length) / (merit - start + promise * length);
      if (high === Infinity) length = Math.min(3 * length, reach);
      else if (low > 0) length = (low + high) / 2;
      else length *= isInside(visit.point) ? Math.min(Math.max(parabola, 0.1), 0.5) : 0.3;
    }
    return best;
  }

  /** The derivative of the merit along a direction, from its highest pieces. */
  private slope({ objective, constraints }: Point, direction: Float64Array): number {
    const worst = constraints.length > 0 ? top(constraints) : undefined;
    const penalised =
      worst && worst.value > 0 ? this.penalty * inner(worst.gradient(), direction) : 0;
    return inner(top(objective).gradient(), direction) + penalised;
  }
}
