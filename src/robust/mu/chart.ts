// A cell near one frequency ω₀, as a complex matrix in which the frequency is one more repeated
// real number: ν = ω − ω₀, or ν = 1/ω about infinity. What is not rational in ν is enclosed.
import { complex, exponential, modulus, over, type ComplexMatrix } from '../../linalg/complex';
import { addToDiagonal, complexProduct, complexSlice, complexSolve } from '../../linalg/complexMatrices';
import { complexZeros } from '../../linalg/complex';
import { polynomialRoots } from '../../lti/roots';
import type { Corner } from '../../loop/fields';
import { templateWeight } from '../../lti/frequency/weight';
import type { Interval } from '../lft/interval';
import type { Quantity } from '../lft/structure';
import type { Cell, DeadTime } from './cell';
import { amplified, Network, type Signal } from './network';
import { layoutOf } from './plant';

/** One block of Δ: δ·I with δ in [−1, 1], or a full complex matrix with σ̄ ≤ 1. */
export interface ChartBlock {
  readonly real: boolean;
  /** The columns of M that it writes, and the rows that it reads. */
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  /** A narrower range of this quantity shrinks the block. */
  readonly quantity?: Quantity;
}

/** M(ν) = d + c ν (I − ν a)⁻¹ b, where `matrix` is [a, b; c, d]. The claim holds where μ(M) < 1. */
export interface Chart {
  readonly matrix: ComplexMatrix;
  /** The size of a. */
  readonly order: number;
  readonly blocks: readonly ChartBlock[];
  /** The ν for which the enclosures hold. */
  readonly reach: Interval;
}

/** The poles of the Padé approximant of order 4. On |x| ≤ 1.4 it is within 10⁻⁶ of exp(−jx). */
const PADE = { poles: polynomialRoots([1680, 840, 180, 20, 1]), reach: 1.4, error: 1e-6 };
/** A template's power law is followed over this share of the frequency, divided by its slope. */
const TEMPLATE_REACH = 0.2;

const J = complex(0, 1);

class Builder extends Network {
  reach: Interval = [-Infinity, Infinity];
  private readonly frequencies: (readonly [p: Signal, q: Signal])[] = [];
  private readonly blocks = new Map<object, { real: boolean; quantity?: Quantity; p: Signal[]; q: Signal[] }>();

  /** ν · signal. */
  nu(signal: Signal): Signal {
    const p = this.input();
    this.frequencies.push([p, signal]);
    return p;
  }

  /** Adds ports to the block with this key. */
  link(key: object, real: boolean, p: Signal[], q: Signal[], quantity?: Quantity): void {
    const block = this.blocks.get(key) ?? { real, quantity, p: [], q: [] };
    this.blocks.set(key, { ...block, p: [...block.p, ...p], q: [...block.q, ...q] });
  }

  /** A scalar block of Δ times the signal. */
  through(signal: Signal, real: boolean, quantity?: Quantity, key: object = {}): Signal {
    const p = this.input();
    this.link(key, real, [p], [signal], quantity);
    return p;
  }

  limit(low: number, high: number): void {
    this.reach = [Math.max(this.reach[0], low), Math.min(this.reach[1], high)];
  }

  finish(): Chart {
    const blocks = [...this.blocks.values()];
    let [row, col] = [0, 0];
    const matrix = this.solve(
      [...this.frequencies.map(([p]) => p), ...blocks.flatMap(({ p }) => p)],
      [...this.frequencies.map(([, q]) => q), ...blocks.flatMap(({ q }) => q)],
    );
    return {
      matrix,
      order: this.frequencies.length,
      blocks: blocks.map(({ real, quantity, p, q }) => ({
        real,
        quantity,
        inputs: p.map(() => col++),
        outputs: q.map(() => row++),
      })),
      reach: this.reach,
    };
  }
}

/**
 * exp(−sτ)·z near s₀, as exp(−s₀·centre) · exp(−jν·centre) · exp(−s·spread·δ): a constant and two
 * Padé approximants, plus a complex block that covers their errors. If `coarse`, or if the spread is
 * too wide for that, it is a disc about 0.
 */
function delayed(net: Builder, z: Signal, time: DeadTime, line: number, frequency: number, coarse: boolean): Signal {
  const { centre, spread, quantity, apart } = time;
  const [s, h] = [complex(line, frequency), Math.abs(spread)];
  const reach = Math.min(PADE.reach / centre, h > 0 ? Math.max(0.3 * modulus(s), 0.02 / h) : Infinity);
  const y = h * (modulus(s) + reach);
  if (coarse || y > 1.5)
    return net.through(amplified(Math.exp(Math.abs(line) * h - line * centre), z), false, quantity);
  net.limit(-reach, reach);
  const section = (input: Signal, change: (both: Signal) => Signal) => {
    const output = net.unknown();
    net.balance(amplified(-1, output), input, change([...input, ...output]));
    return output;
  };
  let w = PADE.poles.reduce(
    (input, pole) => section(input, (both) => amplified(over(complex(0, centre), pole), net.nu(both))),
    z,
  );
  if (h > 0) {
    w = section(w, (both) => {
      const rate = amplified(-spread / 2, [...amplified(s, both), ...amplified(J, net.nu(both))]);
      return net.through(rate, true, quantity, apart ? {} : quantity?.atom);
    });
  }
  // The series of (2 − y)/(2 + y) − exp(−y) alternates, so its size is largest on the negative axis.
  const error = PADE.error * Math.exp(y) + (2 + y) / (2 - y) - Math.exp(y);
  const turn = exponential(complex(-line * centre, -frequency * centre));
  return amplified(turn, [...w, ...net.through(amplified(error, z), false, quantity)]);
}

