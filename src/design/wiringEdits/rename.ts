import { InputError } from '../../lti/inputError';
import { signalName } from '../../loop/signals';
import type { Design } from '../design';
import { patched } from '../edits';
import { storedPlacements, withPlacements } from './layout';
import { allSignals, portsOn, resigned, widthOf } from './ports';
import { redirect } from './references';

const LONGEST_NAME = 80;

function checked(typed: string): string {
  const name = typed.trim();
  if (name === '') throw new InputError('Type a name.');
  if (name.length > LONGEST_NAME)
    throw new InputError(`A name has at most ${LONGEST_NAME} characters.`);
  return name;
}

const rekeyed = <T>(record: Readonly<Record<string, T>> | undefined, from: string, to: string) =>
  record &&
  Object.fromEntries(
    Object.entries(record).map(([key, value]) => [key === from ? to : key, value]),
  );

/** Renames a block, in the goals, models, plots and layout too. */
export function renameBlock(design: Design, from: string, typed: string): Design {
  const to = checked(typed);
  if (to === from) return design;
  if (design.blocks.some(({ name }) => name === to)) {
    throw new InputError(`There is already a block "${to}". Choose another name.`);
  }
  const renamed = patched(design, {
    blocks: design.blocks.map((block) => (block.name === from ? { ...block, name: to } : block)),
    models: design.models?.map((model) =>
      patched(model, { blocks: rekeyed(model.blocks, from, to) }),
    ),
  });
  const places = [...storedPlacements(design)].map(
    ([name, at]) => [name === from ? to : name, at] as const,
  );
  return withPlacements(redirect(renamed, 'block', from, to), new Map(places));
}

/** Puts `to` in the place of `from` everywhere, unchecked. If `to` exists, the two merge. */
export function replaceSignal(design: Design, from: string, to: string): Design {
  const blocks = design.blocks.map((block) => ({
    ...block,
    in: block.in.map((entry) => (signalName(entry) === from ? resigned(entry, to) : entry)),
    out: block.out.map((signal) => (signal === from ? to : signal)),
  }));
  const { [allSignals(design).has(to) ? from : to]: dropped, ...widths } = design.widths ?? {};
  const renamed = patched(design, { blocks, widths: design.widths && rekeyed(widths, from, to) });
  return redirect(renamed, 'signal', from, to);
}

/**
 * Renames a signal, in the goals, plots and widths too. Blocks connect by name, so the name of
 * another signal joins the two, provided that they are as wide and only one has a source.
 */
export function renameSignal(design: Design, from: string, typed: string): Design {
  const to = checked(typed);
  if (to === from) return design;
  if (/^[-+−?]|[[\],]/.test(to)) {
    throw new InputError(
      'A signal name has no comma or square bracket, and starts with none of + - ?',
    );
  }
  if (allSignals(design).has(to)) {
    const writers = [from, to].flatMap((signal) => portsOn(design, signal, 'out').slice(0, 1));
    if (writers.length > 1) {
      throw new InputError(
        `Block ${writers[1].block} already writes "${to}". Choose another name.`,
      );
    }
    const [own, other] = [widthOf(design, from), widthOf(design, to)];
    if (own !== other) {
      throw new InputError(
        `"${to}" has width ${other} and this signal ${own}, so they cannot be joined. Choose another name.`,
      );
    }
  }
  return replaceSignal(design, from, to);
}
