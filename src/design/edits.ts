import type { Goal } from '../goals/goalType';
import { InputError } from '../lti/inputError';
import { LIMITS } from '../lti/limits';
import type { Design } from './design';

/** New values for some fields. `undefined` removes a field. */
export type Patch = Readonly<Record<string, unknown>>;

export function patched<T extends object>(item: T, patch: Patch): T {
  const entries = Object.entries({ ...item, ...patch });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as T;
}

/** A list or record, or `undefined` in place of an empty one. */
export const unlessEmpty = <T extends object>(value: T | undefined): T | undefined =>
  value && Object.keys(value).length > 0 ? value : undefined;

export const patchNamed = <T extends { readonly name: string }>(
  items: readonly T[],
  name: string,
  patch: Patch,
): T[] => items.map((item) => (item.name === name ? patched(item, patch) : item));

/** `name`, or the first of `name 2`, `name 3`, … that no item has. */
export function freeName(name: string, items: readonly { readonly name: string }[]): string {
  const taken = new Set(items.map((item) => item.name));
  let candidate = name;
  for (let k = 2; taken.has(candidate); k++) candidate = `${name} ${k}`;
  return candidate;
}

export function requireFreeName(name: string, items: readonly { readonly name: string }[]): void {
  if (name === '') throw new InputError('Type a name.');
  if (items.some((item) => item.name === name)) throw new InputError('That name is taken.');
}

export function requireRoom(design: Design, field: 'goals' | 'models' | 'parameters'): void {
  if (Object.keys(design[field] ?? {}).length < LIMITS[field]) return;
  throw new InputError(`A design has at most ${LIMITS[field]} ${field}.`);
}

export const patchBlock = (design: Design, name: string, patch: Patch): Design => ({
  ...design,
  blocks: patchNamed(design.blocks, name, patch),
});

export const patchGoal = (design: Design, name: string, patch: Patch): Design => ({
  ...design,
  goals: patchNamed(design.goals, name, patch),
});

/** Adds a goal last, under a name of its own. */
export function addGoal(design: Design, goal: Goal): Design {
  requireRoom(design, 'goals');
  const name = freeName(goal.name, design.goals);
  return { ...design, goals: [...design.goals, { ...goal, name }] };
}

export const removeGoal = (design: Design, name: string): Design => ({
  ...design,
  goals: design.goals.filter((goal) => goal.name !== name),
});

export const setWidth = (design: Design, signal: string, width: number): Design =>
  patched(design, {
    widths: unlessEmpty(patched(design.widths ?? {}, { [signal]: width > 1 ? width : undefined })),
  });
