import { useEffect, useEffectEvent, useLayoutEffect, useState, type RefObject } from 'react';
import { useDesign } from '../../state/designStore';
import { useRun } from '../../state/runStore';
import { kindOf, type Subject } from '../kinds';
import { withOverlaid } from '../overlays';
import { steadied, type Size } from './frame';
import { usePlotly } from './plotly';

/** Milliseconds between redraws by Plotly: they cost several frames, so they are rare during a run. */
const PAUSE = { tuning: 500, otherwise: 50 };

/** A copy of `subject` that lags behind it, and stands still during a drag, with the panes that fit it. */
export function useSettled(subject: Subject) {
  const panesOf = (of: Subject) => kindOf(of.data.spec).panes(withOverlaid(of));
  const [settled, setSettled] = useState(() => ({ subject, panes: panesOf(subject) }));
  const dragging = useDesign(({ gesture }) => gesture !== 'none');
  const tuning = useRun(({ status }) => status === 'tuning');
  const pause = usePlotly(({ plotly }) => (plotly ? PAUSE[tuning ? 'tuning' : 'otherwise'] : 0));
  const behind = settled.subject !== subject;
  const catchUp = useEffectEvent(() =>
    setSettled({ subject, panes: steadied(panesOf(subject), settled.panes) }),
  );
  useEffect(() => {
    if (!behind || dragging) return;
    const timer = setTimeout(catchUp, pause);
    return () => clearTimeout(timer);
  }, [behind, dragging, pause, settled]);
  return settled;
}

/** The size of an element, once it has one. */
export function useSize(element: RefObject<HTMLElement | null>): Size | undefined {
  const [size, setSize] = useState<Size>();
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      const [width, height] = [contentRect.width, contentRect.height].map(Math.floor);
      if (width < 100 || height < 70) return;
      setSize((old) => (old?.width === width && old.height === height ? old : { width, height }));
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  return size;
}
