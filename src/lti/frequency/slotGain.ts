// The loop through a system's slots: Δ(s), its dead times and parts, closed around the rest, M(s).
import { allocate, copyOf } from '../../linalg/allocate';
import { complex, complexVector, over, times, minus } from '../../linalg/complex';
import type { Complex, ComplexMatrix } from '../../linalg/complex';
import { range, slice } from '../../linalg/matrix';
import { magnitudes, passThrough, slotsOf } from '../irrational/part';
import { internalCount, type System } from '../system';
import { FrequencyResponse } from './response';

/** The system with Δ cut out, so that its slots are its first inputs and outputs. */
export const opened = ({ states, matrix }: System): System => ({ states, delays: [], matrix });

/** Replaces the first rows of `sizes`, one for each slot, by |Δ(s)| times them. */
export function throughSizes(
  { delays, parts = [] }: System,
  s: Complex,
  sizes: Float64Array,
  cols: number,
): void {
  for (let d = 0; s.re !== 0 && d < delays.length; d++) {
    const decay = Math.exp(-s.re * delays[d]);
    for (let j = 0; j < cols; j++) sizes[d * cols + j] *= decay;
  }
  for (const { first, part } of parts) {
    const gains = s.re === 0 ? part.sizes(s.im) : magnitudes(part.at(s));
    const entering = sizes.slice(first * cols, (first + part.cols) * cols);
    sizes.fill(0, first * cols, (first + slotsOf(part)) * cols);
    for (let k = 0; k < gains.length; k++) {
      const [to, from] = [(first + Math.floor(k / part.cols)) * cols, (k % part.cols) * cols];
      for (let j = 0; j < cols; j++) sizes[to + j] += gains[k] * entering[from + j];
    }
  }
}

/** Whether a non-negative n×n matrix has spectral radius below 1: I − M has positive pivots. */
function isContraction(M: Float64Array, n: number): boolean {
  for (let k = 0; k < n; k++) {
    const pivot = 1 - M[k * n + k];
    if (!(pivot > 0)) return false;
    for (let i = k + 1; i < n; i++) {
      for (let j = k + 1; j < n; j++) M[i * n + j] += (M[i * n + k] * M[k * n + j]) / pivot;
    }
  }
  return true;
}

/** M at one point. */
export interface Around {
  readonly s: Complex;
  readonly M: ComplexMatrix;
}

export class SlotGain {
  private readonly response: FrequencyResponse;

  constructor(private readonly system: System) {
    const size = internalCount(system);
    const matrix = slice(system.matrix, 0, 0, size, size);
    this.response = new FrequencyResponse(opened({ ...system, matrix }));
  }

  at(s: Complex): Around {
    const { rows, re, im } = this.response.evaluate(s);
    return { s, M: { rows, cols: rows, re: copyOf(re), im: copyOf(im) } };
  }

  /** Whether the loop gain stays below 1 between two points, whatever the phases of Δ. */
  isSmall(a: Around, b = a): boolean {
    const { rows, re, im } = a.M;
    const most = allocate(re.length);
    for (let k = 0; k < most.length; k++) {
      const [x, y] = [b.M.re[k], b.M.im[k]];
      const size = Math.max(re[k] ** 2 + im[k] ** 2, x * x + y * y);
      most[k] = Math.sqrt(size) + 0.5 * Math.sqrt((re[k] - x) ** 2 + (im[k] - y) ** 2);
    }
    const other = copyOf(most);
    throughSizes(this.system, a.s, most, rows);
    throughSizes(this.system, b.s, other, rows);
    for (let k = 0; k < most.length; k++) most[k] = Math.max(most[k], other[k]);
    return isContraction(most, rows);
  }

  /** arg det(I − ΔM), on the branch that is continuous while the gain is small. */
  phase({ s, M: { rows: n, re, im } }: Around): number {
    // The rows of this table are the columns of I − ΔM.
    const table = range(n).map((j) => {
      const column = complexVector(n);
      for (let i = 0; i < n; i++) [column.re[i], column.im[i]] = [re[i * n + j], im[i * n + j]];
      passThrough(this.system, s, column, 0);
      return range(n).map((i) => complex(Number(i === j) - column.re[i], -column.im[i]));
    });
    return table.reduce((phase, row, k) => {
      for (const lower of table.slice(k + 1)) {
        const factor = over(lower[k], row[k]);
        for (let j = k + 1; j < n; j++) lower[j] = minus(lower[j], times(factor, row[j]));
      }
      return phase + Math.atan2(row[k].im, row[k].re);
    }, 0);
  }
}
