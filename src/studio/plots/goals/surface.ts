import { createContext, use } from 'react';
import { patchGoal } from '../../../design/edits';
import type { Change } from '../../../goals/pictures';
import type { Edit } from '../../state/designStore';
import type { Frame } from '../chart/frame';
import type { Point } from '../chart/scene';
import type { Limit } from '../kinds/subject';

/** The pane that goals are drawn on. */
export interface Surface {
  readonly frame: Frame;
  /** The value of `clip-path` that keeps a shape inside it. */
  readonly clip: string;
  /** Where its handles show their tips. */
  readonly tips: HTMLElement | null;
}

export const SurfaceContext = createContext<Surface | undefined>(undefined);

export function useSurface(): Surface {
  const surface = use(SurfaceContext);
  if (!surface) throw new Error('A goal is drawn outside a chart.');
  return surface;
}

/** Tells where a pointer is on a pane, in the design's units, for as long as the pane stays put. */
export function locator({ x, y }: Frame, element: SVGElement) {
  const { a: scale = 1, e: left = 0, f: top = 0 } = element.ownerSVGElement?.getScreenCTM() ?? {};
  return ({ clientX, clientY }: { clientX: number; clientY: number }): Point => [
    x.value((clientX - left) / scale),
    y.value((clientY - top) / scale),
  ];
}

export const changing =
  ({ goal }: Limit, change: Change): Edit =>
  (design) =>
    patchGoal(design, goal.name, change);

/** The change without the digits that no drag can mean. */
export const rounded = (change: Change): Change =>
  Object.fromEntries(Object.entries(change).map(([field, value]) => [field, roundedValue(value)]));

function roundedValue(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(roundedValue);
  return typeof value === 'number' ? Number(value.toPrecision(3)) : value;
}
