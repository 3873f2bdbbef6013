import { constant, variable, type Dual } from '../lti/dual';
import type { Scope } from '../lti/expression/evaluate';
import { InputError, within } from '../lti/inputError';
import type { Block, NumberField } from './blockType';

/** One tuned number: an entry of a block's field or, without `block`, the parameter `name`. */
export interface Variable {
  readonly block?: string;
  readonly name: string;
  readonly row: number;
  readonly col: number;
  /** NaN if the design gives no usable value. */
  readonly value: number;
  readonly min: number;
  readonly max: number;
  /** It stays above zero, and is tuned on a logarithmic scale. */
  readonly positive: boolean;
}

type Numbers = Readonly<Record<string, NumberField>>;

/** The names of the numbers that a block's `tune` frees. */
function tunedFields(block: Block, numbers: Numbers): string[] {
  const tunable = Object.keys(numbers).filter((name) => !numbers[name].fixed);
  const listed = Array.isArray(block.tune) ? block.tune : [];
  const named = {
    tune: listed,
    mask: Object.keys(block.mask ?? {}),
    bounds: Object.keys(block.bounds ?? {}),
  };
  for (const [field, names] of Object.entries(named)) {
    const unknown = names.find((name) => !tunable.includes(name));
    if (unknown === undefined) continue;
    const cure =
      tunable.length > 0
        ? `Choose from ${tunable.join(', ')}.`
        : 'This block has no numbers of its own; it can be tuned through parameters.';
    throw new InputError(`"${field}" names "${unknown}", which cannot be tuned. ${cure}`, {
      field,
    });
  }
  return tunable.filter((name) => block.tune === true || listed.includes(name));
}

function entryOf<T>(
  field: string,
  name: string,
  table: readonly (readonly T[])[],
  like: NumberField,
) {
  const { entries } = like;
  if (table.length !== entries.length || table.some((row, i) => row.length !== entries[i].length)) {
    throw new InputError(
      `"${field}" of "${name}" must be ${entries.length}×${entries[0]?.length ?? 0}, like "${name}" itself.`,
      { field },
    );
  }
  return (row: number, col: number) => table[row][col];
}

/** The variables of a block. An entry that is an expression is tuned through its parameters only. */
export function blockVariables(block: Block, numbers: Numbers): Variable[] {
  return tunedFields(block, numbers).flatMap((name) => {
    const field = numbers[name];
    const mask = block.mask?.[name];
    const isFree = mask ? entryOf('mask', name, mask, field) : () => 1;
    const [lower, upper] = [block.bounds?.[name]?.min, block.bounds?.[name]?.max].map((limit) =>
      Array.isArray(limit) ? entryOf('bounds', name, limit, field) : () => limit,
    );
    return field.entries.flatMap((entries, row) =>
      entries.flatMap((entry, col): Variable[] => {
        if (typeof entry !== 'number' || !isFree(row, col)) return [];
        const positive = field.positive ?? false;
        const min = Math.max(
          lower(row, col) ?? -Infinity,
          field.min?.[row][col] ?? (positive ? 0 : -Infinity),
        );
        const max = Math.min(upper(row, col) ?? Infinity, field.max?.[row][col] ?? Infinity);
        if (min > max || (positive && max <= 0)) {
          throw new InputError(
            `the bounds on "${name}" leave no room${positive ? ' above 0' : ''}. Widen them.`,
            { field: 'bounds' },
          );
        }
        const value = Number.isFinite(entry) && (entry > 0 || !positive) ? entry : NaN;
        return [{ block: block.name, name, row, col, value, min, max, positive }];
      }),
    );
  });
}

/** A block's numbers at the point x. `own` lists the indices of its variables. */
export function resolveNumbers(
  block: Block,
  numbers: Numbers,
  scope: Scope,
  own: readonly (Variable & { readonly index: number })[],
  x: ArrayLike<number>,
): Record<string, Dual[][]> {
  const resolved: Record<string, Dual[][]> = {};
  for (const [name, { entries }] of Object.entries(numbers)) {
    // An entry that a mask leaves out of a block without numbers is zero.
    const absent = constant(block.mask?.[name] ? 0 : NaN);
    resolved[name] = within(`field "${name}"`, { field: name }, () =>
      entries.map((row) =>
        row.map((entry) => (Number.isNaN(entry) ? absent : scope.number(entry))),
      ),
    );
  }
  for (const { name, row, col, index } of own) resolved[name][row][col] = variable(index, x[index]);
  for (const [field, entries] of Object.entries(resolved)) {
    if (entries.every((row) => row.every(({ value }) => !Number.isNaN(value)))) continue;
    const cure = block.tune
      ? 'Tune the design first, or give it a value.'
      : 'Give it a value, or tune it.';
    throw new InputError(`"${field}" has no value yet. ${cure}`, { field });
  }
  return resolved;
}
