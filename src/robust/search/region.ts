import type { Random } from '../../linalg/random';
import type { Variable } from '../../loop/variables';

/** A box of uncertain numbers, with coordinates from −1 to 1 that are logarithmic for the `positive` ones. */
export class Region {
  constructor(readonly variables: readonly Variable[]) {}

  /** Stretched about the nominal values. Of an unmodelled block's sample, only the gain stretches. */
  scaled(factor: number): Region {
    return new Region(
      this.variables.map((variable) => {
        const { value, min, max } = variable;
        if (!hasSize(variable)) return variable;
        return {
          ...variable,
          min: value + factor * (min - value),
          max: value + factor * (max - value),
        };
      }),
    );
  }

  /** The least factor by which the region must be scaled to hold these values. */
  sizeOf(values: Float64Array): number {
    const sizes = this.variables.map((variable, k) => {
      const offset = hasSize(variable) ? values[k] - variable.value : 0;
      return offset && offset / ((offset > 0 ? variable.max : variable.min) - variable.value);
    });
    return Math.max(0, ...sizes.map(Math.abs));
  }

  /** The values a share of the way from the nominal ones to these. */
  towards(values: Float64Array, share: number): Float64Array {
    return values.map((end, k) => {
      const variable = this.variables[k];
      return hasSize(variable) ? variable.value + share * (end - variable.value) : end;
    });
  }

  values(x: ArrayLike<number>): Float64Array {
    return Float64Array.from(this.variables, ({ min, max, positive }, k) => {
      const share = (x[k] + 1) / 2;
      if (share <= 0 || share >= 1) return share <= 0 ? min : max;
      return positive ? min * (max / min) ** share : min + share * (max - min);
    });
  }

  /** Of the nearest values within the region. */
  coordinates(values: Float64Array): Float64Array {
    return values.map((value, k) => {
      const { min, max, positive } = this.variables[k];
      const share = positive
        ? Math.log(value / min) / Math.log(max / min)
        : (value - min) / (max - min);
      return Math.min(Math.max(2 * share - 1, -1), 1) || 0;
    });
  }

  /** A gradient at these values, by the coordinates. */
  slopes(gradient: Float64Array, values: Float64Array): Float64Array {
    return gradient.map((slope, k) => {
      const { min, max, positive } = this.variables[k];
      return (slope * (positive ? values[k] * Math.log(max / min) : max - min)) / 2 || 0;
    });
  }

  /** The corner at which a linear function with this gradient is highest. A sample keeps its shape. */
  cornerFor(gradient: Float64Array, values: Float64Array): Float64Array {
    return values.map((value, k) => {
      const variable = this.variables[k];
      if (!hasSize(variable) || !gradient[k]) return value;
      return gradient[k] > 0 ? variable.max : variable.min;
    });
  }

  /** Up to `most` different corners: all of them, if there are no more. Samples get a random shape. */
  corners(most: number, random: Random): Float64Array[] {
    const sized = this.variables.flatMap((v, k) => (hasSize(v) && v.min < v.max ? k : []));
    const all = 2 ** sized.length <= most;
    const codes = new Set<string>();
    while (codes.size < Math.min(2 ** sized.length, most)) {
      const bit = (j: number) => (all ? (codes.size >> j) & 1 : Number(random.uniform() < 0.5));
      codes.add(sized.map((_, j) => bit(j)).join(''));
    }
    return [...codes].map((code) => {
      const x = this.variables.map(() => 1.2 * random.uniform() - 0.6);
      sized.forEach((k, j) => (x[k] = code[j] === '1' ? 1 : -1));
      return this.values(x);
    });
  }

  /** A Latin hypercube: along each axis, every one of `count` strips holds one point. */
  spread(count: number, random: Random): Float64Array[] {
    const strips = this.variables.map(() =>
      Array.from({ length: count }, (_, strip) => ({ strip, key: random.uniform() }))
        .sort((a, b) => a.key - b.key)
        .map(({ strip }) => (2 * (strip + random.uniform())) / count - 1),
    );
    return Array.from({ length: count }, (_, i) => this.values(strips.map((axis) => axis[i])));
  }
}

/** Whether a number counts towards the distance from the nominal design. */
const hasSize = ({ block, name }: Variable): boolean => block === undefined || name === 'gain';
