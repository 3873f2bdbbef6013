import { LoaderCircle } from 'lucide-react';
import { useEffect } from 'react';
import type { SolversFace, Standing } from '../../../workers/solvers';
import type { Design } from '../../design/design';
import type { Report } from '../../design/report';
import type { Goal } from '../../goals/goalType';
import { counted } from '../../lti/inputError';
import type { Obstacles, SOLVERS, SolverName } from '../../solvers';
import { settingsOf } from '../engine/settings';
import { useTask } from '../engine/task';
import { withNumbersOf, isSameProblem } from '../state/changes';
import { useDesign } from '../state/designStore';
import { Button } from '../ui/Button';
import { formatNumber } from '../units';
import { adopt, formatSeconds, WORKER } from './shared';

/** One comparison, of the design as it was when that began. */
export interface Race {
  readonly id: number;
  readonly design: Design;
  readonly afresh: boolean;
  readonly obstacles?: Obstacles;
}

interface Props {
  readonly solver: (typeof SOLVERS)[number];
  readonly race?: Race;
  readonly goals: readonly Goal[];
  readonly obstacle?: string;
  readonly turn: 'now' | 'later' | 'none';
  readonly stale?: boolean;
  leave(name: SolverName): void;
  onAdopt(design: Design): void;
}

function verdictOf({ stable, goals }: Report): [tone: string, words: string] {
  const missed = goals.filter(({ met }) => met === false).length;
  if (!stable) return ['bad', 'Not stabilised'];
  if (missed > 0) return ['bad', `${counted(missed, 'goal')} not met`];
  return ['good', goals.some(({ met }) => met) ? 'All goals met' : 'Stable'];
}

/** Runs one solver when its turn comes, and shows its best controller so far. */
export function SolverRow({ solver, race, goals, obstacle, turn, stale, leave, onAdopt }: Props) {
  const { value, status, error, start, stop } = useTask<SolversFace, Standing>(WORKER);
  const { name, label, summary } = solver;
  useEffect(() => {
    if (turn !== 'now' || !race) return;
    const options = { ...settingsOf(race.design), solver: name, afresh: race.afresh };
    start((worker, report) => worker.race(race.design, options, report));
    return stop;
  }, [turn, race, name, start, stop]);
  useEffect(() => {
    if (status === 'done' || status === 'failed') leave(name);
  }, [status, name, leave]);

  const report = value?.report;
  const inUse = useDesign(
    ({ design }) => value !== undefined && isSameProblem(design, value.design),
  );
  const [tone, verdict] = report ? verdictOf(report) : ['', ''];
  const why = obstacle ? `Does not apply. ${obstacle}` : error && `Failed. ${error}`;
  return (
    <tr aria-label={label}>
      <th scope="row" title={summary}>
        {label}
      </th>
      {why ? (
        <td className="why" colSpan={goals.length + 3}>
          {why}
        </td>
      ) : (
        <>
          {goals.map((goal, k) => (
            <td key={goal.name} className={report?.goals[k].met === false ? 'bad' : undefined}>
              {report?.stable
                ? formatNumber(report.goals[k].worstFound ?? report.goals[k].value, 5)
                : '–'}
            </td>
          ))}
          <td title={value?.message}>
            {status === 'running' ? (
              <span className="inline">
                <LoaderCircle size={13} aria-hidden className="spinner" /> Running
              </span>
            ) : status === 'done' ? (
              <span className={tone}>{verdict}</span>
            ) : (
              (status === 'stopped' && 'Stopped') || (turn === 'later' && 'Waiting')
            )}
          </td>
          <td>{value && formatSeconds(value.seconds)}</td>
          <td className="actions">
            {report?.stable && value && status !== 'running' && (
              <Button
                look="link"
                aria-label={`Use the controller of ${label}`}
                disabled={stale || inUse}
                onClick={() => {
                  adopt((design) => withNumbersOf(design, value.design));
                  onAdopt(value.design);
                }}
              >
                {inUse ? 'In use' : 'Use'}
              </Button>
            )}
          </td>
        </>
      )}
    </tr>
  );
}
