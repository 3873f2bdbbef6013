import type { LoopMargins } from '../../../views/loopMargins';

const least = <T>(items: readonly T[], size: (item: T) => number): T | undefined =>
  items.toSorted((a, b) => size(a) - size(b)).at(0);

/** The crossings nearest to instability, over several models: more gain, less gain, and phase. */
export function criticalMargins(all: readonly Pick<LoopMargins, 'gainMargins' | 'phaseMargins'>[]) {
  const gains = all.flatMap(({ gainMargins }) => gainMargins);
  return {
    up: least(
      gains.filter(({ ratio }) => ratio >= 1),
      ({ ratio }) => ratio,
    ),
    down: least(
      gains.filter(({ ratio }) => ratio < 1),
      ({ ratio }) => -ratio,
    ),
    phase: least(
      all.flatMap(({ phaseMargins }) => phaseMargins),
      ({ degrees }) => Math.abs(degrees),
    ),
  };
}
