import { Play, Square } from 'lucide-react';
import { useMemo, useState } from 'react';
import type { SolversFace } from '../../../workers/solvers';
import type { Design } from '../../design/design';
import { InputError } from '../../lti/inputError';
import type { Block } from '../../loop/blockType';
import type { SolverName } from '../../solvers';
import type { Sweep } from '../../solvers/orderSweep';
import { staticDesign, withController } from '../../solvers/freeController';
import { obstacleToTuning, settingsOf } from '../engine/settings';
import { useTask } from '../engine/task';
import { SolverSelect } from '../run/SolverSelect';
import { useObstacles } from '../run/useObstacles';
import { same, isSameProblem } from '../state/changes';
import { currentDesign, useDesign } from '../state/designStore';
import { Button } from '../ui/Button';
import { Evidence } from '../ui/Evidence';
import { NumberInput } from '../ui/inputs';
import { Message } from '../ui/layout';
import { formatNumber } from '../units';
import { adopt, formatSeconds, WORKER } from './shared';
import { SweepChart } from './SweepChart';

const MAX_ORDER = 30;

/** The problem that a sweep of this design solves, or why there is none. */
function problemOf(design: Design): { first?: Design; refusal?: string } {
  const refusal = obstacleToTuning(design);
  try {
    return refusal ? { refusal } : staticDesign(design);
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}

const adoptController = (controller: Block) =>
  adopt((design) => withController(design, controller));

export default function OrderSweep() {
  const design = useDesign((state) => state.design);
  const { first, refusal } = useMemo(() => problemOf(design), [design]);
  const obstacles = useObstacles(first);
  const [chosen, setChosen] = useState<SolverName>();
  const [highest, setHighest] = useState<number>();
  const [swept, setSwept] = useState<Design>();
  const { value: sweep, status, error, start, stop } = useTask<SolversFace, Sweep>(WORKER);
  if (!first) return <Message tone="info">{refusal}</Message>;

  const wanted = chosen ?? settingsOf(design).solver;
  const solver = wanted && !obstacles?.[wanted] ? wanted : undefined;
  const stale = swept && !isSameProblem(swept, first);
  const inUse = sweep?.orders.find(({ controller }) =>
    design.blocks.some((block) => same(block, controller)),
  );
  const run = () => {
    const options = { ...settingsOf(design), solver, highest };
    setSwept(first);
    start((worker, report) => worker.sweep(currentDesign(), options, report));
  };
  return (
    <div className="solver-tool sweep">
      <div className="toolbar">
        {status === 'running' ? (
          <Button icon={Square} onClick={stop}>
            Stop the sweep
          </Button>
        ) : (
          <Button look="primary" icon={Play} onClick={run}>
            Sweep
          </Button>
        )}
        <span className="inline">
          by{' '}
          <SolverSelect
            label="Solver of the sweep"
            value={solver}
            obstacles={obstacles}
            onChange={setChosen}
          />
        </span>
        <span className="inline">
          up to order
          <NumberInput
            label="Highest order"
            value={highest}
            placeholder={String(sweep?.highest ?? 'auto')}
            onClear={() => setHighest(undefined)}
            onChange={(order) => {
              if (Number.isInteger(order) && order >= 1 && order <= MAX_ORDER)
                return setHighest(order);
              throw new InputError(`Type a whole number from 1 to ${MAX_ORDER}.`);
            }}
          />
        </span>
        {stale && <Evidence kind="stale" />}
      </div>
      {error && <Message tone="error">The sweep failed. {error}</Message>}
      {sweep ? (
        <div className="split" data-stale={stale}>
          <SweepChart
            sweep={sweep}
            inUse={inUse?.order}
            onPick={stale ? undefined : adoptController}
          />
          <OrderTable
            sweep={sweep}
            inUse={inUse?.order}
            stale={stale}
            running={status === 'running'}
          />
        </div>
      ) : (
        <p className="hint">
          {status === 'running'
            ? 'Computing the full-order bound…'
            : 'The sweep puts a free controller of order 0, 1, 2, … in place of the tuned block, and starts each from the one below. The design changes only when you click a result.'}
        </p>
      )}
    </div>
  );
}

interface TableProps {
  readonly sweep: Sweep;
  readonly inUse?: number;
  readonly stale?: boolean;
  readonly running: boolean;
}

function OrderTable({ sweep: { orders, bound }, inUse, stale, running }: TableProps) {
  const excess = (gamma: number) =>
    bound && `${formatNumber(Math.max(0, 100 * (gamma / bound - 1)), 2)}%`;
  return (
    <div className="rows" tabIndex={0} role="group" aria-label="Results by order">
      <table className="results" aria-label="Orders">
        <thead>
          <tr>
            <th>Order</th>
            <th>γ</th>
            <th>Over bound</th>
            <th>Time</th>
            <td />
          </tr>
        </thead>
        <tbody>
          {orders.map(({ order, gamma, failure, controller, seconds }) => (
            <tr key={order} aria-label={`Order ${order}`}>
              <th scope="row">{order}</th>
              {failure ? (
                <td className="why" colSpan={2}>
                  {failure}
                </td>
              ) : (
                <>
                  <td>{formatNumber(gamma, 5)}</td>
                  <td>{excess(gamma) || '–'}</td>
                </>
              )}
              <td>{formatSeconds(seconds)}</td>
              <td className="actions">
                {controller && (
                  <Button
                    look="link"
                    aria-label={`Use order ${order}`}
                    disabled={stale || order === inUse}
                    onClick={() => adoptController(controller)}
                  >
                    {order === inUse ? 'In use' : 'Use'}
                  </Button>
                )}
              </td>
            </tr>
          ))}
          {running && (
            <tr>
              <th scope="row">{orders.length}</th>
              <td className="why" colSpan={4}>
                tuning…
              </td>
            </tr>
          )}
          <tr aria-label="Full-order bound">
            <th scope="row">any</th>
            {bound === undefined ? (
              <td className="why" colSpan={4}>
                no bound is known for these goals
              </td>
            ) : (
              <td colSpan={4}>≥ {formatNumber(bound, 5)}</td>
            )}
          </tr>
        </tbody>
      </table>
    </div>
  );
}
