/** A run gives up when a window of iterations gains less than this, relative to the objective. */
export const SLOW = 1e-4;
/** A run is given this many more half-windows at its present pace to catch up with its rival. */
const PATIENCE = 20;
/** An objective that has fallen by this factor since its first window is on its way to zero. */
const VANISHED = 1e-9;

/** Watches how fast a run improves, across restarts of its solver. */
export class Pace {
  /** The iterations over which progress is judged. */
  readonly window: number;
  private readonly values: number[] = [];

  constructor(
    variables: number,
    private readonly rival = Infinity,
  ) {
    this.window = 8 + variables;
  }

  /** Takes note of a new value, of which `size` is the scale, and gives any reason to stop. */
  judge(value: number, size: number): 'vanished' | 'outpaced' | 'slow progress' | undefined {
    const { values, window, rival } = this;
    const gainOver = (iterations: number) =>
      (values.at(-1 - Math.ceil(iterations)) ?? Infinity) - value;
    values.push(value);
    if (Math.abs(value) <= VANISHED * Math.abs(values[window] ?? 0)) return 'vanished';
    if (value > rival && value - PATIENCE * gainOver(window / 2) > rival - 5 * SLOW * size)
      return 'outpaced';
    return gainOver(window) < SLOW * size ? 'slow progress' : undefined;
  }
}
