import type { Corner } from '../../../loop/fields';
import { LIMITS } from '../../../lti/limits';
import { addCorner, moveCorner, moveEdge } from '../../../views/cornerEdits';
import type { Edit } from '../../state/designStore';
import { pathThrough } from '../chart/frame';
import { clamp } from '../chart/scale';
import type { Point } from '../chart/scene';
import { Handle } from './Handle';
import { useSurface } from './surface';
import type { Move } from './useDrag';

/** A corner dragged this near to a neighbour's level, in pixels, takes that level. */
const MAGNET = 3;
/** With more corners than this, their knobs would hide the line. */
const MOST_KNOBS = 60;

interface Props {
  readonly label: string;
  readonly corners: readonly Corner[];
  /** The last level holds until here, and no corner is dragged beyond. */
  readonly end?: number;
  /** The level to which a wall runs from the first corner. */
  readonly wall?: number;
  readonly fewest: number;
  change(corners: Corner[]): Edit;
}

/** The edges and corners of a side of an envelope, or of a template, to drag, add and remove. */
export function Corners({ label, corners, end, wall, fewest, change }: Props) {
  const { frame } = useSurface();
  const { x, y } = frame;
  const below = wall === y.range[0];
  const [across, up] = [x.axis.unit, y.axis.unit].map(
    (unit) => (value: number) => unit.format(value, 4),
  );
  const slid = (k: number, from: Point, to: Point) =>
    Math.min(x.shift(corners[k][0], from[0], to[0]), end ?? Infinity);

  const dragCorner =
    (k: number): Move =>
    (from, to, byKey) => {
      const level = y.shift(corners[k][1], from[1], to[1]);
      const levels = [k, k - 1, k + 1].flatMap((i) => corners[i]?.[1] ?? []);
      const near = levels.find(
        (other) => !byKey && Math.abs(y.pixel(other) - y.pixel(level)) < MAGNET,
      );
      return change(moveCorner(corners, k, [slid(k, from, to), near ?? level]));
    };

  const upright = (k: number, name: string, other: number) => (
    <Handle
      key={name}
      label={`${label}, ${name}`}
      value={corners[k][0]}
      text={across(corners[k][0])}
      at={[corners[k][0], y.value((y.pixel(corners[k][1]) + y.pixel(y.within(other))) / 2)]}
      path={pathThrough(frame, [corners[k], [corners[k][0], other]])}
      moves="x"
      move={(from, to) => change(moveCorner(corners, k, [slid(k, from, to), corners[k][1]]))}
    />
  );

  const edges = corners.map((start, k) => {
    const finish =
      corners[k + 1] ?? (end !== undefined && end > start[0] ? [end, start[1]] : undefined);
    if (!finish) return null;
    if (finish[0] === start[0]) return upright(k, `edge ${k + 1}`, finish[1]);
    const pointAt = (at: number): Corner => {
      const share = clamp(
        (x.pixel(at) - x.pixel(start[0])) / (x.pixel(finish[0]) - x.pixel(start[0])),
        0,
        1,
      );
      const level =
        start[1] === finish[1]
          ? start[1]
          : y.round(y.value(y.pixel(start[1]) * (1 - share) + y.pixel(finish[1]) * share));
      return [clamp(x.round(at), start[0], finish[0]), level];
    };
    const middle = pointAt(
      x.value((x.pixel(x.within(start[0])) + x.pixel(x.within(finish[0]))) / 2),
    );
    return (
      <Handle
        key={`edge ${k + 1}`}
        label={`${label}, edge ${k + 1}`}
        value={middle[1]}
        text={start[1] === finish[1] ? up(start[1]) : `${up(start[1])} to ${up(finish[1])}`}
        at={middle}
        path={pathThrough(frame, [start, finish])}
        moves="y"
        below={below}
        move={(from, to) => change(moveEdge(corners, k, (level) => y.shift(level, from[1], to[1])))}
        action={
          corners.length < LIMITS.corners
            ? { kind: 'add', edit: ([at]) => change(addCorner(corners, k, pointAt(at))) }
            : undefined
        }
      />
    );
  });

  const knobs = corners.map((corner, k) => (
    <Handle
      key={k}
      label={`${label}, corner ${k + 1}`}
      value={corner[1]}
      text={`${up(corner[1])} at ${across(corner[0])}`}
      at={corner}
      moves="both"
      below={below}
      move={dragCorner(k)}
      action={
        corners.length > fewest
          ? { kind: 'remove', edit: () => change(corners.toSpliced(k, 1)) }
          : undefined
      }
    />
  ));

  return (
    <>
      {wall !== undefined && corners.length > 0 && (
        <g visibility={corners[0][0] > 0 ? undefined : 'hidden'}>{upright(0, 'start', wall)}</g>
      )}
      {edges}
      {corners.length <= MOST_KNOBS && knobs}
    </>
  );
}
