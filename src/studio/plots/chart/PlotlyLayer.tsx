import type { PlotlyHTMLElement } from 'plotly.js';
import { memo, useEffectEvent, useLayoutEffect, useRef } from 'react';
import { useTheme } from '../../state/theme';
import { figureOf, zoomOf } from './figure';
import type { Frame, Size, Zoom } from './frame';
import { usePlotly } from './plotly';
import type { Line } from './scene';

const CONFIG = {
  displayModeBar: false,
  showTips: false,
  doubleClick: false,
  showAxisRangeEntryBoxes: false,
} as const;

interface Props {
  readonly frames: readonly Frame[];
  readonly lines: readonly Line[];
  readonly ghosts: readonly Line[];
  readonly size: Size;
  /** With `undefined`, back to the automatic ranges. */
  onZoom(zoom: Zoom | undefined): void;
}

export const PlotlyLayer = memo(function PlotlyLayer({
  frames,
  lines,
  ghosts,
  size,
  onZoom,
}: Props) {
  const { plotly } = usePlotly();
  const theme = useTheme((state) => state.theme);
  const element = useRef<HTMLDivElement>(null);
  const zoomed = useEffectEvent((event?: object) => onZoom(event && zoomOf(frames, { ...event })));

  useLayoutEffect(() => {
    const { data, layout } = figureOf(frames, [...ghosts, ...lines], size);
    if (element.current) void plotly?.react(element.current, data, layout, CONFIG);
  }, [plotly, frames, lines, ghosts, size, theme]);

  useLayoutEffect(() => {
    if (!plotly || !element.current) return;
    const graph = element.current as unknown as PlotlyHTMLElement;
    graph.on('plotly_relayouting', () => graph.classList.add('panning'));
    graph.on('plotly_relayout', (event) => {
      graph.classList.remove('panning');
      zoomed(event);
    });
    graph.on('plotly_doubleclick', () => zoomed());
    return () => plotly.purge(graph);
  }, [plotly]);

  return <div ref={element} aria-hidden />;
});
