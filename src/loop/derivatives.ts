import { complex, complexVector, exponential, times } from '../linalg/complex';
import type { Complex, ComplexVector } from '../linalg/complex';
import { multiply, transpose, type Matrix } from '../linalg/matrix';
import { findMode } from '../lti/frequency/modes';
import { combineRows, type FrequencyResponse, type Internals } from '../lti/frequency/response';
import type { Channel } from './channel';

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
  const [rows, cols] = [complexVector(matrix.rows), complexVector(matrix.cols)];
  for (const part of ['re', 'im'] as const) {
    rows[part].set(left[part]);
    cols[part].set(right[part]);
    if (output) rows[part].set(output[part], left.re.length);
    if (input) cols[part].set(input[part], right.re.length);
  }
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
  const b = combineRows(transpose(sensitivity.right), cols);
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
  const conjugate = { re: u.re, im: u.im.map((value) => -value) };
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
