// An iterate travels between threads as its tuned numbers alone, since a plant can be megabytes.
import { blockType } from '../loop/blocks';
import type { Design } from './design';

export type TunedNumbers = Pick<Design, 'blocks' | 'parameters'>;

/** The parts of a design that tuning can change. */
export const tunedNumbers = ({ blocks, parameters }: Design): TunedNumbers => ({
  blocks: blocks.filter((block) => block.tune || blockType(block).complete),
  ...(parameters && { parameters }),
});

export const withTunedNumbers = (design: Design, { blocks, ...rest }: TunedNumbers): Design => ({
  ...design,
  ...rest,
  blocks: design.blocks.map((block) => blocks.find(({ name }) => name === block.name) ?? block),
});
