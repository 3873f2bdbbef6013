import { useId, useLayoutEffect, useMemo, useRef, useState } from 'react';
import type { CostGrid } from '../../views/costMap/grid';
import type { Pair } from '../../views/costMap/plane';
import { Curves, Titles } from '../plots/chart/Curves';
import { layOut, type Frame, type Size } from '../plots/chart/frame';
import { PlotlyLayer } from '../plots/chart/PlotlyLayer';
import type { Line } from '../plots/chart/scene';
import { Handle } from '../plots/goals/Handle';
import { locator, SurfaceContext } from '../plots/goals/surface';
import { edit } from '../state/actions';
import type { Edit } from '../state/designStore';
import { useTheme } from '../state/theme';
import { formatNumber, useUnits } from '../units';
import { paint } from './paint';

const NONE: Line[] = [];
const ignore = () => {};
/** Pixels of the picture for each of the screen, and the most along one side. */
const [FINENESS, MOST] = [1.5, 900];

const boxOf = ({ x, y }: Frame) => ({ width: x.to - x.from, height: y.from - y.to });

function Picture({ frame, grid }: { frame: Frame; grid: CostGrid }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useTheme((state) => state.theme);
  const box = boxOf(frame);
  const [width, height] = [box.width, box.height].map((side) =>
    Math.min(Math.round(FINENESS * side), MOST),
  );
  useLayoutEffect(() => {
    if (canvas.current) paint(canvas.current, grid);
  }, [grid, width, height, theme]);
  const style = { position: 'absolute', left: frame.x.from, top: frame.y.to, ...box } as const;
  return <canvas ref={canvas} aria-hidden {...{ width, height, style }} />;
}

interface Props {
  readonly size: Size;
  /** The names of the two numbers. */
  readonly across: string;
  readonly up: string;
  readonly ranges: Pair<Pair>;
  readonly grid?: CostGrid;
  readonly paths: readonly Line[];
  readonly point: Pair;
  moveTo(point: Pair): Edit;
}

/** The map, with the solvers' paths and a knob at the design's numbers. A click moves the knob. */
export function MapChart({ size, across, up, ranges, grid, paths, point, moveTo }: Props) {
  const id = useId();
  const [tips, setTips] = useState<HTMLElement | null>(null);
  const { plain } = useUnits();
  const frames = useMemo(() => {
    const axis = (title: string, range: Pair) => ({ name: title, title, unit: plain, range });
    return layOut([{ x: axis(across, ranges[0]), y: axis(up, ranges[1]), slots: [] }], size, {});
  }, [across, up, ranges, plain, size]);
  const [frame] = frames;
  const surface = useMemo(() => ({ frame, tips, clip: `url(#${id})` }), [frame, tips, id]);
  const area = { x: frame.x.from, y: frame.y.to, ...boxOf(frame) };
  return (
    <div className="layers">
      {grid && <Picture frame={frame} grid={grid} />}
      <PlotlyLayer frames={frames} lines={NONE} ghosts={NONE} size={size} onZoom={ignore} />
      <svg className="overlay" {...size}>
        <SurfaceContext value={surface}>
          <clipPath id={id}>
            <rect {...area} />
          </clipPath>
          <rect
            className="map-area"
            {...area}
            onClick={(event) => edit(moveTo(locator(frame, event.currentTarget)(event)))}
          />
          <g clipPath={surface.clip} aria-hidden>
            <Curves frame={frame} pane={0} lines={paths} onlyMarkers={false} />
          </g>
          <Titles frame={frame} />
          <Handle
            ofBlock
            label={`${across} and ${up}`}
            value={point[0]}
            text={`${across} ${formatNumber(point[0])}, ${up} ${formatNumber(point[1])}`}
            at={point}
            moves="both"
            move={(_, to) => moveTo(to)}
          />
        </SurfaceContext>
      </svg>
      <div ref={setTips} />
    </div>
  );
}
