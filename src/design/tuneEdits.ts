// Which of a block's numbers are tuned, and within what bounds.
import { InputError } from '../lti/inputError';
import { blockType } from '../loop/blocks';
import type { Block, NumberField, Size } from '../loop/blockType';
import { Signals } from '../loop/signals';
import type { Design } from './design';
import { patched, unlessEmpty, type Patch } from './edits';

export type Numbers = Readonly<Record<string, NumberField>>;
export type Limit = number | (number | null)[][] | undefined;

/** A block's size and numbers, as far as its present fields allow. */
export function shapeOf(block: Block, widths: Design['widths']): { size: Size; numbers: Numbers } {
  let size = { inputs: 1, outputs: 1 };
  try {
    const signals = new Signals([block], widths);
    size = signals.size(block);
    return { size, numbers: blockType(block).numbers(block, size, signals.widths) };
  } catch (error) {
    if (error instanceof InputError) return { size, numbers: {} };
    throw error;
  }
}

export const tunableNames = (numbers: Numbers): string[] =>
  Object.keys(numbers).filter((name) => !numbers[name].fixed);

export const isTuned = ({ tune }: Block, name: string): boolean =>
  tune === true || (Array.isArray(tune) && tune.includes(name));

/** Frees or locks one of the numbers called `names`. */
export function withTuned(
  block: Block,
  names: readonly string[],
  name: string,
  on: boolean,
): Patch {
  return { tune: unlessEmpty(names.filter((each) => (each === name ? on : isTuned(block, each)))) };
}

export function withBound(block: Block, name: string, side: 'min' | 'max', limit: Limit): Patch {
  const bounds = patched(block.bounds?.[name] ?? {}, { [side]: limit });
  const { min, max } = bounds;
  if (typeof min === 'number' && typeof max === 'number' && min > max) {
    throw new InputError('The lower bound must not be above the upper one.');
  }
  return { bounds: unlessEmpty(patched(block.bounds ?? {}, { [name]: unlessEmpty(bounds) })) };
}

/** A mask of ones alone is no mask. */
export function withMask(block: Block, name: string, mask: (0 | 1)[][]): Patch {
  const needed = mask.flat().includes(0) ? mask : undefined;
  return { mask: unlessEmpty(patched(block.mask ?? {}, { [name]: needed })) };
}

/** Drops the masks and bounds of some numbers, as when they change size or meaning. */
export function withoutLimits(block: Block, names: readonly string[]): Patch {
  const dropped = Object.fromEntries(names.map((name) => [name, undefined]));
  return {
    mask: unlessEmpty(patched(block.mask ?? {}, dropped)),
    bounds: unlessEmpty(patched(block.bounds ?? {}, dropped)),
  };
}
