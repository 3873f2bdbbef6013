import { allocate } from '../../linalg/allocate';

/**
 * Several signals of time on one mesh, each a polynomial on each element, and zero before t = 0.
 * They may jump between elements.
 */
export class Curves {
  /**
   * @param edges The elements' ends, from 0.
   * @param terms The number of coefficients of each polynomial.
   * @param coefficients By element, then signal, then power of (t − start)/(end − start).
   */
  constructor(
    readonly edges: readonly number[],
    readonly count: number,
    readonly terms: number,
    readonly coefficients: ArrayLike<number>,
  ) {}

  get elements(): number {
    return this.edges.length - 1;
  }

  /** The last time covered. A response that overflows ends before its horizon. */
  get end(): number {
    return this.edges[this.edges.length - 1];
  }

  /** The element that holds t, taking an edge to belong to the element that it starts. */
  locate(t: number): number {
    let low = 0;
    let high = this.edges.length - 2;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.edges[middle] <= t) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** The value of an element's polynomial, which may be continued a little past its ends. */
  inElement(element: number, signal: number, t: number): number {
    const { edges, terms, coefficients } = this;
    const x = (t - edges[element]) / (edges[element + 1] - edges[element]);
    const first = (element * this.count + signal) * terms;
    let value = 0;
    for (let k = terms - 1; k >= 0; k--) value = value * x + coefficients[first + k];
    return value;
  }

  /** The value at t; at a jump, the value just after it. */
  at(signal: number, t: number): number {
    return t < 0 ? 0 : this.inElement(this.locate(t), signal, t);
  }

  /** The size of the jump at the start of an element. */
  jump(element: number, signal: number): number {
    const after = this.coefficients[(element * this.count + signal) * this.terms];
    return element === 0 ? after : after - this.inElement(element - 1, signal, this.edges[element]);
  }

  /** Times from `from` to `to` that show every turn of the curves, and both sides of every jump. */
  nodes(from: number, to: number, perElement = 6): number[] {
    const nodes = [from];
    for (let element = this.locate(from); element < this.elements; element++) {
      const [start, end] = [this.edges[element], this.edges[element + 1]];
      if (start > to) break;
      const jumps = element + 1 < this.elements && this.jumpsAt(element + 1);
      for (let k = 0; k < perElement + Number(jumps); k++) {
        const t = k < perElement ? start + ((end - start) * k) / perElement : end * (1 - 1e-12);
        if (t > nodes[nodes.length - 1] && t < to) nodes.push(t);
      }
    }
    if (to > from) nodes.push(to);
    return nodes;
  }

  private jumpsAt(element: number): boolean {
    for (let signal = 0; signal < this.count; signal++) {
      const value = this.coefficients[(element * this.count + signal) * this.terms];
      if (Math.abs(this.jump(element, signal)) > 1e-6 * Math.abs(value)) return true;
    }
    return false;
  }

  /** The same without the first `skipped` signals. */
  without(skipped: number): Curves {
    const { count, terms, coefficients } = this;
    const kept = allocate(this.elements * (count - skipped) * terms);
    for (let element = 0, next = 0; element < this.elements; element++) {
      const end = (element + 1) * count * terms;
      for (let k = (element * count + skipped) * terms; k < end; k++)
        kept[next++] = coefficients[k];
    }
    return new Curves(this.edges, count - skipped, terms, kept);
  }

  /** Writes all signals of one element at time t into `values`. */
  allInElement(element: number, t: number, values: Float64Array): void {
    const { edges, terms, coefficients, count } = this;
    const x = (t - edges[element]) / (edges[element + 1] - edges[element]);
    for (
      let signal = 0, first = element * count * terms;
      signal < count;
      signal++, first += terms
    ) {
      let value = 0;
      for (let k = first + terms - 1; k >= first; k--) value = value * x + coefficients[k];
      values[signal] = value;
    }
  }

  /** The time derivatives, without the impulses that jumps would give. */
  derivative(): Curves {
    const { edges, count, terms } = this;
    const slopes = allocate(this.elements * count * (terms - 1));
    for (let p = 0; p < this.elements * count; p++) {
      const element = Math.floor(p / count);
      const width = edges[element + 1] - edges[element];
      for (let k = 1; k < terms; k++) {
        slopes[p * (terms - 1) + k - 1] = (k * this.coefficients[p * terms + k]) / width;
      }
    }
    return new Curves(edges, count, terms - 1, slopes);
  }

  /** The integrals from t = 0. */
  integral(): Curves {
    const { edges, count, terms } = this;
    const areas = allocate(this.elements * count * (terms + 1));
    const totals = allocate(count);
    for (let p = 0; p < this.elements * count; p++) {
      const element = Math.floor(p / count);
      const width = edges[element + 1] - edges[element];
      areas[p * (terms + 1)] = totals[p % count];
      for (let k = 1; k <= terms; k++) {
        areas[p * (terms + 1) + k] = (width * this.coefficients[p * terms + k - 1]) / k;
        totals[p % count] += areas[p * (terms + 1) + k];
      }
    }
    return new Curves(edges, count, terms + 1, areas);
  }
}

/** Four-point Gauss–Legendre quadrature on [0, 1]. */
export const GAUSS = {
  points: [0.06943184420297371, 0.33000947820757187, 0.6699905217924281, 0.9305681557970262],
  weights: [0.17392742256872692, 0.32607257743127305, 0.32607257743127305, 0.17392742256872692],
} as const;
