// What the editor does to the design. Each command is one undo step.
import type { Design } from '../../../design/design';
import { addBlock, newBlock, removeBlocks, toggleSign } from '../../../design/wiringEdits/blocks';
import { disconnect, insertBlock } from '../../../design/wiringEdits/connect';
import {
  GRID,
  placeBlocks,
  withPlacements,
  type Placement,
} from '../../../design/wiringEdits/layout';
import { blockNamed, portsOn, type Port } from '../../../design/wiringEdits/ports';
import { InputError } from '../../../lti/inputError';
import type { BlockType } from '../../../loop/blockType';
import { isSubtracted } from '../../../loop/signals';
import { useDesign, type Edit } from '../../state/designStore';
import { notify } from '../../state/notices';
import { figureOf, type Figure } from '../geometry/figure';
import { wireAt, type WireHit } from '../geometry/hits';
import { placesForInsertion } from '../geometry/insertion';
import type { Part } from '../geometry/parts';
import { freePlace } from '../geometry/placing';
import { cheapest, centreOf, rectBetween, union, type Point } from '../geometry/plane';
import { shapesOf } from '../geometry/shapes';

export const currentFigure = (): Figure => figureOf(useDesign.getState().design);

export function selectedParts(): Part[] {
  const { blocks } = useDesign.getState().selection;
  return currentFigure().parts.filter(({ block }) => blocks.includes(block.name));
}

export const selectBlocks = (blocks: readonly string[]): void =>
  useDesign.getState().select({ blocks });

/** The design with every block where it is now, so that an edit does not lay it out afresh. */
export const pinned = (design: Design): Design =>
  withPlacements(design, new Map(figureOf(design).parts.map((part) => [part.block.name, part])));

function reportOrphans(before: Design, after: Design): void {
  const orphans = after.goals.filter(({ off }, k) => off && !before.goals[k].off);
  if (orphans.length === 0) return;
  const names = orphans.map(({ name }) => `“${name}”`).join(', ');
  const message =
    orphans.length === 1
      ? `The goal ${names} is switched off: a signal or block that it needs is gone.`
      : `The goals ${names} are switched off: a signal or block that they need is gone.`;
  notify({ topic: 'diagram', tone: 'info', message });
}

/** Edits the diagram, and says why if the edit is refused. Returns whether it was made. */
export function change(edit: Edit): boolean {
  const before = useDesign.getState().design;
  try {
    useDesign.getState().edit((design) => {
      const start = pinned(design);
      const end = edit(start);
      return end === start ? design : end;
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    notify({ topic: 'diagram', tone: 'info', message: error.message });
    return false;
  }
  reportOrphans(before, useDesign.getState().design);
  return true;
}

/** Puts an unwired block into a wire. A sum then adds its other input, as for a disturbance. */
export function inserted(design: Design, name: string, hit: WireHit): Design {
  const block = blockNamed(design, name);
  const minus = block.in.findIndex(isSubtracted);
  const adding = minus < 0 ? design : toggleSign(design, { block: name, side: 'in', index: minus });
  const wired = insertBlock(adding, name, hit.signal, hit.downstream);
  const [shape] = shapesOf(blockNamed(wired, name), wired);
  const { parts } = figureOf(removeBlocks(design, [name]));
  return placeBlocks(wired, placesForInsertion(shape, hit, parts));
}

/** The middle of the first stretch of the selected wire. */
function selectedWire({ wires }: Figure): WireHit | undefined {
  const wire = wires.find(({ signal }) => signal === useDesign.getState().selection.signal);
  const [from, to] = wire?.branches[0].points ?? [];
  const hit = wire && wireAt([wire], centreOf(rectBetween(from, to)), 0);
  return hit && { ...hit, downstream: wire.readers.map(({ port }) => port) };
}

/**
 * Adds a block at a point or into a wire. Without either, it goes into the selected wire, or else
 * after the selected block or the last one.
 */
export function add(type: BlockType, where?: Point | WireHit): void {
  const figure = currentFigure();
  const { design } = useDesign.getState();
  const block = newBlock(design, type);
  const [shape] = shapesOf(block, design);
  const last = selectedParts().at(-1) ?? cheapest(figure.parts, ({ x }) => -x);
  const next = last
    ? { x: last.body.right + 4 * GRID + shape.width / 2, y: last.y }
    : { x: 0, y: 0 };
  const place = where ?? selectedWire(figure) ?? next;
  const taken = figure.parts.map(({ footprint }) => footprint);
  const added = change((d) =>
    'signal' in place
      ? inserted(addBlock(d, block), block.name, place)
      : placeBlocks(addBlock(d, block), [[block.name, freePlace(shape, place, taken)]]),
  );
  if (added) selectBlocks([block.name]);
}

function placeSelection(place: (part: Part) => Placement): void {
  const parts = selectedParts();
  if (parts.length > 0)
    change((d) =>
      placeBlocks(
        d,
        parts.map((part) => [part.block.name, place(part)]),
      ),
    );
}

export const nudge = (by: Point): void =>
  placeSelection(({ x, y, flip }) => ({ x: x + by.x, y: y + by.y, flip }));

/** Mirrors the selected blocks about their common middle. */
export function flip(): void {
  const { left, right } = union(selectedParts().map((part) => rectBetween(part, part)));
  placeSelection(({ x, y, flip }) => ({ x: left + right - x, y, flip: !flip }));
}

/** Takes a signal off one reader, or off them all. One that nothing reads comes off its source. */
export function cutWire(signal: string, reader?: Port): void {
  change((design) => {
    const readers = reader ? [reader] : portsOn(design, signal, 'in');
    return disconnect(design, readers.length > 0 ? readers : portsOn(design, signal, 'out'));
  });
  selectBlocks([]);
}

export function removeSelection(): void {
  const { signal } = useDesign.getState().selection;
  const names = selectedParts().map(({ block }) => block.name);
  if (names.length === 0) return signal === undefined ? undefined : cutWire(signal);
  change((design) => removeBlocks(design, names));
  selectBlocks([]);
}

export const layOut = (): void =>
  useDesign.getState().edit((design) => withPlacements(design, new Map()));
