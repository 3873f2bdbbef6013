// The nodes of the certificate's grids, placed on the curves of a plot.
import type { Report } from '../design/report';
import type { Placed } from './placement';
import type { GridNodes, Plotted } from './plotData';

/** Reads a curve at other frequencies, along straight lines in log ω. Those beyond its ends are dropped. */
function readAt(frequencies: Float64Array, nodes: readonly number[]) {
  const inside = nodes.filter(
    (at) => at > frequencies[1] && at <= frequencies[frequencies.length - 1],
  );
  let k = 1;
  const places = inside.map((at) => {
    while (frequencies[k + 1] < at) k++;
    return [k, Math.log(at / frequencies[k]) / Math.log(frequencies[k + 1] / frequencies[k])];
  });
  const along = (values: Float64Array) =>
    Float64Array.from(places, ([i, share]) => values[i] + share * (values[i + 1] - values[i]));
  return { frequencies: Float64Array.from(inside), along };
}

/**
 * For the first model: the Nyquist test's nodes on a loop gain, and on any other gain the nodes on
 * which the goals that limit it were verified. `slots` are the plot's.
 */
export function gridNodes(
  { models: [{ loop, gains = [] }] }: Plotted,
  isLoopPlot: boolean,
  slots: readonly string[],
  pictures: readonly Placed[],
  { certificate, goals }: Report,
): GridNodes[] {
  return gains.flatMap(({ frequencies: own, values: [largest] }, gain): GridNodes[] => {
    const limiting = pictures
      .filter(({ slot }) => slot === slots[gain])
      .map(({ goal }) => goal.name);
    const verified = goals.find(
      ({ name, verification }) => verification && limiting.includes(name),
    );
    const nyquist = isLoopPlot && gain === 0;
    const nodes = (nyquist ? certificate?.nyquist[0] : verified?.verification)?.nodes;
    if (!nodes) return [];
    const { frequencies, along } = readAt(nyquist && loop ? loop.frequencies : own, nodes);
    return nyquist && loop
      ? [{ gain, frequencies, gains: along(loop.gains), phases: along(loop.phases) }]
      : [{ gain, frequencies, gains: along(largest) }];
  });
}
