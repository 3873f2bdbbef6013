import { useMemo } from 'react';
import { minus, modulus, type Complex } from '../../linalg/complex';
import type { Frame } from '../../views/explain/replay';
import { Curves } from '../plots/chart/Curves';
import type { Frame as ChartFrame } from '../plots/chart/frame';
import { Legend } from '../plots/chart/Legend';
import { LineChart } from '../plots/chart/LineChart';
import { padded, spanOf } from '../plots/chart/scale';
import type { Line, Pane, Point, Range } from '../plots/chart/scene';
import { guide } from '../plots/kinds/style';
import { useUnits } from '../units';

interface Props {
  readonly frames: readonly Frame[];
  readonly index: number;
}

/** Lines that change with every frame go over the chart, which then need not be drawn again. */
const drawing = (lines: readonly Line[]) =>
  function Moving([frame]: readonly ChartFrame[]) {
    const { x, y } = frame;
    const [width, height] = [x.to - x.from, y.from - y.to];
    return (
      <svg
        x={x.from}
        y={y.to}
        {...{ width, height }}
        viewBox={`${x.from} ${y.to} ${width} ${height}`}
      >
        <Curves frame={frame} pane={0} lines={lines} onlyMarkers={false} />
      </svg>
    );
  };

/** The worst ratios against the iteration. */
export function CostChart({ frames, index }: Props) {
  const { plain } = useUnits();
  const { panes, lines } = useMemo(() => {
    const x = frames.map(({ iteration }) => iteration);
    const curves = (['soft', 'hard'] as const)
      .map((side): Line => {
        const y = frames.map((frame) =>
          frame[side] > 0 && frame[side] < Infinity ? frame[side] : NaN,
        );
        return {
          pane: 0,
          x,
          y,
          name: `${side} goals`,
          colour: side === 'soft' ? 'response' : 'loop',
        };
      })
      .filter(({ y }) => Array.from(y).some(Number.isFinite));
    const logs = curves.map(({ y }) => Array.from(y, Math.log));
    const [low, high] = padded(spanOf(logs, [0, 1]));
    const range: Range = [x[0], Math.max(x[x.length - 1], x[0] + 1)];
    const pane: Pane = {
      x: { name: 'iteration', title: 'Iteration', unit: plain, range },
      y: {
        name: 'ratio',
        title: 'Worst ratio',
        unit: plain,
        log: true,
        range: [Math.exp(low), Math.exp(high)],
      },
      slots: [],
    };
    return {
      panes: [pane],
      lines: [
        guide(
          0,
          range.map((at) => [at, 1]),
        ),
        ...curves,
      ],
    };
  }, [frames, plain]);
  const cursor = panes[0].y.range.map((at): Point => [frames[index].iteration, at]);
  return (
    <div className="charted">
      <Legend lines={lines} />
      <LineChart
        label="The worst ratios along the run"
        {...{ panes, lines }}
        over={drawing([guide(0, cursor, { colour: 'accent', width: 1.5 })])}
      />
    </div>
  );
}

/** Joins each pole to the nearest one of the frame before. */
const trailsOf = (frames: readonly Frame[]): Point[] =>
  frames.slice(1).flatMap(({ poles }, k) =>
    frames[k].poles.length === 0
      ? []
      : poles.flatMap((pole): Point[] => {
          const distance = (other: Complex) => modulus(minus(other, pole));
          const from = frames[k].poles.reduce((a, b) => (distance(b) < distance(a) ? b : a));
          return [
            [from.re, from.im],
            [pole.re, pole.im],
            [NaN, NaN],
          ];
        }),
  );

const mirrored = (points: readonly Point[]): Point[] => [
  ...points,
  ...points.map(([x, y]): Point => [x, -y]),
];
const pointsOf = ({ poles }: Frame) => mirrored(poles.map(({ re, im }): Point => [re, im]));

/** The closed loop's poles, with their trails up to the frame on show. Fast ones lie outside until zoomed to. */
export function PoleTrails({ frames, index }: Props) {
  const { rate } = useUnits();
  const { panes, lines } = useMemo(() => {
    const all = frames.flatMap(({ poles }) => poles);
    const sizes = frames[frames.length - 1].poles.map(modulus).sort((a, b) => a - b);
    const reach = 5 * (sizes[(sizes.length - 1) >> 1] ?? 1);
    const near = all.filter((pole) => modulus(pole) <= reach);
    const across = padded(spanOf([[0, ...near.map(({ re }) => re)]], [-1, 1]), 0.1);
    const top = 1.15 * Math.max(0.2 * (across[1] - across[0]), ...near.map(({ im }) => im));
    const pane: Pane = {
      x: { name: 'real', title: 'Poles, real part', unit: rate, range: across },
      y: { name: 'imaginary', title: 'Imaginary', unit: rate, range: [-top, top] },
      slots: [],
    };
    return {
      panes: [pane],
      lines: [
        guide(0, [
          [0, -1e3 * top],
          [0, 1e3 * top],
        ]),
      ],
    };
  }, [frames, rate]);
  if (frames.every(({ poles }) => poles.length === 0)) {
    return <p className="hint">The poles of this loop could not be found.</p>;
  }
  const colour = frames[index].stable ? 'response' : 'violation';
  const moving = [
    guide(0, mirrored(trailsOf(frames.slice(0, index + 1))), {
      colour: 'response',
      width: 1.5,
      opacity: 0.5,
      name: 'trails',
    }),
    guide(0, pointsOf(frames[0]), { colour: 'ghost', symbol: 'cross', width: 1.5 }),
    guide(0, pointsOf(frames[index]), { colour, symbol: 'cross', width: 2 }),
  ];
  return (
    <div className="charted">
      <LineChart label="The poles and their trails" {...{ panes, lines }} over={drawing(moving)} />
      {frames[0].basis && <p className="hint">Approximate: from {frames[0].basis}.</p>}
    </div>
  );
}
