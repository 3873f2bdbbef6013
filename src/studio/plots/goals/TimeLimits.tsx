import { useMemo } from 'react';
import { modelResponse } from '../../../goals/follow';
import type { TimePicture } from '../../../goals/pictures';
import type { Corner } from '../../../loop/fields';
import { scopeOfGoal, unlessInvalid } from '../../../views/placement';
import { useDesign } from '../../state/designStore';
import { pathThrough, regionBeyond } from '../chart/frame';
import type { Line, Point } from '../chart/scene';
import type { Limit } from '../kinds/subject';
import { Corners } from './Corners';
import { Forbidden, GoalName } from './Forbidden';
import { Handle } from './Handle';
import { changing, rounded, useSurface } from './surface';

const SIDES = ['upper', 'lower'] as const;

interface Props {
  readonly limit: Limit<TimePicture>;
  readonly lines: readonly Line[];
}

function Envelope({ limit, lines }: Props) {
  const { frame } = useSurface();
  const { goal, picture } = limit;
  const { upper = [], lower = [], horizon } = picture;
  const sides = { upper, lower };
  const outline = (corners: readonly Corner[]): Point[] => {
    const [last] = corners.slice(-1);
    return last && last[0] < horizon ? [...corners, [horizon, last[1]]] : [...corners];
  };
  const named = outline(upper.length > 0 ? upper : lower).at(-1);
  return (
    <>
      {SIDES.map((side) => (
        <Forbidden
          key={side}
          {...{ limit, lines, side }}
          region={regionBeyond(frame, pathThrough(frame, outline(sides[side])), side)}
        />
      ))}
      {named && <GoalName limit={limit} at={named} below={upper.length === 0} />}
      {SIDES.map((side) => (
        <Corners
          key={side}
          label={`${goal.name}: ${side} limit`}
          corners={sides[side]}
          end={horizon}
          wall={frame.y.range[side === 'upper' ? 1 : 0]}
          fewest={1}
          change={(corners) => changing(limit, { [side]: corners })}
        />
      ))}
    </>
  );
}

/** Limits at ±`size` about a curve. */
function Corridor({
  limit,
  lines,
  centre,
  size,
  name,
}: Props & { centre: readonly Point[]; size: number; name: string }) {
  const { frame } = useSurface();
  const { withTolerance = (coupling) => ({ coupling }) } = limit.picture;
  return SIDES.map((side) => {
    const sign = side === 'upper' ? 1 : -1;
    const points = centre.map(([t, y]): Point => [t, y + sign * size]);
    const path = pathThrough(frame, points);
    return (
      <g key={side}>
        <Forbidden {...{ limit, lines, side }} region={regionBeyond(frame, path, side)} />
        <Handle
          label={`${limit.goal.name}: ${side} ${name}`}
          value={size}
          text={`±${frame.y.axis.unit.format(size)}`}
          at={points[Math.floor(points.length / 2)]}
          path={path}
          moves="y"
          move={(from, to) =>
            changing(
              limit,
              rounded(withTolerance(Math.max(size + sign * (to[1] - from[1]), size / 50))),
            )
          }
        />
      </g>
    );
  });
}

const level = (horizon: number): Point[] => [0, horizon / 2, horizon].map((t) => [t, 0]);

function Following({ limit, lines, model, tolerance }: Props & NonNullable<TimePicture['follow']>) {
  const { frame, clip } = useSurface();
  const { horizon } = limit.picture;
  const { goal } = limit;
  const centre = useMemo(() => {
    const wanted = unlessInvalid(
      () => modelResponse(model, scopeOfGoal(useDesign.getState().design, goal), horizon),
      undefined,
    );
    return wanted?.nodes(0, horizon).map((t): Point => [t, wanted.at(0, t)]) ?? [];
  }, [model, horizon, goal]);
  if (centre.length === 0) return null;
  const followed = frame.pane.cross ? level(horizon) : centre;
  const [end, final] = followed[followed.length - 1];
  return (
    <>
      <path className="target" d={pathThrough(frame, followed)} clipPath={clip} />
      {tolerance !== undefined && (
        <Corridor {...{ limit, lines }} centre={followed} size={tolerance} name="deviation" />
      )}
      {!frame.pane.cross && <GoalName limit={limit} at={[end, final - (tolerance ?? 0)]} below />}
    </>
  );
}

/** An envelope, a limit on cross-coupling, or a model to follow. */
export function TimeLimits(props: Props) {
  const { cross } = useSurface().frame.pane;
  const { follow, coupling, horizon } = props.limit.picture;
  if (follow) return <Following {...props} {...follow} />;
  if (!cross) return <Envelope {...props} />;
  return coupling ? (
    <Corridor {...props} centre={level(horizon)} size={coupling} name="coupling limit" />
  ) : null;
}
