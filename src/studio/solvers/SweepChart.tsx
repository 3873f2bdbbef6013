import { useMemo } from 'react';
import type { Block } from '../../loop/blockType';
import type { Sweep } from '../../solvers/orderSweep';
import { LineChart } from '../plots/chart/LineChart';
import { padded, spanOf } from '../plots/chart/scale';
import type { Line, Pane } from '../plots/chart/scene';
import { formatNumber, useUnits, type Unit } from '../units';

interface Props {
  readonly sweep: Sweep;
  readonly inUse?: number;
  onPick?(controller: Block): void;
}

/** With a wider spread than this, γ is drawn on a logarithmic axis. */
const LINEAR_SPREAD = 8;

function sceneOf({ orders, bound, highest, measure }: Sweep, unit: Unit) {
  const found = orders.filter(({ controller }) => controller);
  const gammas = found.map(({ gamma }) => gamma);
  const [low, high] = spanOf([gammas, bound === undefined ? [] : [bound]], [1, 2]);
  const log = low > 0 && high > LINEAR_SPREAD * low;
  const least = Math.abs(low) / 100 || 1;
  const range = log
    ? ([low / 1.4, high * 1.4] as const)
    : padded([low, Math.max(high, low + least)], 0.14);
  const ends = [-0.4, highest + 0.4] as const;
  const panes: Pane[] = [
    {
      x: { name: 'order', title: 'Controller order', unit, whole: true, range: ends },
      y: { name: 'gamma', title: `γ: ${measure.toLowerCase()}`, unit, range, log },
      slots: [],
    },
  ];
  const lines: Line[] = [
    { pane: 0, x: found.map(({ order }) => order), y: gammas, colour: 'response' },
  ];
  if (bound !== undefined)
    lines.push({
      pane: 0,
      x: ends,
      y: [bound, bound],
      colour: 'limit',
      dash: [5, 4],
      name: 'Full-order bound',
    });
  return { panes, lines, found };
}

/** γ against the order. The table beside it offers the same choices to the keyboard. */
export function SweepChart({ sweep, inUse, onPick }: Props) {
  const { plain } = useUnits();
  const { panes, lines, found } = useMemo(() => sceneOf(sweep, plain), [sweep, plain]);
  return (
    <div className="plot">
      <LineChart
        label="Best γ against controller order"
        panes={panes}
        lines={lines}
        over={([{ x, y }]) => (
          <>
            {sweep.bound !== undefined && (
              <text className="bound" x={x.from + 8} y={y.pixel(sweep.bound) + 14}>
                full-order bound
              </text>
            )}
            {found.map(({ order, gamma, controller }) => (
              <circle
                key={order}
                className="order"
                data-in-use={order === inUse}
                cx={x.pixel(order)}
                cy={y.pixel(gamma)}
                r={6}
                onClick={() => controller && onPick?.(controller)}
              >
                <title>{`Order ${order}: ${formatNumber(gamma, 5)}. Click to use it.`}</title>
              </circle>
            ))}
          </>
        )}
      />
    </div>
  );
}
