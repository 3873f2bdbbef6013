import { halves, radius, type Box } from '../lft/interval';
import type { Plant } from '../mu/plant';
import { parametersIn } from '../mu/suspect';
import type { Obstacle } from '../mu/sweep';

/** A side this much shorter than the whole box's is not split again. */
const SHORTEST = 1e-9;
/** The widest side is split when the one at fault is this much shorter, so that boxes do shrink. */
const SLENDER = 2 ** -12;

/**
 * Halves a box along the parameter to which the obstacle is most sensitive, or else along its widest
 * side. Parameters that the plant does not have are left alone, and a point has no halves.
 */
export function split(box: Box, whole: Box, { links }: Plant, obstacle?: Obstacle): Box[] {
  const used = new Set(
    links.flatMap((link) => parametersIn('quantity' in link ? link.quantity : undefined)),
  );
  const widths = box.map((side, k) => (used.has(k) ? radius(side) / radius(whole[k]) : 0));
  const widest = Math.max(0, ...widths);
  if (!(widest > SHORTEST)) return [];
  const faults = box.map(() => 0);
  for (const { block, weight } of obstacle?.blame ?? []) {
    const own = parametersIn(block.quantity);
    const total = own.reduce((sum, k) => sum + widths[k], 0);
    for (const k of own) faults[k] += (weight * widths[k]) / total || 0;
  }
  const worst = faults.indexOf(Math.max(...faults));
  const trusted = faults[worst] > 0 && widths[worst] > Math.max(SLENDER * widest, SHORTEST);
  return halves(box, trusted ? worst : widths.indexOf(widest));
}
