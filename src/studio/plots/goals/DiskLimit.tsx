import { goalType } from '../../../goals';
import type { DiskPicture } from '../../../goals/pictures';
import { complex } from '../../../linalg/complex';
import { formatNumber } from '../../units';
import { pathThrough } from '../chart/frame';
import type { Line, Point } from '../chart/scene';
import { criticalPhase, fromNichols, toNichols } from '../kinds/nichols';
import { circle } from '../kinds/style';
import type { Limit, Subject } from '../kinds/subject';
import { Forbidden, GoalName } from './Forbidden';
import { Handle } from './Handle';
import { changing, rounded, useSurface } from './surface';
import type { Move } from './useDrag';

const LEAST_RADIUS = 0.02;

interface Props {
  readonly limit: Limit<DiskPicture>;
  readonly lines: readonly Line[];
  readonly subject: Subject;
}

/** A disk that the loop must avoid, on a Nyquist plot or a Nichols chart. */
export function DiskLimit({ limit, lines, subject: { data, units } }: Props) {
  const { frame } = useSurface();
  const { goal, picture } = limit;
  const { centre, radius, through } = picture;
  const nichols = data.spec.type === 'nichols';
  const shown = (point: Point) => (nichols ? toNichols(point, criticalPhase(data.models)) : point);
  const path = `${pathThrough(frame, circle(centre, radius).map(shown))}Z`;
  const top = shown(nichols ? [centre - radius, 0] : [centre, radius]);

  const move: Move = (from, to, byKey) => {
    const [start, [re, im]] = [from, to].map((point) => (nichols ? fromNichols(point) : point));
    const distance = Math.hypot(re - centre, im) || 1;
    const growth = byKey
      ? 0.02 * Math.sign(to[0] - from[0] + to[1] - from[1]) * radius
      : distance - Math.hypot(start[0] - centre, start[1]);
    const share = Math.max(radius + growth, LEAST_RADIUS) / distance;
    return changing(limit, rounded(through(complex(centre + share * (re - centre), share * im))));
  };
  const value = goalType(goal).reading(goal).limit ?? 1 / radius;
  const margins = [
    ...(typeof goal.gain === 'number' ? [units.dB.format(goal.gain)] : []),
    ...(typeof goal.phase === 'number' ? [units.degrees.format(goal.phase)] : []),
  ];
  const text = margins.join(', ') || `Ms ≤ ${formatNumber(value)}`;

  return (
    <>
      <Forbidden limit={limit} lines={lines} region={path} />
      <GoalName limit={limit} at={top} />
      <Handle
        label={`${goal.name}: circle`}
        value={value}
        text={text}
        at={top}
        path={path}
        moves="both"
        move={move}
      />
    </>
  );
}
