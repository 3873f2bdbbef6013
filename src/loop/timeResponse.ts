import type { Complex } from '../linalg/complex';
import { join, multiply, range, slice, tabulate, transpose } from '../linalg/matrix';
import { zeros, type Matrix } from '../linalg/matrix';
import { inputCount, internalCount, type System } from '../lti/system';
import { Convolution, type Pair } from '../lti/time/convolution';
import type { Curves } from '../lti/time/curves';
import { InverseLaplace } from '../lti/time/inverseLaplace';
import { Simulator } from '../lti/time/simulate';
import { describeAccuracy, stepsOf, type Steps } from '../lti/time/steps';
import { once } from '../optim/pieces';
import type { Channel } from './channel';
import { entryDerivatives } from './derivatives';

export type TestSignal = 'step' | 'impulse' | 'ramp';

/** How many time derivatives of the step response give each response. */
const ORDERS: Record<TestSignal, number> = { impulse: 1, step: 0, ramp: -1 };

/** One term of a gradient: the response from an injection to a signal, times `slope`. */
interface Term {
  readonly variable: number;
  readonly pair: Pair;
}

/** The derivative of the given order; of a negative one, the repeated integral. */
const differentiated = (curves: Curves, order: number) =>
  range(Math.abs(order)).reduce((f) => (order > 0 ? f.derivative() : f.integral()), curves);

function remembered<T>(compute: (index: number) => T): (index: number) => T {
  const known: T[] = [];
  return (index) => (known[index] ??= compute(index));
}

/**
 * A channel's responses to a test signal on each input, with their gradients. A change dS adds
 * dS·ξ(t) to the equations, so ∂y/∂S is the convolution of ξ with the response from those
 * equations to y. One forward and one adjoint simulation give it at every time. With parts, it
 * is the inverse transform of ∂T/∂x.
 */
export class TimeResponse {
  /** The responses of all outputs to the test signal on one input. */
  readonly curves: (input: number) => Curves;
  private readonly steps: Steps;
  private readonly transformed = new Map<string, Curves>();
  private readonly convolutions = new Map<string, Convolution>();

  constructor(
    private readonly channel: Channel,
    private readonly signal: TestSignal,
    private readonly horizon: number,
  ) {
    // A derivative of the polynomials is less accurate than they are.
    this.steps = stepsOf(channel, horizon, signal === 'impulse' ? 1e-9 : 1e-7);
    this.curves = remembered((input) => differentiated(this.steps.step(input), ORDERS[signal]));
  }

  /** How the responses were computed and how well, if not by simulation. */
  get note(): string | undefined {
    return this.steps.accuracy && describeAccuracy(this.steps.accuracy, this.signal !== 'step');
  }

  /** The gradient of one output at time t or, if `integrated`, of its integral up to t. */
  gradient(output: number, input: number, t: number, integrated = false): Float64Array {
    const order = ORDERS[this.signal] - Number(integrated);
    const key = `${output} ${input} ${order}`;
    const { steps, channel } = this;
    if (steps instanceof InverseLaplace) {
      const byVariable = (s: Complex) =>
        entryDerivatives(channel, steps.response, s, output, input);
      const curves = this.transformed.get(key) ?? differentiated(steps.alike(byVariable), order);
      this.transformed.set(key, curves);
      return new Float64Array(curves.count).map((_, k) => curves.at(k, t));
    }
    const { terms, delayTerms, forward, adjoint } = this.passes();
    let convolution = this.convolutions.get(key);
    if (!convolution) {
      const source = differentiated(forward(input), Math.min(order, 0));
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
    const sharp = this.signal === 'impulse' || delayTerms.length > 0;
    const simulate = (dynamics: Matrix, outputs: Matrix) => {
      const pass: System = { ...system, matrix: join([[dynamics], [outputs]]) };
      const simulator = new Simulator(pass, this.horizon, sharp ? 1e-8 : 1e-5);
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
