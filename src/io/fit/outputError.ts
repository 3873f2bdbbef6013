import { addScaled } from '../../linalg/vectors';
import { mean } from '../statistics';
import { formOf, type Form, type ModelType, type Values } from './forms';
import { inner, minimise, normalSolver, type Box } from './leastSquares';
import type { Samples } from './samples';
import { simulate, type Denominator } from './simulate';

/** The dead time, then the coordinates of the form's shape. */
export type Point = readonly number[];

const NO_INPUT = { times: new Float64Array(), levels: new Float64Array() };

/**
 * The difference between a test's output and one model's simulated output. Gain, zero, offset and
 * initial state enter linearly and are solved for at each point (variable projection, after Golub
 * and Pereyra), which leaves three coordinates at most to search.
 */
export class OutputError {
  readonly form: Form;
  readonly box: Box;
  private readonly level: number;
  private readonly buffers: Float64Array[];
  private readonly centred: Float64Array;
  private readonly ones: Float64Array;

  /** Unless `atRest`, the plant may start in any state, and an integrator may drift. */
  constructor(
    readonly type: ModelType,
    readonly samples: Samples,
    readonly atRest: boolean,
  ) {
    const { y, interval, duration } = samples;
    this.form = formOf(type);
    const { size, ratios = [1, 1] } = this.form.shape;
    const corner = (delay: number, time: number, ratio: number) =>
      [delay, Math.log(time), Math.log(ratio)].slice(0, size + 1);
    this.box = {
      lower: corner(0, interval / 20, ratios[0]),
      upper: corner(0.95 * duration, 100 * duration, ratios[1]),
      nudge: [1e-4 * interval, 1e-6, 1e-6],
    };
    this.level = mean(y);
    this.centred = y.map((value) => value - this.level);
    this.ones = y.map(() => 1);
    this.buffers = Array.from({ length: atRest ? 2 : 5 }, () => new Float64Array(y.length));
  }

  denominator([, time = 0, ratio = 0]: Point): Denominator {
    return this.form.shape.denominator(Math.exp(time), Math.exp(ratio));
  }

  values([L, time = 0, ratio = 0]: Point): Values {
    return { ...this.form.shape.values(Math.exp(time), Math.exp(ratio)), L };
  }

  /** The responses that K and K·Tz weigh, then those of the offset and the start. Reused by each call. */
  regressors(point: Point): Float64Array[] {
    const { t, input } = this.samples;
    const [x, v, fromValue, fromSlope, unused] = this.buffers;
    const denominator = this.denominator(point);
    simulate(denominator, input, point[0], t, [x, v]);
    const columns = this.form.zero ? [x, v, this.ones] : [x, this.ones];
    if (this.atRest) return columns;
    const free = (into: Float64Array, start: [number, number]) => {
      simulate(denominator, NO_INPUT, 0, t, [into, unused], start);
      return into;
    };
    columns.push(this.form.shape.integrates ? t : free(fromValue, [1, 0]));
    return denominator[0] === 0 ? columns : [...columns, free(fromSlope, [0, 1])];
  }

  /** The best weights of the regressors, or the given ones, and the error that they leave. */
  solve(point: Point, given?: readonly number[]) {
    const columns = this.regressors(point);
    const weights =
      given ?? normalSolver(columns)(columns.map((column) => inner(column, this.centred)));
    const residual = this.centred.slice();
    columns.forEach((column, j) => addScaled(column.length, -weights[j], column, 0, residual, 0));
    return { weights, residual };
  }

  cost(point: Point): number {
    const { residual } = this.solve(point);
    const cost = inner(residual, residual);
    return Number.isNaN(cost) ? Infinity : cost;
  }

  refine(start: Point, tolerance: number): { x: Point; cost: number } {
    return minimise((point) => this.solve(point).residual, start, this.box, tolerance);
  }
}
