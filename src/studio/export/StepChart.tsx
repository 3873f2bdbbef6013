import { useMemo } from 'react';
import type { StepPreview } from '../../views/sampled/preview';
import type { Trace } from '../../views/sampled/sampledStep';
import { LineChart } from '../plots/chart/LineChart';
import { clamp, padded, spanOf, valuesIn } from '../plots/chart/scale';
import type { Line, Pane } from '../plots/chart/scene';
import { channelColour } from '../plots/kinds/style';
import { useUnits, type Units } from '../units';

const PARTS = ['responses', 'controls'] as const;
const COLOURS = ['response', 'effort'];

interface Props {
  readonly step: StepPreview;
  readonly stable: boolean;
}

function panesOf({ step, stable }: Props, units: Units): Pane[] {
  const x = { name: 'time', title: 'Time', unit: units.time, range: [0, step.horizon] } as const;
  return PARTS.map((part, k) => {
    const [sampled, smooth] = [step.sampled, step.continuous].map((run) =>
      spanOf(
        [[0], ...run[part].map(({ times, values }) => valuesIn(times, values, x.range))],
        [0, 1],
      ),
    );
    // Neither a growing response nor a continuous derivative's kick may flatten the other curve.
    const [main, other] = stable ? [sampled, smooth] : [smooth, sampled];
    const room = (main[1] - main[0]) * (stable && k === 1 ? 0.5 : 2);
    const ends = other.map((end) => clamp(end, main[0] - room, main[1] + room));
    const title = step.sampled[part].map(({ name }) => name).join(', ');
    const y = { name: part, title, unit: units.plain, range: padded(spanOf([main, ends], [0, 1])) };
    return { x, y, weight: k === 0 ? 1.5 : 1, slots: [] };
  });
}

function linesOf({ step, stable }: Props): Line[] {
  return PARTS.flatMap((part, pane) => {
    const line = (label: string, style: Partial<Line>) => (trace: Trace, k: number) => ({
      pane,
      x: trace.times,
      y: trace.values,
      name: `${trace.name}, ${label}`,
      colour: channelColour(COLOURS[pane], k),
      ...style,
    });
    return [
      ...step.continuous[part].map(
        line('continuous', { colour: 'ink-faint', width: 1.25, dash: [4, 3] }),
      ),
      ...step.sampled[part].map(line('sampled', stable ? {} : { colour: 'violation' })),
    ];
  });
}

/** The step response of the sampled loop over that of the continuous one. */
export function StepChart({ step, stable }: Props) {
  const units = useUnits();
  const panes = useMemo(() => panesOf({ step, stable }, units), [step, stable, units]);
  const lines = useMemo(() => linesOf({ step, stable }), [step, stable]);
  return <LineChart label="Sampled and continuous step responses" panes={panes} lines={lines} />;
}
