import { useEffect, useMemo, useState } from 'react';
import type { Design } from '../../design/design';
import { Family } from '../../design/family';
import { tunedNumbers, withTunedNumbers } from '../../design/tunedNumbers';
import { goalType } from '../../goals';
import type { Goal } from '../../goals/goalType';
import type { TradeOffPoint } from '../../views/explain/tradeOff';
import { unlessInvalid } from '../../views/placement';
import { pixelOf, type Frame } from '../plots/chart/frame';
import { LineChart } from '../plots/chart/LineChart';
import { padded, spanOf } from '../plots/chart/scale';
import type { Axis, Line, Point } from '../plots/chart/scene';
import { guide } from '../plots/kinds/style';
import { edit } from '../state/actions';
import { isSameProblem } from '../state/changes';
import { useDesign } from '../state/designStore';
import { notify } from '../state/notices';
import { useRun } from '../state/runStore';
import { Button } from '../ui/Button';
import { Select } from '../ui/choices';
import { Message } from '../ui/layout';
import { useUnits, type Units } from '../units';
import { AtRest } from './AtRest';
import { pointing, useExplainer, usePreview } from './shared';

const NONE: TradeOffPoint[] = [];

const pointOf = ({ goals: [a, b] }: TradeOffPoint): Point => [
  a.worstFound ?? a.value,
  b.worstFound ?? b.value,
];

function axisOf(goal: Goal, values: readonly number[], units: Units): Axis {
  const { label, unit = 'plain' } = goalType(goal).reading(goal);
  const log = unit === 'gain' && units.decibels;
  const [low, high] = padded(spanOf([log ? values.map(Math.log) : values], [0, 1]));
  const range: Point = log ? [Math.exp(low), Math.exp(high)] : [low, high];
  return {
    name: goal.name,
    title: `${goal.name}: ${label}`.slice(0, 44),
    unit: units[unit],
    log,
    range,
  };
}

function adopt({ design: tuned }: TradeOffPoint) {
  edit((design) => withTunedNumbers(design, tunedNumbers(tuned)), true);
  const action = { label: 'Undo', run: useDesign.getState().undo };
  const message = 'The controller has this point’s numbers. Live tuning is off, so that they stay.';
  notify({ topic: 'open', tone: 'info', message, action });
}

function Curve({ goals, points }: { goals: readonly Goal[]; points: readonly TradeOffPoint[] }) {
  const units = useUnits();
  const report = useRun((run) => run.report);
  const [pointed, setPointed] = useState<TradeOffPoint>();
  usePreview(pointed?.design, 'the point');
  const { panes, lines } = useMemo(() => {
    const all = points.map(pointOf);
    const limits = goals.map((goal) => goalType(goal).reading(goal).limit ?? NaN);
    const [x, y] = goals.map((goal, k) =>
      axisOf(goal, [...all.map((at) => at[k]), limits[k]], units),
    );
    const limit = { colour: 'limit', dash: [6, 3] } as const;
    const curves: Line[] = [
      guide(
        0,
        y.range.map((at) => [limits[0], at]),
        limit,
      ),
      guide(
        0,
        x.range.map((at) => [at, limits[1]]),
        limit,
      ),
      guide(0, all, { colour: 'response', width: 2 }),
    ];
    return { panes: [{ x, y, slots: [] }], lines: curves };
  }, [goals, points, units]);
  const present = goals.map(({ name }) => {
    const found = report?.goals.find((goal) => goal.name === name);
    return found?.worstFound ?? found?.value ?? NaN;
  });
  const describe = (point: TradeOffPoint) =>
    pointOf(point)
      .map((value, k) => `${goals[k].name} ${[panes[0].x, panes[0].y][k].unit.format(value)}`)
      .join(', ');

  function over([frame]: readonly Frame[]) {
    const [nowX, nowY] = pixelOf(frame, [present[0], present[1]]);
    return (
      <g className="trade-points" role="group" aria-label="The trade-off curve">
        {Number.isFinite(nowX + nowY) && <circle className="present" cx={nowX} cy={nowY} r={10} />}
        {points.map((point, k) => {
          const [cx, cy] = pixelOf(frame, pointOf(point));
          return (
            <circle
              key={k}
              {...{ cx, cy, r: 5, role: 'button', tabIndex: 0 }}
              {...pointing(point, setPointed)}
              data-met={point.met}
              aria-label={`Adopt ${describe(point)}`}
              onClick={() => adopt(point)}
              onKeyDown={({ key }) => (key === 'Enter' || key === ' ') && adopt(point)}
            />
          );
        })}
      </g>
    );
  }

  return (
    <>
      <LineChart {...{ panes, lines, over }} />
      <p className="hint">
        {pointed
          ? `${describe(pointed)}. Click to adopt it.`
          : 'Click a point to adopt it. Filled: all goals met. Ring: the present design. Dashed: the limits. Each point is a local result.'}
      </p>
    </>
  );
}

function Tracing({ design, pair }: { design: Design; pair: [string, string] }) {
  const { value = NONE, status, error, start, stop } = useExplainer<TradeOffPoint[] | undefined>();
  useEffect(
    () => start((worker, report) => worker.tradeOff(design, pair, report)),
    [start, design, pair],
  );
  const goals = useMemo(
    () => pair.flatMap((name) => design.goals.filter((goal) => goal.name === name)),
    [design, pair],
  );
  if (error) return <Message tone="error">{error}</Message>;
  return (
    <>
      {status === 'running' && (
        <p className="hint progress" role="status">
          Tuning along the curve…{' '}
          <Button look="link" onClick={stop}>
            Stop tracing
          </Button>
        </p>
      )}
      {status === 'done' && value.length < 2 && (
        <Message tone="info">
          No trade-off was found: near this design, the two goals do not conflict.
        </Message>
      )}
      {value.length > 0 && <Curve goals={goals} points={value} />}
    </>
  );
}

function Choosing({ design }: { design: Design }) {
  const names = design.goals.filter(({ off }) => !off).map(({ name }) => name);
  const [pair, setPair] = useState<[string, string]>([names[0], names[1]]);
  if (names.length < 2) return <Message tone="info">A trade-off needs two goals. Add one.</Message>;
  /** Taking the other axis's goal swaps the two. */
  const choice = (side: number, axis: string) => (
    <Select
      label={`Goal on the ${axis} axis`}
      value={pair[side]}
      options={names}
      onChange={(name) => {
        const [a, b] = name === pair[1 - side] ? pair.toReversed() : pair.with(side, name);
        setPair([a, b]);
      }}
    />
  );
  return (
    <div className="charted">
      <div className="bar">
        {choice(1, 'vertical')} against {choice(0, 'horizontal')}
      </div>
      <Tracing key={pair.join('\n')} design={design} pair={pair} />
    </div>
  );
}

/** Adopting a point changes only the tuned numbers, and keeps the curve. */
function differsOnlyInNumbers(held: Design, open: Design): boolean {
  const blank = (design: Design) =>
    unlessInvalid(() => {
      const family = new Family(design, 'tuned');
      return family.designAt(family.variables.map(() => 1));
    }, design);
  return isSameProblem(blank(held), blank(open));
}

export default function TradeOffPanel() {
  return <AtRest isSame={differsOnlyInNumbers}>{(design) => <Choosing design={design} />}</AtRest>;
}
