import { range } from '../linalg/matrix';
import { constant } from './dual';
import { requireStates } from './irrational/part';
import { cascade } from './realisation/cascade';
import { Circuit, toSystem } from './realisation/circuit';
import { splitFactor, type Polynomial } from './realisation/polynomial';
import { closeThrough, toStateSpace, type StateSpace, type System } from './system';

const denominators = new Map<number, Polynomial[]>();

/** The factors of the Padé denominator of exp(−s). */
function padeFactors(order: number): Polynomial[] {
  let factors = denominators.get(order);
  if (!factors) {
    const coefficients = [1];
    for (const k of range(order)) {
      coefficients.push((coefficients[k] * (order - k)) / ((2 * order - k) * (k + 1)));
    }
    factors = splitFactor(coefficients.map(constant));
    denominators.set(order, factors);
  }
  return factors;
}

/** The system with each dead time replaced by its Padé approximation of the given order. Refuses parts. */
export function approximate(system: System, order: number): StateSpace {
  if (system.delays.length === 0) return toStateSpace(system);
  requireStates(system, 'This');
  const circuit = new Circuit(system.delays.length);
  const outputs = system.delays.map((time, i) => {
    const stretched = (by: number) =>
      padeFactors(time > 0 ? order : 0).map((p) => p.map((a, k) => constant(a.value * by ** k)));
    const term = { gain: constant(1), delay: constant(0) };
    return cascade(circuit, circuit.inputs[i], {
      ...term,
      numerator: stretched(-time),
      denominator: stretched(time),
    });
  });
  return closeThrough(toStateSpace(system), toStateSpace(toSystem(circuit.finish(outputs))));
}
