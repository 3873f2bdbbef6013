import { copyOf } from '../linalg/allocate';
import type { Variable } from '../loop/variables';
import { once, type Piece } from '../optim/pieces';

/** A positive variable may shrink or grow by this factor from where it started. */
const LOG_RANGE = Math.log(1e7);

/**
 * The solver's view of the variables: offsets from an origin, in units of their own effect on the
 * loop, and logarithmic for those that must stay positive.
 */
export class Coordinates {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  private readonly units: Float64Array;

  /** `sensitivities` holds, for each variable, the relative effect of a change of 1, or 0 if unknown. */
  constructor(
    private readonly variables: readonly Variable[],
    private readonly origin: Float64Array,
    sensitivities: Float64Array,
  ) {
    this.units = origin.map((value, k) => {
      const { positive, min, max } = variables[k];
      const natural = 1 / sensitivities[k];
      if (positive) return Math.min(natural / value || 1, 1);
      return Math.min(
        natural > 0 && natural < Infinity ? natural : Math.abs(value) || 1,
        max - min || 1,
      );
    });
    const offset = (k: number, bound: number, side: number) =>
      variables[k].positive
        ? (side * Math.min(side * Math.log(bound / origin[k]), LOG_RANGE)) / this.units[k]
        : (bound - origin[k]) / this.units[k];
    this.lower = origin.map((_, k) => offset(k, variables[k].min, -1));
    this.upper = origin.map((_, k) => offset(k, variables[k].max, 1));
  }

  /** The geometric mean of the factors by which the units differ from those of `other`. */
  differenceFrom(other: Coordinates): number {
    const total = this.units.reduce(
      (sum, unit, k) => sum + Math.abs(Math.log(unit / other.units[k])),
      0,
    );
    return Math.exp(total / this.units.length);
  }

  values(x: Float64Array): Float64Array {
    return x.map((offset, k) => {
      const { positive, min, max } = this.variables[k];
      const change = offset * this.units[k];
      return Math.min(
        Math.max(positive ? this.origin[k] * Math.exp(change) : this.origin[k] + change, min),
        max,
      );
    });
  }

  /** Pieces at `values`, plus `offset`, with their gradients in these coordinates. */
  pieces(pieces: readonly Piece[], values: Float64Array, offset = 0): Piece[] {
    const convert = (slopes: Float64Array) => {
      const scaled = copyOf(slopes);
      for (let k = 0; k < scaled.length; k++)
        scaled[k] *= this.units[k] * (this.variables[k].positive ? values[k] : 1);
      return scaled;
    };
    return pieces.map(({ value, family, position, across, gradient }) => ({
      value: value + offset,
      family,
      position,
      across,
      gradient: once(() => convert(gradient())),
    }));
  }
}
