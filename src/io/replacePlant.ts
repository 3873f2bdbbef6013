// Puts a fitted or imported model in the place of a design's plant.
import type { Design } from '../design/design';
import { patchBlock, patched } from '../design/edits';
import { patchOverride, removeParameter } from '../design/modelEdits';
import { signalRoles } from '../design/roles';
import type { Block } from '../loop/blockType';
import { signalName } from '../loop/signals';
import { rescaled, type FittedModel } from './fit/model';
import { plantOf } from './fit/pidLoop';

/** The design's plant, if it is a fixed model with so many inputs and outputs. */
export function plantToReplace(design: Design, inputs = 1, outputs = 1): Block | undefined {
  const { plant } = signalRoles(design);
  const block = design.blocks.find(({ name }) => name === plant);
  const width = (signals: readonly string[]) =>
    signals.reduce((sum, signal) => sum + (design.widths?.[signalName(signal)] ?? 1), 0);
  const fixed = block && ['tf', 'ss', 'measured'].includes(block.type) && !block.tune;
  return fixed && width(block.in) === inputs && width(block.out) === outputs ? block : undefined;
}

/** The words in the fields that may hold expressions. */
function wordsIn(items: readonly object[]): Set<string> {
  const ignored = ['name', 'type', 'in', 'out', 'from', 'to', 'open', 'block'];
  const fields = items.flatMap((item) =>
    Object.entries(item).filter(([key]) => !ignored.includes(key)),
  );
  return new Set(JSON.stringify(fields.map(([, value]) => value)).match(/[\p{L}_][\p{L}\d_]*/gu));
}

/** Gives a block new fields. The models' overrides of it go, and the parameters that only it used. */
export function replacePlant(design: Design, old: Block, fields: Pick<Block, 'type'>): Design {
  let next: Design = {
    ...design,
    blocks: design.blocks.map((block) =>
      block.name === old.name ? { name: old.name, in: old.in, out: old.out, ...fields } : block,
    ),
  };
  for (const { name, blocks = {} } of design.models ?? []) {
    const cleared = Object.keys(blocks[old.name] ?? {}).map((field) => [field, undefined]);
    next = patchOverride(next, name, old.name, Object.fromEntries(cleared));
  }
  const overrides = (next.models ?? []).flatMap(({ blocks = {} }) => Object.values(blocks));
  const [before, after] = [wordsIn([old]), wordsIn([...next.blocks, ...next.goals, ...overrides])];
  return Object.keys(design.parameters ?? {})
    .filter((name) => before.has(name) && !after.has(name))
    .reduce(removeParameter, next);
}

/** The same for a fitted model, whose times are multiplied by `factor`. */
export function replaceWithFit(
  design: Design,
  old: Block,
  model: FittedModel,
  factor: number,
): Design {
  const emptied = replacePlant(design, old, { type: 'tf' });
  const { tf, parameters } = plantOf(
    rescaled(model, factor),
    Object.keys(emptied.parameters ?? {}),
  );
  return patched(patchBlock(emptied, old.name, { tf }), {
    parameters: { ...emptied.parameters, ...parameters },
  });
}
