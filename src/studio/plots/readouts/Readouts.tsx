import type { PlotData } from '../../../views/plotData';
import { isOneOf, TIME_PLOTS } from '../../../views/plotSpec';
import type { Units } from '../../units';
import { Crossings } from './Crossings';
import { marginFigures, peakFigures, stepFigures, type Figure } from './figures';

function figuresOf({ spec, models }: PlotData, units: Units): Figure[] {
  const margins = models.flatMap((model) => model.margins ?? []);
  if (margins.length > 0)
    return spec.type === 'nyquist' ? peakFigures(margins, units) : marginFigures(margins, units);
  return stepFigures(
    models.flatMap((model) => model.metrics ?? []),
    units,
  );
}

/** Why a plot has no figures, if its loop is unstable. */
function instability({ spec, models }: PlotData): string | undefined {
  const unstable = models.filter(({ stable }) => !stable);
  if (unstable.length === 0) return undefined;
  const where = models.length > 1 ? ` in ${unstable.length} of ${models.length} models` : '';
  const { margins } = unstable[0];
  const missing = margins
    ? ': no margins'
    : isOneOf(TIME_PLOTS, spec.type)
      ? ': it does not settle'
      : '';
  return `Unstable${where}${missing}`;
}

/** The figures under a plot: the worst over the models, and none for an unstable loop. */
export function Readouts({ data, units }: { data: PlotData; units: Units }) {
  const unstable = instability(data);
  const figures = unstable ? [] : figuresOf(data, units);
  return (
    <footer className="readouts">
      {unstable && <strong>{unstable}</strong>}
      {figures.length > 0 && (
        <dl aria-label={data.models.length > 1 ? 'Worst over the models' : 'Figures'}>
          {data.models.length > 1 && <div className="worst">Worst:</div>}
          {figures.map(({ name, value, help }) => (
            <div key={name} title={help}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
      )}
      {data.note && <p title={data.note}>{data.note}</p>}
      {data.models[0]?.margins && <Crossings data={data} units={units} />}
    </footer>
  );
}
