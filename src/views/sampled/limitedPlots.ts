import type { OpenPlot, PlotData, TimeCurve } from '../plotData';
import type { Implementation } from './implementation';
import { sampledStep } from './sampledStep';

const MOST_CHANNELS = 8;

/**
 * The sampled loop with its limits, for those open step plots whose signals lie outside the
 * controller or are its outputs. Each response is divided by the size of the step.
 */
export function limitedPlots(
  implementation: Implementation,
  open: readonly OpenPlot[],
): PlotData[] {
  const { loop, sampling } = implementation;
  const { split } = loop;
  const isControl = (name: string) => split.outputs.includes(name);
  return open.flatMap(({ spec, extent }) => {
    if (spec.type !== 'step' || spec.open.length > 0 || !extent) return [];
    const [inputs, outputs] = [spec.from, spec.to].map((names) =>
      split.loop.signals.channels(names),
    );
    const hidden = [...inputs, ...outputs].some((name) => split.hides(name));
    if (hidden || inputs.some((name) => isControl(name) && outputs.includes(name))) return [];
    const shown = outputs.slice(0, MOST_CHANNELS);
    const responses = inputs.slice(0, MOST_CHANNELS).flatMap((from, input) => {
      const run = sampledStep(
        implementation,
        from,
        shown.filter((name) => !isControl(name)),
        extent[1],
      );
      return [...run.responses, ...run.controls]
        .filter(({ name }) => shown.includes(name))
        .map(({ name, times, values }): TimeCurve => {
          const scaled = values.map((value) => value / (sampling.step ?? 1));
          return { input, output: shown.indexOf(name), times, values: scaled };
        });
    });
    return [
      { spec, extent, inputs, outputs, models: [{ name: '', stable: loop.stable(), responses }] },
    ];
  });
}
