import type { KeyboardEvent, MouseEvent, PointerEvent } from 'react';
import type { Figure, Wire } from './geometry/figure';
import { centreOf, heading, moved, type Point } from './geometry/plane';
import type { Branch } from './geometry/routing';

export const polyline = (points: readonly Point[]): string =>
  points.map(({ x, y }) => `${x},${y}`).join(' ');

/** A line that ends in an arrowhead. */
function Arrow({ points, size }: { points: readonly Point[]; size: number }) {
  const [before, tip] = [points[Math.max(0, points.length - 2)], points[points.length - 1]];
  const along = heading(before, tip);
  const across = { x: along.y, y: -along.x };
  const base = moved(tip, along, -size);
  const head = [tip, moved(base, across, 0.4 * size), moved(base, across, -0.4 * size)];
  return (
    <>
      <polyline
        className="line"
        points={polyline([...points.slice(0, -1), moved(base, along, 1)])}
      />
      <polygon className="ink" points={polyline(head)} />
    </>
  );
}

/** A click on a wire: where it was on the screen, and on which branch. */
export interface WirePick {
  readonly signal: string;
  readonly at: Point;
  readonly branch?: Branch;
  /** What had the focus, and gets it back. */
  readonly origin: SVGElement;
}

interface Props {
  readonly figure: Figure;
  readonly magnify?: number;
  /** The signals to show in the accent colour, and those to show as faulty. */
  readonly active: readonly (string | undefined)[];
  readonly faulty: ReadonlySet<string>;
  onPick(pick: WirePick): void;
  onPress?(event: PointerEvent, wire: Wire): void;
}

export function Wires({ figure, magnify = 1, active, faulty, onPick, onPress }: Props) {
  function onKeyDown(event: KeyboardEvent<SVGElement>, { signal }: Wire) {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    const origin = event.currentTarget;
    onPick({ signal, origin, at: centreOf(origin.getBoundingClientRect()) });
  }

  function onClick(event: MouseEvent<SVGElement>, { signal, branches }: Wire) {
    const index = event.target instanceof SVGElement ? event.target.dataset.branch : undefined;
    const branch = index === undefined ? undefined : branches[Number(index)];
    onPick({
      signal,
      branch,
      origin: event.currentTarget,
      at: { x: event.clientX, y: event.clientY },
    });
  }

  return (
    <svg className="wires" role="group" aria-label="Signals">
      {figure.wires.map((wire, k) => {
        const size = (wire.width > 1 ? 12 : 9) * Math.sqrt(magnify);
        return (
          <g
            key={`${wire.signal} ${figure.wires.findIndex(({ signal }) => signal === wire.signal) - k}`}
            className="wire nopan"
            role="button"
            tabIndex={0}
            aria-label={`Signal ${wire.signal}`}
            aria-haspopup="menu"
            data-signal={wire.signal}
            data-vector={wire.width > 1 || undefined}
            data-active={active.includes(wire.signal) || undefined}
            data-faulty={faulty.has(wire.signal) || undefined}
            onKeyDown={(event) => onKeyDown(event, wire)}
            onClick={(event) => onClick(event, wire)}
            onPointerDown={(event) => onPress?.(event, wire)}
          >
            <title>{wire.width > 1 ? `${wire.signal}: ${wire.width} channels` : wire.signal}</title>
            {wire.branches.map(({ points }, i) => (
              <g key={i}>
                <Arrow points={points} size={size} />
                {i > 0 && (
                  <circle className="ink" cx={points[0].x} cy={points[0].y} r={0.37 * size} />
                )}
                <polyline className="reach" data-branch={i} points={polyline(points)} />
              </g>
            ))}
          </g>
        );
      })}
    </svg>
  );
}
