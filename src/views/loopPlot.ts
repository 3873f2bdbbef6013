import type { Loop } from '../loop/loop';
import { mergeNodes } from '../lti/frequency/grid';
import { longestLag } from '../lti/irrational/part';
import {
  extentAround,
  measuredExtent,
  measuredGains,
  smoothGrid,
  withRipples,
  type Extent,
} from './frequencies';
import { analyseLoop, type LoopAnalysis } from './loopMargins';
import type { GainCurves, Plotted, PolarCurve } from './plotData';
import type { Complex } from '../linalg/complex';
import type { Sample } from './siso/scalarResponse';

/** Below this gain, a dead time's ripple does not show in S or on the Nyquist plot. */
const VISIBLE_GAIN = 0.03;

/** The sweep's own nodes, and enough between them for smooth curves of L, S and T. */
function polarCurve(
  { response, nodes, margins }: LoopAnalysis,
  extent: Extent,
  closed: readonly Complex[],
): PolarCurve {
  const { gainMargins, phaseMargins, MsFrequency = 0, MtFrequency = 0 } = margins;
  const marked = [...gainMargins.slice(0, 8), ...phaseMargins].map(({ frequency }) => frequency);
  const grid = withRipples(
    mergeNodes(smoothGrid(extent, [...response.features, ...closed]), [
      ...marked,
      MsFrequency,
      MtFrequency,
    ]),
    longestLag(response.system),
    (frequency) => response.gain(frequency) > VISIBLE_GAIN,
  );
  const samples: Sample[] = [];
  let next = 0;
  nodes.forEach((node, i) => {
    for (; grid[next] < node.frequency; next++) {
      const onContour = node.after !== 'pole' && node.after !== 'zero';
      if (onContour && grid[next] > nodes[i - 1].frequency)
        samples.push(response.at(grid[next], nodes[i - 1]));
    }
    samples.push(node);
  });
  const column = (field: keyof Sample) => Float64Array.from(samples, (sample) => sample[field]);
  return { frequencies: column('frequency'), gains: column('gain'), phases: column('phase') };
}

/** |L|, |S| and |T|. */
function magnitudes({ frequencies, gains, phases }: PolarCurve): GainCurves[] {
  const S = gains.map(
    (gain, k) => 1 / Math.hypot(1 + gain * Math.cos(phases[k]), gain * Math.sin(phases[k])),
  );
  return [gains, S, S.map((size, k) => size * gains[k])].map((values) => ({
    frequencies,
    values: [values],
  }));
}

/** The loop broken at a scalar signal, over a range that holds its crossovers and the frequencies `marks`. */
export function loopPlot(
  signal: string,
  loops: readonly Loop[],
  marks: readonly number[],
): Plotted {
  const analyses = loops.map((loop) => analyseLoop(loop, signal));
  const crossovers = analyses.flatMap(({ margins: { phaseMargins, gainMargins } }) =>
    [...phaseMargins, ...gainMargins.slice(0, 1).filter(({ ratio }) => ratio < 100)].map(
      ({ frequency }) => frequency,
    ),
  );
  const extent = extentAround(
    [...crossovers, ...marks],
    analyses.flatMap(({ response }) => response.features),
  );
  const models = analyses.map((analysis, k) => {
    const { dynamics } = loops[k].channel([signal], [signal]);
    const loop = polarCurve(analysis, extent, dynamics.delayed ? [] : dynamics.roots());
    return {
      stable: analysis.margins.stable,
      margins: analysis.margins,
      loop,
      gains: magnitudes(loop).map((curves) => measuredGains(curves, analysis.response.system)),
    };
  });
  return { models, extent: measuredExtent(extent, analyses[0].response.system) };
}
