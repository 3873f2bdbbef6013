// Says what a test cannot tell.
import type { Series } from '../logs/series';
import { countChanges, differences, spreadOf } from '../statistics';
import type { Estimate, Estimates } from './confidence';
import { formOf, PARAMETERS, type ModelType } from './forms';
import { estimatesOf } from './model';
import type { Samples } from './samples';

/** Fits, in percent, below which a model is of little use, and below which its error is worth a look. */
const FIT = { poor: 70, fair: 85 };
/** A range wider than this share of its value leaves a parameter open. */
const WIDE = 0.6;

export const relativeWidth = ({ value, range: [low, high] }: Estimate, floor = 0): number =>
  (high - low) / Math.max(Math.abs(value), floor);

/** White noise changes by more than its own size from one sample to the next. */
const isSmooth = (residual: Float64Array) =>
  spreadOf(differences(residual)) < 0.2 * spreadOf(residual);

const listed = (items: readonly string[]) => new Intl.ListFormat('en-GB').format(items);

export function modelWarnings(
  type: ModelType,
  parameters: Estimates,
  { fit, residual }: { fit: number; residual: Float64Array },
  { interval, duration }: Samples,
): string[] {
  const { K, T, T1, wn, L } = parameters;
  const lag = (T ?? T1)?.value ?? (wn ? 1 / wn.value : 0);
  const settles = !formOf(type).shape.integrates;
  // A dead time or a zero that is surely small beside the lag does no harm by being vague.
  const floor = Math.max(0.2 * lag, 2 * interval);
  const open = estimatesOf(parameters)
    .filter(([name, found]) => relativeWidth(found, PARAMETERS[name].time > 0 ? floor : 0) > WIDE)
    .map(([name]) => PARAMETERS[name].label);
  const unfinished = settles && 2 * lag + (L?.value ?? 0) > duration;
  const signOpen = !K || K.range[0] * K.range[1] <= 0;
  return [
    signOpen &&
      !unfinished &&
      'The data does not show that the output answers this input: even the sign of the gain is open. Check the columns, or make a larger step.',
    fit >= FIT.poor &&
      fit < FIT.fair &&
      isSmooth(residual) &&
      'The error is more than noise: the plant or a disturbance does something that this model cannot follow. Look at the plot, and keep wide margins.',
    fit < FIT.poor &&
      'The model explains little of the output. Noise, a disturbance or a nonlinear plant may be the cause: crop to a clean part, or make a larger step.',
    unfinished &&
      'The test ends long before the output settles, so the gain and the lag are extrapolated. Log for longer, or use an integrating model.',
    open.length > 0 &&
      `The data cannot tell the ${listed(open)} well. A longer test with more steps would.`,
    settles &&
      lag < interval &&
      'The lag is shorter than the sample time, so it cannot be told from dead time. Sample faster.',
  ].filter((warning) => warning !== false);
}

/** `rivals` are the suggested model, and then those that are as simple and about as good. */
export function testWarnings(series: Series, atRest: boolean, rivals: readonly ModelType[]) {
  const [best] = rivals;
  const names = rivals.map((type) => formOf(type).label.toLowerCase());
  return [
    names.length > 1 && `The data cannot tell these models apart: ${listed(names)}.`,
    formOf(best).shape.integrates === true &&
      'The output does not settle, and the data cannot tell an integrator from a lag much longer than the test. Both call for much the same controller.',
    !atRest &&
      'The plant was not at rest when the test began, so its initial state was fitted too.',
    countChanges(series.u) > series.u.length / 2 &&
      'The input moves all the time. If a controller moved it, the fit is sound only where set-point changes, not disturbances, caused most of that.',
  ].filter((warning) => warning !== false);
}
