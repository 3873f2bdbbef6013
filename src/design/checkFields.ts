import { distance } from 'fastest-levenshtein';
import { InputError } from '../lti/inputError';
import type { Fields, Values } from '../loop/fields';

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A value as a message quotes it. */
export function quoted(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'missing');
  return text.length > 60 ? `${text.slice(0, 57)}…` : text;
}

/** The known word that `word` is most likely a misspelling of. */
export function lookalike(word: string, known: readonly string[]): string | undefined {
  const gap = (other: string) => distance(word.slice(0, 40).toLowerCase(), other.toLowerCase());
  const near = known.filter((other) => gap(other) <= Math.min(2, Math.floor(other.length / 2)));
  return near.sort((a, b) => gap(a) - gap(b))[0];
}

/**
 * Checks an object against its fields. An unknown field is kept and reported to `warn`, unless it
 * looks like a misspelling of one that is absent.
 */
export function checkFields<F extends Fields>(
  value: unknown,
  fields: F,
  warn: (message: string) => void,
): Values<F> {
  if (!isObject(value))
    throw new InputError(`it must be an object in { }, but is ${quoted(value)}.`);
  const absent = Object.keys(fields).filter((name) => value[name] === undefined);
  for (const field of Object.keys(value).filter((name) => !Object.hasOwn(fields, name))) {
    const meant = lookalike(field, absent);
    if (meant)
      throw new InputError(`there is no field ${quoted(field)}. Did you mean "${meant}"?`, {
        field,
      });
    warn(`the field ${quoted(field)} is not known and has no effect.`);
  }
  for (const [field, { schema, expects, required }] of Object.entries(fields)) {
    if (value[field] === undefined) {
      if (required)
        throw new InputError(`"${field}" is missing. It must be ${expects}.`, { field });
      continue;
    }
    const result = schema.safeParse(value[field]);
    if (result.success) continue;
    const path = deepestPath(result.error.issues);
    const culprit = path.reduce<unknown>(
      (part, key) => Reflect.get(Object(part), key),
      value[field],
    );
    const where = path.map((key) => (typeof key === 'number' ? key + 1 : quoted(key))).join(', ');
    const found = path.length > 0 ? `its entry (${where}) is` : 'it is';
    throw new InputError(`"${field}" must be ${expects}, but ${found} ${quoted(culprit)}.`, {
      field,
    });
  }
  return value as Values<F>;
}

interface Issue {
  readonly path: readonly PropertyKey[];
  readonly errors?: readonly (readonly Issue[])[];
}

/** Of a union's alternatives, the one that got furthest shows the mistake. */
function deepestPath([{ path, errors = [] }]: readonly Issue[]): PropertyKey[] {
  const below = errors.map(deepestPath).sort((a, b) => b.length - a.length);
  return [...path, ...(below[0] ?? [])];
}
