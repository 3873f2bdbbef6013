import { memo, useCallback, useEffect, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { plotKey, type PlotSpec } from '../../views/plotSpec';
import type { PlotFormat } from '../export/savePlot';
import { useLocked } from '../state/designStore';
import { Button } from '../ui/Button';
import { Chart } from './chart/Chart';
import type { SketchTool } from './goals/Sketch';
import { isSameSubject, type Subject } from './kinds/subject';
import { addFromPlot, type Drawable } from './newGoals';
import { useAttention } from './openPlots';
import { PlotActions, PlotTitle } from './PlotHeader';
import { PlotSettings } from './PlotSettings';
import { Readouts } from './readouts/Readouts';
import { titleOf } from './titles';

const FLASH = [{ boxShadow: '0 0 0 2px var(--accent)' }, { boxShadow: '0 0 0 2px transparent' }];

/** One plot, with its title, its controls and its figures. */
function Card({ subject }: { subject: Subject }) {
  const { data } = subject;
  const key = plotKey(data.spec);
  const spec = useMemo((): PlotSpec => JSON.parse(key), [key]);
  const { name, of } = titleOf(spec, subject);
  const card = useRef<HTMLElement>(null);
  const [legend, setLegend] = useState<HTMLElement | null>(null);
  const [choosing, setChoosing] = useState(false);
  const [drawing, setDrawing] = useState<Drawable>();

  const newest = useRef(subject);
  useLayoutEffect(() => void (newest.current = subject));
  const current = useCallback(() => newest.current, []);
  const save = useCallback(async (format: PlotFormat) => {
    const { savePlot } = await import('../export/savePlot');
    if (card.current) await savePlot(card.current, newest.current, format);
  }, []);

  const wanted = useAttention((state) => state.wanted?.key === key && state.wanted);
  useEffect(() => {
    if (!wanted) return;
    card.current?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    card.current?.animate(FLASH, { duration: 1200, easing: 'ease-in' });
    useAttention.setState({ wanted: undefined });
  }, [wanted]);

  const tool: SketchTool | undefined = drawing && {
    slot: drawing.slot,
    finish(corners) {
      setDrawing(undefined);
      if (corners) addFromPlot(subject, drawing.goal(corners));
    },
  };
  const locked = useLocked('goals');
  const unstable = data.models.some(({ stable }) => !stable);

  return (
    <section
      ref={card}
      className="card plot"
      aria-label={`${name}, ${of}`}
      data-unstable={unstable}
    >
      <header>
        <PlotTitle
          name={name}
          of={of}
          expanded={choosing}
          onToggle={() => setChoosing(!choosing)}
        />
        <div className="legend-slot" ref={setLegend} />
        <PlotActions
          spec={spec}
          subject={current}
          unbounded={subject.limits.length === 0 && !unstable && !data.error && !locked}
          onDraw={setDrawing}
          onSave={save}
        />
      </header>
      {(choosing || data.error) && <PlotSettings spec={spec} wiring={subject} />}
      {data.error ? (
        <p className="plot-message">{data.error}</p>
      ) : (
        <Chart key={key} {...{ subject, tool, legend }} />
      )}
      {tool ? (
        <footer className="readouts">
          <p>Click each corner, and the last one twice. Or use the arrows, Space and Enter.</p>
          <Button look="link" onClick={() => tool.finish()}>
            Cancel
          </Button>
        </footer>
      ) : (
        <Readouts subject={subject} />
      )}
    </section>
  );
}

export const PlotCard = memo(Card, (a, b) => isSameSubject(a.subject, b.subject));
