import type { Dual } from '../lti/dual';
import { counted, InputError } from '../lti/inputError';
import { Circuit, type Realisation, type Signal } from '../lti/realisation/circuit';
import { section } from '../lti/realisation/cascade';
import type { NumberField, Size } from './blockType';
import type { MatrixValue, Scalar } from './fields';

export const table = <T>(rows: number, cols: number, entry: (i: number, j: number) => T): T[][] =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => entry(i, j)));

/** A 1×1 matrix as a bare value, and any other as it is. */
export const compact = (entries: Scalar[][]): MatrixValue =>
  entries.length === 1 && entries[0].length === 1 ? entries[0][0] : entries;

/** `value` on the diagonal, as a field of a new block. */
export const diagonal = ({ inputs, outputs }: Size, value: Scalar): MatrixValue =>
  compact(table(outputs, inputs, (i, j) => (i === j ? value : 0)));

/**
 * The entries of a field that must be `rows` × `cols`. A bare 0 fits any size, and a missing
 * field gives entries without a value.
 */
export function matrixOf(
  field: string,
  value: MatrixValue | undefined,
  rows: number,
  cols: number,
  reason = 'outputs × inputs',
): Scalar[][] {
  if (value === undefined || value === 0) return table(rows, cols, () => value ?? NaN);
  const entries = Array.isArray(value) ? value : [[value]];
  if (rows * cols === 0 && entries.flat().length === 0) return table(rows, cols, () => 0);
  const ragged = entries.findIndex((row) => row.length !== entries[0].length);
  if (ragged >= 0) {
    throw new InputError(
      `row ${ragged + 1} of "${field}" has ${counted(entries[ragged].length, 'number')} and row 1 has ${entries[0].length}. Make the rows equally long.`,
      { field },
    );
  }
  if (entries.length === rows && entries[0].length === cols) return entries;
  throw new InputError(
    `"${field}" is ${entries.length}×${entries[0]?.length ?? 0} but must be ${rows}×${cols} (${reason}). Change it, or the widths of the signals.`,
    { field },
  );
}

export const scalarField = (value: Scalar | undefined, positive = false): NumberField => ({
  entries: [[value ?? NaN]],
  positive,
});

export function requireSquare({ inputs, outputs }: Size): void {
  if (inputs === outputs) return;
  throw new InputError(
    `the input has width ${inputs} and the output ${outputs}. Give the signals the same width.`,
  );
}

export function requirePositive(field: string, { value }: Dual): void {
  if (!(value > 0)) throw new InputError(`"${field}" is ${value} but must be above 0.`, { field });
}

/** The same scalar system on every channel. */
export function eachChannel(
  { inputs }: Size,
  channel: (circuit: Circuit, input: Signal) => Signal,
): Realisation {
  const circuit = new Circuit(inputs);
  return circuit.finish(circuit.inputs.map((input) => channel(circuit, input)));
}

/** numerator / denominator (lowest power first) on every channel. */
export const filterEachChannel = (
  size: Size,
  numerator: Dual[],
  denominator: Dual[],
): Realisation =>
  eachChannel(size, (circuit, input) => section(circuit, input, [numerator], denominator)[0]);
