import type { PolePicture } from '../../../goals/pictures';
import { formatNumber, type Units } from '../../units';
import { pathThrough } from '../chart/frame';
import { clamp } from '../chart/scale';
import type { Line, Point } from '../chart/scene';
import { circle } from '../kinds/style';
import type { Limit } from '../kinds/subject';
import { Forbidden, GoalName } from './Forbidden';
import { Handle } from './Handle';
import { changing, rounded, useSurface } from './surface';

const dampingAt = ([re, im]: Point) => -re / (Math.hypot(re, im) || 1);

interface Props {
  readonly limit: Limit<PolePicture>;
  readonly lines: readonly Line[];
  readonly units: Units;
}

/** The limits on decay, damping and frequency that bound a region of the pole map. */
export function PoleRegion({ limit, lines, units }: Props) {
  const { frame, clip } = useSurface();
  const { name } = limit.goal;
  const { minDecay, minDamping, maxFrequency } = limit.picture;
  const [[left, right], [bottom, top]] = [frame.x.range, frame.y.range];
  const height = Math.max(-bottom, top);
  const path = (...points: Point[]) => pathThrough(frame, points);

  /** The rays of constant damping, cut off where they leave the plot. */
  const sine = Math.sqrt(1 - (minDamping ?? 0) ** 2);
  const length = Math.min(height / sine, Math.abs(left) / (minDamping ?? 0));
  const tip: Point = [-length * (minDamping ?? 0), length * sine];
  const wedge: Point[] = [tip, [0, 0], [tip[0], -tip[1]]];
  const arc = circle(0, maxFrequency ?? 0).slice(24, 73);

  const outside = lines
    .flatMap(({ x, y }) => Array.from(x, (re, k): Point => [re, y[k]]))
    .filter(
      (pole) =>
        pole[0] > -minDecay ||
        dampingAt(pole) < (minDamping ?? -1) ||
        Math.hypot(...pole) > (maxFrequency ?? Infinity),
    );

  // All outlines run clockwise, so that their union is filled.
  const region = [
    path([-minDecay, -height], [-minDecay, height], [right, height], [right, -height]),
    minDamping
      ? path(
          ...wedge.toReversed(),
          [tip[0], height],
          [right, height],
          [right, -height],
          [tip[0], -height],
        )
      : '',
    maxFrequency ? path([0, height], ...arc, [0, -height], [left, -height], [left, height]) : '',
  ].map((outline) => outline && `${outline}Z`);

  return (
    <>
      <Forbidden limit={limit} lines={[]} region={region.join('')} />
      {limit.violated && (
        <g className="violation" clipPath={clip} role="img" aria-label={`Violation of ${name}`}>
          {outside.map(([x, y], k) => (
            <circle key={k} className="excess" cx={frame.x.pixel(x)} cy={frame.y.pixel(y)} r={9} />
          ))}
        </g>
      )}
      <GoalName limit={limit} at={[right, top]} below />
      <Handle
        label={`${name}: decay rate`}
        value={minDecay}
        text={`decay ≥ ${units.rate.format(minDecay)}`}
        at={[-minDecay, bottom + 0.8 * (top - bottom)]}
        path={path([-minDecay, bottom], [-minDecay, top])}
        moves="x"
        move={(from, to) =>
          changing(limit, {
            minDecay: Math.max(-frame.x.shift(-minDecay, from[0], to[0]), Math.min(minDecay, 0)),
          })
        }
      />
      {minDamping && (
        <Handle
          label={`${name}: damping`}
          value={minDamping}
          text={`damping ≥ ${formatNumber(minDamping)}`}
          at={[0.7 * tip[0], 0.7 * tip[1]]}
          path={path(...wedge)}
          moves="both"
          move={(from, to) =>
            changing(
              limit,
              rounded({
                minDamping: clamp(minDamping + dampingAt(to) - dampingAt(from), 0.01, 0.99),
              }),
            )
          }
        />
      )}
      {maxFrequency && (
        <Handle
          label={`${name}: frequency`}
          value={maxFrequency}
          text={`frequency ≤ ${units.frequency.format(maxFrequency)}`}
          at={arc[16]}
          path={path(...arc)}
          moves="both"
          move={(from, to) =>
            changing(
              limit,
              rounded({
                maxFrequency: Math.max(
                  maxFrequency + Math.hypot(...to) - Math.hypot(...from),
                  maxFrequency / 50,
                ),
              }),
            )
          }
        />
      )}
    </>
  );
}
