import type { GainPicture } from '../../../goals/pictures';
import type { Band } from '../../../loop/fields';
import { pathThrough, pixelOf, regionBeyond, type Frame } from '../chart/frame';
import type { Line, Point } from '../chart/scene';
import type { Limit } from '../kinds/subject';
import { Corners } from './Corners';
import { Forbidden, GoalName } from './Forbidden';
import { Handle } from './Handle';
import { changing, rounded, useSurface } from './surface';
import type { Move } from './useDrag';

const SAMPLES = 80;

/** The limit along the part of a band that is on the plot. */
function along({ x }: Frame, [from, to]: Band, { limit, template = [] }: GainPicture): Point[] {
  const [low, high] = [x.within(from), x.within(to ?? Infinity)];
  if (!limit || (low === high && low !== from)) return [];
  const even = Array.from({ length: SAMPLES + 1 }, (_, k) => low * (high / low) ** (k / SAMPLES));
  const corners = template
    .flatMap(([at]) => [at * (1 - 1e-9), at])
    .filter((at) => at > low && at < high);
  return [...even, ...corners].sort((a, b) => a - b).map((at) => [at, limit(at)]);
}

interface Props {
  readonly limit: Limit<GainPicture>;
  readonly lines: readonly Line[];
  /** The name of the curve that it limits, where the pane has several. */
  readonly of?: string;
}

/** The ends of the bands, to drag along the frequency axis. */
function BandEnds({ limit }: Pick<Props, 'limit'>) {
  const { x } = useSurface().frame;
  const { bands, withBands, limit: level } = limit.picture;
  if (!withBands || !level) return null;
  return bands.flatMap((band, k) =>
    band.map((at, end) => {
      if (!at) return null;
      const move: Move = (from, to) => {
        const moved = x.shift(at, from[0], to[0]);
        const next: Band =
          end === 0
            ? [Math.min(moved, band[1] ?? Infinity), band[1]]
            : [band[0], Math.max(moved, band[0])];
        return changing(limit, withBands(bands.with(k, next)));
      };
      const name = `${limit.goal.name}: ${end === 0 ? 'start' : 'end'} of band${bands.length > 1 ? ` ${k + 1}` : ''}`;
      return (
        <Handle
          key={name}
          label={name}
          value={at}
          text={x.axis.unit.format(at)}
          at={[at, level(at)]}
          moves="x"
          move={move}
        />
      );
    }),
  );
}

/** A limit or a target on a Bode or singular-value plot. */
export function GainLimits({ limit, lines, of }: Props) {
  const { frame, clip } = useSurface();
  const { goal, picture } = limit;
  const { side, bands, template, raise, slide, withTemplate } = picture;
  const stretches = bands.map((band) => along(frame, band, picture));
  const visible = stretches.flat().filter(([, gain]) => frame.y.within(gain) === gain);
  const middle = visible.at(visible.length / 2);
  const path = stretches.map((points) => pathThrough(frame, points)).join('');
  // A weight or a scale factor moves the limit off the template's own corners.
  const onTemplate = template?.every(
    ([at, gain], k) =>
      at === template[k + 1]?.[0] || Math.abs((picture.limit?.(at) ?? 0) / gain - 1) < 1e-6,
  );

  const move: Move = (from, to) => {
    const [[x0, y0], [x1, y1]] = [pixelOf(frame, from), pixelOf(frame, to)];
    const sideways = slide && (!raise || Math.abs(x1 - x0) > Math.abs(y1 - y0));
    return changing(
      limit,
      rounded((sideways ? slide(to[0] / from[0]) : raise?.(to[1] / from[1])) ?? {}),
    );
  };
  const flat = visible.every(([, gain]) => gain === middle?.[1]);
  const text =
    middle &&
    `${frame.y.axis.unit.format(middle[1])}${flat ? '' : ` at ${frame.x.axis.unit.format(middle[0])}`}`;
  const whole = bands.length === 1 && bands[0][0] === 0 && bands[0][1] === null;
  const rising = (visible.at(-1)?.[1] ?? 0) > (visible.at(0)?.[1] ?? 0);
  // Curves crowd about the crossover, so a sloping limit is named towards its high-frequency end.
  const named = whole && flat ? visible.at(-1) : flat ? middle : visible.at(0.75 * visible.length);

  return (
    <>
      {side !== 'target' && (
        <Forbidden
          {...{ limit, lines, side }}
          region={regionBeyond(frame, path, side)}
          strip={path}
        />
      )}
      {named && (
        <GoalName
          limit={limit}
          at={named}
          below={side === 'lower'}
          of={of}
          anchor={flat ? undefined : rising === (side === 'lower') ? 'start' : 'end'}
        />
      )}
      <g className={side === 'target' ? 'dashed' : undefined}>
        {middle && text && (raise || slide) && !onTemplate ? (
          <Handle
            label={`${goal.name}: ${side === 'target' ? side : 'limit'}`}
            value={middle[1]}
            text={text}
            at={middle}
            path={path}
            moves={slide ? 'both' : 'y'}
            move={move}
          />
        ) : (
          <path className="edge" d={path} clipPath={clip} />
        )}
        {template && withTemplate && (
          <g className={onTemplate ? undefined : 'dashed'}>
            <Corners
              label={`${goal.name}: template`}
              corners={template}
              fewest={2}
              change={(corners) => changing(limit, withTemplate(corners))}
            />
          </g>
        )}
      </g>
      <BandEnds limit={limit} />
    </>
  );
}
