import { balance } from '../../linalg/balance';
import { complexVector, complexZeros } from '../../linalg/complex';
import type { Complex, ComplexMatrix, ComplexVector } from '../../linalg/complex';
import { eigenvalues } from '../../linalg/eigenvalues';
import { hessenberg } from '../../linalg/hessenberg';
import { LongProduct } from '../../linalg/longProduct';
import { blockDiagonal, identity, multiply, normInfinity, scale } from '../../linalg/matrix';
import { clone, slice, transpose, type Matrix } from '../../linalg/matrix';
import { dot } from '../../linalg/vectors';
import { once } from '../../optim/pieces';
import { multiplySlots, slotsOf, type PlacedPart } from '../irrational/part';
import { internalCount, type System } from '../system';

/** Up to this many states, plain elimination is as quick as a Hessenberg solve. */
const SMALL = 8;

/** The leading n×n part of M, which is not copied if that is all of it. */
const corner = (M: Matrix, n: number) => (M.rows === n && M.cols === n ? M : slice(M, 0, 0, n, n));

/**
 * The characteristic matrix P(s) = [sI − A, −B_w; −Δ C_z, I − Δ D_zw], of a system's internal
 * variables, where Δ holds exp(−s τᵢ) and the parts. It works in balanced coordinates in which A is Hessenberg, so that
 * each s costs O(n²). With `keepStructure` it skips that rotation, which costs up to O(n³) but
 * keeps the relative accuracy of very small responses.
 */
export class Pencil {
  readonly size: number;
  readonly states: number;
  readonly delays: readonly number[];
  readonly parts: readonly PlacedPart[];
  /** The size of the balanced A, which bounds its eigenvalues. */
  readonly norm: number;
  /** The eigenvalues of A: the poles, if there is no dead time. */
  readonly poles: () => Complex[];
  /** exp(−s τᵢ) at the s last factored. */
  readonly lag: ComplexVector;
  /** The matrix of the internal variables, negated, in the pencil's coordinates. */
  readonly negated: Float64Array;
  /** The number of subdiagonals of A in those coordinates. */
  readonly bandwidth: number;
  /** The parts at the s last factored, in the pencil's coordinates. */
  private readonly gains: ComplexMatrix[];
  private readonly scales: Float64Array;
  private readonly rotation?: Matrix;
  /** Made when first needed: most trial points are only ever evaluated by the kernels. */
  private readonly lu = once(() => complexVector(this.size * this.size));
  private readonly pivots: number[];
  private factoredAt: Complex = { re: NaN, im: NaN };

  constructor(system: System, keepStructure = false) {
    const [size, n] = [internalCount(system), system.states];
    const { balanced, scale: scales } = balance(corner(system.matrix, size));
    const A = corner(balanced, n);
    [this.size, this.states, this.delays, this.scales] = [size, n, system.delays, scales];
    this.norm = normInfinity(A);
    this.bandwidth = n;
    let reduced = balanced;
    let form: Matrix | undefined;
    if (!keepStructure && n > SMALL) {
      const { H, Q } = hessenberg(A);
      this.rotation = size === n ? Q : blockDiagonal([Q, identity(size - n)]);
      reduced =
        size === n ? H : multiply(transpose(this.rotation), multiply(balanced, this.rotation));
      this.bandwidth = 1;
      if (size === n) form = H;
    }
    this.poles = once(() => eigenvalues(A, form));
    this.negated = scale(reduced, -1).data;
    this.lag = complexVector(size - n);
    this.parts = system.parts ?? [];
    this.gains = this.parts.map(({ part }) => complexZeros(part.rows, part.cols));
    this.pivots = new Array<number>(size).fill(0);
  }

  /** Rows of `vectors`, as columns of B (`'inputs'`) or rows of C, in the pencil's coordinates. */
  toInner(vectors: Matrix, kind: 'inputs' | 'outputs'): Matrix {
    const { scales, size } = this;
    const scaled = clone(vectors);
    for (let j = 0; j < size; j++) {
      const factor = kind === 'inputs' ? 1 / scales[j] : scales[j];
      for (let at = j; at < scaled.data.length; at += size) scaled.data[at] *= factor;
    }
    return this.rotation ? multiply(scaled, this.rotation) : scaled;
  }

