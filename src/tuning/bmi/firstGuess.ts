// Where the direct route begins. Strong feedback makes the inequalities stiff, and a solver then crawls, so it
// begins with weak feedback whether or not that is stable.
import { givenValues } from '../../design/family';
import { range } from '../../linalg/matrix';
import { createRandom } from '../../linalg/random';
import { gain } from '../../loop/blocks/gain';
import { clamped, drawStart } from '../draws';
import type { StartOptions } from '../options';
import { reducedStarts } from '../reducedStarts';
import { tunedBlocks } from '../standardForm';
import type { Brief, Candidate } from './brief';
import { measure } from './properties';

const DRAWS = 6;

/** The candidate whose fastest pole is the slowest. */
function gentlest(candidates: readonly (Candidate | undefined)[], preferStable: boolean) {
  const ranked = candidates
    .flatMap((each) => (each ? { each, speed: measure('speed', each.systems[0]).value } : []))
    .sort((a, b) => a.speed - b.speed)
    .map(({ each }) => each);
  return (preferStable && ranked.find(({ stable }) => stable)) || ranked.at(0);
}

/**
 * For start 0 the design's own numbers. For the first start without them, a gain of zero or a reduced Riccati
 * controller. Otherwise the gentlest of a few random draws, of which every other start prefers the stable ones.
 */
export function firstGuess(
  brief: Brief,
  { seed = 0, start = 0 }: StartOptions,
): Candidate | undefined {
  const { family, frequencies } = brief;
  const at = (values: Float64Array) => brief.evaluate(clamped(family.variables, values));
  const given = brief.given();
  const own = start === 0 && given ? at(given) : undefined;
  if (own) return own;
  if (start === (given ? 1 : 0)) {
    const isStatic = tunedBlocks(family).every(({ type }) => type === gain.type);
    const zero = givenValues(family.variables).map((value, k) =>
      family.variables[k].block ? 0 : value,
    );
    const plain = gentlest((isStatic ? [zero] : reducedStarts(family)).map(at), true);
    if (plain) return plain;
  }
  const random = createRandom(seed, start);
  const draws = range(DRAWS).map(() => at(drawStart(family, frequencies, random)));
  return gentlest(draws, start % 2 === 1);
}
