import type { Design } from '../../design/design';
import { patched, unlessEmpty } from '../../design/edits';

/** The deepest part of a design that an edit touched. */
export type Reach = 'nothing' | 'view' | 'labels' | 'live' | 'goals' | 'loop';

/** Whether an edit re-tunes the controller by itself. */
export const isLive = (design: Design): boolean => design.view?.live !== false;

export function withLive(design: Design, on: boolean): Design {
  if (isLive(design) === on) return design;
  const { live, ...view } = design.view ?? {};
  return patched(design, { view: on ? unlessEmpty(view) : { ...view, live: false } });
}

/** Equality of JSON values, quick on the parts that they share. */
export function same(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, k) => same(item, b[k]));
  }
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...keys].every((key) => same(Reflect.get(a, key), Reflect.get(b, key)));
}

export function reachOf(before: Design, after: Design): Reach {
  const differ = (...fields: (keyof Design)[]) => fields.some((f) => !same(before[f], after[f]));
  if (differ('blocks', 'parameters', 'models', 'widths', 'tolerance')) return 'loop';
  if (differ('goals')) return 'goals';
  if (isLive(before) !== isLive(after)) return 'live';
  if (differ('title', 'notes', 'timeUnit', 'layout', 'lesson')) return 'labels';
  return differ('view') ? 'view' : 'nothing';
}

/** Whether two designs have the same loop and goals, with the same numbers. */
export const isSameProblem = (a: Design, b: Design): boolean =>
  !['loop', 'goals'].includes(reachOf(a, b));

/** The design with the tuned numbers of `source`, which has the same loop. */
export function withNumbersOf(design: Design, source: Design | undefined): Design {
  if (!source) return design;
  // Parts that did not change keep their identity, so that they are not drawn again.
  const blocks = source.blocks.map((block, k) =>
    !block.tune || same(block, design.blocks[k]) ? design.blocks[k] : block,
  );
  const { parameters } = source;
  return { ...design, blocks, ...(!same(parameters, design.parameters) && { parameters }) };
}
