import { useEffect, useRef, useState, type KeyboardEvent, type MouseEvent } from 'react';
import type { Corner } from '../../../loop/fields';
import { pathThrough, pixelOf } from '../chart/frame';
import { locator, useSurface } from './surface';

/** A click this near to the last corner, in pixels, ends the drawing. */
const SAME_PLACE = 10;

/** A template that the user is about to draw. */
export interface SketchTool {
  /** The key of the gain that it will limit. */
  readonly slot: string;
  /** Receives the corners in order of frequency, or nothing if the drawing was given up. */
  finish(corners?: Corner[]): void;
}

/** Collects corners from clicks, or from a cursor that the arrow keys move and the space bar sets. */
export function Sketch({ tool }: { tool: SketchTool }) {
  const { frame } = useSurface();
  const { x, y } = frame;
  const element = useRef<SVGRectElement>(null);
  const [corners, setCorners] = useState<Corner[]>([]);
  const [cursor, setCursor] = useState<Corner>([
    x.value((x.from + x.to) / 2),
    y.value((y.from + y.to) / 2),
  ]);
  useEffect(() => {
    // The menu that started the drawing takes the focus back as it closes.
    const timer = setTimeout(() => element.current?.focus(), 50);
    return () => clearTimeout(timer);
  }, []);

  const ordered = (list: Corner[]) => list.toSorted((a, b) => a[0] - b[0]);
  const finish = () => tool.finish(corners.length >= 2 ? ordered(corners) : undefined);
  const pointed = (event: MouseEvent<SVGElement>): Corner => [
    ...locator(frame, event.currentTarget)(event),
  ];
  function place(point: Corner) {
    const [[x0, y0], [x1, y1]] = [
      pixelOf(frame, corners.at(-1) ?? [NaN, NaN]),
      pixelOf(frame, point),
    ];
    if (Math.hypot(x1 - x0, y1 - y0) < SAME_PLACE)
      return corners.length >= 2 ? finish() : undefined;
    setCorners([...corners, [x.round(point[0]), y.round(point[1])]]);
    setCursor(point);
  }
  function onKeyDown(event: KeyboardEvent) {
    const step = (less: string, more: string) =>
      5 * (Number(event.key === more) - Number(event.key === less));
    if (event.key === 'Tab') return;
    event.preventDefault();
    if (event.key === 'Escape') tool.finish();
    else if (event.key === 'Enter') finish();
    else if (event.key === ' ') place(cursor);
    else
      setCursor([
        x.within(x.nudge(cursor[0], step('ArrowLeft', 'ArrowRight'))),
        y.within(y.nudge(cursor[1], step('ArrowDown', 'ArrowUp'))),
      ]);
  }

  const points = ordered([...corners, cursor]);
  return (
    <g className="sketch">
      <path className="edge" d={pathThrough(frame, points)} />
      {points.map((point, k) => (
        <circle key={k} className="knob" cx={x.pixel(point[0])} cy={y.pixel(point[1])} r={4} />
      ))}
      <rect
        ref={element}
        role="application"
        aria-label="Draw the limit"
        tabIndex={0}
        x={x.from}
        y={y.to}
        width={x.to - x.from}
        height={y.from - y.to}
        onPointerMove={(event) => setCursor(pointed(event))}
        onClick={(event) => place(pointed(event))}
        onKeyDown={onKeyDown}
      />
    </g>
  );
}
