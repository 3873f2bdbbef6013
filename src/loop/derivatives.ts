import { allocate } from '../linalg/allocate';
import { complex, complexVector, times } from '../linalg/complex';
import type { Complex, ComplexVector } from '../linalg/complex';
import { multiply, transpose, type Matrix } from '../linalg/matrix';
import { addScaled, dot } from '../linalg/vectors';
import { findMode } from '../lti/frequency/modes';
import { combineRows, type FrequencyResponse, type Internals } from '../lti/frequency/response';
import { multiplySlots, passThrough } from '../lti/irrational/part';
import type { System } from '../lti/system';
import type { Channel } from './channel';

/** `top` above `bottom`, or above zeros. */
function stacked(
  top: ComplexVector,
  bottom: ComplexVector | undefined,
  length: number,
): ComplexVector {
  const whole = complexVector(length);
  const split = top.re.length;
  for (let i = 0; i < split; i++) {
    whole.re[i] = top.re[i];
    whole.im[i] = top.im[i];
  }
  for (let i = split; bottom && i < length; i++) {
    whole.re[i] = bottom.re[i - split];
    whole.im[i] = bottom.im[i - split];
  }
  return whole;
}

/** M x. */
function combineColumns({ rows, cols, data }: Matrix, x: ComplexVector): ComplexVector {
  const total = complexVector(rows);
  for (let i = 0; i < rows; i++) {
    total.re[i] = dot(cols, data, i * cols, x.re, 0);
    total.im[i] = dot(cols, data, i * cols, x.im, 0);
  }
  return total;
}

/** Adds leftᵀ · dΔ · z for the parts that depend on variables, where z = matrix · right. */
function addPartSlopes(
  { states, parts = [], matrix }: System,
  s: Complex,
  left: ComplexVector,
  right: ComplexVector,
  derivatives: ComplexVector,
): void {
  for (const { first, part } of parts) {
    for (const { variable, at } of part.slopes) {
      const change = combineColumns(matrix, right);
      multiplySlots(at(s), change, states + first);
      for (let i = states + first; i < states + first + part.rows; i++) {
        derivatives.re[variable] += left.re[i] * change.re[i] - left.im[i] * change.im[i];
        derivatives.im[variable] += left.re[i] * change.im[i] + left.im[i] * change.re[i];
      }
    }
  }
}

/** The derivatives of outputᵀ · T(s) · input, given its internal variables. */
function pullBack(
  channel: Channel,
  s: Complex,
  { left, right }: Internals,
  output?: ComplexVector,
  input?: ComplexVector,
): ComplexVector {
  const sensitivity = channel.sensitivity();
  const { states, delays, matrix } = channel.system;
  const rows = stacked(left, output, matrix.rows);
  const cols = stacked(right, input, matrix.cols);
  const derivatives = complexVector(sensitivity.variables);
  if (channel.system.parts) addPartSlopes(channel.system, s, rows, cols, derivatives);
  passThrough(channel.system, s, rows, states, true);
  delays.forEach((_, d) => {
    if (sensitivity.delaySlopes[d].length === 0) return;
    const toDelayed = complex(left.re[states + d], left.im[states + d]);
    const byTime = times(times(toDelayed, s), complex(right.re[states + d], right.im[states + d]));
    for (const { variable, slope } of sensitivity.delaySlopes[d]) {
      derivatives.re[variable] -= slope * byTime.re;
      derivatives.im[variable] -= slope * byTime.im;
    }
  });
  const a = combineRows(sensitivity.left, rows);
  const b = combineColumns(sensitivity.right, cols);
  for (const { row, col, variable, slope } of sensitivity.slopes) {
    derivatives.re[variable] += slope * (a.re[row] * b.re[col] - a.im[row] * b.im[col]);
    derivatives.im[variable] += slope * (a.re[row] * b.im[col] + a.im[row] * b.re[col]);
  }
  return derivatives;
}

/** The gradient of Re(uᴴ T(jω) v), for fixed u and v. `response` must be the channel's. */
export function responseGradient(
  channel: Channel,
  response: FrequencyResponse,
  frequency: number,
  u: ComplexVector,
  v: ComplexVector,
): Float64Array {
  const s = complex(0, frequency);
  const conjugate = { re: u.re, im: allocate(u.im.length) };
  addScaled(u.im.length, -1, u.im, 0, conjugate.im, 0);
  return pullBack(channel, s, response.internals(s, conjugate, v), conjugate, v).re;
}

/** The derivatives of one entry of T(s). `response` must be the channel's. */
export function entryDerivatives(
  channel: Channel,
  response: FrequencyResponse,
  s: Complex,
  output: number,
  input: number,
): ComplexVector {
  const [u, v] = [complexVector(response.direct.rows), complexVector(response.direct.cols)];
  u.re[output] = v.re[input] = 1;
  return pullBack(channel, s, response.internals(s, u, v), u, v);
}

/** The derivatives of a simple characteristic root. */
export function rootDerivatives(channel: Channel, root: Complex): ComplexVector {
  const mode = findMode(channel.dynamics.pencil, root);
  const derivatives = mode && pullBack(channel, root, mode);
  const usable = derivatives?.re.every(Number.isFinite) && derivatives.im.every(Number.isFinite);
  return derivatives && usable ? derivatives : complexVector(channel.sensitivity().variables);
}

/** The gradient of a function whose derivatives by the entries of the channel's matrix are given. */
export function matrixGradient(channel: Channel, byEntry: Matrix): Float64Array {
  const { left, right, slopes, variables } = channel.sensitivity();
  const byS = multiply(right, transpose(multiply(transpose(left), byEntry)));
  const gradient = new Float64Array(variables);
  for (const { row, col, variable, slope } of slopes) {
    gradient[variable] += slope * byS.data[col * byS.cols + row];
  }
  return gradient;
}
