// Groups of settings under a design's `view`, which files may hold in any state.
import * as z from 'zod/mini';
import { isObject } from '../design/checkFields';
import type { Design } from '../design/design';
import { patched, unlessEmpty } from '../design/edits';

/** A stored field that cannot be read counts as absent. */
export const lenient = <T extends z.ZodMiniType>(type: T) => z.catch(z.optional(type), undefined);

/** The design with some fields of `view[key]` changed. `undefined` removes one. */
export function withViewFields(design: Design, key: string, change: Record<string, unknown>) {
  const stored = design.view?.[key];
  const fields = unlessEmpty(patched(isObject(stored) ? stored : {}, change));
  return patched(design, { view: unlessEmpty(patched(design.view ?? {}, { [key]: fields })) });
}
