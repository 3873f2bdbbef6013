// A fit with one input and one output as an expression with its poles and zeros in view.
import { complex, modulus, over, plus, times, type Complex } from '../../linalg/complex';
import { range } from '../../linalg/matrix';
import { transmissionZeros } from '../zeros';
import { responseOf, type RationalFit } from './rationalFit';

const DIGITS = 7;
/** Zeros that change the response by less than this share are left out. */
const NEGLIGIBLE = 1e-4;

const tidy = (value: number) => Number(value.toPrecision(DIGITS));
const signed = (value: number) => `${value < 0 ? '-' : '+'}${tidy(Math.abs(value))}`;

/** 1 − s/root at s = jω, times the conjugate's factor for a pair. */
function factorAt(root: Complex, w: number): Complex {
  const single = (at: Complex) => plus(complex(1), over(complex(0, -w), at));
  return root.im === 0 ? single(root) : times(single(root), single(complex(root.re, -root.im)));
}

const productAt = (roots: readonly Complex[], w: number) =>
  roots.reduce((product, root) => times(product, factorAt(root, w)), complex(1));

function factorText(root: Complex): string {
  const size = modulus(root);
  if (root.im === 0) return root.re < 0 ? `(s/${tidy(size)}+1)` : `(1-s/${tidy(size)})`;
  return `((s/${tidy(size)})^2${signed((-2 * root.re) / size)}*s/${tidy(size)}+1)`;
}

/**
 * The gain and the fewest zeros that give these values of the numerator. Rounding blurs the zeros of
 * a modal form far from where they are sought, so they are sought in three places.
 */
function numeratorOf({ system }: RationalFit, frequencies: readonly number[], values: Complex[]) {
  const middle = frequencies.length >> 1;
  const candidates = [middle, frequencies.length - 1, 0].flatMap((k) => {
    const all = transmissionZeros(system, frequencies[k]);
    return range(all.length + 1).map((count) => {
      const zeros = all.slice(0, count);
      const gains = frequencies.map((w, i) => over(values[i], productAt(zeros, w)));
      const gain = gains[middle].re;
      const error = Math.max(
        ...gains.map(({ re, im }) => Math.hypot(re - gain, im) / Math.abs(gain)),
      );
      return { zeros, gain, error: error < Infinity ? error : Infinity };
    });
  });
  const allowed = Math.max(NEGLIGIBLE, 2 * Math.min(...candidates.map(({ error }) => error)));
  return candidates
    .filter(({ error }) => error <= allowed)
    .reduce((a, b) => (b.zeros.length < a.zeros.length ? b : a));
}

/** Gain × factors / factors × dead time. It must hold from the first to the last of `measured`. */
export function factoredForm(fit: RationalFit, measured: readonly number[]): string {
  const [low, high] = [measured[0], measured[measured.length - 1]];
  const frequencies = range(41).map((k) => low * (high / low) ** (k / 40));
  const poles = fit.poles.toSorted((a, b) => modulus(a) - modulus(b));
  const integrators = poles.reduce((n, pole) => n - (pole.im === 0 ? 1 : 2), fit.system.A.rows);
  const values = responseOf({ ...fit, delay: 0 }, frequencies).map(({ re, im }, k) =>
    range(integrators).reduce(
      (value) => times(value, complex(0, frequencies[k])),
      times(complex(re[0], im[0]), productAt(poles, frequencies[k])),
    ),
  );
  if (values.every((value) => modulus(value) === 0)) return '0';
  const { gain, zeros } = numeratorOf(fit, frequencies, values);
  const above = [tidy(gain), ...zeros.map(factorText)];
  if (fit.delay > 0) above.push(`exp(-${tidy(fit.delay)}*s)`);
  const below = poles.map(factorText);
  if (integrators > 0) below.unshift(integrators > 1 ? `s^${integrators}` : 's');
  const denominator = below.length > 1 ? `(${below.join('*')})` : below.at(0);
  return above.join('*') + (denominator ? `/${denominator}` : '');
}
