import { initialChannel } from '../goals/initial';
import { range } from '../linalg/matrix';
import type { Channel } from '../loop/channel';
import type { Loop } from '../loop/loop';
import { mergeNodes } from '../lti/frequency/grid';
import { inputCount, outputCount } from '../lti/system';
import type { Curves } from '../lti/time/curves';
import { describeAccuracy, stepsOf } from '../lti/time/steps';
import type { Plotted, TimeCurve } from './plotData';
import type { PlotSpec } from './plotSpec';
import { naturalHorizon, settledSteps } from './siso/stepResponse';

const EVEN_SAMPLES = 160;
const MAX_SAMPLES = 3000;
const MAX_CHANNELS = 8;
/** The curves go on this far beyond the plot, for zooming out. */
const BEYOND = 2;

function simulate(channel: Channel, { type }: PlotSpec, horizon = 0) {
  const { system, dynamics } = channel;
  const [inputs, stable] = [inputCount(system), dynamics.stable()];
  const plotted = range(Math.min(inputs, MAX_CHANNELS));
  if (stable && type === 'step' && inputs === outputCount(system)) {
    const runs = settledSteps(channel, horizon, plotted.length);
    return {
      stable,
      steps: runs.map(({ curves }) => curves),
      metrics: runs.map(({ metrics }) => metrics),
      accuracy: runs[0].accuracy,
    };
  }
  const natural = naturalHorizon(channel);
  // A growing response soon leaves the plot, and following it further is wasted.
  const end = stable ? horizon || natural : Math.min(horizon || natural, 4 * natural);
  const simulator = stepsOf(channel, end, type === 'step' || type === 'ramp' ? 1e-5 : 1e-7);
  return { stable, steps: plotted.map((k) => simulator.step(k)), accuracy: simulator.accuracy };
}

/** The last time at which a signal is visibly away from where it ends. */
function activeUntil(curves: Curves): number {
  const times = curves.nodes(0, curves.end, 2);
  const signals = range(curves.count).map((k) => times.map((t) => curves.at(k, t)));
  const size = signals.flat().reduce((most, y) => Math.max(most, Math.abs(y)), 0);
  const away = (values: number[]) =>
    values.findLastIndex((y) => Math.abs(y - values[values.length - 1]) > 0.02 * size);
  return times[Math.max(...signals.map(away)) + 1];
}

function sample(step: Curves, input: number, { type }: PlotSpec, horizon: number): TimeCurve[] {
  const curves = type === 'step' ? step : type === 'ramp' ? step.integral() : step.derivative();
  const end = Math.min(BEYOND * horizon, curves.end);
  const elements = curves.locate(end) + 1;
  const turns = curves.nodes(0, end, Math.min(Math.ceil(MAX_SAMPLES / elements), 3));
  const even = range(EVEN_SAMPLES).map((k) => (k * Math.min(horizon, end)) / EVEN_SAMPLES);
  const times = Float64Array.from(mergeNodes(turns, even));
  return range(Math.min(curves.count, MAX_CHANNELS)).map((output) => ({
    input,
    output,
    times,
    values: times.map((t) => curves.at(output, t)),
  }));
}

/** Time responses up to `wanted` or, without it, until they have settled. */
export function timePlot(spec: PlotSpec, loops: readonly Loop[], wanted?: number): Plotted {
  const { type, from, to, block = '', state = [] } = spec;
  const channels = loops.map((loop) =>
    type === 'initial' ? initialChannel(loop, block, state, to) : loop.channel(from, to),
  );
  const first = channels.map((channel) => simulate(channel, spec, wanted && BEYOND * wanted));
  const telling = first.some(({ stable }) => stable) ? first.filter(({ stable }) => stable) : first;
  const lengths = telling.flatMap(({ stable, steps }) =>
    steps.map((curves) => (stable ? 1.5 * activeUntil(curves) : curves.end)),
  );
  const horizon = wanted ?? (Math.max(...lengths) || first[0].steps[0].end);
  const models = first.map((run, k) => {
    const short = !wanted && run.steps.some(({ end }) => end < horizon);
    const { steps, accuracy, ...rest } = short
      ? simulate(channels[k], spec, BEYOND * horizon)
      : run;
    return {
      ...rest,
      responses: steps.flatMap((step, input) => sample(step, input, spec, horizon)),
    };
  });
  const { signals } = loops[0];
  const [inputs, outputs] = [
    type === 'initial' ? [block] : signals.channels(from),
    signals.channels(to),
  ];
  const cut = Math.max(inputs.length, outputs.length) > MAX_CHANNELS;
  const [worst] = first.flatMap(({ accuracy }) => accuracy ?? []).sort((a, b) => b.error - a.error);
  const note = [
    ...(cut ? [`Only the first ${MAX_CHANNELS} channels are shown.`] : []),
    ...(worst ? [describeAccuracy(worst, type !== 'step')] : []),
  ].join(' ');
  return {
    models,
    extent: [0, horizon],
    inputs,
    outputs,
    ...(note && { note }),
  };
}
