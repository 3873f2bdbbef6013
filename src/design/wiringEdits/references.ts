// What else in a design speaks of its signals, blocks and parameters by name.
import { goalType } from '../../goals';
import type { Goal } from '../../goals/goalType';
import type { Block } from '../../loop/blockType';
import type { FieldKind } from '../../loop/fields';
import { isObject } from '../checkFields';
import type { Design } from '../design';
import { patched, unlessEmpty } from '../edits';
import { allSignals } from './ports';

const fieldsOfKind = (goal: Goal, kind: FieldKind) =>
  Object.entries(goalType(goal).fields).flatMap(([name, field]) =>
    field.kind === kind ? name : [],
  );

const signalFields = (goal: Goal) => [...fieldsOfKind(goal, 'signals'), 'open'];

/** The signal of `y` or of its channel `y[2]`. */
const wholeSignal = (name: string) => name.replace(/\[\d+\]$/, '');

function renamedIn(value: unknown, from: string, to: string): unknown {
  if (Array.isArray(value)) return [...new Set(value.map((name) => renamedIn(name, from, to)))];
  const matches = typeof value === 'string' && (value === from || wholeSignal(value) === from);
  return matches ? to + value.slice(from.length) : value;
}

function renamedInGoal(goal: Goal, fields: readonly string[], from: string, to: string): Goal {
  return patched(
    goal,
    Object.fromEntries(fields.map((name) => [name, renamedIn(goal[name], from, to)])),
  );
}

/** The keys under which the open plots name signals and blocks. */
const VIEW_KEYS = { signal: ['from', 'to', 'at', 'open', 'signal'], block: ['block'] };

function renamedInView(value: unknown, keys: readonly string[], from: string, to: string): unknown {
  if (Array.isArray(value)) return value.map((item) => renamedInView(item, keys, from, to));
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [
      key,
      keys.includes(key) ? renamedIn(item, from, to) : renamedInView(item, keys, from, to),
    ]),
  );
}

/** Makes the goals and the plots that speak of `from` speak of `to`. */
export function redirect(
  design: Design,
  what: 'signal' | 'block',
  from: string,
  to: string,
): Design {
  const fields = (goal: Goal) =>
    what === 'signal' ? signalFields(goal) : fieldsOfKind(goal, 'block');
  return patched(design, {
    goals: design.goals.map((goal) => renamedInGoal(goal, fields(goal), from, to)),
    view: renamedInView(design.view, VIEW_KEYS[what], from, to),
  });
}

/**
 * Tidies up after an edit that may have removed signals or blocks. Their widths and overrides go.
 * A goal that needs one of them is switched off, not deleted, so that it can be pointed elsewhere.
 */
export function withoutLeftovers(before: Design, after: Design): Design {
  const [had, has] = [allSignals(before), allSignals(after)];
  const names = new Set(after.blocks.map(({ name }) => name));
  const lostBlocks = before.blocks.map(({ name }) => name).filter((name) => !names.has(name));
  const lostSignal = (name: string) =>
    [name, wholeSignal(name)].some((s) => had.has(s) && !has.has(s));
  const namesIn = (goal: Goal, fields: string[]) =>
    fields.flatMap((field) => goal[field] ?? []).map(String);
  const orphaned = (goal: Goal) =>
    namesIn(goal, signalFields(goal)).some(lostSignal) ||
    namesIn(goal, fieldsOfKind(goal, 'block')).some((name) => lostBlocks.includes(name));
  const kept = (record: object | undefined, keys: ReadonlySet<string>) =>
    unlessEmpty(Object.fromEntries(Object.entries(record ?? {}).filter(([key]) => keys.has(key))));
  return patched(after, {
    widths: kept(after.widths, has),
    models: after.models?.map((model) => patched(model, { blocks: kept(model.blocks, names) })),
    goals: after.goals.map((goal) => (orphaned(goal) ? { ...goal, off: true } : goal)),
  });
}

/** The parameters that a block's expressions name. */
export function parametersOf(design: Design, block: Block): string[] {
  const { name, type, in: inputs, out, tune, ...fields } = block;
  const declared = Object.keys(design.parameters ?? {});
  if (declared.length === 0) return [];
  const texts = Object.values(fields)
    .flat(2)
    .filter((value) => typeof value === 'string');
  const words = new Set(texts.join(' ').match(/[\p{L}_][\p{L}\d_]*/gu));
  return declared.filter((parameter) => words.has(parameter));
}
