import { complex, complexVector, minus, modulus, over, plus, times } from '../../linalg/complex';
import type { Complex, ComplexVector } from '../../linalg/complex';
import type { Pencil } from './pencil';
import type { Internals } from './response';

/** A characteristic root with its null vectors, scaled so that leftᵀ P′(root) right = 1. */
export interface Mode extends Internals {
  readonly root: Complex;
}

const entry = (x: ComplexVector, i: number) => complex(x.re[i], x.im[i]);

const scaled = (x: ComplexVector, { re, im }: Complex): ComplexVector => ({
  re: x.re.map((r, i) => r * re - x.im[i] * im),
  im: x.re.map((r, i) => r * im + x.im[i] * re),
});

function normalised(x: ComplexVector): ComplexVector {
  const size = x.re.reduce((most, r, i) => Math.max(most, Math.abs(r) + Math.abs(x.im[i])), 0);
  return scaled(x, complex(1 / size));
}

function bilinear(a: ComplexVector, b: ComplexVector): Complex {
  let total = complex(0);
  for (let i = 0; i < a.re.length; i++) total = plus(total, times(entry(a, i), entry(b, i)));
  return total;
}

/** Near a root, P′(s)·x: the states as they are, and each delayed signal times its dead time. */
function bySlope({ states, delays }: Pencil, x: ComplexVector): ComplexVector {
  const weigh = (value: number, i: number) => (i < states ? value : value * delays[i - states]);
  return { re: x.re.map(weigh), im: x.im.map(weigh) };
}

/**
 * Inverse iteration from `guess`. With `steps` > 1 the root moves by Newton's method, and the
 * result is undefined unless it converges. Otherwise `guess` is taken to be the root.
 */
export function findMode(pencil: Pencil, guess: Complex, steps = 1): Mode | undefined {
  const start = complexVector(pencil.size);
  start.re.forEach((_, i) => (start.re[i] = 1 + Math.sin(7 * i + 1) / 2));
  let [root, right, left] = [guess, start, start];
  const iterate = () => {
    const source = normalised(bySlope(pencil, right));
    right = scaled(source, complex(1));
    left = normalised(bySlope(pencil, left));
    pencil.solve(right);
    pencil.solveTransposed(left);
    return over(bilinear(left, source), bilinear(left, bySlope(pencil, right)));
  };
  const reach = 3 * (modulus(guess) + 1 / Math.max(0, ...pencil.delays));
  let converged = steps === 1;
  for (let step = 0; step < steps; step++) {
    pencil.factor(root);
    if (step === 0) iterate();
    const correction = iterate();
    if (steps === 1) break;
    if (!Number.isFinite(correction.re + correction.im)) return undefined;
    root = minus(root, correction);
    if (modulus(minus(root, guess)) > reach) return undefined;
    converged = modulus(correction) <= 1e-7 * modulus(root) + 1e-16 * pencil.norm;
    if (modulus(correction) <= 1e-11 * modulus(root)) break;
  }
  if (!converged) return undefined;
  [right, left] = [normalised(right), normalised(left)];
  left = scaled(left, over(complex(1), bilinear(left, bySlope(pencil, right))));
  return { root, right: pencil.toOuter(right, 'right'), left: pencil.toOuter(left, 'left') };
}
