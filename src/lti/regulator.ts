import { NumericalError } from '../linalg/errors';
import { add, identity, multiply, normInfinity, range, scale } from '../linalg/matrix';
import { tabulate, transpose, zeros, type Matrix } from '../linalg/matrix';
import { solveRiccati } from '../linalg/riccati';
import { FrequencyResponse } from './frequency/response';
import { fromStateSpace } from './system';

/**
 * A linear-quadratic state feedback K, such that A − BK is stable. Outputs are weighed against
 * inputs so that, for `effort` 1, the loop crosses over near `frequency`.
 */
export function regulatorGain(
  A: Matrix,
  B: Matrix,
  C: Matrix,
  frequency: number,
  effort: number,
): Matrix {
  const G = new FrequencyResponse(fromStateSpace({ A, B, C, D: zeros(C.rows, B.cols) })).at(
    frequency,
  );
  const size = (i: number, j: number) => Math.hypot(G.re[i * G.cols + j], G.im[i * G.cols + j]);
  const inputs = range(B.cols).map((j) => Math.hypot(...range(C.rows).map((i) => size(i, j))) || 1);
  const outputs = range(C.rows).map(
    (i) => Math.hypot(...inputs.map((by, j) => size(i, j) / by)) || 1,
  );
  const seen = tabulate(C.rows, A.rows, (i, k) => C.data[i * C.cols + k] / outputs[i]);
  const Q = multiply(transpose(seen), seen);
  const reach = tabulate(
    B.cols,
    A.rows,
    (j, k) => B.data[k * B.cols + j] * (effort / inputs[j]) ** 2,
  );
  const everyState = scale(identity(A.rows), 1e-8 * normInfinity(Q));
  const X = solveRiccati(A, multiply(B, reach), add(Q, everyState));
  if (!X) throw new NumericalError('A mode on the imaginary axis cannot be moved.');
  return multiply(reach, X);
}
