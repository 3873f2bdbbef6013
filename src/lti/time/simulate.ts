import { balance } from '../../linalg/balance';
import { complex } from '../../linalg/complex';
import { normInfinity, range, select, slice, tabulate } from '../../linalg/matrix';
import { largestEntry } from '../../optim/vector';
import { FrequencyResponse } from '../frequency/response';
import { InputError } from '../inputError';
import { requireStates } from '../irrational/part';
import { internalCount, type System } from '../system';
import { Curves } from './curves';
import { DelayLines, SAME_TIME } from './delayLines';
import { DEGREE, Element, interpolate, NODES } from './element';

const MAX_ELEMENTS = 60_000;
const OVERFLOW = 1e100;
const POWERS = range(NODES).map((k) => DEGREE ** k);

function withBalancedStates(system: System): System {
  const { states: n, matrix } = system;
  const { scale } = balance(slice(matrix, 0, 0, internalCount(system), internalCount(system)));
  const at = (i: number) => (i < n ? scale[i] : 1);
  const entry = (i: number, j: number) => (matrix.data[i * matrix.cols + j] * at(j)) / at(i);
  return { ...system, matrix: tabulate(matrix.rows, matrix.cols, entry) };
}

/**
 * Unit-step responses by exact discretisation, with exact dead times (the method of steps).
 * Steps adapt so that each signal is a polynomial between them, to about `tolerance` of its size;
 * they start fine enough for the fastest mode and double as it dies out.
 */
export class Simulator {
  private readonly system: System;
  private readonly element: Element;
  private readonly lines: DelayLines;
  /** The shortest dead time, or the horizon. Steps are this times a power of two. */
  private readonly unit: number;
  private readonly firstWidth: number;
  /** For [z; y] and each input, a lower bound on the largest size of the step response. */
  private readonly sizes: Float64Array;

  constructor(
    system: System,
    private readonly horizon: number,
    private readonly tolerance = 1e-7,
  ) {
    requireStates(system, 'A simulation');
    const { states: n, delays, matrix } = (this.system = withBalancedStates(system));
    this.element = new Element(this.system);
    this.lines = new DelayLines(delays, this.element);
    const unit = (this.unit = Math.min(horizon, ...delays.filter((time) => time > 0)));
    const fastest = normInfinity(slice(matrix, 0, 0, n, n));
    this.firstWidth = unit / 2 ** Math.max(0, Math.ceil(Math.log2(unit * fastest)));

    // For real σ > 0, |T(σ)| never exceeds the largest size of the step response.
    const rows = [...range(internalCount(system)), ...range(matrix.rows - n, n)];
    const all = new FrequencyResponse({
      ...system,
      matrix: select(matrix, rows, range(matrix.cols)),
    });
    const [slow, quick] = [3.1, 17].map((k) => all.evaluate(complex(k / horizon)).re.map(Math.abs));
    this.sizes = slow.map((size, k) => Math.max(size, quick[k]));
  }

  /** The responses of all outputs to a unit step on one input. */
  step(input: number): Curves {
    const { element, lines, horizon } = this;
    const { delays } = this.system;
    const count = element.bulk.length;
    const [edges, coefficients] = [[0], [] as number[]];
    const past = new Curves(edges, count, NODES, coefficients);
    const state = new Float64Array(this.system.states);
    const allowed = new Float64Array(count);
    /** Times ahead at which a delayed signal is not smooth, latest first. */
    const breaks: number[] = [];
    let [t, lastBreak, width] = [0, 0, this.firstWidth];

    for (let tries = 0; t <= horizon; tries++) {
      if (edges.length > MAX_ELEMENTS || tries > 4 * MAX_ELEMENTS) {
        throw new InputError(
          'the response oscillates too often within the horizon to be followed. Shorten the horizon.',
        );
      }
      // A step from a break must end before that break can come round again.
      if (t === lastBreak) width = Math.min(width, this.unit);
      const gap = (breaks.at(-1) ?? Infinity) - t;
      const reaches = gap <= width + SAME_TIME * t;
      const taken = gap < width - SAME_TIME * t ? gap : width;
      lines.advance(past, t, taken, state, input);
      if (taken <= this.firstWidth && !(largestEntry(element.values) < OVERFLOW)) break;
      const error = this.fit(past, t, taken, input, allowed);
      if (!(error <= 1) && taken > 1e-12 * Math.max(t, this.firstWidth)) {
        const levels = error < 1e12 ? Math.ceil(Math.log2(error) / DEGREE) : 4;
        while (width >= 2 * taken) width /= 2;
        width /= 2 ** levels;
        continue;
      }

      const start = t;
      t = reaches ? (breaks.pop() ?? t) : t + taken;
      edges.push(t);
      for (let k = 0; k < count * NODES; k++)
        coefficients.push(element.values[k] * POWERS[k % NODES]);
      state.set(element.endState);
      if (start === lastBreak) this.scheduleBreaks(past, breaks, allowed);
      if (reaches) lastBreak = t;
      for (; (breaks.at(-1) ?? Infinity) <= t * (1 + SAME_TIME); breaks.pop()) lastBreak = t;
      // Doubling only at even multiples keeps the steps in line with a single dead time.
      const multiple = (t - lastBreak) / (2 * width);
      if (error < 2 ** -DEGREE && Math.abs(multiple - Math.round(multiple)) < 1e-3) width *= 2;
    }

    return past.without(delays.length);
  }

  /** Fits polynomials to the element just advanced, and returns their error over what is allowed. */
  private fit(
    past: Curves,
    t: number,
    width: number,
    input: number,
    allowed: Float64Array,
  ): number {
    const { values, bulk } = this.element;
    const inputs = this.sizes.length / bulk.length;
    let worst = 0;
    for (let i = 0; i < bulk.length; i++) {
      let size = this.sizes[i * inputs + input];
      for (let k = 0; k < NODES; k++) size = Math.max(size, Math.abs(values[i * NODES + k]));
      if (!(size < OVERFLOW)) return Infinity;
      allowed[i] = this.tolerance * size + 1e-13 * bulk[i] + 1e-300;
      // The interpolation error is some hundred times smaller than the highest difference.
      let error = Math.abs(interpolate(values, i * NODES)) / 300;
      if (i < this.system.delays.length)
        error = Math.max(error, this.lines.mismatch(past, i, t, width) / 20);
      worst = Math.max(worst, error / allowed[i]);
    }
    return worst;
  }

  /** Where a z is not smooth at the start of the newest element, its w will not be either. */
  private scheduleBreaks(past: Curves, breaks: number[], allowed: Float64Array): void {
    const newest = past.elements - 1;
    const [start, end] = past.edges.slice(-2);
    const reach = Math.min(end - start, start - (past.edges[newest - 1] ?? -Infinity)) / DEGREE;
    this.system.delays.forEach((time, line) => {
      const departure = (t: number) =>
        Math.abs(past.inElement(newest, line, t) - past.inElement(newest - 1, line, t));
      const rough =
        newest === 0 || departure(start) + departure(start + reach) > 100 * allowed[line];
      if (rough && start + time >= end * (1 - SAME_TIME)) breaks.push(start + time);
    });
    breaks.sort((a, b) => b - a);
  }
}
