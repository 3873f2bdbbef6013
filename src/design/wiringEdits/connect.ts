import { InputError } from '../../lti/inputError';
import type { Block } from '../../loop/blockType';
import { isSubtracted } from '../../loop/signals';
import type { Design } from '../design';
import { setWidth } from '../edits';
import { allSignals, blockNamed, claimLoose, claimName, isLoose, portsOn } from './ports';
import { signalAt, signalsOf, widthOf, withSignalAt, type Port } from './ports';
import { redirect, withoutLeftovers } from './references';
import { replaceSignal } from './rename';
import { spreadWidths } from './widths';

/** Where a wire starts or ends: at a port, or anywhere on a signal. */
export type End = Port | { readonly signal: string };

const isInput = (end: End): end is Port => 'side' in end && end.side === 'in';

export const signalOf = (design: Design, end: End): string =>
  'signal' in end ? end.signal : signalAt(design, end);

const isWritten = (design: Design, signal: string) => portsOn(design, signal, 'out').length > 0;

/** The customary letter for what leaves a block. */
function outputLetter(block: Block): string {
  if (block.type === 'sum') return block.in.some(isSubtracted) ? 'e' : 'v';
  if (block.tune) return 'u';
  return block.type === 'tf' || block.type === 'ss' ? 'y' : 'v';
}

/** The customary letter for what enters a block from outside. */
function inputLetter(block: Block, index: number): string {
  const compares = block.type === 'pid2' || block.in.some(isSubtracted);
  if (compares) return index === 0 ? 'r' : 'n';
  return block.type === 'sum' ? 'd' : 'w';
}

/** Names a loose port, which makes it an external input or output. */
export function namePort(design: Design, port: Port): Design {
  const [block, signal] = [blockNamed(design, port.block), signalAt(design, port)];
  if (!isLoose(signal)) return design;
  const letter = port.side === 'out' ? outputLetter(block) : inputLetter(block, port.index);
  return replaceSignal(design, signal, claimName(letter, allSignals(design)));
}

/**
 * Makes an input read a signal. A loose output takes the name of the external input that it now
 * feeds. If the input's old signal ceases to be, the goals on it move to the new one.
 */
export function connect(design: Design, signal: string, input: Port): Design {
  const old = signalAt(design, input);
  if (old === signal) return design;
  if (isLoose(signal)) {
    const [port] = [...portsOn(design, signal, 'out'), ...portsOn(design, signal, 'in')];
    const adopts = port.side === 'out' && !isLoose(old) && !isWritten(design, old);
    if (adopts)
      return spreadWidths(
        withoutLeftovers(design, replaceSignal(design, signal, old)),
        [old],
        isLoose,
      );
    // A new block on a vector input takes that width, unless the source already has one.
    const width = Math.max(widthOf(design, signal), widthOf(design, old));
    const named = namePort(setWidth(design, signal, width), port);
    return connect(named, signalAt(named, port), input);
  }
  const wired = withSignalAt(design, input, signal);
  const merged = allSignals(wired).has(old) ? wired : redirect(wired, 'signal', old, signal);
  return spreadWidths(withoutLeftovers(design, merged), [signal], isLoose);
}

/** Joins two ends, whichever of them the drag began at. */
export function join(design: Design, first: End, second: End): Design {
  const [a, b] = [signalOf(design, first), signalOf(design, second)];
  if (a === b) return design;
  const firstTakes = isInput(first) && (!isInput(second) || (!isWritten(design, a) && !isLoose(b)));
  if (firstTakes) return connect(design, b, first);
  if (isInput(second)) return connect(design, a, second);
  if (isWritten(design, a) && isWritten(design, b)) {
    throw new InputError('Two outputs cannot be joined. Add them with a sum.');
  }
  const [source, external] = isWritten(design, b) ? [second, a] : [first, b];
  return portsOn(design, external, 'in').reduce(
    (d, input) => connect(d, signalOf(d, source), input),
    design,
  );
}

/** Leaves ports loose. A signal that loses its source stays as an external input, and one that loses its readers as an output. */
export function disconnect(design: Design, ports: readonly Port[]): Design {
  const taken = allSignals(design);
  const loosened = ports.reduce((d, port) => {
    const loose = claimLoose(taken);
    return setWidth(withSignalAt(d, port, loose), loose, widthOf(d, signalAt(d, port)));
  }, design);
  return withoutLeftovers(design, loosened);
}

/** Whether nothing is wired to a block, so that it can be dropped on a wire. */
export const isUnwired = (block: Block): boolean => signalsOf(block).every(isLoose);

/**
 * Puts an unwired block into a signal, before the given readers. The signal keeps its name up
 * to the block, and so do the goals on it.
 */
export function insertBlock(
  design: Design,
  name: string,
  signal: string,
  readers: readonly Port[],
): Design {
  const output: Port = { block: name, side: 'out', index: 0 };
  const block = blockNamed(design, name);
  const sized =
    block.out.length > 1 ? design : setWidth(design, block.out[0], widthOf(design, signal));
  const fed = namePort(connect(sized, signal, { block: name, side: 'in', index: 0 }), output);
  return readers.reduce((d, reader) => connect(d, signalAt(fed, output), reader), fed);
}
