import type { Complex, ComplexMatrix } from '../complex';
import { join, range, scale, select, transpose, type Matrix } from '../matrix';
import { borrow, borrowedBy, simdKernels } from './simd';

/** Writes the value at s into `result`, and returns that. */
export type Resolvent = (s: Complex, result: ComplexMatrix) => ComplexMatrix;

/**
 * C (sI − H)⁻¹ B + D for a Hessenberg H, in one pass over H for each s; null without the WebAssembly
 * kernels. It is the Schur complement of [sI − H, B; −C, D].
 */
export function hessenbergResolvent(H: Matrix, B: Matrix, C: Matrix, D: Matrix): Resolvent | null {
  const kernels = simdKernels();
  if (!kernels) return null;
  const n = H.rows;
  const plain = join([
    [scale(H, -1), B],
    [scale(C, -1), D],
  ]);
  // The work grows with the number of outputs. The transpose is Hessenberg too, with its states reversed.
  const flipped = D.rows > D.cols;
  const order = (ports: number) => [...range(n).reverse(), ...range(ports, n)];
  const { rows, cols, data } = flipped
    ? select(transpose(plain), order(D.cols), order(D.rows))
    : plain;
  const border = rows - n;
  let addresses = [0, 0];
  let work: Float64Array = data;
  return (s, result) => {
    const { re, im } = result;
    if (!borrowedBy(data)) {
      const [copy, scratch] = borrow(kernels, [data.length, 2 * (border + 2) * cols], data);
      copy.set(data);
      [addresses, work] = [[copy.byteOffset, scratch.byteOffset], scratch];
    }
    kernels.schurComplement(addresses[0], n, border, cols, s.re, s.im, addresses[1]);
    for (let i = 0; i < border; i++) {
      for (let j = 0; j < cols - n; j++) {
        const at = flipped ? j * border + i : i * (cols - n) + j;
        re[at] = work[2 * (i * cols + n + j)];
        im[at] = work[2 * (i * cols + n + j) + 1];
      }
    }
    return result;
  };
}
