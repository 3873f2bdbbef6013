import { signalName } from '../../loop/signals';
import { FORMAT, type Design } from '../design';
import { patched, setWidth, unlessEmpty } from '../edits';
import { requireRoomFor } from './blocks';
import { placeBlocks, storedPlacements, withPlacements } from './layout';
import { allSignals, claimLoose, claimName, isLoose, resigned, widthOf } from './ports';
import { parametersOf, withoutLeftovers } from './references';

/** Some blocks as a design of their own, with their widths, parameters and places. */
export function copyBlocks(design: Design, names: readonly string[]): Design {
  const blocks = design.blocks.filter(({ name }) => names.includes(name));
  const used = blocks.flatMap((block) => parametersOf(design, block));
  const parameters = Object.entries(design.parameters ?? {}).filter(([name]) =>
    used.includes(name),
  );
  const copy = patched<Design>(
    { format: FORMAT, blocks, goals: [] },
    { widths: design.widths, parameters: unlessEmpty(Object.fromEntries(parameters)) },
  );
  const places = [...storedPlacements(design)].filter(([name]) => names.includes(name));
  return withPlacements(withoutLeftovers(design, copy), new Map(places));
}

/**
 * Adds the blocks of `copy` after the design's own. Duplicates get new names, keep the wires among
 * themselves and have their other ports loose. Blocks that were cut take up their old signals.
 */
export function pasteBlocks(design: Design, copy: Design): Design {
  requireRoomFor(design, copy.blocks.length);
  const names = new Set(design.blocks.map(({ name }) => name));
  const written = new Set(design.blocks.flatMap(({ out }) => out));
  const inner = new Set(copy.blocks.flatMap(({ out }) => out));
  const read = new Set(copy.blocks.flatMap((block) => block.in.map(signalName)));
  const duplicates = copy.blocks.some(
    ({ name, out }) => names.has(name) || out.some((s) => written.has(s)),
  );
  const taken = new Set([...allSignals(design), ...allSignals(copy)]);
  const existing = allSignals(design);
  const shared = [...inner].filter((signal) => read.has(signal));
  const renamed = new Map(duplicates ? shared.map((s) => [s, claimName(s, taken)]) : []);
  const widths = new Map<string, number>();
  function signalFor(old: string): string {
    const signal = renamed.get(old) ?? (duplicates || isLoose(old) ? claimLoose(taken) : old);
    if (!existing.has(signal)) widths.set(signal, widthOf(copy, old));
    return signal;
  }
  const blocks = copy.blocks.map((block) => ({
    ...block,
    name: claimName(block.name, names),
    in: block.in.map((entry) => resigned(entry, signalFor(signalName(entry)))),
    out: block.out.map(signalFor),
  }));
  const pasted = [...widths].reduce(
    (d, [signal, width]) => setWidth(d, signal, width),
    patched(design, {
      blocks: [...design.blocks, ...blocks],
      parameters: unlessEmpty({ ...copy.parameters, ...design.parameters }),
    }),
  );
  const places = storedPlacements(copy);
  return placeBlocks(
    pasted,
    copy.blocks.flatMap(({ name }, k) => {
      const at = places.get(name);
      return at ? [[blocks[k].name, at] as const] : [];
    }),
  );
}
