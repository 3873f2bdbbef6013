import { complexZeros, modulus, type Complex } from '../../linalg/complex';
import { complexEigenvalues } from '../../linalg/complexEigenvalues';
import { addPart, addToDiagonal, adjoint, complexProduct } from '../../linalg/complexMatrices';
import { complexSlice, complexSolve } from '../../linalg/complexMatrices';
import type { Interval } from '../lft/interval';
import { weighted } from './barrier';
import { partsOf, responseAt, type Chart } from './chart';
import { holdsFor, type Multiplier } from './scalings';

/** Eigenvalues this much smaller than the largest are not trusted, and no range reaches that far. */
const TRUSTED = 1e-7;
/** A range ends this share of the way to the crossing. */
const SHORT = 0.999;

/** [c, d; 0, I], which maps the chart's states and p to [q; p]. */
export function portMap(chart: Chart) {
  const { matrix, order } = chart;
  const [rows, cols] = [matrix.rows - order, matrix.cols - order];
  const V = complexZeros(rows + cols, matrix.cols);
  addPart(V, 0, 0, complexSlice(matrix, order, 0, rows, matrix.cols));
  addPart(V, rows, order, addToDiagonal(complexZeros(cols, cols), 1));
  return V;
}

/**
 * The matrix that has 1/ν as an eigenvalue wherever the multiplier's form is singular at M(ν):
 * [a, 0; Q, aᴴ] − [b; S] R⁻¹ [Sᴴ, bᴴ], where [Q, S; Sᴴ, R] is the form on the states and p. It
 * is j times a Hamiltonian matrix, so its spectrum is symmetric about the real axis.
 */
function crossingMatrix(chart: Chart, { terms, x }: Multiplier) {
  const { a, b } = partsOf(chart);
  const [n, m] = [b.rows, b.cols];
  const V = portMap(chart);
  const form = complexProduct(adjoint(V), weighted({ V, terms }, x));
  const S = complexSlice(form, 0, n, n, m);
  const [H, left, right] = [
    complexZeros(2 * n, 2 * n),
    complexZeros(2 * n, m),
    complexZeros(m, 2 * n),
  ];
  addPart(H, 0, 0, a);
  addPart(H, n, 0, complexSlice(form, 0, 0, n, n));
  addPart(H, n, n, adjoint(a));
  addPart(left, 0, 0, b);
  addPart(left, n, 0, S);
  addPart(right, 0, 0, adjoint(S));
  addPart(right, 0, n, adjoint(b));
  return complexProduct(left, complexSolve(complexSlice(form, n, n, m, m), right), H, -1);
}

/** An eigenvalue counts as real unless another lies near its mirror image, whatever the rounding. */
const isReal = ({ re, im }: Complex, all: readonly Complex[]) =>
  Math.abs(im) <= 1e-9 * Math.abs(re) ||
  !all.some((other) => (other.re - re) ** 2 + (other.im + im) ** 2 < 0.01 * im * im);

/**
 * The ν about 0 for which a multiplier that holds at 0 goes on holding: the Hamiltonian test, in the
 * form of Ferreres, Magni and Biannic (2003). The ends within `needed` are checked once more directly.
 */
export function validRange(chart: Chart, multiplier: Multiplier, needed: Interval): Interval {
  const values = complexEigenvalues(crossingMatrix(chart, multiplier));
  const floor = TRUSTED * Math.max(0, ...values.map(modulus));
  const crossings = values.filter((value) => isReal(value, values));
  const endTowards = (sign: number, side: number) => {
    const nearest = Math.max(floor, ...crossings.map(({ re }) => sign * re));
    let end = sign * Math.min(SHORT / nearest, sign * chart.reach[side], sign * needed[side]);
    for (let tries = 0; tries < 3; tries++, end /= 4)
      if (!Number.isFinite(end) || holdsFor(multiplier, responseAt(chart, end))) return end;
    return 0;
  };
  return [endTowards(-1, 0), endTowards(1, 1)];
}
