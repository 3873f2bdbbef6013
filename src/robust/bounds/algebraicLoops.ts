import { InputError } from '../../lti/inputError';
import { middle, type Box } from '../lft/interval';
import { pointText } from '../lft/wellPosed';
import { cellOf } from '../mu/cell';
import { modesOnly, withoutLinks, type Plant } from '../mu/plant';
import { sweep } from '../mu/sweep';
import { split } from './split';

/** Beyond this the question is left to the proof of stability, which includes it. */
const MAX_BOXES = 2000;

/**
 * Throws if an algebraic loop has no solution somewhere in the box: branch and bound on the direct
 * gains alone, depth first.
 */
export function requireSolvable(modes: Plant, whole: Box, names: readonly string[]): void {
  const direct = modesOnly(withoutLinks(modes, 'state', 'delay', 'complex'));
  const pending = direct.links.length > 0 ? [whole] : [];
  for (let count = 0, box; count < MAX_BOXES && (box = pending.pop()); count++) {
    const cell = cellOf(direct, box, { line: 0, size: 1 });
    const swept = cell && sweep(cell, [[0, 0]]);
    if (swept?.open.length === 0) continue;
    const halves = split(box, whole, direct, swept?.obstacle);
    pending.push(...halves);
    if (halves.length > 0) continue;
    throw new InputError(
      `An algebraic loop has the direct gain 1, and so no solution, at ${pointText(names, box.map(middle), whole)}, so the box is ill-posed. Narrow a range, or add a lag to that loop.`,
      { field: 'parameters' },
    );
  }
}
