import { useState, type KeyboardEvent, type MouseEvent } from 'react';
import { createPortal } from 'react-dom';
import { useDesign, useLocked, type Edit } from '../../state/designStore';
import { isInside, pixelOf } from '../chart/frame';
import type { Point } from '../chart/scene';
import { locator, useSurface } from './surface';
import { useDrag, type Move } from './useDrag';

/** What a double click, a key or the button in the tip does to a handle. */
export interface Action {
  readonly kind: 'add' | 'remove';
  edit(at: Point): Edit;
}

const ACTIONS = {
  add: { label: 'Add corner', keys: ['Enter', 'Insert', '+'] },
  remove: { label: 'Remove corner', keys: ['Delete', 'Backspace'] },
};

interface Props {
  readonly label: string;
  /** Its value as a number and in words. */
  readonly value: number;
  readonly text: string;
  /** A point on it. */
  readonly at: Point;
  /** The SVG path of an edge or a rim. Without one it is a knob at `at`. */
  readonly path?: string;
  /** Whether the inside of the path can be grabbed too. */
  readonly solid?: boolean;
  readonly moves: 'x' | 'y' | 'both';
  readonly move: Move;
  readonly action?: Action;
  /** Puts the tip under it, away from the curves. */
  readonly below?: boolean;
  /** It moves part of a block, and so stays free where a lesson locks the goals. */
  readonly ofBlock?: boolean;
}

/** Something to drag with a mouse, a finger or the arrow keys. */
export function Handle(props: Props) {
  const { label, value, text, at, path, solid, moves, move, action, below, ofBlock } = props;
  const { frame, clip, tips } = useSurface();
  const { dragging, onPointerDown, onArrow } = useDrag(at, move);
  const [hovered, setHovered] = useState(false);
  const [focused, setFocused] = useState(false);
  const edit = useDesign((state) => state.edit);
  const locked = useLocked('goals') && !ofBlock;
  if (locked) return path && <path className="edge" d={path} clipPath={clip} />;
  if (!path && !dragging && !focused && !isInside(frame, at)) return null;
  const [x, y] = pixelOf(frame, [frame.x.within(at[0]), frame.y.within(at[1])]);

  function onKeyDown(event: KeyboardEvent<SVGElement>) {
    const acts = action && ACTIONS[action.kind].keys.includes(event.key);
    if (acts) {
      // A removed corner may take the focus with it, so that goes to the handle before.
      const handles = [
        ...(event.currentTarget.ownerSVGElement?.querySelectorAll<SVGElement>('.handle') ?? []),
      ];
      if (action.kind === 'remove') handles[handles.indexOf(event.currentTarget) - 1]?.focus();
      edit(action.edit(at));
    }
    if (event.key === 'Escape') event.currentTarget.blur();
    if (acts || onArrow(event)) event.preventDefault();
  }
  const onDoubleClick = (event: MouseEvent<SVGElement>) =>
    action && edit(action.edit(locator(frame, event.currentTarget)(event)));

  return (
    <>
      <g
        className="handle"
        role="slider"
        tabIndex={0}
        aria-label={label}
        aria-orientation={moves === 'x' ? 'horizontal' : 'vertical'}
        aria-valuenow={value}
        aria-valuemin={Math.min(value, 0)}
        aria-valuemax={Math.max(value, (moves === 'x' ? frame.x : frame.y).range[1])}
        aria-valuetext={text}
        aria-keyshortcuts={action && ACTIONS[action.kind].keys[0]}
        data-moves={moves}
        data-dragging={dragging}
        {...{ onPointerDown, onKeyDown, onDoubleClick }}
        onPointerEnter={() => setHovered(true)}
        onPointerLeave={() => setHovered(false)}
        onFocus={() => setFocused(true)}
        onBlur={() => setFocused(false)}
      >
        {path ? (
          <g clipPath={clip}>
            <path className={solid ? 'hit solid' : 'hit'} d={path} />
            <path className="edge" d={path} />
            {/* A level line has no height, and assistive tools would take it for hidden. */}
            <circle cx={x} cy={y} r={4} fill="none" />
          </g>
        ) : (
          <>
            <circle className="hit solid" cx={x} cy={y} r={3} />
            <circle className="knob" cx={x} cy={y} r={4} />
          </>
        )}
      </g>
      {(hovered || focused || dragging) &&
        tips &&
        createPortal(
          <div
            className="tip"
            style={{
              left: x,
              top: y,
              translate: `${(-100 * (x - frame.x.from)) / (frame.x.to - frame.x.from)}% ${below ? '16px' : 'calc(-100% - 16px)'}`,
            }}
          >
            <span aria-hidden>{text}</span>
            {action && focused && !dragging && (
              <button
                type="button"
                tabIndex={-1}
                onMouseDown={(event) => event.preventDefault()}
                onClick={() => edit(action.edit(at))}
              >
                {ACTIONS[action.kind].label}
              </button>
            )}
          </div>,
          tips,
        )}
    </>
  );
}
