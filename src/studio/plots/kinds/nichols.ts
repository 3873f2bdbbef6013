import { argument, complex, minus, modulus, over } from '../../../linalg/complex';
import type { ModelData } from '../../../views/plotData';
import { clamp, spanOf } from '../chart/scale';
import type { Line, Point, Range } from '../chart/scene';
import { phaseRange } from './gains';
import { circle, degrees, guide, modelStyle, nodeDots } from './style';
import type { PlotKind } from './subject';

/** The closed-loop gains |T|, in dB, whose contours form the chart's grid. */
const CONTOURS = [6, 3, 1, -1, -3, -6, -12];

/** The phase of the critical point nearest to the first model's crossover. */
export function criticalPhase([{ loop }]: readonly ModelData[]): number {
  const k = loop?.gains.findLastIndex((gain) => gain >= 1) ?? -1;
  return loop && k >= 0 ? 360 * Math.floor(degrees(loop.phases[k]) / 360 - 1e-9) + 180 : -180;
}

/** A point of the Nyquist plane on the Nichols chart, within half a turn of the critical phase. */
export const toNichols = ([re, im]: Point, critical: number): Point => [
  critical + degrees(argument(complex(-re, -im))),
  Math.hypot(re, im),
];

export function fromNichols([phase, gain]: Point): Point {
  const angle = (phase * Math.PI) / 180;
  return [gain * Math.cos(angle), gain * Math.sin(angle)];
}

function contour(level: number, critical: number): Line {
  const points = circle(0, 10 ** (level / 20), 240)
    .slice(1, -1)
    .map(([re, im]) => {
      const L = over(complex(re, im), minus(complex(1), complex(re, im)));
      return [toNichols([L.re, L.im], critical)[0], modulus(L)] as const;
    });
  return guide(0, level > 0 ? [...points, points[0]] : points, { colour: 'line' });
}

export const nichols: PlotKind = {
  panes({ data, units, slots }) {
    const [low, high] = phaseRange(data.models, data.extent ?? [0, Infinity]);
    const critical = criticalPhase(data.models);
    const phases: Range = [Math.min(low, critical - 90), Math.max(high, critical + 90)];
    const [least, most] = spanOf(
      data.models.flatMap(({ loop }) => loop?.gains ?? []),
      [0.1, 10],
    );
    const gains: Range = [clamp(least / 2, 0.01, 0.2), clamp(2 * most, 8, 100)];
    return [
      {
        x: { name: 'phase', title: 'Phase', unit: units.degrees, range: phases },
        y: { name: 'gain', title: 'Gain', unit: units.gain, log: true, range: gains },
        slots,
      },
    ];
  },
  draw({ data, units, slots }) {
    const critical = criticalPhase(data.models);
    const lines = data.models.flatMap((model, index): Line[] => {
      if (!model.loop) return [];
      const [frequencies, gains, phases] = [
        model.loop.frequencies,
        model.loop.gains,
        model.loop.phases.map(degrees),
      ].map((list) => list.subarray(1));
      const describe = (k: number) =>
        `${units.gain.format(gains[k])}, ${units.degrees.format(phases[k])} at ${units.frequency.format(frequencies[k])}`;
      return [
        {
          pane: 0,
          x: phases,
          y: gains,
          ...modelStyle(model, index, 'loop'),
          name: 'L',
          slot: slots[0],
          describe,
        },
      ];
    });
    const points = [-720, -360, 0, 360].map((turn): Point => [critical + turn, 1]);
    const guides = [
      ...CONTOURS.map((level) => contour(level, critical)),
      guide(0, points, { symbol: 'cross', colour: 'ink', width: 1.5 }),
    ];
    const first = lines.at(0);
    const k = first ? Array.from(first.y).findLastIndex((gain) => gain > 3) : -1;
    const marks =
      first && k >= 0 && k + 1 < first.y.length
        ? [
            {
              pane: 0,
              at: [first.x[k], first.y[k]] as const,
              towards: [first.x[k + 1], first.y[k + 1]] as const,
              colour: first.colour,
            },
          ]
        : [];
    const dots = (data.nodes ?? []).flatMap(({ gains, phases }) =>
      phases ? nodeDots(0, phases.map(degrees), gains) : [],
    );
    return { lines: [...guides, ...lines.reverse(), ...dots], marks };
  },
};
