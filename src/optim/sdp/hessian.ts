// The matrix of a Newton system, dense or sparse.
import { allocate, copyOf } from '../../linalg/allocate';
import { solveLowerInPlace, solveLowerTransposedInPlace } from '../../linalg/cholesky';
import { factorInPlace } from '../../linalg/definite';
import {
  minimumDegree,
  slotOf,
  sparseCholeskyInPlace,
  sparseSolve,
  type Pattern,
} from '../../linalg/sparseCholesky';
import type { BlockMap } from './blockMap';
import { MOST_SPARSE_ENTRIES, requireMemory } from './memory';
import type { Problem, Scalar } from './problem';

/** What a symmetric matrix is added to. */
export interface Sink {
  /** Whether entries off the diagonal may be left out. */
  readonly diagonalOnly: boolean;
  /** Adds to entry (i, j) and to its mirror image. */
  add(i: number, j: number, value: number): void;
}

export interface Hessian extends Sink {
  clear(): void;
  diagonal(): Float64Array;
  times(v: Float64Array): Float64Array;
  /** Factors H + shift · diag(metric), and says whether that is positive definite. H itself stays. */
  factor(shift: number, metric: Float64Array): boolean;
  /** Solves with the last factor. */
  solve(b: Float64Array): Float64Array;
}

export class DenseHessian implements Hessian {
  readonly diagonalOnly = false;
  /** The lower half. */
  private readonly h: Float64Array;
  private readonly l: Float64Array;

  constructor(private readonly n: number) {
    this.h = allocate(n * n);
    this.l = allocate(n * n);
  }

  clear(): void {
    this.h.fill(0);
  }

  add(i: number, j: number, value: number): void {
    this.h[i > j ? i * this.n + j : j * this.n + i] += value;
  }

  diagonal(): Float64Array {
    const diagonal = allocate(this.n);
    for (let i = 0; i < this.n; i++) diagonal[i] = this.h[i * this.n + i];
    return diagonal;
  }

  times(v: Float64Array): Float64Array {
    const { n, h } = this;
    const product = allocate(n);
    for (let i = 0; i < n; i++) {
      let sum = h[i * n + i] * v[i];
      for (let j = 0; j < i; j++) {
        sum += h[i * n + j] * v[j];
        product[j] += h[i * n + j] * v[i];
      }
      product[i] = sum;
    }
    return product;
  }

  factor(shift: number, metric: Float64Array): boolean {
    const { n, l } = this;
    l.set(this.h);
    for (let i = 0; i < n; i++) l[i * n + i] += shift * metric[i];
    return factorInPlace(n, l);
  }

  solve(b: Float64Array): Float64Array {
    return solveLowerTransposedInPlace(
      this.n,
      this.l,
      solveLowerInPlace(this.n, this.l, copyOf(b)),
    );
  }
}

export class SparseHessian implements Hessian {
  readonly diagonalOnly = false;
  private readonly h: Float64Array;
  private readonly l: Float64Array;

  constructor(private readonly pattern: Pattern) {
    this.h = new Float64Array(pattern.rows.length);
    this.l = new Float64Array(pattern.rows.length);
  }

  clear(): void {
    this.h.fill(0);
  }

  add(i: number, j: number, value: number): void {
    this.h[slotOf(this.pattern, i, j)] += value;
  }

  diagonal(): Float64Array {
    const { place, start } = this.pattern;
    return Float64Array.from(place, (j) => this.h[start[j]]);
  }

  times(v: Float64Array): Float64Array {
    const { place, start, rows } = this.pattern;
    const [x, y] = [new Float64Array(v.length), new Float64Array(v.length)];
    place.forEach((j, i) => (x[j] = v[i]));
    for (let j = 0; j < x.length; j++) {
      y[j] += this.h[start[j]] * x[j];
      for (let at = start[j] + 1; at < start[j + 1]; at++) {
        y[j] += this.h[at] * x[rows[at]];
        y[rows[at]] += this.h[at] * x[j];
      }
    }
    return x.map((_, i) => y[place[i]]);
  }

  factor(shift: number, metric: Float64Array): boolean {
    const { place, start } = this.pattern;
    this.l.set(this.h);
    place.forEach((j, i) => (this.l[start[j]] += shift * metric[i]));
    return sparseCholeskyInPlace(this.pattern, this.l);
  }

  solve(b: Float64Array): Float64Array {
    return sparseSolve(this.pattern, this.l, b);
  }
}

/** Below this order, and above this share of the lower triangle, the dense factorisation is quicker. */
const SPARSE_ORDER = 100;
const SPARSE_FILL = 0.2;

/** Storage for the Hessian of an objective and these blocks. Throws `TooLarge` if it cannot be had. */
export function createHessian(problem: Problem, maps: readonly BlockMap[]): Hessian {
  const n = problem.variables;
  const most = Math.min((SPARSE_FILL * n * n) / 2, MOST_SPARSE_ENTRIES);
  const graph = n < SPARSE_ORDER ? null : couplings(n, problem.objective, maps, most);
  const pattern = graph && minimumDegree(graph, most);
  if (pattern) return new SparseHessian(pattern);
  requireMemory(problem, true);
  return new DenseHessian(n);
}

/** Which variables share a block or a term of the objective. Null if more than `most` pairs do. */
function couplings(
  n: number,
  { products, smooth }: Scalar,
  maps: readonly BlockMap[],
  most: number,
): Set<number>[] | null {
  const cliques = [
    ...maps.map(({ derivatives }) => derivatives.variables),
    smooth?.variables ?? [],
  ];
  const largest = cliques.reduce((size, { length }) => Math.max(size, length), 0);
  if (Math.max((largest * largest) / 2, products?.values.length ?? 0) > most) return null;
  products?.rows.forEach((row, k) => cliques.push([row, products.cols[k]]));
  const neighbours = Array.from({ length: n }, () => new Set<number>());
  let ends = 0;
  for (const clique of cliques) {
    for (const i of clique) {
      ends -= neighbours[i].size;
      for (const j of clique) if (j !== i) neighbours[i].add(j);
      ends += neighbours[i].size;
    }
    if (ends > 2 * most) return null;
  }
  return neighbours;
}

/** The diagonal of H as positive weights, by which a shift does not depend on the units of x. */
export function metricOf(diagonal: Float64Array): Float64Array {
  let largest = 0;
  for (let i = 0; i < diagonal.length; i++) largest = Math.max(largest, Math.abs(diagonal[i]));
  const metric = allocate(diagonal.length);
  for (let i = 0; i < diagonal.length; i++)
    metric[i] = Math.abs(diagonal[i]) || 1e-8 * largest || 1;
  return metric;
}

/** Factors a semidefinite H, with the least relative shift that overcomes rounding, and returns that. */
export function factorSemidefinite(H: Hessian, from = 0): number {
  const diagonal = H.diagonal();
  const metric = metricOf(diagonal);
  // A diagonal entry that rounding has made negative says nothing, so its variable is held still.
  for (let i = 0; i < metric.length; i++) if (diagonal[i] < 0) metric[i] = 1e100;
  for (let shift = from; shift < 1; shift = Math.max(10 * shift, 1e-15))
    if (H.factor(shift, metric)) return shift;
  return Infinity;
}
