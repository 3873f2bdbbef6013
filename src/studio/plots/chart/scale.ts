import type { Axis, Range } from './scene';

/** How far off the plot a point may be drawn, in pixels. Browsers misdraw paths far beyond. */
const FAR = 2e4;

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(Math.max(value, low), high);

/** The coordinate in which an axis is even, and back. */
export const flatten = ({ log }: Axis, value: number): number => (log ? Math.log10(value) : value);
export const unflatten = ({ log }: Axis, value: number): number => (log ? 10 ** value : value);

/** The least of 1, 2, 5, 10, … times a power of ten that is at least `size`. */
export function roundStep(size: number): number {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find((factor) => factor * power >= size) ?? 10);
}

const tidy = (value: number) => Number(value.toPrecision(12));

/** An axis laid along the pixels `from` to `to`. */
export class Scale {
  private readonly start: number;
  private readonly perPixel: number;

  constructor(
    readonly axis: Axis,
    readonly from: number,
    readonly to: number,
  ) {
    const [low, high] = axis.range.map((value) => flatten(axis, value));
    [this.start, this.perPixel] = [low, (high - low) / (to - from)];
  }

  get range(): Range {
    return this.axis.range;
  }

  pixel(value: number): number {
    return clamp(this.from + (flatten(this.axis, value) - this.start) / this.perPixel, -FAR, FAR);
  }

  value(pixel: number): number {
    return unflatten(this.axis, this.start + (pixel - this.from) * this.perPixel);
  }

  within(value: number): number {
    return clamp(value, ...this.range);
  }

  /** The value without the digits that are finer than a pixel. */
  round(value: number): number {
    const fine = Math.abs(this.perPixel);
    if (this.axis.log) return Number(value.toPrecision(clamp(Math.ceil(-Math.log10(fine)), 3, 12)));
    const step = 10 ** Math.floor(Math.log10(fine));
    return tidy(Math.round(value / step) * step);
  }

  /** The value moved by a number of small, round steps, as by an arrow key. */
  nudge(value: number, steps: number): number {
    const by = steps * roundStep(1.5 * Math.abs(this.perPixel));
    return tidy(unflatten(this.axis, flatten(this.axis, value) + by));
  }

  /** `value` moved as far along the axis as from `from` to `to`. */
  shift(value: number, from: number, to: number): number {
    if (from === to) return value;
    return this.round(this.axis.log ? (value * to) / from : value + to - from);
  }
}

/** The least and greatest finite value, or `fallback` if there is none. */
export function spanOf(lists: readonly ArrayLike<number>[], fallback: Range): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (let k = 0; k < list.length; k++) {
      if (Number.isFinite(list[k])) [low, high] = [Math.min(low, list[k]), Math.max(high, list[k])];
    }
  }
  return low <= high ? [low, high] : fallback;
}

/** A range with a share of its length added at each end. */
export function padded([low, high]: Range, share = 0.08): Range {
  const room = share * (high - low) || 0.5 * Math.abs(high) || 1;
  return [low - room, high + room];
}

/** The values of `y` whose `x` lies in a range. */
export const valuesIn = (
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  [low, high]: Range,
): number[] => Array.from(y).filter((_, k) => x[k] >= low && x[k] <= high);
