import { factorLu, solveLu, type Lu } from '../../linalg/lu';
import { identity } from '../../linalg/matrix';
import type { Curves } from './curves';
import { DEGREE, horner, interpolate, NODES, type Element } from './element';

/** Times that differ by less than this fraction are the same but for rounding. */
export const SAME_TIME = 1e-14;

/** Supplies the delayed signals w of one element from the past of the signals z. */
export class DelayLines {
  /** Each w at the nodes of the element. */
  private readonly values: Float64Array;
  private readonly scratch: Float64Array;
  private readonly couplings = new Map<number, Lu>();

  constructor(
    private readonly delays: readonly number[],
    private readonly element: Element,
  ) {
    this.values = new Float64Array(delays.length * NODES);
    this.scratch = new Float64Array(NODES);
  }

  /** Advances the element from time t, given the past, whose first signals are the z. */
  advance(past: Curves, t: number, width: number, state: Float64Array, input: number): void {
    const { delays, values, element } = this;
    let reachesItself = false;
    for (let k = 0; k < values.length; k++) {
      const node = k % NODES;
      const line = (k - node) / NODES;
      const then = t + (node * width) / DEGREE - delays[line];
      // At a jump, the first node takes the value after it and the others the value before.
      const nudged = then + (node === 0 ? 1 : -1) * SAME_TIME * (t + (node * width) / DEGREE);
      const current = this.ownPosition(line, node, width) >= 0;
      reachesItself ||= current;
      values[k] = current || nudged < 0 ? 0 : past.inElement(past.locate(nudged), line, then);
    }
    if (reachesItself) {
      const coupling = this.coupling(width);
      element.advance(width, state, input, values);
      const own = solveLu(coupling, { rows: values.length, cols: 1, data: this.readBack(width) });
      own.data.forEach((value, k) => (values[k] += value));
    }
    element.advance(width, state, input, values);
  }

  /** The largest gap between a line's polynomial and the past that it stands for. */
  mismatch(past: Curves, line: number, t: number, width: number): number {
    const { scratch } = this;
    const from = t - this.delays[line];
    const slack = 4 * SAME_TIME * (t + width);
    for (let k = 0; k < NODES; k++) scratch[k] = this.values[line * NODES + k];
    interpolate(scratch, 0);
    let worst = 0;
    for (
      let e = past.locate(from);
      e <= past.elements && past.edges[e] < from + width - slack;
      e++
    ) {
      const edge = past.edges[e];
      if (edge <= from + slack || past.elements === 0) continue;
      const guess = horner(scratch, 0, (DEGREE * (edge - from)) / width);
      worst = Math.max(
        worst,
        Math.abs(guess - past.inElement(Math.min(e, past.elements - 1), line, edge)),
      );
    }
    return worst;
  }

  /** Where a node reads from within its own element, in node spacings; negative if from the past. */
  private ownPosition(line: number, node: number, width: number): number {
    const position = node - (DEGREE * this.delays[line]) / width;
    return position > 1e-9 || this.delays[line] === 0 ? position : -1;
  }

  /** What the element, as last advanced, feeds to its own nodes through short dead times. */
  private readBack(width: number): Float64Array {
    const z = this.element.values.slice(0, this.values.length);
    this.delays.forEach((_, line) => interpolate(z, line * NODES));
    return z.map((_, k) => {
      const position = this.ownPosition(Math.floor(k / NODES), k % NODES, width);
      return position >= 0 ? horner(z, k - (k % NODES), position) : 0;
    });
  }

  /** I − J, where J takes w at the nodes to `readBack`. It lets steps exceed the dead time. */
  private coupling(width: number): Lu {
    let lu = this.couplings.get(width);
    if (!lu) {
      const size = this.values.length;
      const M = identity(size);
      const rest = new Float64Array(this.element.endState.length);
      for (let j = 0; j < size; j++) {
        this.element.advance(
          width,
          rest,
          -1,
          this.values.map((_, k) => Number(k === j)),
        );
        this.readBack(width).forEach((value, i) => (M.data[i * size + j] -= value));
      }
      this.couplings.set(width, (lu = factorLu(M)));
    }
    return lu;
  }
}
