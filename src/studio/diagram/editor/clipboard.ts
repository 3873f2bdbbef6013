// Blocks travel on the system clipboard as a small design file, so they paste into other tabs too.
import type { Design } from '../../../design/design';
import { formatDesign, parseDesign } from '../../../design/text';
import { copyBlocks, pasteBlocks } from '../../../design/wiringEdits/clipboard';
import { GRID, withPlacements } from '../../../design/wiringEdits/layout';
import { InputError } from '../../../lti/inputError';
import { useDesign } from '../../state/designStore';
import { figureOf } from '../geometry/figure';
import { grown, overlap } from '../geometry/plane';
import { stretchesOf } from '../geometry/routing';
import { change, currentFigure, pinned, selectBlocks, selectedParts } from './commands';

function selectionAsDesign(): Design | undefined {
  const names = selectedParts().map(({ block }) => block.name);
  return names.length > 0 ? copyBlocks(pinned(useDesign.getState().design), names) : undefined;
}

export function selectionAsText(): string | undefined {
  const copy = selectionAsDesign();
  return copy && formatDesign(copy);
}

/** The blocks, moved down as one until they are clear of those that are there. */
function movedClear(copy: Design): Design {
  const present = currentFigure();
  const taken = [
    ...present.parts.map(({ footprint }) => footprint),
    ...stretchesOf(present.wires),
  ].map((rect) => grown(rect, 0, GRID));
  const { parts } = figureOf(copy);
  const collides = (drop: number) =>
    parts.some(({ footprint: own }) =>
      taken.some((rect) =>
        overlap(rect, { ...own, top: own.top + drop, bottom: own.bottom + drop }),
      ),
    );
  let drop = 0;
  while (collides(drop)) drop += 2 * GRID;
  return withPlacements(
    copy,
    new Map(parts.map(({ block, x, y, flip }) => [block.name, { x, y: y + drop, flip }])),
  );
}

function paste(read: () => Design): void {
  const count = useDesign.getState().design.blocks.length;
  if (!change((design) => pasteBlocks(design, movedClear(read())))) return;
  selectBlocks(
    useDesign
      .getState()
      .design.blocks.slice(count)
      .map(({ name }) => name),
  );
}

export function pasteText(text: string): void {
  paste(() => {
    if (text.trimStart().startsWith('{')) return parseDesign(text, () => {});
    throw new InputError(
      'The clipboard holds no blocks. Copy some first, or the text of a design file.',
    );
  });
}

export function duplicate(): void {
  const copy = selectionAsDesign();
  if (copy) paste(() => copy);
}
