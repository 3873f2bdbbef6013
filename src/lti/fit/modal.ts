// A model as a sum of modes, and its weighted distance from the data.
import type { Complex } from '../../linalg/complex';
import { add, blockDiagonal, identity, multiply, range, scale } from '../../linalg/matrix';
import { slice, tabulate, type Matrix } from '../../linalg/matrix';
import { addScaled, dot } from '../../linalg/vectors';

/** Complex values at all the frequencies: the real parts, and then the imaginary ones. */
export type Curve = Float64Array;

/** What is fitted. Each entry of the transfer matrix, row by row, is a curve that has its weight on it. */
export interface Target {
  readonly frequencies: readonly number[];
  readonly weight: Curve;
  readonly entries: readonly Curve[];
  readonly outputs: number;
  readonly inputs: number;
  /** Whether a model has a direct path from its inputs to its outputs. */
  readonly direct: boolean;
}

/** A real pole (size 1), a complex pair (size 2), or a chain of `size` integrators (pole 0). */
export interface Mode {
  readonly pole: Complex;
  readonly size: number;
}

/** (D + C (sI − A)⁻¹ B) e^(−delay·s), where A has one block for each mode. */
export interface ModalModel {
  readonly modes: readonly Mode[];
  readonly B: Matrix;
  readonly C: Matrix;
  readonly D: Matrix;
  readonly delay: number;
}

export const isChain = ({ pole }: Mode): boolean => pole.re === 0;
export const statesOf = (modes: readonly Mode[]): number =>
  modes.reduce((sum, { size }) => sum + size, 0);
export const unstableOf = (modes: readonly Mode[]): number =>
  statesOf(modes.filter(({ pole }) => pole.re > 0));

/** N, in a mode's block of A: σI + ωN for a pair, and N itself for a chain. */
const shiftOf = ({ pole, size }: Mode) =>
  tabulate(size, size, (i, j) => (j === i + 1 ? 1 : i === j + 1 && pole.im !== 0 ? -1 : 0));

export const stateMatrix = (modes: readonly Mode[]): Matrix =>
  blockDiagonal(
    modes.map((mode) =>
      add(scale(identity(mode.size), mode.pole.re), shiftOf(mode), mode.pole.im || 1),
    ),
  );

export const curveOf = (frequencies: readonly number[], at: (w: number) => Complex): Curve => {
  const curve = new Float64Array(2 * frequencies.length);
  frequencies.forEach((w, k) => ({ re: curve[k], im: curve[k + frequencies.length] } = at(w)));
  return curve;
};

export function timesCurve(a: Curve, b: Curve): Curve {
  const [n, result] = [a.length / 2, new Float64Array(a.length)];
  for (let k = 0; k < n; k++) {
    result[k] = a[k] * b[k] - a[k + n] * b[k + n];
    result[k + n] = a[k] * b[k + n] + a[k + n] * b[k];
  }
  return result;
}

export function combine(curves: readonly Curve[], factors: ArrayLike<number>): Curve {
  const sum = new Float64Array(curves[0].length);
  curves.forEach((curve, k) => factors[k] && addScaled(sum.length, factors[k], curve, 0, sum, 0));
  return sum;
}

export const inner = (a: Curve, b: Curve): number => dot(a.length, a, 0, b, 0);

/** The functions φₖ with (sI − A)⁻¹ = Σ φₖ Nᵏ, for one mode. */
export function basisOf({ pole, size }: Mode, frequencies: readonly number[]): Curve[] {
  const fraction = (im: number) =>
    curveOf(frequencies, (w) => {
      const square = pole.re * pole.re + (w - im) * (w - im);
      return { re: -pole.re / square, im: (im - w) / square };
    });
  const upper = fraction(pole.im);
  if (pole.im === 0) {
    const powers = [upper];
    while (powers.length < size) powers.push(timesCurve(powers[powers.length - 1], upper));
    return powers;
  }
  const lower = fraction(-pole.im);
  const overTwoJ = curveOf(frequencies, () => ({ re: 0, im: -0.5 }));
  return [
    combine([upper, lower], [0.5, 0.5]),
    timesCurve(overTwoJ, combine([upper, lower], [1, -1])),
  ];
}

/** The functions of all the modes, one for each state, times the weight. */
export const weightedBasis = (modes: readonly Mode[], { frequencies, weight }: Target): Curve[] =>
  modes.flatMap((mode) => basisOf(mode, frequencies)).map((curve) => timesCurve(curve, weight));

/** For each function φₖ of each mode: the mode's first state, and its parts of Nᵏ B, C Nᵏ and C Nᵏ B. */
export function termsOf({ modes, B, C }: Pick<ModalModel, 'modes' | 'B' | 'C'>) {
  let next = 0;
  return modes.flatMap((mode) => {
    const [first, N] = [next, shiftOf(mode)];
    const driven = slice(B, first, 0, mode.size, B.cols);
    let [right, left] = [driven, slice(C, 0, first, C.rows, mode.size)];
    next += mode.size;
    return range(mode.size).map((k) => {
      if (k > 0) [right, left] = [multiply(N, right), multiply(left, N)];
      return { first, right, left, residue: multiply(left, driven) };
    });
  });
}

/** The target with a dead time taken out of it. */
export function advanced(target: Target, delay: number): Target {
  if (delay === 0) return target;
  const turn = curveOf(target.frequencies, (w) => ({
    re: Math.cos(w * delay),
    im: Math.sin(w * delay),
  }));
  return { ...target, entries: target.entries.map((entry) => timesCurve(entry, turn)) };
}

/** The weighted data less the model, entry by entry, with the dead time taken out of both. */
export function residualsOf(model: ModalModel, target: Target): Curve[] {
  const [basis, terms] = [weightedBasis(model.modes, target), termsOf(model)];
  return advanced(target, model.delay).entries.map((entry, e) =>
    combine(
      [entry, target.weight, ...basis],
      [1, -model.D.data[e], ...terms.map(({ residue }) => -residue.data[e])],
    ),
  );
}

export const costOf = (residuals: readonly Curve[]): number =>
  residuals.reduce((sum, curve) => sum + inner(curve, curve), 0);
