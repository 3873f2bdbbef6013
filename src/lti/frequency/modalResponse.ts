import { allocate } from '../../linalg/allocate';
import {
  complex,
  complexZeros,
  modulus,
  type Complex,
  type ComplexMatrix,
} from '../../linalg/complex';
import { length2 } from '../../linalg/vectors';
import type { FrequencyResponse } from './response';

/** Poles this close, relative to their size, are one pole: identical parts have them. */
const SAME_POLE = 1e-11;
/** The relative error in a residue beyond which the sum is not worth trying. */
const WORST_ERROR = 1e-4;

/**
 * T(jω) as D + Σ Rₖ / (jω − λₖ), which costs O(n) where an exact value costs O(n²). Each residue comes from
 * one exact value just beside its pole, and has about six digits; with defective poles it has none, so the
 * caller must check. `poles` has one of each conjugate pair. Undefined if they lie too close to tell apart.
 */
export function modalResponse(
  exact: FrequencyResponse,
  poles: readonly Complex[],
): ((frequency: number) => ComplexMatrix) | undefined {
  const distance = (a: Complex, b: Complex) => length2(a.re - b.re, a.im - b.im);
  const distinct: Complex[] = [];
  for (const pole of poles) {
    const tolerance = SAME_POLE * modulus(pole);
    if (distinct.every((other) => distance(pole, other) > tolerance)) distinct.push(pole);
  }
  const { rows, cols, data: direct } = exact.direct;
  const size = rows * cols;
  // For each entry of T in turn, the real and imaginary part of each residue.
  const terms = 2 * distinct.length;
  const residues = allocate(size * terms);
  const uncertainty = Number.EPSILON * exact.pencil.norm;
  for (const [k, pole] of distinct.entries()) {
    let room = Math.min(Math.abs(pole.re), 2 * pole.im || Infinity);
    for (const other of distinct) if (other !== pole) room = Math.min(room, distance(pole, other));
    // This step makes the errors from the pole's rounding and from its neighbours equal.
    const step = Math.sqrt(uncertainty * room);
    if (!(step < WORST_ERROR * room)) return undefined;
    const { re, im } = exact.evaluate(complex(pole.re + step, pole.im));
    for (let at = 0; at < size; at++) {
      residues[at * terms + 2 * k] = step * (re[at] - direct[at]);
      residues[at * terms + 2 * k + 1] = step * im[at];
    }
  }

  const factors = complexZeros(1, terms);
  const result = complexZeros(rows, cols);
  return (frequency) => {
    fillFactors(distinct, frequency, factors);
    sumTerms(direct, residues, factors, result);
    return result;
  };
}

function sumTerms(
  direct: Float64Array,
  residues: Float64Array,
  { re: byRe, im: byIm }: ComplexMatrix,
  result: ComplexMatrix,
): void {
  const terms = byRe.length;
  for (let at = 0, from = 0; at < direct.length; at++) {
    let re = direct[at];
    let im = 0;
    for (let k = 0; k < terms; k += 2, from += 2) {
      const x = residues[from];
      const y = residues[from + 1];
      re += x * byRe[k] + y * byRe[k + 1];
      im += x * byIm[k] + y * byIm[k + 1];
    }
    result.re[at] = re;
    result.im[at] = im;
  }
}

/** With a = 1 / (jω − λ) and b the same for λ̄, a pair gives Re R · (a + b) + Im R · j (a − b). */
function fillFactors(
  poles: readonly Complex[],
  frequency: number,
  { re, im }: ComplexMatrix,
): void {
  for (let k = 0; k < poles.length; k++) {
    const decay = -poles[k].re;
    const below = frequency - poles[k].im;
    const above = frequency + poles[k].im;
    const a = 1 / (decay * decay + below * below);
    const b = poles[k].im === 0 ? 0 : 1 / (decay * decay + above * above);
    re[2 * k] = decay * (a + b);
    im[2 * k] = -below * a - above * b;
    re[2 * k + 1] = below * a - above * b;
    im[2 * k + 1] = decay * (a - b);
  }
}
