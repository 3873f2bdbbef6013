import { CircleCheck, CircleDashed, CircleX, LoaderCircle, OctagonAlert } from 'lucide-react';
import { lazy, Suspense } from 'react';
import type { Report } from '../../design/report';
import { isUncertain } from '../../design/uncertainty';
import { counted } from '../../lti/inputError';
import { obstacleToTuning } from '../engine/settings';
import { addAndSelect } from '../goals/Goals';
import { edit, orNotify } from '../state/actions';
import { isLive, withLive } from '../state/changes';
import { useDesign } from '../state/designStore';
import { openTool } from '../state/layoutStore';
import { useRun, type RunState } from '../state/runStore';
import { Button } from '../ui/Button';
import { Fold, Message } from '../ui/layout';
import { FullOrderBounds } from './FullOrderBounds';
import { SolverSettings } from './SolverSettings';

const Certificate = lazy(() => import('./Certificate'));
const Scenarios = lazy(() => import('../uncertainty/Scenarios'));

const ICONS = { good: CircleCheck, missed: CircleX, unstable: OctagonAlert, none: CircleDashed };

function verdictOf(report: Report | undefined, stale: boolean): [keyof typeof ICONS, string] {
  if (stale) return ['none', 'The design is incomplete'];
  if (!report) return ['none', 'Analysing…'];
  const { stable, unstableModels = [], goals, abscissa } = report;
  const of = abscissa ? ' in the worst case found' : '';
  const where = unstableModels.length > 0 ? ` in ${unstableModels.join(', ')}` : '';
  if (!stable) return ['unstable', `Unstable${of || where}`];
  const missed = goals.filter(({ met }) => met === false).length;
  if (missed > 0) return ['missed', `Stable, ${counted(missed, 'goal')} not met${of}`];
  return ['good', (goals.some(({ met }) => met) ? 'Stable, all goals met' : 'Stable') + of];
}

function Progress({ progress }: Pick<RunState, 'progress'>) {
  if (!progress?.best) return <p className="hint">Starting…</p>;
  const { best, done, starts } = progress;
  const phase = best.phase.charAt(0).toUpperCase() + best.phase.slice(1);
  if (starts === 1)
    return (
      <p className="hint">
        {best.stop ? 'Converged' : phase}, iteration {best.iteration}
      </p>
    );
  return (
    <p className="hint">
      {best.stop ? 'Trying other starts' : `${phase}, iteration ${best.iteration}`} · {done} of{' '}
      {starts} starts done
      <progress aria-label="Starts done" value={done} max={starts} />
    </p>
  );
}

/** Why the numbers are what they are, when no run is on. */
function Account({ outcome, failure, stale, shown }: RunState) {
  const obstacle = useDesign(({ design }) => obstacleToTuning(design));
  const live = useDesign(({ design }) => isLive(design));
  if (stale)
    return (
      <p className="hint">
        {shown ? 'The plots show the last good design.' : 'There is nothing to plot yet.'}
      </p>
    );
  if (failure) return <Message tone="error">Tuning failed. {failure}</Message>;
  if (outcome ?? obstacle) return <p className="hint">{outcome?.message ?? obstacle}</p>;
  if (live) return <p className="hint">Drag a limit or edit the design, and it re-tunes.</p>;
  return (
    <p className="hint">
      Live tuning is off, so the gains stay as set.{' '}
      <Button look="link" onClick={() => edit((design) => withLive(design, true))}>
        Turn it on
      </Button>
    </p>
  );
}

export function RunStatus() {
  const run = useRun();
  const { report, stale, status, outcome } = run;
  const uncertain = useDesign(({ design }) => isUncertain(design));
  const [verdict, words] = verdictOf(report, stale);
  const failed = verdict === 'missed' || verdict === 'unstable';
  const explainable = useDesign(({ design }) => !obstacleToTuning(design));
  const Icon = ICONS[verdict];
  const goal = outcome?.advice?.goal;
  return (
    <section className={`run-status ${verdict}`} aria-label="Tuning">
      <h2 role="status">
        <Icon size={17} aria-hidden />
        {words}
        {status === 'tuning' && <LoaderCircle size={15} aria-hidden className="spinner" />}
      </h2>
      <div className="account">
        {status === 'idle' ? <Account {...run} /> : <Progress progress={run.progress} />}
      </div>
      <Suspense>{uncertain && <Scenarios />}</Suspense>
      {failed && status === 'idle' && explainable && (
        <Button onClick={() => openTool('explain')}>Why, and what would help?</Button>
      )}
      {outcome?.advice && (
        <Message tone="warning">
          {outcome.advice.message}
          {goal && (
            <Button onClick={() => orNotify(() => addAndSelect(goal))}>
              Add the goal “{goal.name}”
            </Button>
          )}
        </Message>
      )}
      {!stale &&
        report?.warnings.map((warning) => (
          <Message key={warning} tone="warning">
            {warning}
          </Message>
        ))}
      {!stale && report?.certificate && (
        <Fold title="Certificate">
          <Suspense>
            <Certificate />
          </Suspense>
        </Fold>
      )}
      <Fold title="Solver details">
        <FullOrderBounds />
        <SolverSettings />
      </Fold>
    </section>
  );
}
