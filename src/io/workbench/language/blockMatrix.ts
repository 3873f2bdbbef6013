import { InputError } from '../../../lti/inputError';
import { blocks, tabulated, transposed } from '../../../optim/sdp/expression';
import type { Budget } from './limits';
import { isScalar, timesIdentity, ZERO, type Value } from './values';

type Table = readonly (readonly Value[])[];
type Sizes = (number | undefined)[];

const isZero = (A: Value) => isScalar(A) && A.entries[0].size === 0 && !A.identity;
const isElastic = (A: Value) => A.identity || isZero(A);
const totalOf = (sizes: readonly number[]) => sizes.reduce((a, b) => a + b, 0);

/** Puts the transpose of the block across the diagonal in place of each *. */
function mirrored(cells: readonly (readonly (Value | undefined)[])[]): Table {
  return cells.map((row, i) =>
    row.map((cell, j) => {
      const across = cells[j]?.[i];
      if (cell) return cell;
      if (across) return across.identity ? across : transposed(across);
      throw new InputError(
        `The * in row ${i + 1} mirrors no block. Write out block (${j + 1}, ${i + 1}).`,
      );
    }),
  );
}

/** The table as MATLAB would read it, if its sizes fit, with each I as high as its row. */
function asWritten(table: Table): Table | undefined {
  const rows = table.map((row) => {
    const height = row.find((cell) => !isElastic(cell))?.rows;
    return row.map((cell) => (cell.identity && height ? timesIdentity(cell, height) : cell));
  });
  const width = (row: readonly Value[]) => totalOf(row.map(({ cols }) => cols));
  const fits = (row: readonly Value[]) =>
    width(row) === width(rows[0]) && row.every((A) => !A.identity && A.rows === row[0].rows);
  return rows.every(fits) ? rows : undefined;
}

/** Sizes each 0 and I from its row and column. I is square, and so is the diagonal of a square table. */
function stretched(table: Table, budget: Budget): Table {
  const fixed = (cells: readonly Value[]) => cells.find((cell) => !isElastic(cell));
  const heights: Sizes = table.map((row) => fixed(row)?.rows);
  const widths: Sizes = table[0].map((_, j) => fixed(table.map((row) => row[j]))?.cols);
  const square = (i: number, j: number) => {
    heights[i] ??= widths[j];
    widths[j] ??= heights[i];
  };
  const squareIdentities = () =>
    table.forEach((row, i) => row.forEach((cell, j) => cell.identity && square(i, j)));
  squareIdentities();
  if (heights.length === widths.length) heights.forEach((_, i) => square(i, i));
  squareIdentities();
  return table.map((row, i) =>
    row.map((cell, j) => {
      if (!isElastic(cell)) return cell;
      const [rows, cols] = [heights[i], widths[j]];
      if (rows === undefined || cols === undefined) {
        throw new InputError(
          `Nothing tells the size of block (${i + 1}, ${j + 1}). Write eye(n) for I, or zeros(m, n) for 0.`,
        );
      }
      budget.allocate(rows, cols);
      return cell.identity ? timesIdentity(cell, rows) : tabulated(rows, cols, () => ZERO);
    }),
  );
}

/** The value of [A B; C D]. An absent cell is a *. */
export function blockMatrix(
  cells: readonly (readonly (Value | undefined)[])[],
  budget: Budget,
): Value {
  const table = mirrored(cells)
    .map((row) => row.filter(({ entries }) => entries.length > 0))
    .filter((row) => row.length > 0);
  budget.allocate(
    totalOf(table.map(([first]) => first.rows)),
    table.reduce((most, row) => Math.max(most, totalOf(row.map(({ cols }) => cols))), 0),
  );
  const regular = table.every((row) => row.length === table[0].length);
  const fitted = asWritten(table) ?? (regular ? stretched(table, budget) : table);
  budget.allocate(1, totalOf(fitted.flat().map(({ entries }) => entries.length)));
  return blocks(fitted);
}
