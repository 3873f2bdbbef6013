// Lays the variables of a MAT file out as the table of a frequency response.
import { range } from '../../linalg/matrix';
import { InputError } from '../../lti/inputError';
import { requireTableSize } from '../dataLimits';
import type { Column, Table } from '../logs/table';
import type { Variable } from '../mat/variables';
import { namesFrequency } from './names';

interface Stored {
  readonly name: string;
  readonly size: readonly number[];
  readonly re: Float64Array;
  readonly im?: Float64Array;
}

const arraysOf = (variables: readonly Variable[]): Stored[] =>
  variables.flatMap(({ name, numbers, pages }) => {
    const array = numbers ? { ...numbers, size: [numbers.rows, numbers.cols] } : pages;
    return array ? [{ ...array, name: name.replace(/^.*\./, '') }] : [];
  });

/** A column for each line of an array along its dimension of this length, named by the other indices. */
function columnsOf({ name, size, re, im }: Stored, length: number): Column[] {
  const along = size.lastIndexOf(length);
  if (along < 0) return [];
  requireTableSize(length, re.length / length);
  const strides = size.map((_, d) => size.slice(0, d).reduce((a, b) => a * b, 1));
  const [first, second] = range(size.length).filter((d) => d !== along);
  const [rows, cols = 1] = [size[first], size[second]];
  return range(rows * cols).flatMap((entry) => {
    const [i, j] = [Math.floor(entry / cols), entry % cols];
    const start = i * strides[first] + j * (strides[second] ?? 0);
    const place = rows * cols === 1 ? '' : size.length > 2 ? `(${i + 1},${j + 1})` : ` ${i + 1}`;
    const column = (part: Float64Array, suffix: string): Column => ({
      name: name + place + suffix,
      kind: 'number',
      values: new Float64Array(length).map((_, k) => part[start + k * strides[along]]),
    });
    return im ? [column(re, ' real'), column(im, ' imaginary')] : [column(re, '')];
  });
}

/** The arrays that are as long as the frequencies, or else the largest matrix, as columns. */
export function tableOfVariables(variables: readonly Variable[]): Table {
  const arrays = arraysOf(variables);
  const isVector = ({ size, re }: Stored) => re.length > 2 && size.includes(re.length);
  const frequencies = arrays.find(
    (array) => isVector(array) && !array.im && namesFrequency(array.name),
  );
  const largest = arrays.reduce((a, b) => (b.re.length > a.re.length ? b : a));
  const length = frequencies?.re.length ?? Math.max(...largest.size);
  const others = arrays.filter((array) => array !== frequencies);
  const columns = [...(frequencies ? [frequencies] : []), ...others].flatMap((array) =>
    columnsOf(array, length),
  );
  if (columns.length === 0) throw new InputError('The file holds no frequency response.');
  requireTableSize(length, columns.length);
  return {
    columns,
    lines: Uint32Array.from(range(length, 1)),
    head: range(Math.min(length, 5)).map((row) => columns.map(({ values }) => `${values[row]}`)),
    skipped: [],
    notes: [],
  };
}
