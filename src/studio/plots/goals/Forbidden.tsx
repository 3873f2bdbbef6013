import { useId } from 'react';
import { shapeOf } from '../chart/Curves';
import { pixelOf, regionBeyond } from '../chart/frame';
import { clamp } from '../chart/scale';
import type { Line, Point } from '../chart/scene';
import type { Limit } from '../kinds/subject';
import { useSurface } from './surface';

/** About how wide a letter of a goal's name is, in pixels. */
const LETTER_WIDTH = 6;

interface Props {
  readonly limit: Limit;
  /** The curves that the limit applies to. */
  readonly lines: readonly Line[];
  /** The SVG path of the region. */
  readonly region: string;
  /** Which side of the curves it should lie on, if it has one. */
  readonly side?: 'upper' | 'lower';
  /** Shades only a strip along this path, where other curves may rightly cross the region. */
  readonly strip?: string;
}

/** A region that curves must keep out of. Where they enter it, it is shaded red. */
export function Forbidden({ limit, lines, region, side, strip }: Props) {
  const { frame, clip } = useSurface();
  const id = useId();
  if (limit.goal.off || limit.achieved || region === '') return null;
  const shapes = limit.violated ? lines.map((line) => shapeOf(frame, line)) : [];
  return (
    <g clipPath={clip}>
      <clipPath id={id}>
        <path d={region} />
      </clipPath>
      {strip ? (
        <path className="strip" d={strip} clipPath={`url(#${id})`} />
      ) : (
        <path className="forbidden" d={region} />
      )}
      {shapes.length > 0 && (
        <g
          className="violation"
          clipPath={`url(#${id})`}
          role="img"
          aria-label={`Violation of ${limit.goal.name}`}
        >
          <g className="excess">
            {side ? (
              shapes.map((shape, k) => (
                <path
                  key={k}
                  d={regionBeyond(frame, shape, side === 'upper' ? 'lower' : 'upper')}
                />
              ))
            ) : (
              <path d={region} opacity={0.4} />
            )}
          </g>
          <path className="curve" d={shapes.join('')} />
        </g>
      )}
    </g>
  );
}

/** A goal's name beside a point of its picture, with the models that it is limited to. */
export function GoalName({
  limit,
  at,
  below,
  of,
  anchor,
}: {
  limit: Limit;
  at: Point;
  below?: boolean;
  of?: string;
  /** Which end of the text lies at the point. */
  anchor?: 'start' | 'end';
}) {
  const { frame } = useSurface();
  const { name, models, off } = limit.goal;
  const remarks = [
    ...(of && name.split(' ').at(-1) !== of ? [of] : []),
    ...(models ?? []),
    ...(off ? ['off'] : []),
    ...(limit.achieved ? ['minimised'] : []),
  ];
  const full = remarks.length > 0 ? `${name} (${remarks.join(', ')})` : name;
  const [x, y] = pixelOf(frame, [frame.x.within(at[0]), frame.y.within(at[1])]);
  const text = full.length > 40 ? `${full.slice(0, 39)}…` : full;
  const half = (LETTER_WIDTH * text.length) / 2;
  const middle = x + (anchor === 'start' ? half + 4 : anchor === 'end' ? -half - 4 : 0);
  return (
    <text
      className="haloed goal-name"
      x={clamp(middle, frame.x.from + half + 4, frame.x.to - half - 4)}
      y={clamp(y + (below ? 15 : -7), frame.y.to + 12, frame.y.from - 4)}
      textAnchor="middle"
    >
      {text}
    </text>
  );
}
