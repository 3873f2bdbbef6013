import { Play, Square } from 'lucide-react';
import { useCallback, useState } from 'react';
import type { Design } from '../../design/design';
import { isUncertain } from '../../design/uncertainty';
import { SOLVERS, type SolverName } from '../../solvers';
import { poolSize } from '../engine/pool';
import { obstacleToTuning } from '../engine/settings';
import { useObstacles } from '../run/useObstacles';
import { isSameProblem } from '../state/changes';
import { currentDesign, useDesign } from '../state/designStore';
import { Button } from '../ui/Button';
import { Checkbox } from '../ui/choices';
import { Evidence } from '../ui/Evidence';
import { Message } from '../ui/layout';
import { SolverRow, type Race } from './SolverRow';

/** More at once would only slow each other, and spoil the times. */
const AT_ONCE = poolSize(navigator.hardwareConcurrency || 2);

export default function CompareSolvers() {
  const design = useDesign((state) => state.design);
  const [fromPresent, setFromPresent] = useState(false);
  const [race, setRace] = useState<Race>();
  /** The solvers that are running, and then those that wait. */
  const [queue, setQueue] = useState<readonly SolverName[]>([]);
  const [adopted, setAdopted] = useState<Design>();
  const obstacles = useObstacles(design);
  const refusal = obstacleToTuning(design);
  const stale = race && ![race.design, adopted].some((each) => each && isSameProblem(each, design));
  const goals = (race?.design ?? design).goals.filter(({ off }) => !off);
  const leave = useCallback(
    (name: SolverName) => setQueue((names) => names.filter((other) => other !== name)),
    [],
  );

  function start() {
    const entrants = SOLVERS.map(({ name }) => name).filter((name) => !obstacles?.[name]);
    setRace({ id: (race?.id ?? 0) + 1, design: currentDesign(), afresh: !fromPresent, obstacles });
    setAdopted(undefined);
    setQueue(entrants);
  }

  if (refusal) return <Message tone="info">{refusal}</Message>;
  return (
    <div className="solver-tool">
      <div className="toolbar">
        {queue.length > 0 ? (
          <Button icon={Square} onClick={() => setQueue([])}>
            Stop comparing
          </Button>
        ) : (
          <Button look="primary" icon={Play} disabled={!obstacles} onClick={start}>
            Run all
          </Button>
        )}
        <Checkbox
          checked={fromPresent}
          onChange={setFromPresent}
          title="Otherwise all start from the same random controller, so that none profits from earlier tuning."
        >
          Start from the present controller
        </Checkbox>
        {stale && <Evidence kind="stale" />}
      </div>
      <table className="results" aria-label="Solvers" data-stale={stale}>
        <thead>
          <tr>
            <th>Solver</th>
            {goals.map(({ name }) => (
              <th key={name}>{name}</th>
            ))}
            <th>Result</th>
            <th>Time</th>
            <td />
          </tr>
        </thead>
        <tbody>
          {SOLVERS.map((solver) => {
            const place = queue.indexOf(solver.name);
            return (
              <SolverRow
                key={`${race?.id} ${solver.name}`}
                {...{ solver, race, goals, stale, leave }}
                obstacle={(race?.obstacles ?? obstacles)?.[solver.name]}
                turn={place < 0 ? 'none' : place < AT_ONCE ? 'now' : 'later'}
                onAdopt={setAdopted}
              />
            );
          })}
        </tbody>
      </table>
      <p className="hint">
        Each value is recomputed from the solver’s controller. All results are local.
        {isUncertain(design) && ' Values are the worst that a search of the uncertain set found.'}
      </p>
    </div>
  );
}
