// The sparse format of SDPA: minimise cᵀx subject to Σ xₖ Fₖ − F₀ ⪰ 0. After comments come the number of
// variables, the number of blocks, their sizes (negative for a diagonal block) and c. Then each line is one
// entry: matrix, block, row, column, value.
import { decodeText } from '../design/text';
import { counted, InputError } from '../lti/inputError';
import { requireRoom, TooLarge } from '../optim/sdp/memory';
import {
  quadratic,
  type Block,
  type LinearTerm,
  type Problem,
  type Scalar,
} from '../optim/sdp/problem';
import type { Status } from '../optim/sdp/solver';
import { grouped } from './dataLimits';
import { Lines } from './sdpaLines';

/** The largest file, in bytes. Its entries take up to twenty times as much memory. */
export const SDPA_BYTES = 100_000_000;

/** A status in SDPA's words. It calls the problem in x primal, so a ray of descent shows that the dual is infeasible. */
export const sdpaStatus = (status: Status): string =>
  status === 'infeasible'
    ? 'primal infeasible'
    : status === 'unbounded'
      ? 'dual infeasible'
      : status;

/** The entries of one matrix in one block, with the lines that gave them. */
type Entries = Record<'rows' | 'cols' | 'values' | 'lines', number[]>;

/** Reads an SDPA sparse file. Throws an `InputError` that names the line. */
export function readSdpa(file: Uint8Array | string): Problem {
  if (file.length > SDPA_BYTES)
    throw new InputError(`The file is larger than ${SDPA_BYTES / 1e6} MB, which is the limit.`);
  if (file[0] === 0x1f && file[1] === 0x8b)
    throw new InputError('The file is compressed. Unpack it first, for example with gunzip.');
  const lines = new Lines(typeof file === 'string' ? file : decodeText(file));
  const variables = lines.count('the number of variables');
  const sizes = lines.list(lines.count('the number of blocks'), 'block size');
  if (sizes.some((size) => !Number.isInteger(size) || size === 0))
    lines.fail(
      'a block size must be a whole number other than 0. A negative one marks a diagonal block.',
    );
  refuseLarge(lines, variables, sizes);
  const objective = quadratic(0, lines.list(variables, 'objective coefficient'));
  const matrices = readEntries(lines, variables, sizes).map((entries) => termsOf(lines, entries));
  return {
    variables,
    objective,
    blocks: matrices.flatMap((terms, j) => (sizes[j] > 0 ? [blockOf(sizes[j], terms)] : [])),
    inequalities: matrices.flatMap((terms, j) => (sizes[j] < 0 ? inequalitiesOf(terms) : [])),
  };
}

function refuseLarge(lines: Lines, variables: number, sizes: readonly number[]): void {
  const scalars = sizes.reduce((sum, size) => sum + Math.max(0, -size), 0);
  try {
    requireRoom({ variables, blocks: sizes.filter((size) => size > 0), scalars });
  } catch (error) {
    if (error instanceof TooLarge) lines.fail(error.message.replace('The', 'the'));
    throw error;
  }
}

/** For each block, the entries by the number of their matrix, with the signs of 𝒜 = F₀ − Σ xₖ Fₖ. */
function readEntries(
  lines: Lines,
  variables: number,
  sizes: readonly number[],
): Map<number, Entries>[] {
  const blocks = sizes.map(() => new Map<number, Entries>());
  const check = (what: string, index: number, least: number, most: number) => {
    if (!(Number.isInteger(index) && index >= least && index <= most))
      lines.fail(
        `the ${what} is ${index}, but must be a whole number from ${least} to ${grouped(most)}.`,
      );
  };
  for (let numbers = lines.next(); numbers; numbers = lines.next()) {
    if (numbers.length !== 5) lines.fail(miscount(numbers.length, lines.text));
    const [matrix, block, i, j, value] = numbers;
    check('matrix number', matrix, 0, variables);
    check('block number', block, 1, sizes.length);
    const size = sizes[block - 1];
    check('row', i, 1, Math.abs(size));
    check('column', j, 1, Math.abs(size));
    if (value === 0) continue;
    if (size < 0 && i !== j)
      lines.fail(`block ${block} is diagonal, so it has no entry (${i}, ${j}).`);
    let entries = blocks[block - 1].get(matrix);
    if (!entries)
      blocks[block - 1].set(matrix, (entries = { rows: [], cols: [], values: [], lines: [] }));
    entries.rows.push((Math.min(i, j) - 1) | 0);
    entries.cols.push((Math.max(i, j) - 1) | 0);
    entries.values.push(matrix === 0 ? value : -value);
    entries.lines.push(i > j ? -lines.number : lines.number);
  }
  if (blocks.every(({ size }) => size === 0))
    lines.fail('the file ends before the first matrix entry.');
  return blocks;
}

