import { join, multiply, range, slice, tabulate, transpose } from '../linalg/matrix';
import { zeros, type Matrix } from '../linalg/matrix';
import { inputCount, internalCount, type System } from '../lti/system';
import { Convolution, type Pair } from '../lti/time/convolution';
import type { Curves } from '../lti/time/curves';
import { Simulator } from '../lti/time/simulate';
import { once } from '../optim/pieces';
import type { Channel } from './channel';

export type TestSignal = 'step' | 'impulse' | 'ramp';

/** How many time derivatives of the step response give each response. */
const ORDERS: Record<TestSignal, number> = { impulse: 1, step: 0, ramp: -1 };

/** One term of a gradient: the response from an injection to a signal, times `slope`. */
interface Term {
  readonly variable: number;
  readonly pair: Pair;
}

function remembered<T>(compute: (index: number) => T): (index: number) => T {
  const known: T[] = [];
  return (index) => (known[index] ??= compute(index));
}

/**
 * A channel's responses to a test signal on each input, with their gradients. A change dS adds
 * dS·ξ(t) to the equations, so ∂y/∂S is the convolution of ξ with the response from those
 * equations to y. One forward and one adjoint simulation give it at every time.
 */
export class TimeResponse {
  /** The responses of all outputs to the test signal on one input. */
  readonly curves: (input: number) => Curves;
  private readonly convolutions = new Map<string, Convolution>();

  constructor(
    private readonly channel: Channel,
    private readonly signal: TestSignal,
    private readonly horizon: number,
  ) {
    // A derivative of the polynomials is less accurate than they are.
    const simulator = new Simulator(channel.system, horizon, signal === 'impulse' ? 1e-9 : 1e-7);
    this.curves = remembered((input) => {
      const step = simulator.step(input);
      return signal === 'step' ? step : signal === 'ramp' ? step.integral() : step.derivative();
    });
  }

  /** The gradient of one output at time t or, if `integrated`, of its integral up to t. */
  gradient(output: number, input: number, t: number, integrated = false): Float64Array {
    const { terms, delayTerms, forward, adjoint } = this.passes();
    const order = ORDERS[this.signal] - Number(integrated);
    const key = `${output} ${input} ${order}`;
    let convolution = this.convolutions.get(key);
    if (!convolution) {
      const source = range(Math.max(-order, 0)).reduce(
        (curves) => curves.integral(),
        forward(input),
      );
      this.convolutions.set(key, (convolution = new Convolution(adjoint(output), source)));
    }
    const gradient = new Float64Array(this.channel.sensitivity().variables);
    // A longer dead time adds −ẇ·dτ to the delayed signal, hence one more derivative.
    for (const [list, extra] of [
      [terms, 0],
      [delayTerms, 1],
    ] as const) {
      if (list.length === 0) continue;
      const pairs = list.map(({ pair }) => pair);
      const values = convolution.at(t, pairs, Math.max(order, 0) + extra);
      list.forEach(({ variable }, k) => (gradient[variable] += values[k]));
    }
    return gradient;
  }

  private readonly passes = once(() => {
    const { system } = this.channel;
    const { sources, kernels, terms, delayTerms } = plan(this.channel);
    const internals = internalCount(system);
    const differentiated = this.signal === 'impulse' || delayTerms.length > 0;
    const simulate = (dynamics: Matrix, outputs: Matrix) => {
      const pass: System = { ...system, matrix: join([[dynamics], [outputs]]) };
      const simulator = new Simulator(pass, this.horizon, differentiated ? 1e-8 : 1e-5);
      return remembered((input) => simulator.step(input));
    };
    const { matrix } = system;
    return {
      terms,
      delayTerms,
      forward: simulate(slice(matrix, 0, 0, internals, internals + inputCount(system)), sources),
      adjoint: simulate(transpose(slice(matrix, 0, 0, matrix.rows, internals)), kernels),
    };
  });
}

/**
 * The signals that the two passes must record. Each variable's entries in a row of S are summed
 * before simulating, so that large terms of opposite sign cancel exactly; equal sums are shared.
 */
function plan(channel: Channel) {
  const { left, right, slopes, delaySlopes } = channel.sensitivity();
  const { states, matrix } = channel.system;
  const sums = new Map<string, { variable: number; row: number; weights: number[] }>();
  for (const { row, col, variable, slope } of slopes) {
    const key = `${variable} ${row}`;
    const sum = sums.get(key) ?? { variable, row, weights: Array<number>(right.rows).fill(0) };
    sum.weights[col] += slope;
    sums.set(key, sum);
  }
  const distinct = new Map<string, { index: number; weights: number[] }>();
  const terms = [...sums.values()].map(({ variable, row, weights }): Term => {
    const source = distinct.get(weights.join()) ?? { index: distinct.size, weights };
    distinct.set(weights.join(), source);
    return { variable, pair: [row, source.index] };
  });
  const weights = [...distinct.values()].map((source) => source.weights);
  const sources = [
    multiply(
      tabulate(weights.length, right.rows, (i, j) => weights[i][j]),
      right,
    ),
  ];
  const kernels = [transpose(left)];
  const delayTerms = delaySlopes.flatMap((list, d) =>
    list.map(({ variable, slope }): Term => {
      const delayed = zeros(1, matrix.cols);
      delayed.data[states + d] = -slope;
      const pair = [left.cols + kernels.length - 1, weights.length + sources.length - 1] as const;
      sources.push(delayed);
      kernels.push(transpose(slice(matrix, 0, states + d, matrix.rows, 1)));
      return { variable, pair };
    }),
  );
  const stacked = (parts: Matrix[]) => join(parts.map((part) => [part]));
  return { sources: stacked(sources), kernels: stacked(kernels), terms, delayTerms };
}
