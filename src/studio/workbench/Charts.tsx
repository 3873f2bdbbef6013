import { useMemo } from 'react';
import type { Shown } from '../../io/workbench/language/check';
import type { Step } from '../../io/workbench/solve';
import { Legend } from '../plots/chart/Legend';
import { LineChart } from '../plots/chart/LineChart';
import { padded, spanOf } from '../plots/chart/scale';
import type { Axis, Line } from '../plots/chart/scene';
import { channelColour } from '../plots/kinds/style';
import { useUnits } from '../units';

type Scale = Pick<Axis, 'title' | 'range' | 'log'>;

function Figure({ label, x, y, lines }: { label: string; x: Scale; y: Scale; lines: Line[] }) {
  const { plain: unit } = useUnits();
  const panes = useMemo(
    () => [{ x: { ...x, name: 'x', unit }, y: { ...y, name: 'y', unit }, slots: [] }],
    [x, y, unit],
  );
  return (
    <figure>
      <figcaption>
        <h3>{label}</h3>
        <Legend lines={lines.toReversed()} />
      </figcaption>
      <LineChart label={label} panes={panes} lines={lines} />
    </figure>
  );
}

/** Smaller errors, such as zero, are drawn at this level. */
const FLOOR = 1e-12;

function convergence(history: readonly Step[]) {
  const steps = history.map(({ iteration }) => iteration);
  const curve = (error: 'infeasibility' | 'optimality') =>
    history.map((step) => Math.max(step[error], FLOOR));
  const lines: Line[] = [
    { pane: 0, x: steps, y: curve('optimality'), name: 'optimality', colour: 'response' },
    {
      pane: 0,
      x: steps,
      y: curve('infeasibility'),
      name: 'infeasibility',
      colour: 'limit',
      dash: [5, 3],
    },
  ];
  const [low, high] = spanOf(
    lines.map(({ y }) => y),
    [FLOOR, 1],
  );
  const x: Scale = { title: 'Newton step', range: [0, Math.max(steps.at(-1) ?? 0, 5)] };
  const y: Scale = {
    title: '',
    log: true,
    range: [Math.min(low, 1e-8) / 4, Math.max(high, 1) * 4],
  };
  return { x, y, lines };
}

export function Convergence({ history }: { history: readonly Step[] }) {
  return <Figure label="Convergence" {...useMemo(() => convergence(history), [history])} />;
}

/** Of several curves the first is drawn as dots, as data under a fit. */
function plotted([across, ...curves]: readonly Shown[]) {
  const lines = curves.map(({ label, value }, k): Line => {
    const line = { pane: 0, x: across.value.data, y: value.data, name: label };
    return k === 0 && curves.length > 1
      ? { ...line, colour: 'ghost', symbol: 'dot', width: 0.75 }
      : { ...line, colour: channelColour('response', Math.max(k - 1, 0)) };
  });
  const x: Scale = {
    title: across.label,
    range: padded(spanOf([across.value.data], [0, 1]), 0.01),
  };
  const y: Scale = {
    title: '',
    range: padded(
      spanOf(
        lines.map((line) => line.y),
        [0, 1],
      ),
    ),
  };
  return {
    x,
    y,
    lines,
    label: `${curves.map(({ label }) => label).join(', ')} against ${across.label}`,
  };
}

export function Plot({ vectors }: { vectors: readonly Shown[] }) {
  return <Figure {...useMemo(() => plotted(vectors), [vectors])} />;
}
