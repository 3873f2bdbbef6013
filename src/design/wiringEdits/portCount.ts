// Adding and removing ports, with the rows or columns of the block's matrices that belong to them.
import type { Block } from '../../loop/blockType';
import { table } from '../../loop/shapes';
import type { Design } from '../design';
import { patched, setWidth } from '../edits';
import {
  allSignals,
  blockNamed,
  claimLoose,
  isLoose,
  replaceBlock,
  signalsAt,
  widthOf,
} from './ports';
import type { Port, Side } from './ports';
import { withoutLeftovers } from './references';
import { matrixFields, spreadWidths, totalWidth } from './widths';

/** Whether a block can have any number of ports on this side. */
export function takesPorts({ type, form }: Block, side: Side): boolean {
  if (type === 'sum' || type === 'mux') return side === 'in';
  if (type === 'demux') return side === 'out';
  return (
    ['gain', 'tf', 'ss', 'pid', 'observer', 'eigenstructure'].includes(type) && form !== 'standard'
  );
}

/** From channel `start` on, `removed` channels give way to `added` new ones. */
interface Splice {
  readonly side: Side;
  readonly start: number;
  readonly removed: number;
  readonly added: number;
}

function splicedMatrix(value: unknown, { side, start, removed, added }: Splice, fill: unknown) {
  const rows: unknown[][] = Array.isArray(value) ? value : [[value]];
  return side === 'in'
    ? rows.map((row) => row.toSpliced(start, removed, ...Array<unknown>(added).fill(fill)))
    : rows.toSpliced(start, removed, ...table(added, rows.at(0)?.length ?? 0, () => fill));
}

/** Splices the matrices of a block, of its mask and bounds, and of the models' overrides. */
function spliceMatrices(design: Design, block: Block, splice: Splice): Design {
  const fields = matrixFields(block, splice.side);
  const each = <T extends object>(record: T, change: (value: unknown) => unknown): T =>
    patched(
      record,
      Object.fromEntries(
        Object.entries(record).flatMap(([key, value]) =>
          fields.includes(key) ? [[key, change(value)]] : [],
        ),
      ),
    );
  const numbers = (value: unknown) => (value === 0 ? 0 : splicedMatrix(value, splice, 0));
  const limits = (bounds: unknown) =>
    Object.fromEntries(
      Object.entries(bounds ?? {}).map(([end, limit]) => [
        end,
        Array.isArray(limit) ? splicedMatrix(limit, splice, null) : limit,
      ]),
    );
  const changed = patched(each(block, numbers), {
    mask: block.mask && each(block.mask, (mask) => splicedMatrix(mask, splice, 1)),
    bounds: block.bounds && each(block.bounds, limits),
  });
  const models = design.models?.map((model) => {
    const { blocks = {} } = model;
    if (!Object.hasOwn(blocks, block.name)) return model;
    return { ...model, blocks: { ...blocks, [block.name]: each(blocks[block.name], numbers) } };
  });
  return patched(replaceBlock(design, changed), { models });
}

/** Adds a loose port after the others. Its entries in the block's matrices are zero. */
export function addPort(design: Design, name: string, side: Side): Design {
  const block = blockNamed(design, name);
  const loose = claimLoose(allSignals(design));
  const added = block.type === 'sum' ? widthOf(design, block.out[0]) : 1;
  const splice = { side, start: totalWidth(design, signalsAt(block, side)), removed: 0, added };
  const grown = spliceMatrices(design, { ...block, [side]: [...block[side], loose] }, splice);
  return spreadWidths(setWidth(grown, loose, added), [loose], isLoose);
}

/** Removes a port, unless it is the last on its side. */
export function removePort(design: Design, { block: name, side, index }: Port): Design {
  const block = blockNamed(design, name);
  const signals = signalsAt(block, side);
  if (signals.length === 1) return design;
  const start = totalWidth(design, signals.slice(0, index));
  const splice = { side, start, removed: widthOf(design, signals[index]), added: 0 };
  const shrunk = spliceMatrices(
    design,
    { ...block, [side]: block[side].toSpliced(index, 1) },
    splice,
  );
  return spreadWidths(withoutLeftovers(design, shrunk), signals.toSpliced(index, 1), isLoose);
}
