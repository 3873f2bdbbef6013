import { solveLowerInPlace, solveLowerTransposedInPlace } from '../../../linalg/cholesky';
import { orthonormaliseRows } from '../../../linalg/definite';
import { addScaled } from '../../../linalg/vectors';
import type { Direction, Equations } from './normalEquations';
import type { Pair } from './pair';

/** The most multiply-adds that are spent on one factorisation. */
const BUDGET = 2e8;

/**
 * The Schur complement as BᵀB, with B = Q R by Gram–Schmidt. It is far dearer than Cholesky's method, but B has only
 * the square root of the condition number, and Q changes the multipliers without cancellation. That takes small
 * problems without interior points several digits further. It serves linear objectives without equalities.
 */
export class OrthogonalEquations implements Equations {
  private readonly length: number;
  /** The columns of Q, one after another, and Rᵀ. */
  private readonly q: Float64Array;
  private readonly l: Float64Array;

  static affordable(pairs: readonly Pair[], n: number): boolean {
    return 2 * n * n * lengthOf(pairs) <= BUDGET;
  }

  constructor(
    private readonly pairs: readonly Pair[],
    private readonly n: number,
  ) {
    const length = (this.length = lengthOf(pairs));
    this.q = new Float64Array(n * length);
    this.l = new Float64Array(n * n);
    let at = 0;
    for (const pair of pairs) {
      pair.map.derivatives.variables.forEach((variable, i) =>
        this.q.set(pair.scaledDerivative(i), variable * length + at),
      );
      at += pair.value.length;
    }
    orthonormaliseRows(n, length, this.q, this.l);
  }

  solve(forces: Float64Array, none: Float64Array): Direction {
    const y = solveLowerInPlace(this.n, this.l, forces);
    return { d: solveLowerTransposedInPlace(this.n, this.l, y).map((entry) => -entry), w: none };
  }

  correct(forces: Float64Array, none: Float64Array): Direction {
    const { n, length, q } = this;
    const y = solveLowerInPlace(n, this.l, forces.slice());
    const change = new Float64Array(length);
    for (let i = 0; i < n; i++) addScaled(length, -y[i], q, i * length, change, 0);
    const direction = this.solve(forces, none);
    let at = 0;
    for (const pair of this.pairs)
      pair.refine(direction.d, change.subarray(at, (at += pair.value.length)));
    return direction;
  }
}

const lengthOf = (pairs: readonly Pair[]) =>
  pairs.reduce((sum, { value }) => sum + value.length, 0);
