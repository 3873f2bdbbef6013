import { useMemo } from 'react';
import { isBound, type GoalGuarantee } from '../../design/guarantee';
import { Legend } from '../plots/chart/Legend';
import { LineChart } from '../plots/chart/LineChart';
import { spanOf } from '../plots/chart/scale';
import type { Line, Pane, Range } from '../plots/chart/scene';
import { useUnits, type Units } from '../units';

function drawn(
  { bands, bound, staticBound }: GoalGuarantee,
  units: Units,
): { panes: Pane[]; lines: Line[] } {
  const [low, high] = spanOf([bands.flatMap(({ from, to }) => [from, to]).filter(isBound)], [1, 1]);
  const range: Range = [bands[0].from || low / 4, Math.min(bands[bands.length - 1].to, high * 4)];
  const level = (y: number | undefined, style: Omit<Line, 'pane' | 'x' | 'y'>): Line[] =>
    isBound(y) ? [{ pane: 0, x: range, y: [y, y], ...style }] : [];
  const steps: Line = {
    pane: 0,
    x: bands.flatMap(({ from, to }) => [Math.max(from, range[0]), Math.min(to, range[1])]),
    y: bands.flatMap((band) => Array<number>(2).fill(isBound(band.bound) ? band.bound : NaN)),
    name: 'each band',
    colour: 'response',
  };
  const levels = [
    ...level(staticBound, {
      name: 'static multipliers',
      colour: 'limit',
      dash: [5, 3],
      width: 1.25,
    }),
    ...level(bound, { name: 'proven', colour: 'good', width: 1.25 }),
  ];
  const top =
    1.15 *
    spanOf(
      [steps, ...levels].map(({ y }) => y),
      [0, 1],
    )[1];
  const edges = bands.slice(1).map(({ from }): Line => ({
    pane: 0,
    x: [from, from],
    y: [0, top],
    colour: 'ghost',
    width: 1,
    dash: [2, 3],
  }));
  const x = { name: 'frequency', title: 'Frequency', unit: units.frequency, log: true, range };
  const y = { name: 'bound', title: 'Bound', unit: units.plain, range: [0, top] } as const;
  return { panes: [{ x, y, slots: [] }], lines: [...edges, ...levels, steps] };
}

/** The bands of a goal's multipliers, and the bound that each gives. */
export function BandChart({ goal }: { goal: GoalGuarantee }) {
  const units = useUnits();
  const { panes, lines } = useMemo(() => drawn(goal, units), [goal, units]);
  return (
    <figure>
      <figcaption>
        <h3>Bands of {goal.name}</h3>
        <Legend lines={lines} />
      </figcaption>
      <LineChart label={`The bound on ${goal.name} in each band`} panes={panes} lines={lines} />
    </figure>
  );
}
