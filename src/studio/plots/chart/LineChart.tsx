import { useCallback, useMemo, useState, type ReactNode } from 'react';
import { ChartBox } from './ChartBox';
import { Titles } from './Curves';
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
          <Titles key={k} frame={frame} />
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