  /** A result of `solve` (`'right'`) or of `solveTransposed` in the system's own coordinates. */
  toOuter(inner: ComplexVector, side: 'right' | 'left'): ComplexVector {
    const { size, scales, rotation } = this;
    const outer = complexVector(size);
    for (let i = 0; i < size; i++) {
      const re = rotation ? dot(size, rotation.data, i * size, inner.re, 0) : inner.re[i];
      const im = rotation ? dot(size, rotation.data, i * size, inner.im, 0) : inner.im[i];
      const factor = side === 'right' ? scales[i] : 1 / scales[i];
      outer.re[i] = factor * re;
      outer.im[i] = factor * im;
    }
    return outer;
  }

  /** The row after `i` that can be non-zero in column k: the band, and then the dead times. */
  private below(i: number, k: number): number {
    return i === k + this.bandwidth && i < this.states ? this.states : i + 1;
  }

  private load(s: Complex): void {
    const { size, states, lag } = this;
    const { re, im } = this.lu();
    re.set(this.negated);
    im.fill(0);
    for (let i = 0; i < states; i++) {
      re[i * size + i] += s.re;
      im[i * size + i] = s.im;
    }
    for (let d = 0; d < this.delays.length; d++) {
      const decay = Math.exp(-s.re * this.delays[d]);
      lag.re[d] = decay * Math.cos(s.im * this.delays[d]);
      lag.im[d] = -decay * Math.sin(s.im * this.delays[d]);
      const row = (states + d) * size;
      for (let j = row; j < row + size; j++) {
        im[j] = re[j] * lag.im[d];
        re[j] *= lag.re[d];
      }
      re[row + states + d] += 1;
    }
    for (let k = 0; k < this.parts.length; k++) this.loadPart(this.parts[k], this.gains[k], s);
  }

  /** Writes the rows of a part's slots, and its value into `gain`. */
  private loadPart({ first, part }: PlacedPart, gain: ComplexMatrix, s: Complex): void {
    const { size, scales, negated } = this;
    const { re, im } = this.lu();
    const [top, value] = [this.states + first, part.at(s)];
    re.fill(0, top * size, (top + slotsOf(part)) * size);
    const { rows, cols } = gain;
    for (let j = 0; j < cols; j++) {
      for (let i = 0, k = j; i < rows; i++, k += cols) {
        const factor = scales[top + j] / scales[top + i];
        gain.re[k] = factor * value.re[k];
        gain.im[k] = factor * value.im[k];
      }
      for (let c = 0; c < size; c++) {
        const entry = negated[(top + j) * size + c];
        for (let i = 0, k = j; entry !== 0 && i < rows; i++, k += cols) {
          re[(top + i) * size + c] += entry * gain.re[k];
          im[(top + i) * size + c] += entry * gain.im[k];
        }
      }
    }
    for (let i = top; i < top + slotsOf(part); i++) re[i * size + i] += 1;
  }

  /** Factors P(s) with partial pivoting. The diagonal then holds the pivots' reciprocals. */
  factor(s: Complex): void {
    if (s.re === this.factoredAt.re && s.im === this.factoredAt.im) return;
    this.factoredAt = s;
    this.load(s);
    const { size, pivots } = this;
    const { re, im } = this.lu();
    for (let k = 0; k < size; k++) {
      let pivot = k;
      let largest = Math.abs(re[k * size + k]) + Math.abs(im[k * size + k]);
      for (let i = k + 1; i < size; i = this.below(i, k)) {
        const magnitude = Math.abs(re[i * size + k]) + Math.abs(im[i * size + k]);
        if (magnitude > largest) {
          largest = magnitude;
          pivot = i;
        }
      }
      pivots[k] = pivot;
      const top = k * size;
      for (let a = top + k, b = pivot * size + k; pivot !== k && a < top + size; a++, b++) {
        const r = re[a];
        const m = im[a];
        re[a] = re[b];
        im[a] = im[b];
        re[b] = r;
        im[b] = m;
      }
      // Exactly at a pole the solution becomes huge, not NaN.
      if (largest === 0) re[top + k] = largest = 1e-40;
      const unitRe = re[top + k] / largest;
      const unitIm = im[top + k] / largest;
      const norm = (unitRe * unitRe + unitIm * unitIm) * largest;
      const inverseRe = (re[top + k] = unitRe / norm);
      const inverseIm = (im[top + k] = -unitIm / norm);
      for (let i = k + 1; i < size; i = this.below(i, k)) {
        const row = i * size;
        const r = re[row + k] * inverseRe - im[row + k] * inverseIm;
        const m = re[row + k] * inverseIm + im[row + k] * inverseRe;
        re[row + k] = r;
        im[row + k] = m;
        if (r === 0 && m === 0) continue;
        for (let j = k + 1; j < size; j++) {
          re[row + j] -= r * re[top + j] - m * im[top + j];
          im[row + j] -= r * im[top + j] + m * re[top + j];
        }
      }
    }
  }

