// Which model the data supports, and whether the plant was at rest at first.
import { spreadOf } from '../statistics';
import { effectiveCount, estimate } from './confidence';
import { MODEL_TYPES } from './forms';
import { inner } from './leastSquares';
import { OutputError, type Point } from './outputError';
import type { Samples } from './samples';
import { searchAll } from './search';
import { relativeWidth } from './warnings';

/** What a parameter must gain in 2·log likelihood: "strong evidence" on Kass and Raftery's scale. */
export const EVIDENCE = 6;
/** An error below this share of the output's spread is as good as none. */
const NEGLIGIBLE = 2e-3;

interface Candidate {
  readonly error: OutputError;
  readonly point: Point;
}

/**
 * The number of parameters, with surcharges for what is rare in real plants: a resonance, a zero,
 * and above all a zero slower than the test, which only imitates a drift.
 */
function complexity({ error, point }: Candidate, weights: readonly number[]): number {
  const { type, form, samples } = error;
  const imitates = Math.abs(weights[1] / weights[0]) > samples.duration / 2;
  const zero = !form.zero ? 0 : imitates ? 100 : 1;
  return weights.length + point.length + zero + (type.startsWith('underdamped') ? 0.3 : 0);
}

/** Best first by Schwarz's criterion, with the number of independent samples in place of all. */
export function ranked(candidates: readonly Candidate[]) {
  const floor = NEGLIGIBLE ** 2 * spreadOf(candidates[0].error.samples.y);
  const solved = candidates.map((candidate) => {
    const { weights, residual } = candidate.error.solve(candidate.point);
    const cost = inner(residual, residual) + floor || Infinity;
    return { ...candidate, residual, cost, size: complexity(candidate, weights) };
  });
  const closest = solved.reduce((best, next) => (next.cost < best.cost ? next : best));
  const count =
    closest.cost < 2 * floor ? closest.residual.length : effectiveCount(closest.residual);
  const price = Math.max(EVIDENCE, Math.log(count));
  return solved
    .map((each) => ({
      ...each,
      score: count * Math.log(each.cost / closest.cost) + price * each.size,
    }))
    .sort((a, b) => a.score - b.score);
}

function gainWidth({ error, point }: Candidate): number {
  const { K } = estimate(error, point);
  return K ? relativeWidth(K) : Infinity;
}

/**
 * A free initial state can stand in for the response to an early step, and so falsify the gain.
 * It is accepted only if it fits better, does not invent a movement before the input's first, and
 * leaves the gain known.
 */
export function candidatesFor(samples: Samples): Candidate[] {
  const { t, y, input } = samples;
  const searched = (atRest: boolean) => {
    const found = searchAll(samples, atRest);
    return MODEL_TYPES.map((type) => ({
      error: new OutputError(type, samples, atRest),
      point: found[type],
    }));
  };
  const resting = searched(true);
  const leadIn = y.filter((_, k) => t[k] <= input.times[0]);
  const hasLeadIn = leadIn.length >= 5;
  if (!hasLeadIn && input.times.length === 1) return resting;

  const moving = searched(false);
  const [best] = ranked([...resting, ...moving]);
  if (best.error.atRest) return resting;
  const early = best.residual.subarray(0, leadIn.length);
  const allowed = 2 * spreadOf(leadIn) + (leadIn.length * NEGLIGIBLE ** 2 * spreadOf(y)) / y.length;
  if (hasLeadIn && spreadOf(early) > allowed) return resting;
  return gainWidth(best) < Math.max(0.3, 2 * gainWidth(ranked(resting)[0])) ? moving : resting;
}
