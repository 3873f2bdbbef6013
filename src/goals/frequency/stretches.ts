import { mergeNodes } from '../../lti/frequency/grid';
import type { Weight } from '../../lti/frequency/weight';
import type { Band } from '../../loop/fields';

/** A stretch of the axis on which the criterion is smooth and finite. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
  /** Pairs [end, beyond]: the criterion is infinite if it still grows from the one to the other. */
  readonly probes: readonly (readonly [number, number])[];
}

/** Splits the bands at the weights' corners, and keeps clear of their poles on the axis. */
export function stretchesOf(
  bands: readonly Band[],
  weights: readonly Weight[],
  slowest: number,
  far: number,
  grows: boolean,
): Stretch[] {
  const singular = weights
    .flatMap(({ poles }) => poles)
    .filter((pole) => Math.abs(pole.re) <= 1e-12 * pole.im)
    .map((pole) => pole.im);
  const corners = [...singular, ...weights.flatMap((weight) => weight.corners)];
  // At a pole of order k the limit is taken where rounding and curvature are both negligible.
  const approach = (at: number, direction: number) => {
    const order = singular.filter((pole) => pole === at).length;
    const gap = Math.min(slowest, at || slowest) * 10 ** (-4 / Math.sqrt(order));
    const closer = Math.min(gap / 4, slowest * 10 ** (-7 / order));
    return order > 0 ? ([at + direction * gap, at + direction * closer] as const) : undefined;
  };
  return bands.flatMap(([low, high]) => {
    const inside = mergeNodes(
      corners.filter((at) => at > low && at < (high ?? far)),
      [],
    );
    const edges = [low, ...inside, high ?? far];
    return edges.slice(1).map((end, i): Stretch => {
      const left = approach(edges[i], 1);
      const right = end === far && grows ? ([far, 4 * far] as const) : approach(end, -1);
      // A corner that is a jump has a value on either side.
      const to = right?.[0] ?? (corners.includes(end) ? end * (1 - 1e-12) : end);
      const from = left?.[0] ?? edges[i];
      return { from, to: Math.max(from, to), probes: [left, right].filter((probe) => !!probe) };
    });
  });
}
