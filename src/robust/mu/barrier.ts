// A barrier method for the small complex matrix inequalities of μ analysis. Each has the form
// Vᴴ Π(x) V ≻ 0 with a few entries in Π for each variable, so a Newton step needs only
// W = V (Vᴴ Π V)⁻¹ Vᴴ: tens of microseconds, where a general solver would take milliseconds.
import { cholesky, solveLower, solveLowerTransposed } from '../../linalg/cholesky';
import { complexZeros, type ComplexMatrix } from '../../linalg/complex';
import { addComplexScaled, adjoint, complexCholeskyInPlace } from '../../linalg/complexMatrices';
import { complexProduct } from '../../linalg/complexMatrices';
import { zeros, type Matrix } from '../../linalg/matrix';
import { dot } from '../../linalg/vectors';

/** x[variable] · (re + j·im) in one entry of Π. Its mirror image is a term of its own. */
export interface Term {
  readonly variable: number;
  readonly row: number;
  readonly col: number;
  readonly re: number;
  readonly im: number;
}

export interface Inequality {
  readonly V: ComplexMatrix;
  /** Sorted by variable. */
  readonly terms: readonly Term[];
}

/** Maximise the last variable, the margin, while `normal` · x keeps its value at the start. */
export interface Program {
  readonly inequalities: readonly Inequality[];
  /** Its margin is lowered until it is strictly feasible. */
  readonly start: Float64Array;
  readonly normal: Float64Array;
  /** The weights of a quadratic penalty, which keeps free variables finite. */
  readonly penalties: Float64Array;
}

export interface Deepest {
  readonly x: Float64Array;
  /** Whether the margin is above 0. */
  readonly feasible: boolean;
  /** W of the first inequality, which is its Lagrange multiplier up to a factor. */
  readonly dual: ComplexMatrix;
}

const MAX_STEPS = 90;
/** A margin that cannot exceed this is taken for none. */
const LEAST_MARGIN = 1e-13;
/** A margin this large is enough. */
const AMPLE = 0.3;

/** Π(x) · V. */
export function weighted({ V, terms }: Inequality, x: ArrayLike<number>): ComplexMatrix {
  const product = complexZeros(V.rows, V.cols);
  for (const { variable, row, col, re, im } of terms)
    addComplexScaled(
      V.cols,
      x[variable] * re,
      x[variable] * im,
      V,
      col * V.cols,
      product,
      row * V.cols,
    );
  return product;
}

/** One inequality's share of the barrier, −log det F with F = Vᴴ Π V. */
class Barrier {
  W: ComplexMatrix;
  /** In flat arrays, for the inner loop. */
  private readonly terms;
  private readonly adjoint: ComplexMatrix;
  private readonly factor: ComplexMatrix;
  private F: ComplexMatrix;
  private change: ComplexMatrix;

  constructor(private readonly inequality: Inequality) {
    const { V, terms } = inequality;
    const indices = (of: 'variable' | 'row' | 'col') =>
      Int32Array.from(terms.map((term) => term[of]));
    const parts = (of: 're' | 'im') => Float64Array.from(terms.map((term) => term[of]));
    this.terms = {
      variables: indices('variable'),
      rows: indices('row'),
      cols: indices('col'),
      res: parts('re'),
      ims: parts('im'),
    };
    this.adjoint = adjoint(V);
    this.W = complexZeros(V.rows, V.rows);
    this.factor = complexZeros(V.cols, V.cols);
    this.F = this.change = complexZeros(V.cols, V.cols);
  }

  aim(direction: Float64Array): void {
    this.change = complexProduct(this.adjoint, weighted(this.inequality, direction));
  }

  /** Its value a step along the direction; NaN outside the cone. */
  valueAt(step: number): number {
    const { F, change, factor } = this;
    for (let k = 0; k < F.re.length; k++) {
      factor.re[k] = F.re[k] + step * change.re[k];
      factor.im[k] = F.im[k] + step * change.im[k];
    }
    return -complexCholeskyInPlace(factor);
  }

  /** Moves by the step last tried, and adds its gradient and the lower half of its Hessian there. */
  advance(step: number, gradient: Float64Array, hessian: Matrix): void {
    const { F, change } = this;
    this.F = complexZeros(F.rows, F.rows);
    addComplexScaled(F.re.length, 1, 0, F, 0, this.F, 0);
    addComplexScaled(F.re.length, step, 0, change, 0, this.F, 0);
    this.updateW();
    const { rows: n, re, im } = this.W;
    const { variables, rows, cols, res, ims } = this.terms;
    for (let a = 0, end = 0; a < variables.length; a++) {
      // A term's mirror image adds the complex conjugate, and so the same real part.
      if (rows[a] > cols[a]) continue;
      const twice = rows[a] < cols[a] ? 2 : 1;
      const aRe = twice * res[a];
      const aIm = twice * ims[a];
      const [above, below, line] = [rows[a] * n, cols[a] * n, variables[a] * hessian.cols];
      gradient[variables[a]] -= aRe * re[below + rows[a]] - aIm * im[below + rows[a]];
      while (end < variables.length && variables[end] <= variables[a]) end++;
      for (let b = 0; b < end; b++) {
        const p = above + cols[b];
        const q = below + rows[b];
        hessian.data[line + variables[b]] +=
          (aRe * res[b] - aIm * ims[b]) * (re[p] * re[q] + im[p] * im[q]) -
          (aRe * ims[b] + aIm * res[b]) * (re[p] * im[q] - im[p] * re[q]);
      }
    }
  }

