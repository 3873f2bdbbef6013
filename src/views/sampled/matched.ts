import { complex, minus, modulus, type Complex } from '../../linalg/complex';
import { multiply, range, scale, select } from '../../linalg/matrix';
import { constant, ZERO } from '../../lti/dual';
import { cascade } from '../../lti/realisation/cascade';
import { Circuit, sum, toSystem } from '../../lti/realisation/circuit';
import { removeRepeatedModes } from '../../lti/realisation/minimal';
import { toStateSpace, type StateSpace } from '../../lti/system';
import { spectrum } from '../siso/spectrum';
import { zerosOf } from '../siso/zeros';

/** e^s − 1, accurate near s = 0. */
export const growth = ({ re, im }: Complex): Complex =>
  complex(Math.expm1(re) * Math.cos(im) - 2 * Math.sin(im / 2) ** 2, Math.exp(re) * Math.sin(im));

/** Where z = e^(sT) puts a root, in the variable δ = (z − 1)/T. */
function mapped(root: Complex, T: number): Complex {
  // A zero this far to the right acts as one sample of delay, and its image would overflow.
  const { re, im } = growth(complex(Math.min(root.re * T, 30), root.im * T));
  return complex(re / T, im / T);
}

/** The real factors in δ of these roots' images, and the gain that keeps their values near s = 0. */
function factorsOf(roots: readonly Complex[], T: number) {
  let gain = 1;
  const factors = roots
    .filter(({ im }) => im >= 0)
    .map((root) => {
      const image = mapped(root, T);
      if (root.im === 0) gain *= root.re === 0 ? 1 : root.re / image.re;
      else gain *= (modulus(root) / modulus(image)) ** 2;
      const factor = root.im === 0 ? [-image.re, 1] : [modulus(image) ** 2, -2 * image.re, 1];
      return factor.map(constant);
    });
  return { gain, factors };
}

/** One entry of a transfer matrix in δ, without the modes that it does not have. */
function matchedEntry(entry: StateSpace, allPoles: readonly Complex[], T: number) {
  const poles = [...allPoles];
  const all = zerosOf(entry);
  const excess = poles.length - all.length;
  const zeros = all.filter((zero) => {
    const k = poles.findIndex((pole) => modulus(minus(pole, zero)) <= 1e-10 * modulus(pole));
    return k < 0 || !poles.splice(k, 1);
  });
  const row = range(Math.max(excess - 1, 0)).reduce((C) => multiply(C, entry.A), entry.C);
  const [leading] = (excess === 0 ? entry.D : multiply(row, entry.B)).data;
  const [above, below] = [factorsOf(zeros, T), factorsOf(poles, T)];
  const atNyquist = range(Math.max(excess - 1, 0)).map(() => [1, T / 2].map(constant));
  return {
    gain: constant((leading * above.gain) / below.gain),
    delay: ZERO,
    numerator: [...above.factors, ...atNyquist],
    denominator: below.factors,
  };
}

/**
 * Maps each entry's poles and zeros by z = e^(sT), and all but one of its zeros at infinity to
 * z = −1. The low-frequency asymptote is kept: the DC gain or, with integrators, their gain.
 */
export function matched({ A, B, C, D }: StateSpace, T: number): StateSpace {
  const [poles, states] = [spectrum(A), range(A.rows)];
  const circuit = new Circuit(D.cols);
  const outputs = range(D.rows).map((i) =>
    sum(
      ...circuit.inputs.map((input, j) => {
        const [b, c, d] = [select(B, states, [j]), select(C, [i], states), select(D, [i], [j])];
        const term = matchedEntry({ A, B: b, C: c, D: d }, poles, T);
        return term.gain.value === 0 ? [] : cascade(circuit, input, term);
      }),
    ),
  );
  // A copy of a mode that does not decay would drift unseen.
  const lasting = poles.filter(({ re, im }) => re >= 0 && im >= 0).map((pole) => mapped(pole, T));
  const copies = toSystem(circuit.finish(outputs));
  const delta = toStateSpace(removeRepeatedModes(copies, D.data.length > 1 ? lasting : []));
  return { ...delta, A: scale(delta.A, T), B: scale(delta.B, T) };
}
