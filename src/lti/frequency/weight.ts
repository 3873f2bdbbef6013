import {
  complex,
  exponential,
  modulus,
  over,
  plus,
  times,
  type Complex,
} from '../../linalg/complex';
import { isConstant, ZERO } from '../dual';
import type { Scope } from '../expression/evaluate';
import { InputError } from '../inputError';
import { toSystem } from '../realisation/circuit';
import { totalDegree, upperRoots } from '../realisation/polynomial';
import { reciprocal, reduceTerm, toTerms } from '../realisation/terms';
import { realiseTransferMatrix } from '../realisation/transferMatrix';
import { valueAt } from '../roots';
import { toStateSpace, type StateSpace } from '../system';

/** A gain that depends on frequency. Only its magnitude matters, so it need not be stable or proper. */
export interface Weight {
  at(frequency: number): number;
  readonly poles: readonly Complex[];
  readonly zeros: readonly Complex[];
  /** The power of ω with which it grows at high frequency. */
  readonly growth: number;
  /** Frequencies at which it has a corner. */
  readonly corners: readonly number[];
  /** A system of this magnitude, if there is one. */
  readonly realisation?: StateSpace;
}

/** The weight |W(jω)|, or with `inverted` 1/|W(jω)|, for an expression W in s. */
export function expressionWeight(source: string | number, scope: Scope, inverted = false): Weight {
  const terms = toTerms(scope.parse(source), scope).map((term) => reduceTerm(term).term);
  if (terms.length === 0) throw new InputError('it is zero at every frequency. Change it.');
  const numbers = terms.flatMap((t) => [[t.gain, t.delay], ...t.numerator, ...t.denominator]);
  if (!numbers.flat().every(isConstant)) {
    throw new InputError(
      'it names a tuned parameter, which would tune the goal away. Use a number.',
    );
  }
  const plain = terms.map(({ gain, delay, numerator, denominator }) => ({
    gain: complex(gain.value),
    delay: delay.value,
    above: numerator.map((p) => p.map((a) => a.value)),
    below: denominator.map((p) => p.map((a) => a.value)),
  }));
  const magnitude = (frequency: number) => {
    const s = complex(0, frequency);
    let total = complex(0);
    for (const { gain, delay, above, below } of plain) {
      let value = delay === 0 ? gain : times(gain, exponential(complex(0, -frequency * delay)));
      for (let k = 0; k < above.length || k < below.length; k++) {
        if (k < above.length) value = times(value, valueAt(above[k], s));
        if (k < below.length) value = over(value, valueAt(below[k], s));
      }
      total = plus(total, value);
    }
    return Number.isNaN(total.re) ? Infinity : modulus(total);
  };
  const roots = (side: 'numerator' | 'denominator') =>
    terms.flatMap((t) => t[side].flatMap(upperRoots));
  const excess = Math.max(
    ...terms.map((t) => totalDegree(t.numerator) - totalDegree(t.denominator)),
  );
  const growth = inverted ? -excess : excess;
  const [term] = inverted && terms.length === 1 ? reciprocal(terms) : terms;
  return {
    at: inverted ? (frequency) => 1 / magnitude(frequency) : magnitude,
    poles: roots(inverted ? 'numerator' : 'denominator'),
    zeros: roots(inverted ? 'denominator' : 'numerator'),
    growth,
    corners: [],
    realisation:
      terms.length === 1 && growth <= 0
        ? toStateSpace(toSystem(realiseTransferMatrix([[[{ ...term, delay: ZERO }]]], () => {})))
        : undefined,
  };
}

/** Straight lines between corners [ω, gain] on logarithmic axes; level beyond the ends. */
export function templateWeight(
  corners: readonly (readonly [number, number])[],
  inverted = false,
): Weight {
  const gain = (frequency: number) => {
    const next = corners.findIndex(([at]) => at > frequency);
    if (next <= 0) return corners[next === 0 ? 0 : corners.length - 1][1];
    const [[w0, g0], [w1, g1]] = [corners[next - 1], corners[next]];
    return g0 * (g1 / g0) ** (Math.log(frequency / w0) / Math.log(w1 / w0));
  };
  return {
    at: inverted ? (frequency) => 1 / gain(frequency) : gain,
    poles: [],
    zeros: corners.map(([at]) => complex(-at)),
    growth: 0,
    corners: corners.map(([at]) => at),
  };
}