  /** W = Yᴴ Y, with Y = L⁻¹ Vᴴ. */
  private updateW(): void {
    const { rows: m, cols: n } = this.adjoint;
    const { factor: L, W } = this;
    const Y = complexZeros(m, n);
    W.re.fill(0);
    W.im.fill(0);
    for (let i = 0; i < m; i++) {
      const scale = 1 / L.re[i * m + i];
      addComplexScaled(n, scale, 0, this.adjoint, i * n, Y, i * n);
      for (let k = 0; k < i; k++)
        addComplexScaled(n, -scale * L.re[i * m + k], -scale * L.im[i * m + k], Y, k * n, Y, i * n);
      for (let a = 0; a < n; a++)
        addComplexScaled(a + 1, Y.re[i * n + a], -Y.im[i * n + a], Y, i * n, W, a * n);
    }
    for (let a = 0; a < n; a++) {
      for (let b = 0; b < a; b++) {
        W.re[b * n + a] = W.re[a * n + b];
        W.im[b * n + a] = -W.im[a * n + b];
      }
    }
  }
}

/** Solves Newton's equations within the plane normal · dx = 0; nothing if they are singular. */
function newtonSolver(hessian: Matrix, normal: Float64Array) {
  const n = normal.length;
  for (let k = 0; k < n; k++) hessian.data[k * n + k] *= 1 + 1e-13;
  const L = cholesky(hessian);
  if (!L) return undefined;
  const across = solveLower(L, normal);
  const square = dot(n, across, 0, across, 0);
  return (downhill: Float64Array) => {
    const y = solveLower(L, downhill);
    const share = dot(n, across, 0, y, 0) / square;
    for (let k = 0; k < n; k++) y[k] -= share * across[k];
    return { direction: solveLowerTransposed(L, y), decrement: dot(n, y, 0, y, 0) };
  };
}

/**
 * Follows the central path until the margin is at least about half the best, or the best is seen
 * to be below 0. A point well inside holds for more frequencies than one on the edge.
 */
export function deepestPoint({ inequalities, start, normal, penalties }: Program): Deepest {
  const barriers = inequalities.map((inequality) => new Barrier(inequality));
  const order = inequalities.reduce((total, { V }) => total + V.cols, 0);
  const n = start.length;
  const x = start.slice();
  const barrierAt = (step: number) => barriers.reduce((total, b) => total + b.valueAt(step), 0);
  const penaltyAt = (direction: Float64Array, step: number) =>
    penalties.reduce(
      (total, weight, k) => total + 0.5 * weight * (x[k] + step * direction[k]) ** 2,
      0,
    );
  let barrier = NaN;
  for (let tries = 0; Number.isNaN(barrier); tries++) {
    if (tries > 40) return { x, feasible: false, dual: barriers[0].W };
    if (tries > 0) x[n - 1] *= 4;
    for (const each of barriers) each.aim(x);
    barrier = barrierAt(1);
  }
  let [step, pull] = [1, inequalities[0].V.cols / Math.abs(x[n - 1])];
  for (let count = 0; count < MAX_STEPS && x[n - 1] < AMPLE; count++) {
    const [gradient, hessian] = [penalties.map((weight, k) => weight * x[k]), zeros(n, n)];
    penalties.forEach((weight, k) => (hessian.data[k * n + k] = weight));
    for (const each of barriers) each.advance(step, gradient, hessian);
    const solve = newtonSolver(hessian, normal);
    if (!solve) break;
    const towards = () => solve(gradient.map((slope, k) => (k === n - 1 ? pull : 0) - slope));
    let { direction, decrement } = towards();
    if (decrement < 1) {
      const gap = (order + Math.sqrt(order)) / pull;
      if (gap < 2 * x[n - 1] || x[n - 1] + gap < LEAST_MARGIN) break;
      pull *= 6;
      ({ direction, decrement } = towards());
    }
    for (const each of barriers) each.aim(direction);
    const before = barrier + penaltyAt(direction, 0);
    for (step = 1; step > 1e-9; step *= 0.6) {
      barrier = barrierAt(step);
      const after = barrier + penaltyAt(direction, step) - pull * step * direction[n - 1];
      if (after <= before - 0.25 * step * decrement) break;
    }
    if (step <= 1e-9) break;
    for (let k = 0; k < n; k++) x[k] += step * direction[k];
  }
  return { x, feasible: x[n - 1] > 0, dual: barriers[0].W };
}
