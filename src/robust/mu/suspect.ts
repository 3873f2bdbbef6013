import { parametersOf, powerOf } from '../lft/formula';
import { atomRange, middle, pointBox, radius, type Box } from '../lft/interval';
import type { Quantity } from '../lft/structure';
import type { Blame } from './scalings';
import type { Obstacle } from './sweep';

export const parametersIn = (quantity?: Quantity): number[] =>
  quantity ? parametersOf(powerOf(quantity.atom)) : [];

/** The point of the box that the obstacle suggests is worst. */
export function suspect(box: Box, obstacle?: Obstacle): number[] {
  const point = box.map(middle);
  // A parameter's own block has the last word.
  const isOwn = ({ block }: Blame) => Number(block.quantity?.atom.kind === 'parameter');
  for (const { block, delta } of (obstacle?.blame ?? []).toSorted((a, b) => isOwn(a) - isOwn(b))) {
    const { quantity, real } = block;
    for (const k of real ? parametersIn(quantity) : []) {
      const [low, high] = box[k].map((end) =>
        quantity ? atomRange(quantity.atom, pointBox(point.with(k, end)))[0] : 0,
      );
      point[k] = middle(box[k]) + (high < low ? -delta : delta) * radius(box[k]);
    }
  }
  return point;
}