function miscount(count: number, text: string): string {
  const cure = /^\s*\{\s*\{|^\s*\{.*\},?\s*$/.test(text)
    ? ' If this is the dense format (.dat), save it as sparse (.dat-s).'
    : count === 6 && /\s[-+]?\d+,\d+\S*\s*$/.test(text)
      ? ' Write decimals with a point.'
      : '';
  return `an entry is five numbers (matrix, block, row, column, value), but here ${count === 1 ? 'is' : 'are'} ${counted(count, 'number')}.${cure}`;
}

/** The matrices as terms in ascending order, where the constant is that of the variable −1. */
const termsOf = (lines: Lines, matrices: Map<number, Entries>): LinearTerm[] =>
  [...matrices]
    .sort(([a], [b]) => a - b)
    .map(([matrix, entries]) => ({ variable: matrix - 1, ...withoutMirrors(lines, entries) }));

/** An entry may stand in either triangle, or with one value in both. Any other repeat could mean a sum or a correction. */
function withoutMirrors(source: Lines, { rows, cols, values, lines }: Entries) {
  const inOrder = rows.every(
    (row, k) => k === 0 || row > rows[k - 1] || (row === rows[k - 1] && cols[k] > cols[k - 1]),
  );
  if (inOrder) return { rows, cols, values };
  const order = [...rows.keys()].sort((a, b) => rows[a] - rows[b] || cols[a] - cols[b]);
  const same = (a: number, b: number | undefined) =>
    b !== undefined && rows[a] === rows[b] && cols[a] === cols[b];
  const kept = order.filter((k, at) => {
    const before = order[at - 1];
    if (!same(k, before)) return true;
    if (lines[k] * lines[before] < 0 && values[k] === values[before] && !same(k, order[at - 2]))
      return false;
    return source.fail(
      `entry (${rows[k] + 1}, ${cols[k] + 1}) of this matrix is also given on line ${Math.abs(lines[before])}. Keep one: the matrices are symmetric.`,
      Math.abs(lines[k]),
    );
  });
  return {
    rows: kept.map((k) => rows[k]),
    cols: kept.map((k) => cols[k]),
    values: kept.map((k) => values[k]),
  };
}

function blockOf(size: number, terms: readonly LinearTerm[]): Block {
  const { rows = [], cols = [], values = [] } = terms.find(({ variable }) => variable < 0) ?? {};
  return {
    size,
    constant: { rows, cols, values },
    linear: terms.filter(({ variable }) => variable >= 0),
  };
}

/** The rows of a diagonal block that have entries. */
function inequalitiesOf(terms: readonly LinearTerm[]): Scalar[] {
  const byRow = new Map<
    number,
    { constant: number; variables: number[]; coefficients: number[] }
  >();
  for (const { variable, rows, values } of terms) {
    rows.forEach((row, k) => {
      const inequality = byRow.get(row) ?? { constant: 0, variables: [], coefficients: [] };
      byRow.set(row, inequality);
      if (variable < 0) inequality.constant = values[k];
      else {
        inequality.variables.push(variable);
        inequality.coefficients.push(values[k]);
      }
    });
  }
  return [...byRow].sort(([a], [b]) => a - b).map(([, inequality]) => inequality);
}
