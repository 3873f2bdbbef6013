import { InputError } from '../../lti/inputError';
import { LIMITS } from '../../lti/limits';
import type { Block, BlockType } from '../../loop/blockType';
import { isSubtracted, signalName } from '../../loop/signals';
import type { Design } from '../design';
import { setWidth } from '../edits';
import { storedPlacements, withPlacements } from './layout';
import { allSignals, blockNamed, claimLoose, claimName, replaceBlock, type Port } from './ports';
import { withoutLeftovers } from './references';

/** The customary names of blocks. Any other type is named after itself. */
const NAMES: Readonly<Record<string, string>> = {
  gain: 'K',
  tf: 'G',
  ss: 'P',
  pid: 'C',
  pid2: 'C',
  leadLag: 'C',
  rational: 'C',
  delay: 'D',
  unmodelled: 'Delta',
  notch: 'N',
  lowPass: 'F',
  observer: 'K',
  eigenstructure: 'K',
};

export function requireRoomFor(design: Design, count: number): void {
  if (design.blocks.length + count <= LIMITS.blocks) return;
  throw new InputError(`A design has at most ${LIMITS.blocks} blocks.`);
}

/** A block for this design, with a name of its own and all its ports loose. */
export function newBlock(design: Design, { type, create }: BlockType): Block {
  const signals = allSignals(design);
  const loose = (two: boolean) => Array.from({ length: two ? 2 : 1 }, () => claimLoose(signals));
  const [inputs, outputs] = [loose(['sum', 'pid2', 'mux'].includes(type)), loose(type === 'demux')];
  return {
    name: claimName(NAMES[type] ?? type, new Set(design.blocks.map(({ name }) => name))),
    type,
    in: type === 'sum' ? [inputs[0], `-${inputs[1]}`] : inputs,
    out: outputs,
    ...create({ inputs: inputs.length, outputs: outputs.length }),
  };
}

/** Adds what `newBlock` made. */
export function addBlock(design: Design, block: Block): Design {
  requireRoomFor(design, 1);
  const added = { ...design, blocks: [...design.blocks, block] };
  // The vector side of a mux or demux is as wide as the other ports together.
  if (block.type === 'mux') return setWidth(added, block.out[0], block.in.length);
  return block.type === 'demux' ? setWidth(added, block.in[0], block.out.length) : added;
}

/** Removes blocks. Their signals stay on the neighbours, so that another block can take them up. */
export function removeBlocks(design: Design, names: readonly string[]): Design {
  const rest = { ...design, blocks: design.blocks.filter(({ name }) => !names.includes(name)) };
  return withoutLeftovers(design, withPlacements(rest, storedPlacements(rest)));
}

/** Turns a plus at the input of a sum into a minus, or back. */
export function toggleSign(design: Design, { block: name, index }: Port): Design {
  const block = blockNamed(design, name);
  const entry = block.in[index];
  const toggled = isSubtracted(entry) ? signalName(entry) : `-${signalName(entry)}`;
  return replaceBlock(design, { ...block, in: block.in.with(index, toggled) });
}
