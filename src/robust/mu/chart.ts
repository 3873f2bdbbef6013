// A cell near one frequency ω₀, as a complex matrix in which the frequency is one more repeated
// real number: ν = ω − ω₀, or ν = 1/ω about infinity.
import { complexZeros, type ComplexMatrix } from '../../linalg/complex';
import { addToDiagonal, complexProduct } from '../../linalg/complexMatrices';
import { complexSlice, complexSolve } from '../../linalg/complexMatrices';
import type { Interval } from '../lft/interval';
import type { Quantity } from '../lft/structure';
import { Network, type Signal } from './network';

/** One block of Δ: δ·I with δ in [−1, 1], or a full complex matrix with σ̄ ≤ 1. */
export interface ChartBlock {
  readonly real: boolean;
  /** The columns of M that it writes, and the rows that it reads. */
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  /** A narrower range of this quantity shrinks the block. */
  readonly quantity?: Quantity;
}

/** M(ν) = d + c ν (I − ν a)⁻¹ b, where `matrix` is [a, b; c, d]. The claim holds where μ(M) < 1. */
export interface Chart {
  readonly matrix: ComplexMatrix;
  /** The size of a. */
  readonly order: number;
  readonly blocks: readonly ChartBlock[];
  /** The ν for which the enclosures hold. */
  readonly reach: Interval;
}

/** Lets a chart be written as equations in signals. */
export class ChartBuilder extends Network {
  private reach: Interval = [-Infinity, Infinity];
  private readonly frequencies: (readonly [p: Signal, q: Signal])[] = [];
  private readonly blocks = new Map<
    object,
    { real: boolean; quantity?: Quantity; p: Signal[]; q: Signal[] }
  >();

  /** ν · signal. */
  nu(signal: Signal): Signal {
    const p = this.input();
    this.frequencies.push([p, signal]);
    return p;
  }

  /** Adds ports to the block with this key. */
  link(key: object, real: boolean, p: Signal[], q: Signal[], quantity?: Quantity): void {
    const block = this.blocks.get(key) ?? { real, quantity, p: [], q: [] };
    this.blocks.set(key, { ...block, p: [...block.p, ...p], q: [...block.q, ...q] });
  }

  /** A scalar block of Δ times the signal. */
  through(signal: Signal, real: boolean, quantity?: Quantity, key: object = {}): Signal {
    const p = this.input();
    this.link(key, real, [p], [signal], quantity);
    return p;
  }

  /** Narrows the ν for which the chart holds. */
  limit(low: number, high: number): void {
    this.reach = [Math.max(this.reach[0], low), Math.min(this.reach[1], high)];
  }

  finish(): Chart {
    const blocks = [...this.blocks.values()];
    let [row, col] = [0, 0];
    const matrix = this.solve(
      [...this.frequencies.map(([p]) => p), ...blocks.flatMap(({ p }) => p)],
      [...this.frequencies.map(([, q]) => q), ...blocks.flatMap(({ q }) => q)],
    );
    return {
      matrix,
      order: this.frequencies.length,
      blocks: blocks.map(({ real, quantity, p, q }) => ({
        real,
        quantity,
        inputs: p.map(() => col++),
        outputs: q.map(() => row++),
      })),
      reach: this.reach,
    };
  }
}

export function partsOf({ matrix, order: n }: Chart) {
  const [rows, cols] = [matrix.rows - n, matrix.cols - n];
  return {
    a: complexSlice(matrix, 0, 0, n, n),
    b: complexSlice(matrix, 0, n, n, cols),
    c: complexSlice(matrix, n, 0, rows, n),
    d: complexSlice(matrix, n, n, rows, cols),
  };
}

/** M(ν). */
export function responseAt(chart: Chart, nu: number): ComplexMatrix {
  const { a, b, c, d } = partsOf(chart);
  if (nu === 0) return d;
  const shifted = complexZeros(a.rows, a.rows);
  a.re.forEach((value, k) => ([shifted.re[k], shifted.im[k]] = [-value, -a.im[k]]));
  return complexProduct(c, complexSolve(addToDiagonal(shifted, 1 / nu), b), d);
}
