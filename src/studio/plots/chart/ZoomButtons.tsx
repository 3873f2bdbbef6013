import { Scan, ZoomIn, ZoomOut } from 'lucide-react';
import type { KeyboardEvent } from 'react';
import { IconButton } from '../../ui/Button';
import { ARROWS } from '../goals/useDrag';
import { widened, type Frame, type Zoom } from './frame';
import type { Scale } from './scale';
import type { Range } from './scene';

const FACTOR = 1.6;
/** The share of the plot that an arrow key pans by. */
const PAN = 0.2;

function panned(scale: Scale, direction: number): Range {
  const shift = direction * PAN * (scale.to - scale.from);
  return [scale.value(scale.from + shift), scale.value(scale.to + shift)];
}

interface Props {
  readonly frames: readonly Frame[];
  readonly zoomed: boolean;
  /** Without ranges, back to the automatic ones. */
  onZoom(zoom?: Zoom): void;
}

/** Zooming without a mouse. While one of the buttons has the focus, the arrow keys pan. */
export function ZoomButtons({ frames, zoomed, onZoom }: Props) {
  const change = (range: (scale: Scale, side: number) => Range) =>
    onZoom(
      Object.fromEntries(
        frames.flatMap(({ x, y }) =>
          [x, y].map((scale, side) => [scale.axis.name, range(scale, side)]),
        ),
      ),
    );
  const zoom = (factor: number) => () => change(({ axis }) => widened(axis, factor).range);
  function onKeyDown(event: KeyboardEvent) {
    const arrow = ARROWS[event.key];
    if (!arrow || event.altKey) return;
    event.preventDefault();
    change((scale, side) => panned(scale, arrow[side]));
  }
  return (
    <div className="zoom-buttons" data-zoomed={zoomed} onKeyDown={onKeyDown}>
      {zoomed && <IconButton label="Reset zoom" icon={Scan} onClick={() => onZoom()} />}
      <IconButton
        label="Zoom in"
        title="Zoom in; the arrow keys then pan"
        icon={ZoomIn}
        onClick={zoom(1 / FACTOR)}
      />
      <IconButton label="Zoom out" icon={ZoomOut} onClick={zoom(FACTOR)} />
    </div>
  );
}
