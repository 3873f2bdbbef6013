import { useCallback, useMemo, useRef, useState } from 'react';
import { Titles } from './Curves';
import { layOut, type Size, type Zoom } from './frame';
import { PlotlyLayer } from './PlotlyLayer';
import type { Line, Pane } from './scene';
import { useSize } from './useSettled';

const NONE: Line[] = [];

interface Props {
  readonly panes: readonly Pane[];
  readonly lines: readonly Line[];
}

function Layers({ panes, lines, size }: Props & { size: Size }) {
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
      </svg>
    </div>
  );
}

/** Curves with axes, hover and zoom, and nothing to drag. It fills a flex column. Memoise its props. */
export function LineChart({ label, ...props }: Props & { readonly label: string }) {
  const element = useRef<HTMLDivElement>(null);
  const size = useSize(element);
  return (
    <div className="chart" ref={element} role="img" aria-label={label}>
      {size && <Layers {...props} size={size} />}
    </div>
  );
}
