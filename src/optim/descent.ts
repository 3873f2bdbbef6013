import { successor, type Piece } from './pieces';
import type { Point, StepResult } from './program';
import { Search, TUNE, type Facet, type Proposal } from './search';
import { inner } from './vector';

const SUFFICIENT = 1e-4;
const MAX_TRIALS = 24;

interface Accepted {
  readonly x: Float64Array;
  readonly point: Point;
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
    this.moveTo(accepted.x, accepted.point, accepted.change);
    return 'moved';
  }

  private lineSearch(proposal: Proposal): Accepted | undefined {
    const { direction, promise, bending } = proposal;
    const [start, reach] = [this.merit(), this.reach(direction)];
    let [low, high, length] = [0, Infinity, Math.min(1, reach)];
    let best: Accepted | undefined;
    let lowest = start;
    for (let trials = 0; trials < MAX_TRIALS && length * promise > 1e-14 * this.size; trials++) {
      const { x, point } = this.trial(direction, length);
      const merit = point ? this.merit(point) : Infinity;
      if (point && merit <= start - SUFFICIENT * length * promise && merit < lowest) {
        [low, lowest] = [length, merit];
        best = { x, point, change: this.gradientChange(proposal, point) };
        const curved = inner(best.change, direction) >= (1 - TUNE.wolfe) * bending;
        if (curved || this.slope(point, direction) >= -TUNE.wolfe * promise) break;
        // A full step that a kink limits, or that a bound or wall does, is long enough.
        if (high === Infinity && (bending < 0.8 * promise || length >= reach)) break;
        if (high - low < 0.1 * low) break;
      } else {
        if (best && high === Infinity) break;
        const corrected = TUNE.soc && point && length === 1 && this.correct(proposal, point);
        if (corrected) return corrected;
        high = length;
      }
      const parabola = (0.5 * promise * length) / (merit - start + promise * length);
      if (high === Infinity) length = Math.min(3 * length, reach);
      else if (low > 0) length = (low + high) / 2;
      else length *= point ? Math.min(Math.max(parabola, 0.1), 0.5) : 0.3;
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

  /** Bends a rejected step back onto a curved kink, from the pieces' values at its end (Fletcher). */
  private correct(proposal: Proposal, end: Point): Accepted | undefined {
    const { model, direction, multipliers, promise } = proposal;
    if (multipliers.filter((weight) => weight > 0).length < 2) return undefined;
    const shifted = (facets: readonly Facet[], pieces: readonly Piece[]) =>
      facets.map((facet) => {
        const next = facet.piece && successor(facet.piece, pieces);
        return next ? { ...facet, value: next.value - inner(facet.slope, direction) } : facet;
      });
    const second = this.solve(
      {
        objective: shifted(model.objective, end.objective),
        constraints: shifted(model.constraints, end.constraints),
      },
      1,
    );
    if (second.promise < 0.1 * promise) return undefined;
    const { x, point } = this.trial(second.direction);
    if (!point || !(this.merit(point) <= this.merit() - SUFFICIENT * promise)) return undefined;
    return { x, point, change: this.gradientChange(proposal, point) };
  }
}
