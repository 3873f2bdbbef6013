import { memo } from 'react';
import type { PlotData } from '../../../views/plotData';
import { isOneOf, TIME_PLOTS } from '../../../views/plotSpec';
import { useCalm } from '../../state/calm';
import { Evidence } from '../../ui/Evidence';
import type { Subject } from '../kinds';
import { Crossings } from './Crossings';
import {
  extremeFigures,
  gainFigures,
  poleFigures,
  marginFigures,
  peakFigures,
  stepFigures,
  type Figure,
} from './figures';
import './readouts.css';

function figuresOf(subject: Subject): Figure[] {
  const {
    data: { spec, models, note },
    units,
  } = subject;
  const margins = models.flatMap((model) => model.margins ?? []);
  if (margins.length > 0)
    return spec.type === 'nyquist' ? peakFigures(margins, units) : marginFigures(margins, units);
  const metrics = models.flatMap((model) => model.metrics ?? []);
  if (metrics.length > 0) return stepFigures(metrics, units);
  if (models[0]?.gains) return gainFigures(subject);
  if (spec.type === 'poles' && !note)
    return poleFigures(
      models.flatMap(({ poles = [] }) => poles),
      units,
    );
  return spec.type === 'ramp'
    ? []
    : extremeFigures(models.flatMap(({ responses = [] }) => responses));
}

/** Why a plot has no figures, if its loop is unstable. */
function instability({ spec, models }: PlotData): string | undefined {
  const unstable = models.filter(({ stable }) => !stable);
  if (unstable.length === 0) return undefined;
  const noun = models[0].role ? 'plotted cases' : 'models';
  const where = models.length > 1 ? ` in ${unstable.length} of ${models.length} ${noun}` : '';
  const { margins } = unstable[0];
  const missing = margins
    ? ': no margins'
    : isOneOf(TIME_PLOTS, spec.type)
      ? ': it does not settle'
      : '';
  return `Unstable${where}${missing}`;
}

const Figures = memo(function Figures({ subject }: { subject: Subject }) {
  const { data, units } = subject;
  const several = data.models.length > 1 || (data.models[0]?.metrics?.length ?? 0) > 1;
  const unstable = instability(data);
  const figures = unstable ? [] : figuresOf(subject);
  return (
    <footer className="readouts">
      {unstable && <strong>{unstable}</strong>}
      {figures.length > 0 && several && (
        <span>
          {data.models[0].role ? (
            <Evidence kind="sampled" title="Sampled: the worst among the plotted cases." />
          ) : (
            'Worst'
          )}
        </span>
      )}
      {figures.length > 0 && (
        <dl>
          {figures.map(({ name, short, value, help }) => (
            <div key={name} title={help}>
              <dt data-short={short}>
                <span>{name}</span>
              </dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
      )}
      {data.note && <p title={data.note}>{data.note}</p>}
      {data.models[0]?.margins && <Crossings data={data} units={units} />}
    </footer>
  );
});

/** The figures under a plot: the worst over the models, and none for an unstable loop. */
export function Readouts({ subject }: { subject: Subject }) {
  return <Figures subject={useCalm(subject)} />;
}
