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
import { bestOf, type Brief, type Candidate } from './brief';
import { measure } from './properties';

const DRAWS = 6;

/** The size of the fastest pole. */
const speedOf = ({ systems }: Candidate) => measure('speed', systems[0]).value;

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
    const plain = bestOf((isStatic ? [zero] : reducedStarts(family)).map(at));
    if (plain) return plain;
  }
  const random = createRandom(seed, start);
  const draws = range(DRAWS)
    .flatMap(() => at(drawStart(family, frequencies, random)) ?? [])
    .map((draw) => ({ draw, speed: speedOf(draw) }))
    .sort((a, b) => a.speed - b.speed)
    .map(({ draw }) => draw);
  return (start % 2 === 1 && draws.find(({ stable }) => stable)) || draws.at(0);
}
