// The conditions under which Riccati equations solve a synthesis problem, and what to say when one fails.
import { modulus, type Complex } from '../../linalg/complex';
import { eigenvalues } from '../../linalg/eigenvalues';
import {
  diagonal,
  join,
  multiply,
  normInfinity,
  scale,
  slice,
  tabulate,
  transpose,
  zeros,
  type Matrix,
} from '../../linalg/matrix';
import { orderSchur, schur } from '../../linalg/schur';
import { complexSvd } from '../../linalg/svd';
import { evenStates } from '../balancedReduction';
import { afterCancelling, columnLengths, dual, type Parts } from './standardPlant';

export const FREE_CONTROL =
  'The problem is singular: at high frequencies some control effort costs nothing, so the best controller would have infinite gain. Add each control signal, with a small weight that does not roll off, to the outputs of the goal.';

export const EXACT_MEASUREMENT =
  'The problem is singular: at high frequencies some measurement is free of noise, so the best controller would have infinite gain. Add each measured signal, with a small weight that does not roll off, to the inputs of the goal.';

export const ILL_CONDITIONED =
  'The problem is so nearly singular that its Riccati equations cannot be solved reliably. Raise the smallest weights on control effort and noise, and move poles of weights away from the imaginary axis.';

const rounded = (x: number): number => Number(x.toPrecision(3));

function describe({ re, im }: Complex): string {
  return im === 0 ? `s = ${rounded(re)}` : `s = ${rounded(re)} ± ${rounded(Math.abs(im))}j`;
}

/** Why no controller stabilises the plant, or null. */
export function whyNotStabilisable(parts: Parts): string | null {
  const unseen = hiddenMode(parts.A, parts.C2, 'unstable');
  const unreached = hiddenMode(transpose(parts.A), transpose(parts.B2), 'unstable');
  const mode = unreached ?? unseen;
  if (!mode) return null;
  const cause = unreached ? 'no control signal reaches it' : 'no measurement sees it';
  return `No controller can stabilise the mode at ${describe(mode)}: ${cause}. If it belongs to a weight, move it a little into the left half-plane.`;
}

/** Names a zero on the imaginary axis from u to z or from w to y, or is null. Needs normalised D12 and D21. */
export function whyNoStableOptimum(parts: Parts): string | null {
  const [control, filter] = [parts, dual(parts)]
    .map(afterCancelling)
    .map(({ A, C1 }) => hiddenMode(A, C1, 'axis'));
  const zero = control ?? filter;
  if (!zero) return null;
  const cause = control
    ? "the controls have no effect on the goal's outputs, or the plant has an undamped mode that these do not show. Add an output that covers this frequency."
    : "the goal's inputs have no effect on the measurements, or the plant has an undamped mode that these do not excite. Add an input that covers this frequency, such as the plant's own.";
  return `The problem is singular: at frequency ${rounded(Math.abs(zero.im))} ${cause}`;
}

/** A mode in the given region that C does not see, by the Hautus test on that region's invariant subspace. */
function hiddenMode(
  rates: Matrix,
  outputs: Matrix,
  region: 'axis' | 'unstable',
): Complex | undefined {
  const { A, C } = evenStates({
    A: rates,
    B: zeros(rates.rows, 0),
    C: outputs,
    D: zeros(outputs.rows, 0),
  });
  const norm = normInfinity(A) || 1;
  const margin = (z: Complex) => 1e-8 * modulus(z) + 1e-12 * norm;
  const {
    T,
    U,
    count: k,
  } = orderSchur(schur(A), (z) => (region === 'axis' ? Math.abs(z.re) : -z.re) <= margin(z));
  const suspects = slice(T, 0, 0, k, k);
  const unit = diagonal(columnLengths(transpose(C)).map((length) => 1 / (length || 1)));
  const seen = multiply(multiply(unit, C), slice(U, 0, 0, A.rows, k));
  const size = Math.max(normInfinity(suspects), 1e-3 * norm);
  const { rows, data } = join([[scale(suspects, 1 / size)], [seen]]);
  const hidden = eigenvalues(suspects).find((z) => {
    const shift = (x: number) => tabulate(rows, k, (i, j) => (i === j ? -x / size : 0)).data;
    const test = { rows, cols: k, re: shift(z.re).map((x, at) => x + data[at]), im: shift(z.im) };
    return z.im >= 0 && complexSvd(test).sigma[k - 1] < 1e-11;
  });
  return hidden && Math.abs(hidden.re) <= margin(hidden) ? { re: 0, im: hidden.im } : hidden;
}
