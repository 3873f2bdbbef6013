import type { Problem } from './problem';

/** What a solver may use, in bytes. A browser tab and a WebAssembly module both end at 4 GB or sooner. */
const MEMORY_LIMIT = 2e9;

/** The most entries of a sparse factor. Finding their pattern takes about 100 bytes for each. */
export const MOST_SPARSE_ENTRIES = 3e6;

/** A problem that would not fit in memory. The message is fit for users. */
export class TooLarge extends Error {
  override name = 'TooLarge';
}

const gigabytes = (bytes: number) =>
  `${Number((bytes / 1e9).toPrecision(2)).toLocaleString('en-US')} GB`;

export interface Shape {
  readonly variables: number;
  /** Their orders. */
  readonly blocks: readonly number[];
  /** The number of scalar inequalities. */
  readonly scalars: number;
  readonly equalities?: number;
}

/**
 * Throws `TooLarge` unless a problem of this shape fits. A block takes twenty matrices, scratch space
 * included, and 2 kB of bookkeeping. A dense Hessian takes three: itself, its factor and the kernels' copy.
 */
export function requireRoom(
  { variables, blocks, scalars, equalities = 0 }: Shape,
  dense = false,
): void {
  const largest = blocks.reduce((most, size) => Math.max(most, size), 0);
  const needs = [
    {
      bytes: blocks.reduce((sum, size) => sum + 160 * size * size + 2000, 2000 * scalars),
      cause:
        scalars > largest ** 2
          ? `its ${scalars} inequalities`
          : `its blocks, the largest of order ${largest}`,
      cure: 'Use fewer or smaller blocks.',
    },
    {
      bytes: 1000 * variables + 8 * equalities * (variables + 3 * equalities),
      cause: `its ${variables} variables${equalities ? ` and ${equalities} equalities` : ''}`,
      cure: 'Use fewer.',
    },
    {
      bytes: dense ? 24 * variables * variables : 0,
      cause: `the Newton system of its ${variables} variables`,
      cure: 'Use fewer, or the solver pennon with the linear solver cg, which does not store that system.',
    },
  ];
  const total = needs.reduce((sum, { bytes }) => sum + bytes, 0);
  if (total <= MEMORY_LIMIT) return;
  const { cause, cure } = needs.reduce((a, b) => (b.bytes > a.bytes ? b : a));
  throw new TooLarge(
    `The problem needs about ${gigabytes(total)} of memory, mostly for ${cause}, and the limit is ${gigabytes(MEMORY_LIMIT)}. ${cure}`,
  );
}

/** `requireRoom` for a problem, with or without a dense Hessian. */
export function requireMemory(problem: Problem, dense = false): void {
  const { variables, blocks, inequalities = [], equalities = [], cones = [] } = problem;
  const sizes = [
    ...blocks.map(({ size }) => size),
    ...cones.map(({ vector }) => vector.length + 1),
  ];
  requireRoom(
    { variables, blocks: sizes, scalars: inequalities.length, equalities: equalities.length },
    dense,
  );
}
