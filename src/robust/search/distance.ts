// The distance to instability: the least factor by which the box must be scaled about the nominal
// values to hold an unstable loop (Apkarian, Dao and Noll, program 11).
import type { Design } from '../../design/design';
import { modelsOf } from '../../design/models';
import type { Scenario } from '../../design/uncertainty';
import { finish } from '../../optim/sdp/solver';
import { abscissa } from './criteria';
import { isStable, Landscape } from './landscape';
import { Survey, THOROUGH, type Effort, type SurveyOptions } from './survey';
import { unmodelledBlocks, type Point } from './box';
import { leastStable, scenarioOf, type Found } from './worstCases';

/** An unstable loop this far out, so that the true distance is no larger. Plain data. */
export interface Distance extends Scenario {
  readonly value: number;
}

/** Beyond this factor no unstable loop is sought. */
export const FURTHEST = 64;
const TOLERANCE = 1e-6;
const MAX_ROUNDS = 30;
/** Few starts but exact climbs, for the rounds that only close in. */
const CLOSING: Effort = { corners: 4, inner: 2, climbs: 2 };

const sizeOf = ({ landscape, values }: Found) => landscape.region.sizeOf(values);

/** Bisects for an unstable point next to a stable one, on the way from the nominal values. */
export function edgeTowards(witness: Found): Found {
  const { landscape, values } = witness;
  let [low, high, edge] = [0, 1, witness];
  for (let i = 0; i < 60 && high - low > TOLERANCE * high; i++) {
    const share = (low + high) / 2;
    const site = landscape.at(landscape.region.towards(values, share));
    if (site && !isStable(site)) [high, edge] = [share, { ...edge, ...site }];
    else low = share;
  }
  return { ...edge, ...abscissa(edge) };
}

/**
 * Alternates between a search for instability in a box and a bisection towards what it found, which
 * gives the next and smaller box.
 */
function* nearestIn(
  design: Design,
  model: number,
  limit: number,
  options: SurveyOptions,
): Generator<void, Found | undefined> {
  const parametric = new Landscape(design, model, false);
  const whole = unmodelledBlocks(design).length > 0 ? new Landscape(design, model) : parametric;
  const { centre } = parametric;
  if (!isStable(centre)) return { ...centre, ...abscissa(centre), landscape: parametric };
  function* unstableWithin(size: number, effort: Effort, hints: readonly Point[]) {
    const survey = (landscape: Landscape) =>
      new Survey(landscape, { ...options, effort, hints, region: landscape.region.scaled(size) });
    const found = yield* leastStable({ parametric: survey(parametric), whole: survey(whole) });
    return found && !isStable(found) ? found : undefined;
  }

  const { effort = THOROUGH, hints = [] } = options;
  let witness: Found | undefined;
  for (let size = 1; !witness; size *= 2) {
    witness = yield* unstableWithin(Math.min(size, limit), size > 1 ? CLOSING : effort, hints);
    if (!witness && size >= limit) return undefined;
  }
  let nearest = edgeTowards(witness);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const [size, from] = [sizeOf(nearest) * (1 - 10 * TOLERANCE), [scenarioOf(nearest).point]];
    const nearer =
      (yield* unstableWithin(size, CLOSING, from)) ?? (yield* unstableWithin(size, effort, from));
    if (!nearer) break;
    nearest = edgeTowards(nearer);
  }
  return nearest;
}

/** The nearest unstable loop found in any model; none if there seems to be none within `FURTHEST`. */
export function* searchDistance(
  design: Design,
  options: Omit<SurveyOptions, 'region'> = {},
): Generator<void, Distance | undefined> {
  let nearest: Found | undefined;
  for (const model of modelsOf(design).keys()) {
    const limit = nearest ? sizeOf(nearest) : FURTHEST;
    if (limit > 0) nearest = (yield* nearestIn(design, model, limit, options)) ?? nearest;
  }
  return nearest && { value: sizeOf(nearest), ...scenarioOf(nearest) };
}

export const distanceToInstability = (
  ...given: Parameters<typeof searchDistance>
): Distance | undefined => finish(searchDistance(...given));