/** Multiplies signals by at least template^sign near ω₀, with a Padé approximant of its power law. */
function templated(net: Builder, signals: Signal[], corners: readonly Corner[], sign: number, frequency: number): Signal[] {
  const next = corners.findIndex(([at]) => at > frequency);
  const [low, high] = [(next < 0 ? corners.at(-1) : corners[next - 1]), corners[next]];
  const gain = templateWeight(corners).at(frequency) ** sign;
  // Pieces overlap by a rounding error, so that no sliver is left between them.
  const [from, to] = [(low?.[0] ?? 0) * (1 - 1e-14), (high?.[0] ?? Infinity) * (1 + 1e-14)];
  if (frequency === Infinity) net.limit(0, 1 / from);
  else net.limit(from - frequency, to - frequency);
  const power = low && high ? (sign * Math.log(high[1] / low[1])) / Math.log(high[0] / low[0]) : 0;
  if (power === 0) return signals.map((signal) => amplified(gain, signal));
  const reach = TEMPLATE_REACH / Math.max(Math.abs(power), 1);
  net.limit(-reach * frequency, reach * frequency);
  const [above, below] = [(1 + power) / 2, (1 - power) / 2];
  // The ratio of (1 + x)^power to its approximant is monotone, and so largest at an end.
  const excess = [-reach, reach].map((x) => ((1 + x) ** power * (1 + below * x)) / (1 + above * x));
  return signals.map((input) => {
    const output = net.unknown();
    const change = net.nu([...amplified(above, input), ...amplified(-below, output)]);
    net.balance(amplified(-1, output), input, amplified(1 / frequency, change));
    return amplified(gain * Math.max(...excess), output);
  });
}

/** Closes the goal's ports w → z with the block whose μ test bounds the gain. */
function closePorts(net: Builder, w: Signal[], z: Signal[], { claim }: Cell, frequency: number) {
  const { gain = 1, template, measure } = claim;
  const mixed = (sign: number) => w.map((signal, k) => [...signal, ...amplified(sign, z[k])]);
  const [cause, effect] = measure === 'inverse' ? [z, w] : measure === 'scattering' ? [mixed(1), mixed(-1)] : [w, z];
  const p = cause.map((signal) => {
    const input = net.input();
    net.balance(amplified(-1, input), signal);
    return input;
  });
  const sign = measure === 'inverse' ? 1 : -1;
  const q = (template ? templated(net, effect, template, sign, frequency) : effect).map((signal) => amplified(1 / gain, signal));
  if (measure === 'scaled') p.forEach((input, k) => net.link({}, false, [input], [q[k]]));
  else net.link({}, false, p, q);
}

/** The chart at a frequency from 0 to ∞. Throws if the centre has a pole there. */
export function chartAt(cell: Cell, frequency: number, coarse = frequency === Infinity): Chart {
  const { matrix, states, deadTimes, claim } = cell;
  const { placed, inputs, outputs } = layoutOf(cell);
  const net = new Builder();
  const isGiven = (j: number) => j >= states + deadTimes.length && !inputs.includes(j);
  const columns = Array.from({ length: matrix.cols }, (_, j) => (isGiven(j) ? net.input() : net.unknown()));
  const row = (i: number): Signal => {
    const terms: Signal[number][] = [];
    columns.forEach(([{ node }], j) => {
      const gain = matrix.data[i * matrix.cols + j] - (i === j && i < states ? claim.line : 0);
      if (gain !== 0) terms.push({ node, gain: complex(gain) });
    });
    return terms;
  };
  placed.forEach(({ link, inputs: written, outputs: read }, k) => {
    const [p, q] = [written.map((j) => columns[j]), read.map(row)];
    if (link.kind === 'real') net.link(link.quantity.atom, true, p, q, link.quantity);
    else if (link.kind === 'complex') net.link({}, false, p, q);
    else if (link.kind === 'delay')
      net.balance(amplified(-1, p[0]), delayed(net, q[0], deadTimes[k - states], claim.line, frequency, coarse));
    else if (frequency === Infinity) net.balance(p[0], amplified(J, net.nu(q[0])));
    else net.balance(q[0], amplified(complex(0, -frequency), p[0]), amplified(complex(0, -1), net.nu(p[0])));
  });
  if (inputs.length > 0) closePorts(net, inputs.map((j) => columns[j]), outputs.map(row), cell, frequency);
  return net.finish();
}

export function partsOf({ matrix, order: n }: Chart) {
  const [rows, cols] = [matrix.rows - n, matrix.cols - n];
  return {
    a: complexSlice(matrix, 0, 0, n, n),
    b: complexSlice(matrix, 0, n, n, cols),
    c: complexSlice(matrix, n, 0, rows, n),
    d: complexSlice(matrix, n, n, rows, cols),
  };
}

/** M(ν). */
export function responseAt(chart: Chart, nu: number): ComplexMatrix {
  const { a, b, c, d } = partsOf(chart);
  if (nu === 0) return d;
  const shifted = complexZeros(a.rows, a.rows);
  a.re.forEach((value, k) => ([shifted.re[k], shifted.im[k]] = [-value, -a.im[k]]));
  return complexProduct(c, complexSolve(addToDiagonal(shifted, 1 / nu), b), d);
}
