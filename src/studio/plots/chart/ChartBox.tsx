import { useMemo, useRef, type ReactNode } from 'react';
import { useMagnification } from '../../state/modes';
import type { Size } from './frame';
import { useSize } from './useSettled';

interface Props {
  /** Makes it one picture to a screen reader. */
  readonly label?: string;
  children(size: Size): ReactNode;
}

/** The room for a chart. When presenting it magnifies by a transform, which Plotly's pointer follows. */
export function ChartBox({ label, children }: Props) {
  const element = useRef<HTMLDivElement>(null);
  const [room, scale] = [useSize(element), useMagnification()];
  const size = useMemo(
    () =>
      room && { width: Math.floor(room.width / scale), height: Math.floor(room.height / scale) },
    [room, scale],
  );
  const magnified = scale > 1 && { transform: `scale(${scale})`, transformOrigin: '0 0' };
  return (
    <div className="chart" ref={element} role={label && 'img'} aria-label={label}>
      {size && (
        <div key={scale} style={{ position: 'absolute', ...size, ...magnified }}>
          {children(size)}
        </div>
      )}
    </div>
  );
}
