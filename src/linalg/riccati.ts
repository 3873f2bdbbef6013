import { balance } from './balance';
import { modulus, type Complex } from './complex';
import { eigenvalues } from './eigenvalues';
import { solve } from './lu';
import {
  join,
  normInfinity,
  scale,
  slice,
  symmetricPart,
  tabulate,
  transpose,
  type Matrix,
} from './matrix';
import { orderSchur, schur } from './schur';
import { length2 } from './vectors';

/**
 * The solution of Aᵀ X + X A − X G X + Q = 0 that makes A − G X stable, for symmetric G and Q of any
 * sign, from the ordered Schur form of the Hamiltonian matrix (Laub, 1979). Null when that matrix has
 * eigenvalues on the imaginary axis; throws when the solution is infinite.
 */
export function solveRiccati(A: Matrix, G: Matrix, Q: Matrix): Matrix | null {
  const n = A.rows;
  const H = join([
    [A, scale(G, -1)],
    [scale(Q, -1), scale(transpose(A), -1)],
  ]);
  const { balanced, scale: d } = balance(H);
  const form = schur(balanced);
  if (touchesAxis(eigenvalues(form.T), normInfinity(balanced))) return null;
  const { U, count } = orderSchur(form, (value) => value.re < 0);
  if (count !== n) return null;
  const Xt = solve(transpose(slice(U, 0, 0, n, n)), transpose(slice(U, n, 0, n, n)));
  return symmetricPart(tabulate(n, n, (i, j) => (Xt.data[j * n + i] * d[n + i]) / d[j]));
}

/**
 * Off the axis, a Hamiltonian matrix's eigenvalues come in mirror pairs λ and −λ̄. One that is nearer to
 * its own mirror image than any other is therefore on the axis, whatever rounding did to its real part.
 */
function touchesAxis(values: readonly Complex[], norm: number): boolean {
  return values.some((value) => {
    const offset = Math.abs(value.re);
    if (offset <= 1e-10 * modulus(value) + Number.EPSILON * norm) return true;
    return !values.some((other) => length2(other.re + value.re, other.im - value.im) < offset);
  });
}
