import * as z from 'zod/mini';
import { LIMITS } from '../lti/limits';

/** A number, or an expression in the parameters. */
export type Scalar = number | string;
export type MatrixValue = Scalar | Scalar[][];
/** [t, y] in an envelope; [ω, gain] in a template. */
export type Corner = [number, number];
/** [ω1, ω2], with `null` for ∞. */
export type Band = [number, number | null];

const scalar = z.union([z.number(), z.string()]);
const matrix = z.union([scalar, z.array(z.array(scalar))]);
const names = z.array(z.string().check(z.minLength(1)));
const positive = z.number().check(z.gt(0));
const nonNegative = z.number().check(z.gte(0));
const band = z
  .tuple([nonNegative, z.nullable(nonNegative)])
  .check(z.refine(([low, high]) => high === null || low <= high));
const corners = (point: z.ZodMiniType<Corner>) =>
  z.array(point).check(
    z.maxLength(LIMITS.corners),
    z.refine((list) => list.every(([x], i) => i === 0 || list[i - 1][0] <= x)),
  );

/** Every kind of field: its schema, and what a message says that it must be. */
const KINDS = {
  number: [z.number(), 'a number'],
  positive: [positive, 'a number above 0'],
  nonNegative: [nonNegative, 'a number, 0 or more'],
  fraction: [z.number().check(z.gt(0), z.lt(1)), 'a number between 0 and 1'],
  count: [
    z.int().check(z.gte(0), z.lte(LIMITS.states)),
    `a whole number from 0 to ${LIMITS.states}`,
  ],
  flag: [z.boolean(), 'true or false'],
  text: [z.string(), 'text in quotes'],
  scalar: [scalar, 'a number, or an expression in quotes'],
  vector: [z.array(scalar).check(z.minLength(1)), 'a list of numbers, such as [1, 2]'],
  matrix: [matrix, 'a number, an expression, or a list of rows such as [[1, 0], [0, 1]]'],
  transfer: [scalar, 'an expression in s, such as "1/(s+1)"'],
  transferMatrix: [matrix, 'an expression in s, such as "1/(s+1)", or a list of rows of them'],
  signals: [names.check(z.minLength(1)), 'a list of signal names, such as ["y"]'],
  block: [z.string(), 'the name of a block'],
  names: [names, 'a list of names in quotes'],
  band: [band, '[low, high] with 0 ≤ low ≤ high, and null for no upper end'],
  bands: [z.array(band).check(z.minLength(1)), 'a list of bands [low, high] with 0 ≤ low ≤ high'],
  envelope: [
    corners(z.tuple([nonNegative, z.number()])),
    `a list of up to ${LIMITS.corners} corners [t, y] in order of time, from t = 0 on`,
  ],
  template: [
    corners(z.tuple([positive, positive])).check(z.minLength(2)),
    `a list of 2 to ${LIMITS.corners} corners [frequency, gain], all above 0, in order of frequency`,
  ],
} as const;

export type FieldKind = keyof typeof KINDS | 'choice' | 'custom';

/** How the inspector presents a field. */
export interface Presentation {
  readonly label: string;
  readonly help?: string;
  /** The stored unit: a time, rad per time, 1 per time, a ratio, decibels or degrees. */
  readonly unit?: 'time' | 'frequency' | 'rate' | 'gain' | 'dB' | 'degrees';
  /** Folded away at first. */
  readonly advanced?: boolean;
}

/** One field of a block or goal. Validation and the inspector's form both follow from it. */
export interface Field<T = unknown, Required extends boolean = boolean> extends Presentation {
  readonly kind: FieldKind;
  readonly schema: z.ZodMiniType<T>;
  /** Completes "… must be". */
  readonly expects: string;
  readonly required: Required;
  readonly options?: readonly string[];
}

/** Whether a field's numbers may be expressions in the parameters. */
export const holdsExpressions = ({ kind }: Field): boolean =>
  ['scalar', 'vector', 'matrix', 'transfer', 'transferMatrix'].includes(kind);

export type Fields = Readonly<Record<string, Field>>;

type ValueOf<K extends keyof typeof KINDS> = z.output<(typeof KINDS)[K][0]>;

export function optional<K extends keyof typeof KINDS>(
  kind: K,
  label: string,
  more: Omit<Presentation, 'label'> = {},
): Field<ValueOf<K>, false> {
  const [schema, expects]: readonly [z.ZodMiniType, string] = KINDS[kind];
  return {
    kind,
    label,
    ...more,
    schema: schema as z.ZodMiniType<ValueOf<K>>,
    expects,
    required: false,
  };
}

export function required<K extends keyof typeof KINDS>(
  kind: K,
  label: string,
  more: Omit<Presentation, 'label'> = {},
): Field<ValueOf<K>, true> {
  return { ...optional(kind, label, more), required: true };
}

/** An optional choice, whose first option is the default. */
export function choice<const T extends string>(
  options: readonly [T, ...T[]],
  label: string,
  more: Omit<Presentation, 'label'> = {},
): Field<T, false> {
  const expects = options.map((option) => `"${option}"`).join(' or ');
  return {
    kind: 'choice',
    label,
    ...more,
    schema: z.enum(options),
    expects,
    options,
    required: false,
  };
}

/** An optional field with a schema and an editor of its own. */
export function custom<T>(
  schema: z.ZodMiniType<T>,
  label: string,
  expects: string,
): Field<T, false> {
  return { kind: 'custom', label, schema, expects, required: false };
}

type RequiredKeys<F extends Fields> = {
  [K in keyof F]: F[K]['required'] extends true ? K : never;
}[keyof F];

/** The object that a set of fields describes. */
export type Values<F extends Fields> = {
  readonly [K in RequiredKeys<F>]: z.output<F[K]['schema']>;
} & { readonly [K in Exclude<keyof F, RequiredKeys<F>>]?: z.output<F[K]['schema']> };
