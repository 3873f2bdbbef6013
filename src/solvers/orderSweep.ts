// The best that a free controller of each order achieves, from a static gain upwards.
import type { Design } from '../design/design';
import { Family } from '../design/family';
import type { Report } from '../design/report';
import { goalType } from '../goals';
import { blockDiagonal, diagonal, join, tabulate, toRows, zeros } from '../linalg/matrix';
import { columnLengths } from '../lti/synthesis/standardPlant';
import { toStateSpace } from '../lti/system';
import type { Block } from '../loop/blockType';
import { leastRatio } from '../tuning/bmi/leastRatio';
import { staticDesign, withController } from './freeController';
import { solve, type SolveOptions } from './stepwise';

export interface SweptOrder {
  readonly order: number;
  /** The goal's value or, with several goals, their worst ratio. Infinite without a controller that counts. */
  readonly gamma: number;
  /** Why there is none. */
  readonly failure?: string;
  /** Takes the place of the tuned block. */
  readonly controller?: Block;
  readonly seconds: number;
}

/** Plain data. */
export interface Sweep {
  /** What γ stands for. */
  readonly measure: string;
  readonly highest: number;
  /** The least γ of any order. */
  readonly bound?: number;
  readonly orders: readonly SweptOrder[];
}

/** The highest order unless one is asked for. */
const USUAL_HIGHEST = 8;

/** The same controller with one more state, which its inputs excite and its outputs do not see yet. */
function withOneMoreState(tuned: Design, ports: Block): Block {
  const family = new Family(tuned, 'fixed');
  const { A, B, C, D } = toStateSpace(family.loop(0).block(ports.name).system);
  const frequencies = family.plantFrequencies();
  // Golden-ratio steps spread the new poles over the plant's frequencies.
  const share = (0.5 + 0.618 * A.rows) % 1;
  const pole = 1.1 * (frequencies[Math.floor(share * frequencies.length)] ?? 1);
  const sizes = columnLengths(D).map((size) => size || 1);
  const excited = tabulate(1, D.cols, (_, j) => Math.sqrt(pole) * sizes[j] * (j % 2 ? -1 : 1));
  return {
    ...ports,
    type: 'ss',
    A: toRows(blockDiagonal([A, diagonal([-pole])])),
    B: toRows(join([[B], [excited]])),
    C: toRows(join([[C, zeros(C.rows, 1)]])),
    D: toRows(D),
  };
}

function whyNot({ stable, goals }: Report): string | undefined {
  if (!stable) return 'not stabilised';
  if (goals.some(({ hard, met }) => hard && met === false)) return 'hard goals missed';
  return goals.some(({ ratio }) => ratio === Infinity) ? 'a goal is infinite' : undefined;
}

/** Tunes each order from the controller of the one below, and shows `watch` the sweep after each. */
export async function sweepOrders(
  design: Design,
  { highest: wanted, ...options }: SolveOptions & { highest?: number },
  watch?: (sweep: Sweep) => void,
): Promise<Sweep> {
  const { first, ports } = staticDesign(design);
  const [only, ...more] = first.goals.filter(({ hard }) => !hard);
  const { label, limit, atLeast } = goalType(only).reading(only);
  const isNorm = more.length === 0 && !atLeast && (limit ?? 1) > 0;
  const unit = isNorm ? (limit ?? 1) : 1;
  const { ratio, states } = leastRatio(first);
  let sweep: Sweep = {
    measure: isNorm ? label : 'Worst ratio to a limit',
    highest: wanted ?? Math.min(Math.max(states, 2), USUAL_HIGHEST),
    bound: ratio === undefined ? undefined : unit * ratio,
    orders: [],
  };
  for (let [order, start] = [0, first]; order <= sweep.highest; order++) {
    watch?.(sweep);
    const began = performance.now();
    const { design: tuned, report } = await solve(start, options);
    const failure = whyNot(report);
    const ratios = report.goals.flatMap((goal) => (goal.hard ? [] : goal.ratio));
    const controller = tuned.blocks.find(({ name }) => name === ports.name);
    const found = failure
      ? { gamma: Infinity, failure }
      : { gamma: unit * Math.max(...ratios), controller };
    const seconds = (performance.now() - began) / 1000;
    sweep = { ...sweep, orders: [...sweep.orders, { order, ...found, seconds }] };
    const blank = { ...ports, type: 'ss', order: order + 1 };
    start = withController(first, report.stable ? withOneMoreState(tuned, ports) : blank);
  }
  return sweep;
}
