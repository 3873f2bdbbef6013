import type { Design } from '../design/design';
import { InputError } from '../lti/inputError';
import { hasTuning, type Block } from '../loop/blockType';

/** The design with `controller` in place of the block of that name. */
export const withController = (design: Design, controller: Block): Design => ({
  ...design,
  blocks: design.blocks.map((block) => (block.name === controller.name ? controller : block)),
});

/** The design that a sweep tunes first: a free static gain, and hard goals made soft if there are no others. */
export function staticDesign(design: Design): { first: Design; ports: Block } {
  const [block, ...others] = design.blocks.filter(hasTuning);
  if (
    !block ||
    others.length > 0 ||
    Object.values(design.parameters ?? {}).some(({ tune }) => tune)
  )
    throw new InputError('A sweep needs exactly one tuned block, and no tuned parameters.');
  const goals = design.goals.filter(({ off }) => !off);
  if (goals.length === 0) throw new InputError('Add a goal to tune for.');
  const ports = { name: block.name, type: 'gain', in: block.in, out: block.out, tune: true };
  const soft = goals.every(({ hard }) => hard)
    ? goals.map((goal) => ({ ...goal, hard: false }))
    : goals;
  return { first: withController({ ...design, goals: soft }, ports), ports };
}
