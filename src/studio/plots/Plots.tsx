import { lazy, Suspense, useEffect } from 'react';
import { isLocked } from '../../design/lesson';
import { plotKey } from '../../views/plotSpec';
import { useDesign } from '../state/designStore';
import { useRun } from '../state/runStore';
import { followSelectedGoal, useAttention } from './openPlots';
import { compares, plotsLimits } from './overlays';
import { PlotCard } from './PlotCard';
import { PlotChooser, Verdict } from './PlotToolbar';
import { useSubjects } from './useSubjects';
import './plots.css';
import './chart/chart.css';

const Comparison = lazy(() => import('../compare/Comparison'));
const LimitsBar = lazy(() => import('../export/LimitsBar'));

/** The open plots, and the controls that choose them. With `compact`, in one row. */
export function Plots({ compact = false }: { compact?: boolean }) {
  const { wiring, subjects } = useSubjects();
  const stale = useRun((state) => state.stale);
  const blocked = useDesign(({ problems }) => problems.length > 0);
  const enlarged = useAttention((state) => state.enlarged);
  // A newly opened design starts without the last one's zoom.
  const opening = useDesign((state) => state.opened);
  const comparing = useDesign(({ design }) => compares(design) && !isLocked(design, 'tune'));
  const limiting = useDesign(({ design }) => plotsLimits(design));
  useEffect(() => followSelectedGoal(), []);
  const keys = subjects.map(({ data }) => plotKey(data.spec));
  const alone = enlarged === undefined ? -1 : keys.indexOf(enlarged);
  const empty = wiring
    ? 'No plot is open. Choose one under Add plot.'
    : blocked
      ? 'The plots appear once the design can be analysed.'
      : 'Working…';

  return (
    <section className="plots" aria-label="Plots" data-compact={compact} data-stale={stale}>
      <header>
        <Verdict />
        {wiring && <PlotChooser wiring={wiring} open={keys.join('\n')} />}
      </header>
      <div className="plot-grid" key={opening} data-count={alone < 0 ? subjects.length : 1}>
        {subjects.map(
          (subject, k) => (alone < 0 || alone === k) && <PlotCard key={k} subject={subject} />,
        )}
        {subjects.length === 0 && <p className="plot-message">{empty}</p>}
      </div>
      <Suspense key={`below ${opening}`}>
        {limiting && !compact && <LimitsBar />}
        {comparing && !compact && <Comparison />}
      </Suspense>
    </section>
  );
}
