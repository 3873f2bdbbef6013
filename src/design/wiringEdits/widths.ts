import { InputError } from '../../lti/inputError';
import { LIMITS } from '../../lti/limits';
import { ss } from '../../loop/blocks/ss';
import { hasType, type Block, type Size } from '../../loop/blockType';
import type { Scalar } from '../../loop/fields';
import { diagonal } from '../../loop/shapes';
import type { Design } from '../design';
import { setWidth } from '../edits';
import { allSignals, signalsAt, signalsOf, widthOf, type Side } from './ports';

/** The fields whose columns belong to a block's inputs, and whose rows to its outputs. */
export function matrixFields({ type }: Block, side: Side): string[] {
  if (type === 'pid' || type === 'pid2') return ['kp', 'ki', 'kd'];
  if (type === 'ss') return [side === 'in' ? 'B' : 'C', 'D'];
  return type === 'gain' ? ['k'] : type === 'tf' ? ['tf'] : [];
}

/** The types that treat each channel alike, however many there are. */
const CHANNELWISE = ['sum', 'delay', 'unmodelled', 'leadLag', 'notch', 'lowPass'];

export const totalWidth = (design: Design, signals: readonly string[]): number =>
  signals.reduce((sum, signal) => sum + widthOf(design, signal), 0);

/** The g of a field that is g·I. */
function multipleOfIdentity(value: unknown): Scalar | undefined {
  if (!Array.isArray(value))
    return typeof value === 'number' || typeof value === 'string' ? value : undefined;
  const rows: Scalar[][] = value;
  const g = rows.at(0)?.at(0);
  const uniform = rows.every(
    (row, i) => row.length === rows.length && row.every((entry, j) => entry === (i === j ? g : 0)),
  );
  return uniform ? g : undefined;
}

const square = (width: number): Size => ({ inputs: width, outputs: width });

/** Whether a state-space block still has the matrices that it was created with. */
function isFresh(block: Block): boolean {
  const created = Object.entries(ss.create(square(matrixWidth(block, 'in') ?? 1)));
  return (
    hasType(block, ss) &&
    created.every(([name, value]) => JSON.stringify(block[name]) === JSON.stringify(value))
  );
}

/** Whether a block makes sense at any width: it is the same on every channel, or still blank. */
function stretches(design: Design, block: Block): boolean {
  const fields = matrixFields(block, 'in').filter((name) => block[name] !== undefined);
  const overridden = design.models?.some(({ blocks = {} }) => Object.hasOwn(blocks, block.name));
  const perEntry =
    block.mask ??
    Object.values(block.bounds ?? {})
      .flatMap(Object.values)
      .find(Array.isArray);
  const uniform =
    ['gain', 'tf', 'pid', 'pid2'].includes(block.type) &&
    fields.every((name) => multipleOfIdentity(block[name]) !== undefined);
  return (
    (uniform || isFresh(block)) &&
    signalsOf(block).length === (block.type === 'pid2' ? 3 : 2) &&
    !(overridden || perEntry || block.form === 'standard')
  );
}

/** The widths that a block asks of its signals, given that of `known`. */
function implied(design: Design, block: Block, known: string): [string, number][] {
  const width = widthOf(design, known);
  const alike = CHANNELWISE.includes(block.type) || stretches(design, block);
  if (alike) return signalsOf(block).map((signal) => [signal, width]);
  if (block.type !== 'mux' && block.type !== 'demux') return [];
  const sides = [signalsAt(block, 'in'), block.out];
  const [near, far] = sides[0].includes(known) ? sides : sides.toReversed();
  const share = totalWidth(design, near) / far.length;
  const fits = totalWidth(design, near) === totalWidth(design, far);
  return !fits && Number.isInteger(share) ? far.map((signal) => [signal, share]) : [];
}

/** The block with g·I at its new width, if all its signals have that width. */
function stretched(design: Design, block: Block): Block {
  const [width, ...others] = signalsOf(block).map((signal) => widthOf(design, signal));
  if (!stretches(design, block) || others.some((other) => other !== width)) return block;
  if (isFresh(block)) return { ...block, ...ss.create(square(width)) };
  const fields = matrixFields(block, 'in').flatMap((name) => {
    const g = multipleOfIdentity(block[name]);
    return g ? [[name, diagonal(square(width), g)]] : [];
  });
  return { ...block, ...Object.fromEntries(fields) };
}

/**
 * Passes the widths of the `settled` signals on through every block that keeps a width, to the
 * signals that are `free` to change. It stops at a block with a matrix of its own.
 */
export function spreadWidths(
  design: Design,
  settled: readonly string[],
  free: (signal: string) => boolean,
  rigid?: string,
): Design {
  const done = new Set(settled);
  const touched = new Set<Block>();
  let result = design;
  for (const known of done) {
    for (const block of design.blocks.filter(
      (b) => b.name !== rigid && signalsOf(b).includes(known),
    )) {
      touched.add(block);
      for (const [signal, width] of implied(result, block, known)) {
        if (done.has(signal) || !free(signal) || widthOf(result, signal) === width) continue;
        result = setWidth(result, signal, width);
        done.add(signal);
      }
    }
  }
  return {
    ...result,
    blocks: result.blocks.map((block) => (touched.has(block) ? stretched(result, block) : block)),
  };
}

function resize(design: Design, widths: readonly [string, number][], rigid?: string): Design {
  const sized = widths.reduce((d, [signal, width]) => setWidth(d, signal, width), design);
  const largest = Math.floor(LIMITS.signals / allSignals(design).size);
  if (widths.some(([, width]) => !Number.isInteger(width) || width < 1 || width > largest)) {
    throw new InputError(`A width is a whole number from 1 to ${largest} in this diagram.`);
  }
  return spreadWidths(
    sized,
    widths.map(([signal]) => signal),
    () => true,
    rigid,
  );
}

/** Sets the width of a signal, and of all those that must be as wide. */
export const resizeSignal = (design: Design, signal: string, width: number): Design =>
  resize(design, [[signal, width]]);

/** The width that a block's own matrices ask for on one side. */
function matrixWidth(block: Block, side: Side): number | undefined {
  const value = matrixFields(block, side)
    .map((name) => block[name])
    .find((v) => v !== undefined && v !== 0);
  if (!Array.isArray(value)) return value === undefined ? undefined : 1;
  return side === 'in' ? value.at(0)?.length : value.length;
}

/** The edit that makes a block's signals as wide as its matrices, if there is a clear one. */
export function fitSignals(design: Design, block: Block): ((design: Design) => Design) | undefined {
  const widths = (['in', 'out'] as const).flatMap((side) => {
    const [signals, width] = [signalsAt(block, side), matrixWidth(block, side)];
    const clear = signals.length === 1 || block.type === 'pid2';
    return clear && width ? signals.map((signal): [string, number] => [signal, width]) : [];
  });
  const changes = widths.some(([signal, width]) => widthOf(design, signal) !== width);
  return changes ? (current) => resize(current, widths, block.name) : undefined;
}
