import type { GainSource } from '../goals/pictures';
import { range } from '../linalg/matrix';
import { complexSvd } from '../linalg/svd';
import { minusIdentity, type Channel } from '../loop/channel';
import type { Loop } from '../loop/loop';
import { mergeNodes } from '../lti/frequency/grid';
import { FrequencyResponse } from '../lti/frequency/response';
import { InputError } from '../lti/inputError';
import { longestLag } from '../lti/irrational/part';
import { inputCount, outputCount } from '../lti/system';
import {
  extentAround,
  measuredExtent,
  measuredGains,
  partNodes,
  smoothGrid,
  withRipples,
} from './frequencies';
import type { Extent } from './frequencies';
import { gainsOf } from './placement';
import type { GainCurves, Plotted } from './plotData';
import type { PlotSpec } from './plotSpec';

function channelOf(loop: Loop, source: GainSource): Channel {
  if (source.kind === 'loop') return loop.loopGain(source.at);
  const channel = loop.channel(source.from, source.to);
  if (source.kind === 'closed') return channel;
  if (inputCount(channel.system) === outputCount(channel.system)) return minusIdentity(channel, 1);
  throw new InputError('A tracking error needs as many outputs as inputs. Choose other signals.');
}

function singularValues({ system, dynamics }: Channel, extent: Extent): GainCurves {
  const response = new FrequencyResponse(system, dynamics.pencil);
  const smooth = smoothGrid(extent, dynamics.features());
  const resolved = partNodes(system).filter(
    (at) => at > smooth[0] && at < smooth[smooth.length - 1],
  );
  const grid = withRipples(
    mergeNodes(smooth, resolved),
    longestLag(system),
    (at) => at < extent[1],
  );
  const count = Math.min(inputCount(system), outputCount(system));
  const values = range(count).map(() => new Float64Array(grid.length));
  grid.forEach((frequency, k) => {
    const T = response.at(frequency);
    const sigma = count === 1 ? [Math.hypot(...T.re, ...T.im)] : complexSvd(T).sigma;
    values.forEach((curve, i) => (curve[k] = sigma[i]));
  });
  return measuredGains({ frequencies: Float64Array.from(grid), values }, system);
}

/** The part of `extent` about the frequencies at which a loop's singular values pass 1. */
function aroundCrossover(
  { frequencies, values }: GainCurves,
  extent: Extent,
  marks: readonly number[],
): Extent {
  const crossings = values.flatMap((curve) =>
    [...frequencies].filter((_, k) => k > 0 && curve[k] > 1 !== curve[k - 1] > 1),
  );
  if (crossings.length === 0) return extent;
  const [low, high] = extentAround([...crossings, ...marks], []);
  return [
    Math.max(low / 3, frequencies[0]),
    Math.min(high * 2, frequencies[frequencies.length - 1]),
  ];
}

/** The singular values of each of a plot's gains, over a range that holds the frequencies `marks`. */
export function gainPlot(
  spec: PlotSpec,
  loops: readonly Loop[],
  marks: readonly number[],
): Plotted {
  const channels = loops.map((loop) => gainsOf(spec).map((source) => channelOf(loop, source)));
  const closed = channels.map((list) => list[list.length - 1].dynamics);
  const [nominal] = closed;
  const roots =
    nominal.delayed && nominal.pencil.parts.length === 0
      ? [...nominal.roots().slice(0, 3), ...nominal.pencil.poles()]
      : nominal.features();
  const [low, high] = extentAround([], roots);
  const [first, last] = marks.length > 0 ? extentAround(marks, []) : [low, high];
  const extent = [Math.min(low, first), Math.max(high, last)] as const;
  const models = channels.map((list, k) => ({
    stable: closed[k].stable(),
    gains: list.map((channel) => singularValues(channel, extent)),
  }));
  const shown = spec.type === 'bode' ? aroundCrossover(models[0].gains[0], extent, marks) : extent;
  return { models, extent: measuredExtent(shown, channels[0][0].system) };
}
