import { balance } from './balance';
import { requireFinite } from './checks';
import { solve } from './lu';
import { add, identity, multiply, normInfinity, scale, zeros, type Matrix } from './matrix';
import { addScaled } from './vectors';

/** The coefficients of the [7/7] Padé approximant, exact to rounding up to this norm (Higham, 2005). */
const EVEN = [17297280, 1995840, 25200, 56];
const ODD = [8648640, 277200, 1512, 1];
const PADE_NORM = 0.95;

/**
 * e^A − I by scaling and squaring in that form, E ← 2E + E², so that the slow modes of a stiff matrix
 * are not rounded away against the identity.
 */
export function expm1(A: Matrix): Matrix {
  const { balanced, scale: d } = balance(A);
  const norm = Math.min(normInfinity(balanced), 1e308);
  const squarings = Math.max(0, Math.ceil(Math.log2(norm / PADE_NORM)));
  let E = padeMinusIdentity(scale(balanced, 2 ** -squarings));
  for (let k = 0; k < squarings; k++) E = add(multiply(E, E), E, 2);
  const { rows: n, data: e } = E;
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) e[i * n + j] *= d[i] / d[j];
  requireFinite(e);
  return E;
}

/** e^A, accurate relative to the larger of its own norm and 1. */
export const expm = (A: Matrix): Matrix => add(expm1(A), identity(A.rows));

/** (V − U)⁻¹ (V + U) − I = 2 (V − U)⁻¹ U, with V the even and U the odd part of the numerator. */
function padeMinusIdentity(A: Matrix): Matrix {
  const n = A.rows;
  const square = multiply(A, A);
  const fourth = multiply(square, square);
  const powers = [identity(n), square, fourth, multiply(square, fourth)];
  const series = (coefficients: number[]): Matrix => {
    const sum = zeros(n, n);
    powers.forEach(({ data }, k) => addScaled(n * n, coefficients[k], data, 0, sum.data, 0));
    return sum;
  };
  const U = multiply(A, series(ODD));
  return solve(add(series(EVEN), U, -1), scale(U, 2));
}
