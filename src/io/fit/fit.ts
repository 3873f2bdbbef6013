import { InputError } from '../../lti/inputError';
import { FEWEST_SAMPLES, type Series } from '../logs/series';
import { countChanges, extent, mean, present, spreadOf } from '../statistics';
import { candidatesFor, EVIDENCE, ranked } from './choice';
import { estimate } from './confidence';
import { inner } from './leastSquares';
import { rescaled, type FittedModel } from './model';
import { OutputError } from './outputError';
import { excerpt, samplesOf, type Samples } from './samples';
import { searchFirstOrder } from './search';
import { modelWarnings, testWarnings } from './warnings';

export interface Fit {
  /** The recommended model first, and the others by how well the data supports them. */
  readonly models: readonly (FittedModel & { readonly response: Float64Array })[];
  /** The times of each model's `response`. */
  readonly times: Float64Array;
  readonly warnings: readonly string[];
}

/** How many samples the search and the final fit use. More are averaged down to these. */
const SAMPLES = { search: 600, final: 10_000 };

/** The samples to search on, and the rows to fit: all, unless averaging would blur the response. */
function focus(series: Series): { samples: Samples; rows: Series } {
  for (let count = series.t.length; ; count = Math.ceil(count / 4)) {
    const samples = samplesOf(excerpt(series, count), SAMPLES.search);
    const averaged = Math.ceil(count / SAMPLES.search);
    const rows = excerpt(series, 2 * averaged * SAMPLES.final);
    if (averaged === 1) return { samples, rows };
    const [delay, lag] = searchFirstOrder(samples, false);
    if (Math.max(Math.exp(lag), delay / 20) > 4 * samples.interval) return { samples, rows };
  }
}

function requireTest({ t, u, y }: Series): void {
  const outputs = present(y);
  if (outputs.length < FEWEST_SAMPLES || !(t[t.length - 1] > t[0])) {
    throw new InputError(
      `The range holds too few samples: a fit needs ${FEWEST_SAMPLES}. Widen it.`,
    );
  }
  if (countChanges(u.subarray(0, -2)) === 0) {
    throw new InputError(
      'The input does not change, so there is nothing to fit. Choose another column, or a range that starts before the step. If the log starts at the step, give the size of the step in place of an input.',
    );
  }
  if (countChanges(outputs) === 0) {
    throw new InputError('The output does not change. Choose another column, or a wider range.');
  }
  for (const [name, values] of Object.entries({ time: t, input: u, output: y })) {
    const [low, high] = extent(values);
    if (high - low < 1e30 && high - low > 1e-30) continue;
    throw new InputError(
      `The ${name} runs from ${low} to ${high}, which is too extreme to fit. Check it for faulty values.`,
    );
  }
}

/** Fits every model to a test by output error. Times are in the test's own unit. */
export function fitModels(series: Series): Fit {
  requireTest(series);
  const { samples, rows } = focus(series);
  if (samples.t.length < FEWEST_SAMPLES) {
    throw new InputError(
      'Too few outputs were logged around the step. Check the columns and the range.',
    );
  }
  const final = samplesOf(rows, SAMPLES.final);
  const whole = rows.t.length > SAMPLES.final ? samplesOf(rows) : final;
  const order = ranked(
    candidatesFor(samples).map(({ error: { type, atRest }, point }) => {
      const error = new OutputError(type, final, atRest);
      const { x } = error.refine(point, 1e-8);
      return { error, point: x[0] < 1e-3 * final.interval ? x.with(0, 0) : x };
    }),
  );

  const spread = spreadOf(whole.y);
  const shift = mean(final.y) - mean(whole.y);
  const models = order.map(({ error, point }) => {
    const { type, atRest } = error;
    const { residual } = new OutputError(type, whole, atRest).solve(
      point,
      error.solve(point).weights,
    );
    const response = whole.y.map((value, k) => value - (residual[k] -= shift));
    const fit = 100 * (1 - Math.sqrt(inner(residual, residual) / spread));
    const parameters = estimate(error, point);
    const warnings = modelWarnings(type, parameters, { fit, residual }, final);
    return rescaled({ type, parameters, fit, duration: final.duration, warnings, response }, 1);
  });

  const [best] = order;
  const rivals = order
    .filter(({ score, size }) => score < best.score + EVIDENCE / 2 && size <= best.size)
    .map(({ error }) => error.type);
  const warnings = testWarnings(rows, best.error.atRest, rivals);
  if (rows !== series) {
    const [from, to] = extent(rows.t).map((time) => Number(time.toPrecision(6)));
    warnings.push(
      `The log is very long beside the plant's response, so only the part from ${from} to ${to} was fitted. Crop to fit another part.`,
    );
  }
  const usable = models.filter(({ fit }) => Number.isFinite(fit));
  if (usable.length === 0) throw new InputError('No model fits. Check the columns and the range.');
  return { models: usable, times: whole.t.map((time) => time + rows.t[0]), warnings };
}
