import * as z from 'zod/mini';
import type { Random } from '../linalg/random';
import type { Dual } from '../lti/dual';
import type { Scope } from '../lti/expression/evaluate';
import type { Realisation } from '../lti/realisation/circuit';
import type { System } from '../lti/system';
import { custom, required, type Fields, type Scalar, type Values } from './fields';

const limit = z.optional(z.union([z.number(), z.array(z.array(z.nullable(z.number())))]));

/** The fields that every block has. */
export const BLOCK_FIELDS = {
  name: required('text', 'Name'),
  type: required('text', 'Type'),
  in: required('signals', 'Inputs'),
  out: required('signals', 'Outputs'),
  tune: custom(
    z.union([z.boolean(), z.array(z.string())]),
    'Tuned',
    'true, or a list of fields such as ["kp", "ki"]',
  ),
  mask: custom(
    z.record(z.string(), z.array(z.array(z.literal([0, 1])))),
    'Tuned entries',
    'a matrix of 1 (tuned) and 0 (fixed) for each field, such as {"k": [[1, 0], [0, 1]]}',
  ),
  bounds: custom(
    z.record(z.string(), z.strictObject({ min: limit, max: limit })),
    'Bounds',
    'a "min" or "max" for each field, such as {"kp": {"min": 0, "max": 10}}',
  ),
};

/** A block of a design. With `F`, the fields of its type are known too. */
export type Block<F extends Fields = Record<never, never>> = Values<typeof BLOCK_FIELDS> &
  Values<F> & { readonly [field: string]: unknown };

/** Whether a block, or a parameter, frees any number for tuning. */
export const hasTuning = ({ tune }: Pick<Block, 'tune'>): boolean => [tune].flat().some(Boolean);

/** The total widths of a block's input and output signals. */
export interface Size {
  readonly inputs: number;
  readonly outputs: number;
}

/** A matrix of a block's numbers. An entry that is NaN has no value yet. */
export interface NumberField {
  readonly entries: readonly (readonly Scalar[])[];
  /** Stays above zero when tuned. */
  readonly positive?: boolean;
  /** Part of the block's definition: `"tune": true` does not free it. */
  readonly fixed?: boolean;
  /** Bounds on each entry that follow from the block's other fields. */
  readonly min?: readonly (readonly number[])[];
  readonly max?: readonly (readonly number[])[];
}

export type NumberValues = Readonly<Record<string, readonly (readonly number[])[]>>;

export interface RealiseContext<B> extends Size {
  readonly block: B;
  readonly scope: Scope;
  readonly warn: (message: string) => void;
}

/** What a block may use to draw a start. It is in the units of the plant that the block sees. */
export interface StartContext extends Size {
  /** A frequency at which the loop might cross over. */
  readonly frequency: number;
  /** A static gain, outputs × inputs, that would give a loop gain near 1 or less there. */
  readonly gain: readonly (readonly number[])[];
  readonly random: Random;
}

export interface BlockType<F extends Fields = Fields> {
  readonly type: string;
  readonly label: string;
  /** One sentence for the palette. */
  readonly summary: string;
  readonly fields: F;
  /** The fields of a new block of this size. */
  create(size: Size): Values<F> & Pick<Partial<Block>, 'tune'>;
  /**
   * Fills in fields that follow from the plant. `surroundings` gives the rest of the loop, in
   * the first model, from the block's outputs to its inputs.
   */
  complete?(block: Block<F>, surroundings: () => System): Block<F>;
  /** The block's numbers by name. Throws `InputError` if they do not fit the size. */
  numbers(
    block: Block<F>,
    size: Size,
    widths: ReadonlyMap<string, number>,
  ): Record<string, NumberField>;
  realise(numbers: Record<string, Dual[][]>, context: RealiseContext<Block<F>>): Realisation;
  /** The fields that hold these numbers, where they are not stored under their own names. */
  store?(block: Block<F>, numbers: Record<string, Scalar[][]>): Partial<Values<F>>;
  /** A random start. Numbers left out are scattered about their present values. */
  start?(block: Block<F>, context: StartContext): NumberValues;
}

export const defineBlock = <F extends Fields>(type: BlockType<F>): BlockType<F> => type;

/** Narrows a block or goal to the fields of its type. */
export function hasType<T extends { readonly type: string }, F extends Fields>(
  item: T,
  type: { readonly type: string; readonly fields: F },
): item is T & Values<F> {
  return item.type === type.type;
}
