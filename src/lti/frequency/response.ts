import { complex, complexVector, complexZeros } from '../../linalg/complex';
import type { Complex, ComplexMatrix, ComplexVector } from '../../linalg/complex';
import { slice, transpose, type Matrix } from '../../linalg/matrix';
import { simdResolvent, type Resolvent } from '../../linalg/simd/resolvent';
import { inputCount, outputCount, type System } from '../system';
import { Pencil } from './pencil';

/** The internal variables at one s: their response to an input, and an output's sensitivity to them. */
export interface Internals {
  /** [x; w]. */
  readonly right: ComplexVector;
  /** The output's response to an addition to [ẋ; w]. */
  readonly left: ComplexVector;
}

/** Evaluates a system's transfer matrix, with exact dead times and parts. */
export class FrequencyResponse {
  /** The columns of B and the rows of C, both as rows, in the pencil's coordinates. */
  private readonly inputs: Matrix;
  private readonly outputs: Matrix;
  /** D. */
  readonly direct: Matrix;
  private readonly work: ComplexVector;
  private readonly result: ComplexMatrix;
  private readonly resolvent: Resolvent | null;

  /** Systems with the same internal variables may share a `pencil`. */
  constructor(
    system: System,
    readonly pencil = new Pencil(system),
  ) {
    const [n, p, m] = [pencil.size, outputCount(system), inputCount(system)];
    this.inputs = pencil.toInner(transpose(slice(system.matrix, 0, n, n, m)), 'inputs');
    this.outputs = pencil.toInner(slice(system.matrix, n, 0, p, n), 'outputs');
    this.direct = slice(system.matrix, n, n, p, m);
    this.work = complexVector(n);
    this.result = complexZeros(p, m);
    this.resolvent = system.parts
      ? null
      : simdResolvent(pencil, this.inputs, this.outputs, this.direct);
  }

  /** T(jω). The next call overwrites the result. */
  at(frequency: number): ComplexMatrix {
    return this.evaluate(complex(0, frequency));
  }

  /** T(s). The next call overwrites the result. */
  evaluate(s: Complex): ComplexMatrix {
    const { pencil, work, result, direct } = this;
    if (this.resolvent) return this.resolvent(s, result);
    const n = pencil.size;
    const byColumn = result.cols <= result.rows;
    const sources = byColumn ? this.inputs : this.outputs;
    const sinks = byColumn ? this.outputs : this.inputs;
    pencil.factor(s);
    for (let a = 0; a < sources.rows; a++) {
      for (let k = 0; k < n; k++) {
        work.re[k] = sources.data[a * n + k];
        work.im[k] = 0;
      }
      if (!byColumn) pencil.solveTransposed(work);
      pencil.applyLag(work, !byColumn);
      if (byColumn) pencil.solve(work);
      for (let b = 0; b < sinks.rows; b++) {
        const at = byColumn ? b * result.cols + a : a * result.cols + b;
        let re = direct.data[at];
        let im = 0;
        for (let k = 0; k < n; k++) {
          re += sinks.data[b * n + k] * work.re[k];
          im += sinks.data[b * n + k] * work.im[k];
        }
        result.re[at] = re;
        result.im[at] = im;
      }
    }
    return result;
  }

  /** The internal variables of outputᵀ · T(s) · input. */
  internals(s: Complex, output: ComplexVector, input: ComplexVector): Internals {
    const { pencil } = this;
    pencil.factor(s);
    const right = combineRows(this.inputs, input);
    pencil.applyLag(right);
    pencil.solve(right);
    const left = combineRows(this.outputs, output);
    pencil.solveTransposed(left);
    return { right: pencil.toOuter(right, 'right'), left: pencil.toOuter(left, 'left') };
  }
}

/** Σ weights[i] · (row i of M). */
export function combineRows({ rows, cols, data }: Matrix, weights: ComplexVector): ComplexVector {
  const total = complexVector(cols);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) {
      total.re[j] += weights.re[i] * data[i * cols + j];
      total.im[j] += weights.im[i] * data[i * cols + j];
    }
  }
  return total;
}
