import { memo } from 'react';
import { LINE_WIDTH } from './figure';
import { pathOf, pixelOf, type Frame } from './frame';
import type { Line, Mark } from './scene';

/** Points of a curve that are nearer than this, in pixels, are not both drawn. Twice that if it is faint. */
const GRAIN = 2;

const SYMBOLS = {
  cross: 'm-4 -4l8 8m0 -8l-8 8',
  ring: 'm-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0 -9 0',
  dot: 'm-1.5 0a1.5 1.5 0 1 0 3 0a1.5 1.5 0 1 0 -3 0',
};

/** The SVG path of a line, or of its markers. */
export function shapeOf(frame: Frame, { x, y, symbol, opacity = 1 }: Line): string {
  const path = pathOf(frame, x, y, symbol ? 0 : opacity < 1 ? 2 * GRAIN : GRAIN);
  return symbol ? path.replace(/[ML]([^ML]*)/g, `M$1${SYMBOLS[symbol]}`) : path;
}

interface Props {
  readonly frame: Frame;
  readonly pane: number;
}

export const Curves = memo(function Curves({
  frame,
  pane,
  lines,
  onlyMarkers,
}: Props & { lines: readonly Line[]; onlyMarkers: boolean }) {
  return lines.map(
    (line, k) =>
      line.pane === pane &&
      (line.symbol || !onlyMarkers) && (
        <path
          key={k}
          className="curve"
          data-curve={line.name}
          d={shapeOf(frame, line)}
          stroke={`var(--${line.colour})`}
          strokeWidth={line.width ?? LINE_WIDTH}
          strokeDasharray={line.dash?.join(' ')}
          strokeOpacity={line.opacity}
        />
      ),
  );
});

export function Marks({ frame, pane, marks }: Props & { marks: readonly Mark[] }) {
  return marks.map((mark, k) => {
    const [x, y] = pixelOf(frame, mark.at);
    if (mark.pane !== pane || Number.isNaN(x + y)) return null;
    const fill = `var(--${mark.colour})`;
    if ('text' in mark) {
      return (
        <text key={k} className="haloed" x={x + 6} y={y + 4} fill={fill}>
          {mark.text}
        </text>
      );
    }
    const [toX, toY] = pixelOf(frame, mark.towards);
    const angle = (Math.atan2(toY - y, toX - x) * 180) / Math.PI;
    return (
      <path
        key={k}
        d="M5 0L-5 4L-3 0L-5 -4Z"
        fill={fill}
        transform={`translate(${x} ${y}) rotate(${angle})`}
      />
    );
  });
}

/** The titles of a pane and of its axes. */
export function Titles({ frame: { pane, x, y, lowest } }: { frame: Frame }) {
  const [across, up] = [x, y].map(({ axis: { title, unit } }) =>
    unit.symbol ? `${title} (${unit.symbol})` : title,
  );
  return (
    <g className="titles">
      {lowest && (
        <text x={(x.from + x.to) / 2} y={y.from + 31}>
          {across}
        </text>
      )}
      <text transform={`translate(${x.from - 36} ${(y.from + y.to) / 2}) rotate(-90)`}>{up}</text>
      {pane.title && (
        <text className="haloed pane-title" x={x.to - 6} y={y.from - 7}>
          {pane.title}
        </text>
      )}
    </g>
  );
}
