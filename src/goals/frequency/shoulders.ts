import type { Maximum } from '../../optim/localMaxima';
import { TUNE } from '../../optim/search';

const LOG_SPACING = Math.log(TUNE.spacing ?? 1.5);
const HIGH = TUNE.high ?? 0.9;
const MOST = TUNE.most ?? 24;

/**
 * Finds where a response is nearly as high as its peak. Optimised responses are flat, and the next
 * peak rises from such a shoulder, so the solver should see them (the enriched set of Apkarian and
 * Noll). They lie on a fixed lattice, so that each can be followed from one iterate to the next.
 */
export class Shoulders {
  private readonly frequencies: number[] = [];
  private readonly values: number[] = [];

  /** Takes note of a value that the search for peaks came across, and returns it. */
  note(frequency: number, value: number): number {
    this.frequencies.push(frequency);
    this.values.push(value);
    return value;
  }

  /** The highest lattice points near noted values, among the frequencies `wanted`. */
  find(
    f: (frequency: number) => number,
    peak: number,
    wanted: (frequency: number) => boolean,
  ): Maximum[] {
    const steps = new Set<number>();
    this.values.forEach((value, k) => {
      if (value >= HIGH * peak) steps.add(Math.round(Math.log(this.frequencies[k]) / LOG_SPACING));
    });
    return [...steps]
      .map((step) => Math.exp(step * LOG_SPACING))
      .filter(wanted)
      .map((position) => ({ position, value: Math.min(f(position), peak), atEdge: false }))
      .filter(({ value }) => value >= HIGH * peak)
      .sort((a, b) => b.value - a.value)
      .slice(0, MOST);
  }
}
