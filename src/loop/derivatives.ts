import { allocate } from '../linalg/allocate';
import { complex, complexVector, exponential, times } from '../linalg/complex';
import type { Complex, ComplexVector } from '../linalg/complex';
import { multiply, transpose, type Matrix } from '../linalg/matrix';
import { addScaled, dot } from '../linalg/vectors';
import { findMode } from '../lti/frequency/modes';
import { combineRows, type FrequencyResponse, type Internals } from '../lti/frequency/response';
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
  delays.forEach((time, d) => {
    const toDelayed = complex(left.re[states + d], left.im[states + d]);
    const toEntering = times(toDelayed, exponential(complex(-s.re * time, -s.im * time)));
    [rows.re[states + d], rows.im[states + d]] = [toEntering.re, toEntering.im];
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
