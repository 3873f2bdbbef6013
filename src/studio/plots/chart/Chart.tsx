import { useCallback, useId, useMemo, useState } from 'react';
import { createPortal } from 'react-dom';
import { GoalLayer } from '../goals/GoalLayer';
import { Sketch, type SketchTool } from '../goals/Sketch';
import { SurfaceContext } from '../goals/surface';
import type { Subject } from '../kinds';
import { ChartBox } from './ChartBox';
import { Curves, Marks, Titles } from './Curves';
import { layOut, type Size, type Zoom } from './frame';
import { Legend } from './Legend';
import { usePlotly } from './plotly';
import { PlotlyLayer } from './PlotlyLayer';
import { useDrawing } from './useDrawing';
import { useSettled } from './useSettled';
import { ZoomButtons } from './ZoomButtons';

const NO_ZOOM: Zoom = {};

interface Props {
  readonly subject: Subject;
  /** The limit that the user is drawing, if any. */
  readonly tool?: SketchTool;
  /** Where the legend goes. */
  readonly legend: HTMLElement | null;
}

/** Plotly's axes and settled curves, under an SVG overlay for streaming curves and for the goals. */
function Layers({ subject, tool, legend, size }: Props & { size: Size }) {
  const id = useId();
  const [tips, setTips] = useState<HTMLElement | null>(null);
  const [zoom, setZoom] = useState(NO_ZOOM);
  const settled = useSettled(subject);
  const frames = useMemo(() => layOut(settled.panes, size, zoom), [settled, size, zoom]);
  const [drawn, newest] = [useDrawing(settled.subject, frames), useDrawing(subject, frames)];
  const loaded = usePlotly(({ plotly }) => plotly !== undefined);
  const streaming =
    !loaded ||
    settled.subject.data !== subject.data ||
    settled.subject.ghost !== subject.ghost ||
    settled.subject.overlays !== subject.overlays;
  const onZoom = useCallback(
    (more?: Zoom) => setZoom((old) => (more ? { ...old, ...more } : NO_ZOOM)),
    [],
  );
  const surfaces = useMemo(
    () => frames.map((frame, k) => ({ frame, tips, clip: `url(#${id}-${k})` })),
    [frames, tips, id],
  );

  return (
    <div className="layers" data-streaming={streaming}>
      <PlotlyLayer
        frames={frames}
        lines={drawn.lines}
        ghosts={drawn.ghosts}
        size={size}
        onZoom={onZoom}
      />
      <svg className="overlay" {...size}>
        {surfaces.map((surface, k) => {
          const { x, y } = surface.frame;
          return (
            <SurfaceContext key={k} value={surface}>
              <clipPath id={`${id}-${k}`}>
                <rect x={x.from} y={y.to} width={x.to - x.from} height={y.from - y.to} />
              </clipPath>
              <g clipPath={surface.clip} aria-hidden>
                <Curves
                  frame={surface.frame}
                  pane={k}
                  lines={newest.ghosts}
                  onlyMarkers={!streaming}
                />
                <Curves
                  frame={surface.frame}
                  pane={k}
                  lines={newest.lines}
                  onlyMarkers={!streaming}
                />
                <Marks frame={surface.frame} pane={k} marks={newest.marks} />
              </g>
              <Titles frame={surface.frame} />
              <GoalLayer
                subject={subject}
                lines={newest.lines.filter(({ pane, name }) => pane === k && name)}
              />
              {tool && surface.frame.pane.slots.includes(tool.slot) && <Sketch tool={tool} />}
            </SurfaceContext>
          );
        })}
      </svg>
      <ZoomButtons frames={frames} zoomed={Object.keys(zoom).length > 0} onZoom={onZoom} />
      <div ref={setTips} />
      {legend &&
        createPortal(<Legend lines={[...drawn.ghosts.toReversed(), ...drawn.lines]} />, legend)}
    </div>
  );
}

export function Chart(props: Props) {
  return <ChartBox>{(size) => <Layers {...props} size={size} />}</ChartBox>;
}
