import type { Bounds } from './certificate';

/** The attained and the proven bound. The proven one is rounded away from the other, so that it stays true. */
export function sidesOf({ lower, upper, attained }: Bounds, digits: number) {
  const [found, bound, sign] = attained === 'lower' ? [lower, upper, 1] : [upper, lower, -1];
  const nearest = Number(bound.toPrecision(digits));
  const unit = 10 ** (Math.floor(Math.log10(Math.abs(bound))) - digits + 1);
  return { found, proven: sign * nearest < sign * bound ? nearest + sign * unit : nearest };
}
