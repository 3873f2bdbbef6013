import * as dual from '../dual';
import { constant, ZERO } from '../dual';
import { InputError } from '../inputError';
import { amplify, mix, sum, type Circuit, type Signal } from './circuit';
import { degree, expand, totalDegree, typicalFrequency, type Polynomial } from './polynomial';
import type { Term } from './terms';

/** numerators[i] / denominator applied to `input`, on one set of states (scaled companion form). */
export function section(
  circuit: Circuit,
  input: Signal,
  numerators: readonly Polynomial[],
  denominator: Polynomial,
): Signal[] {
  const n = degree(denominator);
  const lead = denominator[n];
  if (lead.value === 0) {
    throw new InputError(
      'the highest coefficient of a denominator is zero. Start its parameter from another value.',
    );
  }
  const frequency = (n > 0 && typicalFrequency(denominator)) || 1;
  const scaled = (p: Polynomial, k: number) =>
    dual.scale(dual.divide(p[k] ?? ZERO, lead), frequency ** (k - n));
  const below = denominator.slice(0, n).map((_, k) => scaled(denominator, k));
  const states = circuit.integrate(n, (x) => {
    const last = sum(input, ...mix([below.map((a) => dual.scale(a, -1))], x));
    return [...x.slice(1), last].slice(0, n).map((rate) => amplify(constant(frequency), rate));
  });
  return numerators.map((numerator) => {
    const direct = scaled(numerator, n);
    const gains = below.map((a, k) =>
      dual.subtract(scaled(numerator, k), dual.multiply(direct, a)),
    );
    return sum(amplify(direct, input), ...mix([gains], states));
  });
}

interface Stage {
  readonly above: Polynomial[];
  readonly below: Polynomial[];
}

const room = (stage: Stage) => totalDegree(stage.below) - totalDegree(stage.above);
const logFrequency = (p: Polynomial) => Math.log(Math.min(typicalFrequency(p) || 1e-300, 1e300));

/** Pairs each numerator factor with the nearest denominator factors that keep its stage proper. */
function pairFactors({ numerator, denominator }: Term): Stage[] {
  let stages: Stage[] = denominator.map((factor) => ({ above: [], below: [factor] }));
  for (const factor of numerator.toSorted((a, b) => degree(b) - degree(a))) {
    const distance = (stage: Stage) =>
      Math.abs(logFrequency(stage.below[0]) - logFrequency(factor));
    const nearest = stages.filter((s) => room(s) > 0).sort((a, b) => distance(a) - distance(b));
    const host = nearest.find((stage) => room(stage) >= degree(factor)) ?? nearest[0];
    for (const other of nearest.slice(1)) {
      if (room(host) >= degree(factor)) break;
      host.above.push(...other.above);
      host.below.push(...other.below);
      stages = stages.filter((stage) => stage !== other);
    }
    host.above.push(factor);
  }
  return stages;
}

/** The rational part of a proper term as a chain of small sections, which keeps every root's digits. */
export function cascade(circuit: Circuit, input: Signal, term: Term): Signal {
  const output = pairFactors(term).reduce(
    (signal, { above, below }) => section(circuit, signal, [expand(above)], expand(below))[0],
    input,
  );
  return amplify(term.gain, output);
}
