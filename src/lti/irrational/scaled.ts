// Complex arithmetic that neither overflows nor underflows, with one derivative and an error estimate.
import { argument, complex, exponential, minus, modulus } from '../../linalg/complex';
import { over, plus, times, type Complex } from '../../linalg/complex';

/** The number mantissa · e^exponent, whose derivative is slope · e^exponent. */
export interface Scaled {
  readonly mantissa: Complex;
  readonly slope: Complex;
  /** Its imaginary part is not reduced by whole turns, so it follows the phase of a dead time. */
  readonly exponent: Complex;
  /** The relative error that rounding may have caused. Cancellation makes it large. */
  readonly noise: number;
}

const NOUGHT = complex(0);
const UNIT = complex(1);

export const exact = (mantissa: Complex, slope = NOUGHT): Scaled => ({
  mantissa,
  slope,
  exponent: NOUGHT,
  noise: Number.EPSILON,
});

const stretched = ({ re, im }: Complex, by: number) => complex(re * by, im * by);

export const logSize = ({ mantissa, exponent }: Scaled): number =>
  Math.log(modulus(mantissa)) + exponent.re;

/** The same number with another exponent. */
function rebased(x: Scaled, exponent: Complex): Scaled {
  if (x.exponent.re === exponent.re && x.exponent.im === exponent.im) return x;
  const { re, im } = minus(x.exponent, exponent);
  const factor = exponential(complex(Math.min(re, 700), im));
  const [mantissa, slope] = [times(x.mantissa, factor), times(x.slope, factor)];
  return { mantissa, slope, exponent, noise: x.noise };
}

/** The number and its derivative as ordinary complex numbers. */
export const plain = (x: Scaled): Scaled => rebased(x, NOUGHT);

export function product(a: Scaled, b: Scaled): Scaled {
  const x = {
    mantissa: times(a.mantissa, b.mantissa),
    slope: plus(times(a.slope, b.mantissa), times(a.mantissa, b.slope)),
    exponent: plus(a.exponent, b.exponent),
    noise: a.noise + b.noise,
  };
  const size = Math.abs(x.mantissa.re) + Math.abs(x.mantissa.im);
  const extreme = size > 1e60 || (size < 1e-60 && size > 0);
  return extreme ? rebased(x, complex(x.exponent.re + Math.log(size), x.exponent.im)) : x;
}

export function reciprocal(x: Scaled): Scaled {
  const mantissa = over(UNIT, x.mantissa);
  const slope = stretched(times(x.slope, times(mantissa, mantissa)), -1);
  return { mantissa, slope, exponent: stretched(x.exponent, -1), noise: x.noise };
}

export const scaledBy = (x: Scaled, by: number): Scaled => ({
  mantissa: stretched(x.mantissa, by),
  slope: stretched(x.slope, by),
  exponent: x.exponent,
  noise: x.noise,
});

/** The index of the largest term; of several that are equal but for rounding, the first. */
function leading(terms: readonly Scaled[]): number {
  let [lead, largest] = [0, logSize(terms[0])];
  for (let k = 1; k < terms.length; k++) {
    const size = logSize(terms[k]);
    if (size > largest + 1e-6) [lead, largest] = [k, size];
  }
  return lead;
}

/** The sum, with the exponent of its largest term. */
export function sum(terms: readonly Scaled[]): Scaled {
  const { exponent } = terms[leading(terms)];
  let [mantissa, slope, error] = [NOUGHT, NOUGHT, 0];
  for (const term of terms) {
    const x = rebased(term, exponent);
    mantissa = plus(mantissa, x.mantissa);
    slope = plus(slope, x.slope);
    error += Math.min(x.noise, 1) * modulus(x.mantissa);
  }
  return { mantissa, slope, exponent, noise: error && error / modulus(mantissa) };
}

export function exp(of: Scaled): Scaled {
  const { mantissa, slope, noise } = plain(of);
  const own = Number.EPSILON + Math.min(noise, 1) * Math.min(modulus(mantissa), 1);
  return { mantissa: UNIT, slope, exponent: mantissa, noise: own };
}

/** cosh with `sign` 1, and sinh with −1. */
export function hyperbolic(of: Scaled, sign: 1 | -1): Scaled {
  const x = plain(of);
  const { re, im } = x.mantissa;
  if (modulus(x.mantissa) > 1)
    return scaledBy(sum([exp(x), scaledBy(exp(scaledBy(x, -1)), sign)]), 0.5);
  const cosh = complex(Math.cosh(re) * Math.cos(im), Math.sinh(re) * Math.sin(im));
  const sinh = complex(Math.sinh(re) * Math.cos(im), Math.cosh(re) * Math.sin(im));
  const [mantissa, other] = sign > 0 ? [cosh, sinh] : [sinh, cosh];
  return { mantissa, slope: times(other, x.slope), exponent: NOUGHT, noise: x.noise };
}

export function wholePower(base: Scaled, power: number): Scaled {
  if (power < 0) return wholePower(reciprocal(base), -power);
  if (power < 2) return power === 0 ? exact(UNIT) : base;
  const half = wholePower(product(base, base), power >> 1);
  return power % 2 === 0 ? half : product(half, base);
}

/** The principal logarithm. */
export function logarithm(x: Scaled): Scaled {
  const angle = argument(
    x.exponent.im === 0 ? x.mantissa : rebased(x, complex(x.exponent.re)).mantissa,
  );
  const vanishes = modulus(x.mantissa) === 0;
  return {
    mantissa: complex(vanishes ? -1e4 : logSize(x), angle),
    slope: vanishes ? NOUGHT : over(x.slope, x.mantissa),
    exponent: NOUGHT,
    noise: x.noise,
  };
}

/** The principal power. Its phase stays in the mantissa, since it jumps at the branch cut. */
export function power(base: Scaled, to: Scaled): Scaled {
  const x = exp(product(to, logarithm(base)));
  return rebased(x, complex(x.exponent.re));
}
