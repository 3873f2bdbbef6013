import { gainsOf } from '../../../views/placement';
import type { ModelData } from '../../../views/plotData';
import type { Frame } from '../chart/frame';
import { clamp, spanOf, valuesIn } from '../chart/scale';
import type { Axis, Line, Pane, Range } from '../chart/scene';
import { criticalMargins } from '../readouts/critical';
import { degrees, guide, modelStyle, nodeDots, quantityOf } from './style';
import { limitsOf, type Content, type PlotKind, type Subject } from './subject';

const GANG = ['S', 'T', 'GS: load', 'CS: effort'];

/** The range of the gains `shown`, and of the limits on them. */
function gainRange(subject: Subject, shown: readonly number[], extent: Range): Range {
  const { data, slots } = subject;
  const curves = data.models.flatMap(({ gains = [] }) => shown.map((k) => gains[k]));
  const [largest, smaller] = [[0, 1], [1]].map(([from, to]) =>
    curves.flatMap(({ frequencies, values }) =>
      values.slice(from, to).map((curve) => valuesIn(frequencies, curve, extent)),
    ),
  );
  const [, most] = spanOf(largest, [0.1, 10]);
  const [least] = spanOf(
    [...largest, ...smaller.map((gains) => gains.filter((gain) => gain > most / 30))],
    [0.1, 10],
  );
  const top = (data.spec.type === 'bode' ? clamp(most, 2, 100) : most) || 1;
  const depth =
    data.spec.type === 'bode' ? Math.max(100 * top, 300) : subject.limits.length > 0 ? 100 : 1000;
  const bottom = clamp(least, top / depth, top / 4);
  const levels = limitsOf(subject, 'gain')
    .filter(({ slot }) => shown.some((k) => slots[k] === slot))
    .flatMap(({ picture: { limit, bands, template = [] } }) => {
      const ends = limit
        ? bands.map(([from, to]) => [from, to ?? Infinity].map((at) => limit(clamp(at, ...extent))))
        : [];
      // Of a sloping limit, the end nearest to the curves is enough.
      const nearest = ends.map(([a, b]) =>
        clamp(Math.sqrt(top * bottom), Math.min(a, b), Math.max(a, b)),
      );
      return [...nearest, ...template.map(([, gain]) => gain)];
    });
  const [low, high] = spanOf([[bottom, top], levels.filter((level) => level > 0)], [bottom, top]);
  const room = (high / low) ** 0.08;
  return [low / room, high * room * 1.15];
}

/** A dead time's phase falls for ever, so the range ends some way below the last crossover. */
export function phaseRange(models: readonly ModelData[], extent: Range): Range {
  const loops = models.flatMap(({ loop }) => loop ?? []);
  const all = loops.map(({ frequencies, phases }) =>
    valuesIn(frequencies, phases, extent).map(degrees),
  );
  const loud = loops.map(({ gains, phases }) =>
    valuesIn(gains, phases, [1, Infinity]).map(degrees),
  );
  const [least, most] = spanOf([...all, [-180]], [-180, 0]);
  const floor = Math.max(spanOf([...loud, [-180]], [-180, 0])[0], most - 1440) - 135;
  return [45 * Math.floor(Math.max(least, floor) / 45) - 15, 45 * Math.ceil(most / 45) + 15];
}

/** Bars from the curve to −180° and to a gain of 1, as long as the critical margins. */
function marginBars({ data, units }: Content, frames: readonly Frame[]): Line[] {
  const { loop, margins } = data.models[0];
  const [low, high] = frames[1]?.y.range ?? [0, 0];
  const levels = Array.from(
    { length: 6 },
    (_, k) => 360 * (Math.floor((high + 180) / 360) - k) - 180,
  );
  const across = (pane: number, y: number) =>
    guide(
      pane,
      frames[0].x.range.map((x) => [x, y]),
    );
  const lines = [
    ...(units.decibels ? [] : [across(0, 1)]),
    ...levels.filter((y) => y > low).map((y) => across(1, y)),
  ];
  if (!loop || !margins || data.models.some(({ stable }) => !stable) || data.models.length > 1)
    return lines;
  const bar = (pane: number, at: number, from: number, to: number) => {
    lines.push(
      guide(
        pane,
        [
          [at, from],
          [at, to],
        ],
        { colour: 'ink-faint', width: 1.25, dash: [2, 2] },
      ),
    );
    lines.push(guide(pane, [[at, from]], { colour: 'loop', symbol: 'dot', width: 3 }));
  };
  const { up, down, phase } = criticalMargins([margins]);
  for (const margin of [up, down]) if (margin) bar(0, margin.frequency, 1 / margin.ratio, 1);
  if (phase) {
    const k = loop.frequencies.findIndex((at) => at >= phase.frequency * (1 - 1e-12));
    bar(1, phase.frequency, degrees(loop.phases[k]), degrees(loop.phases[k]) - phase.degrees);
  }
  return lines;
}

export const gains: PlotKind = {
  panes(subject) {
    const { data, units, slots } = subject;
    const extent = data.extent ?? [0.1, 10];
    const x: Axis = {
      name: 'frequency',
      title: 'Frequency',
      unit: units.frequency,
      log: true,
      range: extent,
    };
    const pane = (shown: number[]): Pane => ({
      x,
      y: {
        name: `gain ${shown[0]}`,
        title: 'Gain',
        unit: units.gain,
        log: true,
        range: gainRange(subject, shown, extent),
      },
      slots: shown.map((k) => slots[k]),
    });
    if (data.spec.type === 'gang') return GANG.map((title, k) => ({ ...pane([k]), title }));
    const magnitude = pane([...gainsOf(data.spec).keys()]);
    if (!data.models[0].loop) return [magnitude];
    const y = {
      name: 'phase',
      title: 'Phase',
      unit: units.degrees,
      range: phaseRange(data.models, extent),
    };
    return [
      { ...magnitude, weight: 1.7 },
      { x, y, slots: [] },
    ];
  },
  draw(subject, frames) {
    const { data, slots } = subject;
    const { type } = data.spec;
    const quantities = gainsOf(data.spec).map((source) => quantityOf(source, subject));
    if (type === 'gang')
      ['disturbance', 'effort'].forEach((colour, k) => (quantities[2 + k].colour = colour));
    const lines = data.models.flatMap((model, index): Line[] => {
      const magnitudes = (model.gains ?? []).flatMap(({ frequencies, values }, k) => {
        const secondary = type === 'bode' && k > 0;
        // The S and T of an unstable loop describe nothing that it does.
        if (secondary && !model.stable) return [];
        return (secondary ? values.slice(0, 1) : values).map((curve, rank) => ({
          pane: type === 'gang' ? k : 0,
          x: frequencies,
          y: curve,
          ...((secondary || rank > 0) && { width: 1.5 }),
          ...modelStyle(model, index, quantities[k].colour),
          name: quantities[k].name,
          slot: slots[k],
          minor: secondary,
        }));
      });
      if (!model.loop) return magnitudes;
      const { frequencies, phases } = model.loop;
      return [
        ...magnitudes,
        {
          pane: 1,
          x: frequencies,
          y: phases.map(degrees),
          ...modelStyle(model, index, 'loop'),
          name: 'L',
        },
      ];
    });
    const guides = data.models[0].loop ? marginBars(subject, frames) : [];
    const dots = (data.nodes ?? []).map(({ gain, frequencies, gains: at }) =>
      nodeDots(type === 'gang' ? gain : 0, frequencies, at),
    );
    return { lines: [...guides, ...lines.reverse(), ...dots] };
  },
};
