import { balance } from '../../linalg/balance';
import { minus, modulus, type Complex } from '../../linalg/complex';
import { range, toRows, fromRows } from '../../linalg/matrix';
import { approximate } from '../../lti/pade';
import { fromStateSpace, type StateSpace, type System } from '../../lti/system';
import { spectrum } from './spectrum';

/** A sum this much smaller than its terms is taken to have cancelled exactly. */
const CANCELLED = 1e-12;

function difference(a: number, b: number): number {
  return Math.abs(a - b) <= CANCELLED * Math.abs(a) ? 0 : a - b;
}

/** Removes unknown k from the rows, by the equation `constraint` · unknowns = 0. */
const eliminate = (rows: readonly number[][], constraint: readonly number[], k: number) =>
  rows.map((row) =>
    row
      .map((entry, j) => difference(entry, (row[k] / constraint[k]) * constraint[j]))
      .filter((_, j) => j !== k),
  );

/** Σ weights[i] · rows[i]. */
function combine(rows: readonly number[][], weights: readonly number[]): number[] {
  return rows[0].map((_, j) => {
    const terms = rows.map((row, i) => weights[i] * row[j]);
    const total = terms.reduce((a, b) => a + b);
    return terms.some((term) => Math.abs(total) <= CANCELLED * Math.abs(term)) ? 0 : total;
  });
}

/**
 * The finite zeros of a system with one input and one output: the modes left when the output is
 * held at zero. While the input does not reach the output directly, y = 0 removes one state and ẏ
 * becomes the output. Elimination keeps structural zeros exact, so no zero is invented near infinity.
 */
export function zerosOf(system: StateSpace): Complex[] {
  const rows = toRows(balance(fromStateSpace(system).matrix).balanced);
  let [rates, output] = [rows.slice(0, -1), rows[rows.length - 1]];
  while (rates.length > 0 && output[rates.length] === 0) {
    const pivot = range(rates.length).reduce((k, j) =>
      Math.abs(output[j]) > Math.abs(output[k]) ? j : k,
    );
    if (output[pivot] === 0) return [];
    const slope = combine(
      rates,
      output.map((entry) => entry / output[pivot]),
    );
    [output, ...rates] = eliminate([slope, ...rates.toSpliced(pivot, 1)], output, pivot);
  }
  return rates.length > 0 ? spectrum(fromRows(eliminate(rates, output, rates.length))) : [];
}

/**
 * The zeros of a scalar system. With dead time, those on which two Padé approximations agree: the
 * zeros that an approximation brings with it move with its order.
 */
export function trueZeros(system: System): Complex[] {
  if (system.delays.length === 0) return zerosOf(approximate(system, 0));
  const [coarse, fine] = [4, 7].map((order) => zerosOf(approximate(system, order)));
  return fine.filter((zero) =>
    coarse.some((other) => modulus(minus(zero, other)) <= 1e-3 * modulus(zero)),
  );
}
