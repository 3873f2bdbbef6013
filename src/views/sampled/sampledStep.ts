import { range } from '../../linalg/matrix';
import { InputError } from '../../lti/inputError';
import { heldPlant } from './heldPlant';
import type { Implementation } from './implementation';
import { simulate, sparseRows } from './simulation';

/** Few samples are filled in to about this many points, and many are thinned out to ten times as many. */
const POINTS = 400;
const MAX_SAMPLES = 200_000;
/** The multiplications that one simulation may take. */
const MAX_WORK = 1e8;

export interface Trace {
  readonly name: string;
  readonly times: Float64Array;
  readonly values: Float64Array;
}

/** Keeps the lowest and the highest point of each stretch, and stops where the values overflow. */
function thinned(name: string, times: ArrayLike<number>, values: ArrayLike<number>): Trace {
  let end = 0;
  while (end < values.length && Math.abs(values[end]) < 1e25) end++;
  const stride = Math.ceil(end / (5 * POINTS));
  const kept = range(Math.ceil(end / stride) || 0).flatMap((k) => {
    const stretch = range(Math.min(stride, end - k * stride), k * stride);
    const extremes = [1, -1].map((sign) =>
      stretch.reduce((a, b) => (sign * values[b] > sign * values[a] ? b : a)),
    );
    return [...new Set(extremes)].sort((a, b) => a - b);
  });
  const column = (all: ArrayLike<number>) => Float64Array.from(kept, (k) => all[k]);
  return { name, times: column(times), values: column(values) };
}

/** The plant with a test input at `from`, sampled with the signals `to`, `parts` times a sample. */
export function steppedPlant(
  { loop }: Implementation,
  from: string,
  to: readonly string[],
  parts = 1,
) {
  const { split, timing } = loop;
  const hidden = [from, ...to].find((name) => split.hides(name));
  if (hidden !== undefined) {
    throw new InputError(`The signal "${hidden}" lies inside the controller. Choose another.`);
  }
  const between = to.flatMap((_, k) =>
    range(parts - 1, 1).map((part) => ({
      output: split.inputs.length + k,
      earlier: timing.sampleTime * (1 - part / parts),
    })),
  );
  return heldPlant(split.plant(0, [from], to), {
    ...timing,
    controls: split.outputs.length,
    between,
  });
}

/** The number of samples that cover the horizon, or as many as a simulation may take. */
export const samplesIn = (horizon: number, T: number): number =>
  Math.min(Math.ceil(horizon / T) + 1, MAX_SAMPLES);

/**
 * The response of the sampled loop, with its limits, to a step at `from`: the plant's signals `to`,
 * also between the samples, and the controller's outputs as staircases.
 */
export function sampledStep(
  implementation: Implementation,
  from: string,
  to: readonly string[],
  horizon: number,
): { responses: Trace[]; controls: Trace[] } {
  const { program, sampling, loop } = implementation;
  const { sampleTime: T, delay, step = 1 } = sampling;
  const parts = Math.min(Math.ceil(POINTS / samplesIn(horizon, T)), 16);
  const plant = steppedPlant(implementation, from, to, parts);
  const work = sparseRows(plant).flat().length + loop.controller.A.data.length;
  const count = Math.min(samplesIn(horizon, T), Math.ceil(MAX_WORK / work));
  const run = simulate(plant, program, step, count);
  const first = loop.split.inputs.length;
  const times = range((count - 1) * parts + 1).map((k) => (k * T) / parts);
  const responses = to.map((name, i) => {
    const early = first + to.length + i * (parts - 1) - 1;
    const values = times.map(
      (_, k) => run.plant[k % parts ? early + (k % parts) : first + i][Math.ceil(k / parts)],
    );
    return thinned(name, times, values);
  });
  const edges = range(2 * count + 1).map((k) => delay + Math.floor(k / 2) * T);
  const controls = loop.split.outputs.map((name, j) =>
    thinned(
      name,
      edges,
      edges.map((_, k) => (k === 0 ? 0 : run.controls[j][Math.floor((k - 1) / 2)])),
    ),
  );
  return { responses, controls };
}
