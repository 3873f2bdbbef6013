import { CircleCheck, Plus, TriangleAlert } from 'lucide-react';
import { lazy, memo, Suspense } from 'react';
import { plotKey, plotSpec, type PlotSpec } from '../../views/plotSpec';
import { useLocked } from '../state/designStore';
import { useRun } from '../state/runStore';
import { Button } from '../ui/Button';
import { Menu, MenuItem } from '../ui/Menu';
import type { Wiring } from './kinds/subject';
import { newPlot, OFFERED } from './newPlots';
import { closePlot, resetPlots, showPlot } from './openPlots';
import { showComparison } from './overlays';
import { TYPE_NAMES } from './titles';

const FamilyVerdict = lazy(() => import('../uncertainty/FamilyVerdict'));

const MODELS_NAMED = 3;

/** Whether the design on show is stable, in words. */
export function Verdict() {
  const { report, shown, stale, views } = useRun();
  if (!report) return null;
  if (report.abscissa && !stale)
    return (
      <Suspense>
        <FamilyVerdict report={report} />
      </Suspense>
    );
  const { stable, unstableModels = [] } = report;
  const count = shown?.models?.length ?? 0;
  const more =
    unstableModels.length > MODELS_NAMED ? ` and ${unstableModels.length - MODELS_NAMED} more` : '';
  const where =
    count < 2
      ? ''
      : stable
        ? ` in all ${count} models`
        : ` in ${unstableModels.slice(0, MODELS_NAMED).join(', ')}${more}`;
  const leftOut = views?.modelsLeftOut ? ` (${count - views.modelsLeftOut} are plotted)` : '';
  const Icon = stable && !stale ? CircleCheck : TriangleAlert;
  return (
    <p
      className="verdict"
      role="status"
      aria-label="Stability"
      data-tone={stale ? 'stale' : stable ? 'stable' : 'unstable'}
    >
      <Icon size={15} aria-hidden />
      <span>
        {stale
          ? 'Out of date: this is the last design that could be analysed'
          : `${stable ? 'Stable' : 'Unstable'}${where}${leftOut}`}
      </span>
    </p>
  );
}

/** The controls that open plots. `open` holds the keys of the open ones, a line each. */
export const PlotChooser = memo(function PlotChooser({
  wiring,
  open,
}: {
  wiring: Wiring;
  open: string;
}) {
  const { reference, response, control, controlled } = wiring.main;
  const byHand = useLocked('tune');
  const toggle = (label: string, spec: PlotSpec) => {
    const pressed = open.split('\n').includes(plotKey(spec));
    return (
      <Button
        look="quiet"
        aria-pressed={pressed}
        onClick={() => (pressed ? closePlot : showPlot)(spec)}
      >
        {label}
      </Button>
    );
  };
  return (
    <div className="plot-chooser">
      {controlled && toggle('Load disturbance', plotSpec('step', { from: control, to: response }))}
      {controlled && toggle('Control effort', plotSpec('step', { from: reference, to: control }))}
      <Menu
        align="end"
        trigger={
          <Button look="quiet" icon={Plus}>
            Add plot
          </Button>
        }
      >
        {OFFERED.map(([type, hint]) => (
          <MenuItem key={type} hint={hint} onSelect={() => showPlot(newPlot(type, wiring))}>
            {TYPE_NAMES[type]}
          </MenuItem>
        ))}
        <hr />
        <MenuItem
          hint="Ziegler-Nichols, SIMC, AMIGO, lambda and your snapshots"
          disabled={byHand}
          onSelect={() => showComparison(true)}
        >
          Comparison
        </MenuItem>
        <MenuItem onSelect={resetPlots}>Back to the default plots</MenuItem>
      </Menu>
    </div>
  );
});
