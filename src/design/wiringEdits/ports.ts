import { InputError } from '../../lti/inputError';
import type { Block } from '../../loop/blockType';
import { isSubtracted, signalName } from '../../loop/signals';
import type { Design } from '../design';

export type Side = 'in' | 'out';

/** One entry of a block's `in` or `out`. */
export interface Port {
  readonly block: string;
  readonly side: Side;
  readonly index: number;
}

/**
 * Every port names a signal. One that nobody has wired yet holds a placeholder such as `?1`,
 * which tells it from an external input or output, whose name somebody chose.
 */
export const isLoose = (signal: string): boolean => /^\?\d+$/.test(signal);

export const signalsAt = (block: Block, side: Side): string[] =>
  side === 'in' ? block.in.map(signalName) : block.out;

export const signalsOf = (block: Block): string[] => [...signalsAt(block, 'in'), ...block.out];

export const allSignals = ({ blocks }: Design): Set<string> => new Set(blocks.flatMap(signalsOf));

export const widthOf = ({ widths = {} }: Design, signal: string): number =>
  Object.hasOwn(widths, signal) ? widths[signal] : 1;

export function blockNamed({ blocks }: Design, name: string): Block {
  const block = blocks.find((candidate) => candidate.name === name);
  if (!block) throw new InputError(`There is no block "${name}".`);
  return block;
}

export const signalAt = (design: Design, { block, side, index }: Port): string =>
  signalsAt(blockNamed(design, block), side)[index];

/** The ports that read (`in`) or write (`out`) a signal. */
export const portsOn = ({ blocks }: Design, signal: string, side: Side): Port[] =>
  blocks.flatMap((block) =>
    signalsAt(block, side).flatMap((name, index) =>
      name === signal ? [{ block: block.name, side, index }] : [],
    ),
  );

export const replaceBlock = (design: Design, block: Block): Design => ({
  ...design,
  blocks: design.blocks.map((other) => (other.name === block.name ? block : other)),
});

/** An entry of `in` or `out` with another signal, and the sign that it had. */
export const resigned = (entry: string, signal: string): string =>
  isSubtracted(entry) ? `-${signal}` : signal;

export function withSignalAt(design: Design, port: Port, signal: string): Design {
  const block = blockNamed(design, port.block);
  const entries = block[port.side];
  const changed = entries.with(port.index, resigned(entries[port.index], signal));
  return replaceBlock(design, { ...block, [port.side]: changed });
}

/** `stem`, or else `stem2`, `stem3` and so on. The name is added to `taken`. */
export function claimName(wanted: string, taken: Set<string>): string {
  const stem = wanted.replace(/\d+$/, '');
  let name = wanted;
  for (let k = 2; taken.has(name); k++) name = stem + k;
  taken.add(name);
  return name;
}

export const claimLoose = (taken: Set<string>): string => claimName('?1', taken);

/** "input 2", or just "input" if the block has only one. */
export const portLabel = (block: Block, side: Side, index: number): string =>
  `${side}put${block[side].length > 1 ? ` ${index + 1}` : ''}`;

/** One error for each block with ports that are neither wired nor named. */
export function danglingErrors(blocks: readonly Block[]): InputError[] {
  return blocks.flatMap((block) => {
    const loose = (['in', 'out'] as const).flatMap((side) =>
      signalsAt(block, side).flatMap((signal, index) =>
        isLoose(signal) ? [{ signal, label: portLabel(block, side, index) }] : [],
      ),
    );
    if (loose.length === 0) return [];
    const ports = new Intl.ListFormat('en-GB').format(loose.map(({ label }) => label));
    const [verb, object] = loose.length > 1 ? ['are', 'each'] : ['is', 'it'];
    return new InputError(
      `Block ${block.name}: its ${ports} ${verb} not connected. Wire ${object}, or give it a signal name.`,
      { blocks: [block.name], signal: loose[0].signal },
    );
  });
}
