import { allocate } from '../allocate';
import type { Complex, ComplexMatrix } from '../complex';
import type { Matrix } from '../matrix';
import { borrow, borrowedBy, simdKernels } from './simd';

/** Writes the value at s into `result`, and returns that. */
export type Resolvent = (s: Complex, result: ComplexMatrix) => ComplexMatrix;

/** P(s) = diag(s I, exp(s τᵢ)) + `negated`, whose first `states` rows have `bandwidth` subdiagonals. */
export interface BandedPencil {
  readonly states: number;
  readonly bandwidth: number;
  readonly delays: readonly number[];
  readonly negated: Float64Array;
}

/**
 * C P(s)⁻¹ B + D as the Schur complement of [P(s), B; −C, D], in one pass for each s. The columns of B are
 * the rows of `inputs`. Null without the WebAssembly kernels.
 */
export function simdResolvent(
  pencil: BandedPencil,
  inputs: Matrix,
  C: Matrix,
  D: Matrix,
): Resolvent | null {
  const kernels = simdKernels();
  if (!kernels) return null;
  const { states, bandwidth, delays } = pencil;
  const size = states + delays.length;
  // The work grows with the number of outputs, so a tall system is transposed.
  const flipped = D.rows > D.cols;
  const border = Math.min(D.rows, D.cols);
  const ports = Math.max(D.rows, D.cols);
  const cols = size + ports;
  const data = flipped
    ? bordered(pencil, C, inputs, D, true)
    : bordered(pencil, inputs, C, D, false);
  const rows = Math.min(bandwidth + 1, states) + delays.length + border;
  let [diagonal, work] = [data, data];
  let [dataAt, diagonalAt, workAt] = [0, 0, 0];
  return (s, result) => {
    if (!borrowedBy(data)) {
      const arrays = borrow(kernels, [data.length, 2 * size, (2 * cols + 1) * rows], data);
      arrays[0].set(data);
      [, diagonal, work] = arrays;
      [dataAt, diagonalAt, workAt] = arrays.map((array) => array.byteOffset);
    }
    for (let i = 0; i < states; i++) {
      diagonal[2 * i] = s.re;
      diagonal[2 * i + 1] = s.im;
    }
    for (let i = states; i < size; i++) {
      const time = delays[i - states];
      const growth = Math.exp(Math.min(s.re * time, 300));
      diagonal[2 * i] = growth * Math.cos(s.im * time);
      diagonal[2 * i + 1] = growth * Math.sin(s.im * time);
    }
    kernels.schurComplement(dataAt, diagonalAt, states, bandwidth, size, border, cols, workAt);
    const { re, im } = result;
    for (let i = 0; i < border; i++) {
      for (let j = 0, from = 2 * (i * cols + size); j < ports; j++, from += 2) {
        const at = flipped ? j * border + i : i * ports + j;
        re[at] = work[from];
        im[at] = work[from + 1];
      }
    }
    return result;
  };
}

/** [negated, rightᵀ; −below, D]. If `flipped`, with both transposed and the states reversed, which keeps the band. */
function bordered(
  { states, negated }: BandedPencil,
  right: Matrix,
  below: Matrix,
  D: Matrix,
  flipped: boolean,
): Float64Array {
  const size = right.cols;
  const cols = size + right.rows;
  const data = allocate((size + below.rows) * cols);
  const source = (i: number) => (flipped && i < states ? states - 1 - i : i);
  for (let i = 0; i < size; i++) {
    const from = source(i);
    for (let j = 0; j < size; j++)
      data[i * cols + j] = negated[flipped ? source(j) * size + from : from * size + j];
    for (let j = 0; j < right.rows; j++) data[i * cols + size + j] = right.data[j * size + from];
    for (let k = 0; k < below.rows; k++) data[(size + k) * cols + i] = -below.data[k * size + from];
  }
  for (let k = 0; k < below.rows; k++) {
    for (let j = 0; j < right.rows; j++)
      data[(size + k) * cols + size + j] = D.data[flipped ? j * D.cols + k : k * D.cols + j];
  }
  return data;
}