  /** Replaces x by P⁻¹x. */
  solve({ re: xr, im: xi }: ComplexVector): void {
    const { size, pivots } = this;
    const { re, im } = this.lu();
    for (let k = 0; k < size; k++) {
      const r = xr[pivots[k]];
      const m = xi[pivots[k]];
      xr[pivots[k]] = xr[k];
      xi[pivots[k]] = xi[k];
      xr[k] = r;
      xi[k] = m;
      for (let i = k + 1; i < size; i = this.below(i, k)) {
        xr[i] -= re[i * size + k] * r - im[i * size + k] * m;
        xi[i] -= re[i * size + k] * m + im[i * size + k] * r;
      }
    }
    for (let k = size - 1; k >= 0; k--) {
      const row = k * size;
      let r = xr[k];
      let m = xi[k];
      for (let j = k + 1; j < size; j++) {
        r -= re[row + j] * xr[j] - im[row + j] * xi[j];
        m -= re[row + j] * xi[j] + im[row + j] * xr[j];
      }
      xr[k] = r * re[row + k] - m * im[row + k];
      xi[k] = r * im[row + k] + m * re[row + k];
    }
  }

  /** Replaces x by P⁻ᵀx (the transpose, without conjugation). */
  solveTransposed({ re: xr, im: xi }: ComplexVector): void {
    const { size, pivots } = this;
    const { re, im } = this.lu();
    for (let k = 0; k < size; k++) {
      const row = k * size;
      const r = xr[k] * re[row + k] - xi[k] * im[row + k];
      const m = xr[k] * im[row + k] + xi[k] * re[row + k];
      xr[k] = r;
      xi[k] = m;
      for (let j = k + 1; j < size; j++) {
        xr[j] -= re[row + j] * r - im[row + j] * m;
        xi[j] -= re[row + j] * m + im[row + j] * r;
      }
    }
    for (let k = size - 1; k >= 0; k--) {
      let r = xr[k];
      let m = xi[k];
      for (let i = k + 1; i < size; i = this.below(i, k)) {
        r -= re[i * size + k] * xr[i] - im[i * size + k] * xi[i];
        m -= re[i * size + k] * xi[i] + im[i * size + k] * xr[i];
      }
      xr[k] = xr[pivots[k]];
      xi[k] = xi[pivots[k]];
      xr[pivots[k]] = r;
      xi[pivots[k]] = m;
    }
  }

  /** Multiplies the slots' entries of x by Δ, or by its transpose. */
  applyLag(x: ComplexVector, transposed = false): void {
    const { re, im } = x;
    for (let k = 0; k < this.parts.length; k++)
      multiplySlots(this.gains[k], x, this.states + this.parts[k].first, transposed);
    for (let i = this.states, d = 0; i < this.size; i++, d++) {
      const r = re[i];
      re[i] = r * this.lag.re[d] - im[i] * this.lag.im[d];
      im[i] = r * this.lag.im[d] + im[i] * this.lag.re[d];
    }
  }

  /** log det P(s), whose imaginary part is known only up to a multiple of 2π. */
  logDeterminant(s: Complex): Complex {
    this.factor(s);
    const reciprocal = new LongProduct();
    for (let k = 0, at = 0; k < this.size; k++, at += this.size + 1) {
      const sign = this.pivots[k] === k ? 1 : -1;
      reciprocal.times(sign * this.lu().re[at], sign * this.lu().im[at]);
    }
    const { re, im } = reciprocal.log();
    return { re: -re, im: -im };
  }
}
