import type { PlotData, TimeCurve } from '../../../views/plotData';
import { clamp, padded, spanOf, valuesIn } from '../chart/scale';
import type { Line, Pane, Range } from '../chart/scene';
import { channelColour, DASHES, listed, modelStyle, quantityOf } from './style';
import { limitsOf, type PlotKind, type Subject } from './subject';

/** A square channel has its cross-couplings on a pane of their own. */
const isSquare = ({ inputs = [], outputs = [] }: PlotData) =>
  inputs.length > 1 && inputs.length === outputs.length;

const paneOf = (data: PlotData, { input, output }: TimeCurve) =>
  Number(isSquare(data) && input !== output);

function rangeOf(subject: Subject, pane: number): Range {
  const { data } = subject;
  const [, horizon] = data.extent ?? [0, 1];
  const levels = limitsOf(subject, 'time').flatMap(
    ({ picture: { upper = [], lower = [], coupling, follow } }) => {
      const allowed = coupling ?? follow?.tolerance ?? 0;
      if (pane === 1) return [-allowed, allowed];
      const followed =
        follow && follow.model !== 0 ? (data.models[0].metrics?.[0].final ?? 1) : undefined;
      const band = followed === undefined ? [] : [followed + allowed, -allowed];
      return [...[...upper, ...lower].map(([, level]) => level), ...band];
    },
  );
  // A growing response is shown only until it has plainly left the rest behind.
  const reach = 2.5 * Math.max(0, ...levels.map(Math.abs)) || Infinity;
  const telling = data.models.filter(({ stable }) => stable);
  const values = (telling.length > 0 ? telling : data.models).flatMap(
    ({ stable, responses = [] }) =>
      responses
        .filter((curve) => paneOf(data, curve) === pane)
        .map(({ times, values: ys }) =>
          stable
            ? valuesIn(times, ys, [0, horizon])
            : valuesIn(times, ys, [0, horizon / 2]).map((y) => clamp(y, -reach, reach)),
        ),
  );
  // A coupling that is next to nothing should look it.
  const least = pane === 1 ? rangeOf(subject, 0).map((end) => end / 100) : [0];
  const [low, high] = spanOf([least, levels, ...values], [0, 1]);
  // The side away from 0 has more room, for overshoot during a drag.
  return [
    padded([low, high], low < -high / 2 ? 0.14 : 0.05)[0],
    padded([low, high], high > -low / 2 ? 0.14 : 0.05)[1],
  ];
}

export const time: PlotKind = {
  panes(subject) {
    const { data, units, slots } = subject;
    const [, horizon] = data.extent ?? [0, 1];
    // A little room before 0 keeps a jump at the start clear of the axis.
    const x = {
      name: 'time',
      title: 'Time',
      unit: units.time,
      range: [-0.012 * horizon, horizon],
    } as const;
    const pane = (k: number, title: string): Pane => ({
      x,
      y: { name: `value ${k}`, title, unit: units.plain, range: rangeOf(subject, k) },
      slots,
    });
    const main = pane(0, listed(data.spec.to));
    return isSquare(data)
      ? [
          { ...main, weight: 1.7 },
          { ...pane(1, 'Coupling'), cross: true },
        ]
      : [main];
  },
  draw(subject) {
    const { data, slots } = subject;
    const { spec, inputs = [], outputs = [] } = data;
    const { colour } = quantityOf({ kind: 'closed', from: spec.from, to: spec.to }, subject);
    const lines = data.models.flatMap((model, index) =>
      (model.responses ?? []).map((curve): Line => {
        const { input, output } = curve;
        const pane = paneOf(data, curve);
        const single = inputs.length === 1 || (isSquare(data) && pane === 0);
        return {
          pane,
          x: curve.times,
          y: curve.values,
          ...modelStyle(model, index, channelColour(colour, output)),
          dash: single ? undefined : DASHES[input % DASHES.length],
          name: single ? outputs[output] : `${inputs[input]} → ${outputs[output]}`,
          slot: slots[0],
        };
      }),
    );
    return { lines: lines.reverse() };
  },
};
