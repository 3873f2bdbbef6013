import { formatExpression } from '../lti/expression/format';
import { readExpression } from '../lti/expression/parse';
import { mentions } from '../lti/expression/syntax';
import { counted, InputError, within } from '../lti/inputError';
import { LIMITS } from '../lti/limits';
import type { MatrixValue, Scalar } from '../loop/fields';
import { cutIntoCells, type Cells } from './matrixCells';
import { numberIn, plainText, readNumber } from './numberText';

export interface EntryOptions {
  readonly parameters?: readonly string[];
  /** Whether entries may depend on s. */
  readonly transfer?: boolean;
}

export interface MatrixOptions extends EntryOptions {
  /** The expected rows and columns. It settles what a comma means, and is not enforced. */
  readonly size?: readonly [number, number];
}

/** A number, or an expression in its explicit form. */
export function readEntry(text: string, { parameters, transfer }: EntryOptions = {}): Scalar {
  const number = numberIn(text);
  if (number !== undefined) return text.includes(',') ? readNumber(text) : number;
  const { expression, warnings } = readExpression(text, parameters);
  if (warnings.length > 0) throw new InputError(warnings[0]);
  if (!transfer && mentions(expression, 's')) {
    throw new InputError('s has no place here. Type a number, or an expression in parameters.');
  }
  return formatExpression(expression);
}

function isEntry(cell: string, options: EntryOptions): boolean {
  try {
    readEntry(cell, options);
    return true;
  } catch (error) {
    if (error instanceof InputError) return numberIn(cell) !== undefined;
    throw error;
  }
}

/** Drops the title, the column headings and the row labels of a table. */
function withoutLabels(cells: Cells, options: EntryOptions): Cells {
  const isLabel = (cell: string) => !/^[-+.\d]/.test(cell) && !isEntry(cell, options);
  const isTitle = (row: string[]) =>
    row.every(isLabel) || (isLabel(row[0]) && row.filter(Boolean).length !== cells.at(-1)?.length);
  const first = cells.findIndex((row) => !isTitle(row));
  const rows = cells.slice(Math.max(first, 0));
  const labelled = rows.length > 1 && rows.every((row) => row.length > 1 && isLabel(row[0]));
  return labelled ? rows.map((row) => row.slice(1)) : rows;
}

function matrixFrom(cells: Cells, options: EntryOptions): Scalar[][] {
  if (cells.flat().length === 0) throw new InputError('Type a matrix, such as [1 2; 3 4].');
  // Among cells with decimal points, the comma in 1,250 may as well group thousands.
  const points = cells.some((row) => row.some((cell) => cell.includes('.')));
  return cells.map((row, i) => {
    if (row.length !== cells[0].length) {
      throw new InputError(
        `Row ${i + 1} has ${counted(row.length, 'number')} and row 1 has ${cells[0].length}. Make the rows equally long.`,
      );
    }
    return row.map((cell, j) =>
      within(`Row ${i + 1}, column ${j + 1}`, {}, () => {
        if (cell === '') throw new InputError('the cell is empty. Put 0 there.');
        if (cell === '...') throw new InputError('entries were left out. Print the whole array.');
        return (points ? undefined : numberIn(cell)) ?? readEntry(cell, options);
      }),
    );
  });
}

/**
 * Reads a matrix as MATLAB or NumPy writes or prints it, or as a spreadsheet copies it, with
 * decimal points or commas. Throws an `InputError` that names the row and column of a mistake.
 */
export function readMatrix(text: string, options: MatrixOptions = {}): Scalar[][] {
  if (text.length > LIMITS.documentLength) {
    throw new InputError(`The text is longer than ${LIMITS.documentLength / 1e6} MB.`);
  }
  const { readings, ranked } = cutIntoCells(plainText(text));
  const errors: InputError[] = [];
  const matrices = readings.flatMap((cells) => {
    try {
      return [matrixFrom(text.includes('[') ? cells : withoutLabels(cells, options), options)];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.push(error);
      return [];
    }
  });
  if (matrices.length === 0) throw errors[0];
  if (ranked || matrices.length === 1) return matrices[0];
  const [rows, cols] = options.size ?? [];
  const fitting = matrices.find((matrix) => matrix.length === rows && matrix[0].length === cols);
  if (fitting) return fitting;
  throw new InputError(
    'A comma here may be a decimal mark or a separator. Use decimal points, or put the matrix in [ ].',
  );
}

/** A matrix in MATLAB's form, a row to a line, with every digit. */
export const formatMatrix = (value: MatrixValue): string =>
  Array.isArray(value) ? `[${value.map((row) => row.join(', ')).join(';\n ')}]` : String(value);
