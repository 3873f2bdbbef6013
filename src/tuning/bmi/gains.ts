import { symmetricEigen } from '../../linalg/hermitian';
import { diagonal, multiply, product, tabulate, transpose, type Matrix } from '../../linalg/matrix';
import type { Builder } from '../../optim/sdp/builder';
import { sum, tabulated, times, valueAt, type Expression } from '../../optim/sdp/expression';
import { inner } from '../../optim/vector';
import type { Chart } from './chart';

/** No combination of gains is stretched more than this, however little it does. */
const MOST_STRETCH = 1e3;

/** T with (ET)ᵀ(ET) ≈ I, for the matrix E with these columns. A coordinate without effect stays still. */
function whitening(effects: readonly Float64Array[]): Matrix {
  const units = effects.map((effect) => 1 / (Math.sqrt(inner(effect, effect)) || Infinity));
  const { values, vectors } = symmetricEigen(
    tabulate(
      units.length,
      units.length,
      (i, j) => units[i] * units[j] * inner(effects[i], effects[j]),
    ),
  );
  const stretch = values.map((value) => 1 / Math.sqrt(Math.abs(value) + MOST_STRETCH ** -2));
  return product(diagonal(units), vectors, diagonal(stretch), transpose(vectors));
}

/** The coordinates ξ of a chart as variables of a problem, within the design's bounds. */
export class Gains {
  readonly variables: Expression;
  private readonly xi: Expression;

  /**
   * `effects` lists what each coordinate does to the inequalities. The variables are combinations that each do
   * something else, by about 1, and they stay within ±`reach`.
   */
  constructor(
    model: Builder,
    private readonly chart: Chart,
    effects: readonly Float64Array[],
    private readonly reach: number,
  ) {
    const T = whitening(effects);
    this.variables = model.matrix(effects.length, 1);
    this.xi = times(T, this.variables);
    for (const sign of [1, -1]) model.entriesBelow(times(sign / reach, this.variables), 1);
    for (const { normal, room } of chart.fences()) {
      const row = multiply({ rows: 1, cols: normal.length, data: normal }, T);
      const length = Math.hypot(...row.data);
      if (!(room < length * reach * Math.sqrt(row.cols)) || length === 0) continue;
      const factor = 1 / Math.max(length, room);
      model.below(times(factor, row, this.variables), factor * room);
    }
  }

  /** origin + Σ ξₖ slopes[k]. */
  affine(origin: Matrix, slopes: readonly Matrix[]): Expression {
    const { rows, cols } = origin;
    const { entries } = times(
      tabulate(rows * cols, slopes.length, (e, k) => slopes[k].data[e]),
      this.xi,
    );
    return sum(origin, { rows, cols, entries });
  }

  isAtReach(x: Float64Array): boolean {
    return valueAt(this.variables, x).data.some((value) => Math.abs(value) > 0.9 * this.reach);
  }

  valuesAt(x: Float64Array): Float64Array {
    return this.chart.valuesAt(valueAt(this.xi, x).data);
  }
}

/** diag(factors) · F · diag(factors). */
export const rescaled = ({ rows, cols, entries }: Expression, factors: readonly number[]) =>
  tabulated(rows, cols, (i, j) => {
    const entry = new Map<number, number>();
    for (const [key, value] of entries[i * cols + j])
      entry.set(key, factors[i] * factors[j] * value);
    return entry;
  });
