// A quotient with dead times in its denominator, as a feedback loop around those dead times.
import { MINUS_ONE, multiply, ONE } from '../dual';
import type { Scope } from '../expression/evaluate';
import type { Expression } from '../expression/syntax';
import { InputError } from '../inputError';
import type { Realisation } from './circuit';
import { upperRoots } from './polynomial';
import { polynomialTerm, product, reciprocal, toTerms } from './terms';
import { hidesRemovablePole, realiseTransferMatrix } from './transferMatrix';

/** The system with its output fed to its second and last input, which must not reach it at once. */
function fedBack({ states, delays, entries }: Realisation): Realisation {
  const internals = states + delays.length;
  const output = entries.filter(({ row }) => row === internals);
  const substituted = entries.flatMap((entry) =>
    entry.col <= internals
      ? entry
      : output.map(({ col, gain }) => ({ row: entry.row, col, gain: multiply(entry.gain, gain) })),
  );
  return { states, delays, inputs: 1, outputs: 1, entries: substituted };
}

/**
 * n / (d₀ + d₁ + …), where d₀ has the least dead time, as y = (n/d₀)·u − (d₁/d₀ + …)·y. Undefined
 * for any other expression, and where a root that does not decay might cancel and so be kept as a
 * hidden mode: n must be one term without such a zero.
 */
export function realiseDelayFeedback(
  expression: Expression,
  scope: Scope,
): Realisation | undefined {
  if (expression.kind !== 'product') return undefined;
  try {
    const [above, below] = [false, true].map((side) =>
      expression.operands
        .filter(({ inverse }) => inverse === side)
        .map(({ of }) => toTerms(of, scope))
        .reduce(product, polynomialTerm([ONE])),
    );
    const zeros = above.flatMap(({ numerator }) => numerator.flatMap(upperRoots));
    if (above.length !== 1 || zeros.some(({ re }) => re >= 0) || hidesRemovablePole(below))
      return undefined;
    const [first, ...later] = below.toSorted((a, b) => a.delay.value - b.delay.value);
    if (!(later[0]?.delay.value > first.delay.value)) return undefined;
    const paths = [above, product(later, polynomialTerm([MINUS_ONE]))].map((terms) =>
      product(terms, reciprocal([first])),
    );
    return fedBack(realiseTransferMatrix([paths], () => {}));
  } catch (error) {
    // Whatever is wrong with it is for the analysis of irrational functions to say.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
