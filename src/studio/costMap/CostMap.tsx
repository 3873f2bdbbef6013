import { useMemo, useState } from 'react';
import { Family, givenValues } from '../../design/family';
import type { Variable } from '../../loop/variables';
import { counted, InputError } from '../../lti/inputError';
import type { SolverPath } from '../../views/costMap/paths';
import type { Pair } from '../../views/costMap/plane';
import { obstacleToTuning } from '../engine/settings';
import { ChartBox } from '../plots/chart/ChartBox';
import { clamp } from '../plots/chart/scale';
import type { Line } from '../plots/chart/scene';
import { withLive, withNumbersOf } from '../state/changes';
import { useDesign, type Edit } from '../state/designStore';
import { useRun } from '../state/runStore';
import { Select } from '../ui/choices';
import { NumberInput } from '../ui/inputs';
import { Message } from '../ui/layout';
import { formatNumber } from '../units';
import './costMap.css';
import { MapChart } from './MapChart';
import { useMap } from './useMap';

const METHODS = {
  steepest: { name: 'Steepest descent', colour: 'violation' },
  descent: { name: 'Descent', colour: 'ink' },
  bundle: { name: 'Bundle', colour: 'effort', dash: [5, 3] },
} as const;

function nameOf({ block, name, row, col }: Variable, all: readonly Variable[]): string {
  const isMatrix = all.some((v) => v.block === block && v.name === name && v.row + v.col > 0);
  return [block, isMatrix ? `${name}(${row + 1},${col + 1})` : name].filter(Boolean).join(' ');
}

/** Between its bounds or, where it has none, from 0 to three times its value. */
function rangeOf({ value, min, max }: Variable): Pair {
  if (Number.isFinite(max - min) && min < max) return [min, max];
  const far = Number((3 * value).toPrecision(2)) || 1;
  const [low, high] = [Math.max(Math.min(far, 0), min), Math.min(Math.max(far, 0), max)];
  return low < high ? [low, high] : [low - 1, low + 1];
}

function linesOf({ method, points }: SolverPath): Line[] {
  const [x, y] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const { colour } = METHODS[method];
  return [
    { pane: 0, x, y, width: 1.5, ...METHODS[method] },
    { pane: 0, x, y, colour, symbol: 'dot' },
    { pane: 0, x: x.slice(-1), y: y.slice(-1), colour, symbol: 'cross' },
  ];
}

function Key({ paths = [] }: { paths?: readonly SolverPath[] }) {
  return (
    <ul className="map-key" aria-label="Solvers">
      {paths.map(({ method, points, cost }) => (
        <li key={method}>
          <i data-method={method} style={{ color: `var(--${METHODS[method].colour})` }} />
          {METHODS[method].name}:{' '}
          {cost === undefined ? 'no admissible point' : <b>{formatNumber(cost, 4)}</b>} after{' '}
          {counted(points.length - 1, 'step')}
        </li>
      ))}
    </ul>
  );
}

function MapOf({ family }: { family: Family }) {
  const { variables } = family;
  const [axes, setAxes] = useState<Pair>([0, 1]);
  const [ranges, setRanges] = useState<Pair<Pair>>([rangeOf(variables[0]), rangeOf(variables[1])]);
  const [dragged, setDragged] = useState<{ point: Pair; over: Family }>();
  const { grid, paths } = useMap(family, axes, ranges);
  const names = variables.map((variable) => nameOf(variable, variables));
  const [across, up] = axes.map((k) => names[k]);
  const lines = useMemo(() => paths.value?.flatMap(linesOf) ?? [], [paths.value]);
  const values = givenValues(variables);

  function choose(side: number, index: number) {
    const [a, b] = axes.includes(index) ? axes.toReversed() : axes.with(side, index);
    setAxes([a, b]);
    setRanges([rangeOf(variables[a]), rangeOf(variables[b])]);
  }
  function setEnd(side: number, end: number, value: number) {
    const [low, high] = ranges[side].with(end, value);
    if (!(low < high)) throw new InputError('The range must rise.');
    setRanges(side === 0 ? [[low, high], ranges[1]] : [ranges[0], [low, high]]);
  }
  function moveTo(to: Pair): Edit {
    const x = values.slice();
    axes.forEach((k, side) => {
      x[k] = clamp(Number(to[side].toPrecision(4)), variables[k].min, variables[k].max);
    });
    setDragged({ point: [x[axes[0]], x[axes[1]]], over: family });
    return (design) => withLive(withNumbersOf(design, family.designAt(x)), false);
  }

  const point: Pair = dragged?.over === family ? dragged.point : [values[axes[0]], values[axes[1]]];
  const error = grid.error ?? paths.error;
  return (
    <div className="cost-map" aria-busy={grid.status === 'running' || paths.status === 'running'}>
      <div className="map-axes">
        {['Across', 'Up'].map((label, side) => (
          <div key={label} className="inline">
            <Select
              label={label}
              value={String(axes[side])}
              options={names.map((name, k) => [String(k), name] as const)}
              onChange={(index) => choose(side, Number(index))}
            />
            <NumberInput
              label={`${label} from`}
              value={ranges[side][0]}
              onChange={(v) => setEnd(side, 0, v)}
            />
            to
            <NumberInput
              label={`${label} to`}
              value={ranges[side][1]}
              onChange={(v) => setEnd(side, 1, v)}
            />
          </div>
        ))}
      </div>
      {error && <Message tone="error">{error}</Message>}
      <ChartBox>
        {(size) => (
          <MapChart
            {...{ size, across, up, ranges, point, moveTo }}
            grid={grid.value}
            paths={lines}
          />
        )}
      </ChartBox>
      <Key paths={paths.value} />
      <p className="hint">
        Sampled, for the nominal plant. Stronger blue is a lower cost, and it is 1 on the green
        line. The worst goal changes at a grey line. Amber misses a hard goal; hatching is unstable
        or out of bounds.
      </p>
    </div>
  );
}

/** The cost that the tuner minimises, over any two tuned numbers. It holds still during a drag or a run. */
export default function CostMap() {
  const present = useDesign((state) => state.design);
  const dragging = useDesign(({ gesture }) => gesture !== 'none');
  const sound = useRun(({ status, pending, stale }) => status === 'idle' && !pending && !stale);
  const faulty = useRun((run) => run.stale);
  const [family, setFamily] = useState<Family>();
  if (sound && !dragging && family?.design !== present) setFamily(new Family(present, 'tuned'));
  const obstacle = faulty
    ? 'The design has a problem. Mend that first.'
    : obstacleToTuning(present);
  if (obstacle) return <Message tone="info">{obstacle}</Message>;
  if (!family) return null;
  if (family.variables.length < 2) {
    return <Message tone="info">A map needs two tuned numbers. Unlock another gain.</Message>;
  }
  const { variables } = family;
  return (
    <MapOf key={variables.map((variable) => nameOf(variable, variables)).join()} family={family} />
  );
}
