import { useCallback, useMemo, useRef, useState } from 'react';
import type { StepPreview } from '../../views/sampled/preview';
import type { Trace } from '../../views/sampled/sampledStep';
import { Titles } from '../plots/chart/Curves';
import { layOut, type Size, type Zoom } from '../plots/chart/frame';
import { PlotlyLayer } from '../plots/chart/PlotlyLayer';
import { clamp, padded, spanOf, valuesIn } from '../plots/chart/scale';
import type { Line, Pane } from '../plots/chart/scene';
import { useSize } from '../plots/chart/useSettled';
import { channelColour } from '../plots/kinds/style';
import { useUnits, type Units } from '../units';

const PARTS = ['responses', 'controls'] as const;
const COLOURS = ['response', 'effort'];
const NONE: Line[] = [];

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

function Layers({ step, stable, size }: Props & { size: Size }) {
  const units = useUnits();
  const [zoom, setZoom] = useState<Zoom>({});
  const onZoom = useCallback(
    (more?: Zoom) => setZoom((old) => (more ? { ...old, ...more } : {})),
    [],
  );
  const frames = useMemo(
    () => layOut(panesOf({ step, stable }, units), size, zoom),
    [step, stable, units, size, zoom],
  );
  const lines = useMemo(() => linesOf({ step, stable }), [step, stable]);
  return (
    <div className="layers">
      <PlotlyLayer {...{ frames, lines, size, onZoom }} ghosts={NONE} />
      <svg className="overlay" {...size}>
        {frames.map((frame, k) => (
          <Titles key={k} frame={frame} />
        ))}
      </svg>
    </div>
  );
}

/** The step response of the sampled loop over that of the continuous one. */
export function StepChart(props: Props) {
  const element = useRef<HTMLDivElement>(null);
  const size = useSize(element);
  return (
    <div
      className="chart"
      ref={element}
      role="img"
      aria-label="Sampled and continuous step responses"
    >
      {size && <Layers {...props} size={size} />}
    </div>
  );
}
