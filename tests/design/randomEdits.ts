import fc from 'fast-check';
import { EMPTY_DESIGN, TEMPLATES } from '../../src/design/templates';
import { addBlock, newBlock, removeBlocks, toggleSign } from '../../src/design/wiringEdits/blocks';
import { copyBlocks, pasteBlocks } from '../../src/design/wiringEdits/clipboard';
import { disconnect, insertBlock, join, namePort } from '../../src/design/wiringEdits/connect';
import { addPort, removePort, takesPorts } from '../../src/design/wiringEdits/portCount';
import { isLoose, portsOn, signalAt } from '../../src/design/wiringEdits/ports';
import { renameBlock, renameSignal } from '../../src/design/wiringEdits/rename';
import { resizeSignal } from '../../src/design/wiringEdits/widths';
import { BLOCK_TYPES } from '../../src/loop/blocks';
import { InputError } from '../../src/lti/inputError';

const pick = (items, k) => items[k % items.length];
const NAMES = ['y', 'u', 'r', 'G', 'a b', '__proto__', 'constructor', '-x'];

/** One edit of the kind that the editor makes, chosen by three numbers. */
function applyEdit(design, [kind, i, j]) {
  const fresh = newBlock(design, pick(BLOCK_TYPES, i));
  if (design.blocks.length === 0) return addBlock(design, fresh);
  const ports = design.blocks.flatMap((block) =>
    ['in', 'out'].flatMap((side) =>
      block[side].map((_, index) => ({ block: block.name, side, index })),
    ),
  );
  const port = pick(ports, j);
  const block = design.blocks.find(({ name }) => name === port.block);
  const signal = signalAt(design, port);
  const named = !isLoose(signal);
  const edits = [
    () => addBlock(design, fresh),
    () => join(design, pick(ports, i), port),
    () => join(design, port, pick(ports, i)),
    () => named && join(design, { signal }, pick(ports, i)),
    () => namePort(design, port),
    () => disconnect(design, [port]),
    () => removeBlocks(design, [block.name]),
    () =>
      named &&
      insertBlock(addBlock(design, fresh), fresh.name, signal, portsOn(design, signal, 'in')),
    () => block.type === 'sum' && port.side === 'in' && toggleSign(design, port),
    () => takesPorts(block, port.side) && addPort(design, block.name, port.side),
    () => takesPorts(block, port.side) && removePort(design, port),
    () => renameBlock(design, block.name, pick(NAMES, i)),
    () => named && renameSignal(design, signal, pick(NAMES, i)),
    () => resizeSignal(design, signal, 1 + (i % 3)),
    () => pasteBlocks(design, copyBlocks(design, [block.name, pick(design.blocks, i).name])),
  ];
  try {
    return pick(edits, kind)() || design;
  } catch (error) {
    if (error instanceof InputError) return design;
    throw error;
  }
}

/** A design that some editing has made of a template or an empty canvas. */
export const editedDesign = fc
  .tuple(
    fc.constantFrom(EMPTY_DESIGN, ...TEMPLATES.map(({ design }) => design)),
    fc.array(fc.tuple(fc.nat(999), fc.nat(999), fc.nat(999)), { maxLength: 20, size: 'max' }),
  )
  .map(([design, edits]) => edits.reduce(applyEdit, design));
