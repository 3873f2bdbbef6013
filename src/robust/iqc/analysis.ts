import type { Design } from '../../design/design';
import { Family, givenValues } from '../../design/family';
import type { Guarantee } from '../../design/guarantee';
import { isUncertain } from '../../design/uncertainty';
import { InputError } from '../../lti/inputError';
import { finish } from '../../optim/sdp/solver';
import { fit, refined, wholeBand, type Fitted, type Work } from './bands';
import { claimOf } from './claim';
import { conditionsOf } from './conditions';
import { Controller } from './controller';
import { proven } from './proof';

export const CERTAIN =
  'Nothing in the design is uncertain. Give a parameter a range, or add unmodelled dynamics.';

/** The most bands that one goal gets, beyond one for each of its models and gains. */
export const MOST_SPLITS = 23;

/** Static multipliers: one band for each condition. */
export function* staticBands(controller: Controller): Work<Fitted[]> {
  const bands: Fitted[] = [];
  for (const condition of controller.conditions)
    bands.push(yield* fit(controller, wholeBand(controller, condition)));
  return bands;
}

/** Splits up to `most` bands for each goal, and for stability alone. */
export function* refinedForEach(
  controller: Controller,
  given: readonly Fitted[],
  most: number,
): Work<readonly Fitted[]> {
  let bands = given;
  for (const goal of new Set(given.map(({ condition }) => condition.goal))) {
    bands = yield* refined(controller, bands, most, ({ condition }) => condition.goal === goal);
  }
  return bands;
}

/**
 * What static and then band-wise multipliers guarantee of a design as it stands. With `splits` at 0 it
 * uses static ones alone. Throws an `InputError` if the design cannot be analysed.
 */
export function analyseIqc(design: Design, splits = MOST_SPLITS): Guarantee {
  if (!isUncertain(design)) throw new InputError(CERTAIN);
  const family = new Family(design, 'fixed');
  const controller = new Controller(conditionsOf(family), givenValues(family.variables));
  if (!controller.stable) {
    throw new InputError(
      'The loop is unstable in the middle of the ranges, so nothing can be guaranteed. Tune it first.',
    );
  }
  const whole = finish(staticBands(controller));
  return proven(design, claimOf(family, finish(refinedForEach(controller, whole, splits)), whole));
}
