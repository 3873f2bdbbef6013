// Puts a goal's weights into a plant. A weight's poles at 0 and at ∞ are cancelled against the
// plant's zeros there, so that a proof can reach both ends of the axis.
import {
  blockDiagonal,
  clone,
  multiply,
  range,
  select,
  tabulate,
  transpose,
} from '../../linalg/matrix';
import type { Matrix } from '../../linalg/matrix';
import { svd } from '../../linalg/svd';
import { addScaled } from '../../linalg/vectors';
import { fedBack, layoutOf, transposedPlant, withLinks, type Placed, type Plant } from './plant';

/** Some of a plant's ports, counted from 0. */
export interface Side {
  readonly of: 'outputs' | 'inputs';
  readonly ports: readonly number[];
}

/** Changes the output with this index, or gives nothing if it cannot. */
type Filter = (plant: Plant, port: number) => Plant | undefined;

/** The plant with the filter on every port of the first side on which that is possible. */
export function filtered(plant: Plant, sides: readonly Side[], filter: Filter): Plant | undefined {
  for (const { of, ports } of sides) {
    const turned = (p?: Plant) => (p && of === 'inputs' ? transposedPlant(p) : p);
    const result = turned(ports.reduce((p, port) => p && filter(p, port), turned(plant)));
    if (result) return result;
  }
  return undefined;
}

/** Follows an output by a plant with one input and one output. */
export const followedBy =
  (weight: Plant): Filter =>
  (plant, port) => {
    const { rows, cols } = plant.matrix;
    const [own, added] = [layoutOf(plant), layoutOf(weight)];
    const moved = added.placed.map(({ link, inputs, outputs }): Placed => ({
      link,
      inputs: inputs.map((j) => cols + j),
      outputs: outputs.map((i) => rows + i),
    }));
    const both = blockDiagonal([plant.matrix, weight.matrix]);
    const matrix = fedBack(both, [own.outputs[port]], [cols + added.inputs[0]], [1]);
    const outputs = own.outputs.with(port, rows + added.outputs[0]);
    return withLinks({ matrix, links: [] }, [...own.placed, ...moved], outputs, own.inputs);
  };

/** The rows of ẋ, the columns of x, and an output's row. */
function statesAndOutput(plant: Plant, port: number) {
  const { placed, outputs } = layoutOf(plant);
  const states = placed.filter(({ link }) => link.kind === 'state');
  const all = range(plant.matrix.cols);
  return {
    rates: select(
      plant.matrix,
      states.flatMap((state) => state.outputs),
      all,
    ),
    columns: states.flatMap((state) => state.inputs),
    output: select(plant.matrix, [outputs[port]], all),
    at: outputs[port] * all.length,
  };
}

/** L with L · rows = target, if there is one. */
function combination(rows: Matrix, target: Matrix): Float64Array | undefined {
  const { rows: n, cols } = rows;
  if (n === 0) return undefined;
  const length = (values: ArrayLike<number>) => Math.hypot(...Array.from(values));
  const heights = range(n).map((i) => length(rows.data.subarray(i * cols, (i + 1) * cols)) || 1);
  const entry = (i: number, j: number) => rows.data[i * cols + j] / heights[i];
  const widths = range(cols).map((j) => length(range(n).map((i) => entry(i, j))));
  if (widths.some((width, j) => width === 0 && target.data[j] !== 0)) return undefined;
  const M = tabulate(n, cols, (i, j) => entry(i, j) / (widths[j] || 1));
  const y = tabulate(1, cols, (_, j) => target.data[j] / (widths[j] || 1));
  const { U, sigma, V } = svd(M);
  const along = multiply(y, V).data.map((value, k) => (sigma[k] > 1e-13 ? value / sigma[k] : 0));
  const L = multiply({ rows: 1, cols: along.length, data: along }, transpose(U));
  const residual = length(multiply(L, M).data.map((value, j) => value - y.data[j]));
  return residual <= 1e-12 * (length(L.data) + length(y.data))
    ? L.data.map((l, i) => l / heights[i])
    : undefined;
}

/** Multiplies by (s + corner)/s an output that is L·ẋ, and whose integral is therefore L·x. */
export const integrated =
  (corner: number): Filter =>
  (plant, port) => {
    const { rates, columns, output, at } = statesAndOutput(plant, port);
    const L = combination(rates, output);
    const matrix = clone(plant.matrix);
    L?.forEach((share, k) => (matrix.data[at + columns[k]] += corner * share));
    return L && { ...plant, matrix };
  };

/** Multiplies by s + corner an output that is C·x, and whose derivative is therefore C·ẋ. */
export const differentiated =
  (corner: number): Filter =>
  (plant, port) => {
    const { rates, columns, output, at } = statesAndOutput(plant, port);
    if (output.data.some((value, j) => value !== 0 && !columns.includes(j))) return undefined;
    const row = multiply(select(output, [0], columns), rates).data;
    addScaled(row.length, corner, output.data, 0, row, 0);
    const matrix = clone(plant.matrix);
    matrix.data.set(row, at);
    return { ...plant, matrix };
  };
