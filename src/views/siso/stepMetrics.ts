import type { Curves } from '../../lti/time/curves';
import { localMaxima } from '../../optim/localMaxima';
import { bracketedRoot } from '../../optim/root';

const BAND = 0.02;
/** An excursion smaller than this share of the response is the simulation's own error. */
const NEGLIGIBLE = 1e-8;

/** The figures of a stable step response. Those relative to the final value are absent if it is 0. */
export interface StepMetrics {
  readonly initial: number;
  /** The DC gain. */
  readonly final: number;
  /** The value furthest from 0 or, with an overshoot, beyond the final value. Absent if there is none. */
  readonly peak?: { readonly time: number; readonly value: number };
  /** The first times at 10% and 90% of the final value. */
  readonly rise?: readonly [number, number];
  /** In percent of the final value. */
  readonly overshoot?: number;
  readonly undershoot?: number;
  /** From then on it stays within 2% of the final value, or of the peak. Absent if it was not seen to. */
  readonly settlingTime?: number;
}

/** The metrics of one signal of a simulation up to `horizon`, given its true final value. */
export function stepMetrics(
  curves: Curves,
  signal: number,
  dcGain: number,
  horizon: number,
): StepMetrics {
  const y = (t: number) => curves.at(signal, t);
  const grid = curves.nodes(0, horizon);
  const values = grid.map(y);
  const [highs, lows] = [1, -1].map((sign) =>
    localMaxima(
      (t) => sign * y(t),
      grid,
      400,
      values.map((value) => sign * value),
    ),
  );
  const times = [...grid, ...[...highs, ...lows].map(({ position }) => position)].sort(
    (a, b) => a - b,
  );
  const size = Math.max(highs[0].value, lows[0].value);
  const final = Math.abs(dcGain) > 1e-9 * size ? dcGain : 0;
  const upward = final === 0 ? highs[0].value >= lows[0].value : final > 0;
  const [[far], [back]] = upward ? [highs, lows] : [lows, highs];
  const peak = { time: far.position, value: y(far.position) };

  const outside = (t: number) => Math.abs(y(t) - final) - BAND * (Math.abs(final) || size);
  const last = times.findLastIndex((t) => outside(t) > 0);
  const settled = last < 0 || times[last] < horizon / 2;
  const settlingTime =
    last < 0 ? 0 : bracketedRoot(outside, times[last], times[last + 1] ?? horizon);
  const common = { initial: y(0), final, ...(settled && { settlingTime }) };
  if (final === 0) return { ...common, ...(size > 0 && { peak }) };

  const reaches = (share: number) => {
    const k = times.findIndex((t) => y(t) / final >= share);
    return k <= 0 ? times[k] : bracketedRoot((t) => y(t) / final - share, times[k - 1], times[k]);
  };
  const percent = (excess: number) =>
    excess > NEGLIGIBLE * size ? (100 * excess) / Math.abs(final) : 0;
  const overshoot = percent(far.value - Math.abs(final));
  return {
    ...common,
    ...(overshoot > 0 && { peak }),
    ...(far.value >= 0.9 * Math.abs(final) && { rise: [reaches(0.1), reaches(0.9)] as const }),
    overshoot,
    undershoot: percent(back.value),
  };
}
