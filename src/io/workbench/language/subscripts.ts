// MATLAB's subscripts: from 1, and down the columns where there is only one.
import { range } from '../../../linalg/matrix';
import { InputError } from '../../../lti/inputError';
import { sizeText, tabulated } from '../../../optim/sdp/expression';
import type { Budget } from './limits';
import { constantOf, isScalar, isVector, type Value } from './values';

/** An absent subscript is a lone colon. */
export type Subscripts = readonly (Value | undefined)[];

/** How far subscript `k` of `count` may go: the meaning of `end`. */
export const extentOf = (A: Value, k: number, count: number): number =>
  count === 1 ? A.entries.length : k === 0 ? A.rows : A.cols;

/** The shape of the part that the subscripts name, and where its entries lie in A, by rows. */
function locate(name: string, A: Value, subscripts: Subscripts, budget: Budget) {
  if (subscripts.length > 2) throw new InputError(`${name} takes one or two subscripts.`);
  const [first, second] = subscripts.map((subscript, k) => {
    const extent = extentOf(A, k, subscripts.length);
    if (!subscript) return range(extent);
    return Array.from(constantOf(subscript, 'A subscript').data, (index) => {
      if (Number.isInteger(index) && index >= 1 && index <= extent) return index - 1;
      throw new InputError(
        `${name} is ${sizeText(A)}, so this subscript must be a whole number from 1 to ${extent}, not ${index}.`,
      );
    });
  });
  if (second) {
    budget.allocate(first.length, second.length);
    const places = first.flatMap((i) => second.map((j) => i * A.cols + j));
    return { rows: first.length, cols: second.length, places };
  }
  budget.spend(first.length);
  const [list] = subscripts;
  const like = list && isVector(list) && isVector(A) && !isScalar(A) ? A : list;
  const rows = !like || like.cols === 1 ? first.length : like.rows;
  const places = first.map((k) => (k % A.rows) * A.cols + Math.floor(k / A.rows));
  return { rows, cols: rows === 0 ? 1 : first.length / rows, places };
}

export function picked(name: string, A: Value, subscripts: Subscripts, budget: Budget): Value {
  const { rows, cols, places } = locate(name, A, subscripts, budget);
  return tabulated(rows, cols, (i, j) => A.entries[places[i * cols + j]]);
}

/** A with `part` written into it. */
export function replaced(
  name: string,
  A: Value,
  subscripts: Subscripts,
  part: Value,
  budget: Budget,
): Value {
  const target = locate(name, A, subscripts, budget);
  const alike =
    part.rows === target.rows || (isVector(part) && (target.rows === 1 || target.cols === 1));
  if (!isScalar(part) && !(alike && part.entries.length === target.places.length)) {
    throw new InputError(
      `This part of ${name} is ${target.rows}×${target.cols}, and cannot take a ${sizeText(part)} matrix.`,
    );
  }
  // Copying references is far cheaper than arithmetic.
  budget.spend(A.entries.length / 50);
  const entries = A.entries.slice();
  target.places.forEach((place, k) => (entries[place] = part.entries[isScalar(part) ? 0 : k]));
  return { rows: A.rows, cols: A.cols, entries };
}
