import { useCallback, useMemo, useState, type ReactNode } from 'react';
import { ChartBox } from './ChartBox';
import { Curves, Titles } from './Curves';
import { layOut, type Frame, type Size, type Zoom } from './frame';
import { PlotlyLayer } from './PlotlyLayer';
import type { Line, Pane } from './scene';

const NONE: Line[] = [];

interface Props {
  readonly panes: readonly Pane[];
  readonly lines: readonly Line[];
  /** SVG on top of the curves, which may change without their being drawn again. */
  readonly over?: (frames: readonly Frame[]) => ReactNode;
}

/** Plotly draws no markers. An inner picture with the same coordinates clips them to the axes. */
function Markers(props: { frame: Frame; pane: number; lines: readonly Line[] }) {
  const { x, y } = props.frame;
  const box = { x: x.from, y: y.to, width: x.to - x.from, height: y.from - y.to };
  return (
    <svg {...box} viewBox={Object.values(box).join(' ')}>
      <Curves {...props} onlyMarkers />
    </svg>
  );
}

function Layers({ panes, lines, over, size }: Props & { size: Size }) {
  const [zoom, setZoom] = useState<Zoom>({});
  const onZoom = useCallback(
    (more?: Zoom) => setZoom((old) => (more ? { ...old, ...more } : {})),
    [],
  );
  const frames = useMemo(() => layOut(panes, size, zoom), [panes, size, zoom]);
  return (
    <div className="layers">
      <PlotlyLayer {...{ frames, lines, size, onZoom }} ghosts={NONE} />
      <svg className="overlay" {...size}>
        {frames.map((frame, k) => (
          <g key={k}>
            <Markers frame={frame} pane={k} lines={lines} />
            <Titles frame={frame} />
          </g>
        ))}
        {over?.(frames)}
      </svg>
    </div>
  );
}

/** Curves with axes, hover and zoom, and nothing to drag. It fills a flex column. Memoise its props.
 * A `label` makes it one picture, so leave that out if `over` has controls. */
export function LineChart({ label, ...props }: Props & { readonly label?: string }) {
  return <ChartBox label={label}>{(size) => <Layers {...props} size={size} />}</ChartBox>;
}
