import type { Variable } from '../../loop/variables';
import type { Box } from './interval';
import { Region } from '../search/region';

/** The parameters' box, stretched by a factor about their nominal values. */
export const scaledBox = (parameters: readonly Variable[], factor: number): Box =>
  new Region(parameters).scaled(factor).variables.map(({ min, max }) => [min, max]);

/** The least factor at which the stretched box meets this one. */
export const nearestFactor = (parameters: readonly Variable[], box: Box): number =>
  new Region(parameters).sizeOf(
    Float64Array.from(box, ([low, high], k) => Math.min(Math.max(parameters[k].value, low), high)),
  );

/** What two boxes share, if anything. */
export function overlap(a: Box, b: Box): Box | undefined {
  const shared: Box = a.map(([low, high], k) => [Math.max(low, b[k][0]), Math.min(high, b[k][1])]);
  return shared.every(([low, high]) => low <= high) ? shared : undefined;
}
