import { CircleAlert, CircleDashed } from 'lucide-react';
import type { Design } from '../../../design/design';
import type { Problem } from '../../../design/diagnose';
import { patchBlock } from '../../../design/edits';
import { fitSignals } from '../../../design/wiringEdits/widths';
import { useDesign, type Edit } from '../../state/designStore';
import { Button } from '../../ui/Button';
import type { Faults } from '../useFaults';
import { change } from './commands';
import { useEditor } from './editorStore';

function cureFor(
  design: Design,
  { place, cure }: Problem,
): { label: string; edit: Edit } | undefined {
  const block = design.blocks.find(({ name }) => name === place.blocks?.[0]);
  if (!block) return undefined;
  if (cure) return { label: cure.label, edit: (d) => patchBlock(d, block.name, cure.fields) };
  const fit = fitSignals(design, block);
  return fit && { label: `Fit the signals to ${block.name}`, edit: fit };
}

function useHint(): string {
  const { blocks, signal } = useDesign((state) => state.selection);
  const insertion = useEditor((state) => state.insertion?.signal);
  const empty = useDesign(({ design }) => design.blocks.length === 0);
  const linking = useEditor((state) => state.link !== undefined);
  if (empty) return 'Drag a block from the palette, or click it.';
  if (insertion !== undefined) return `Let go to put the block into ${insertion}.`;
  if (linking)
    return 'End the wire on a port, a block or a wire, or in the open for an external signal.';
  if (signal !== undefined) return `Click a block in the palette to put it into ${signal}.`;
  if (blocks.length > 0)
    return 'Drag or use the arrow keys to move. Shift-click or drag a box to select more.';
  return 'Drag from a port or a wire to connect. Click a wire to plot there, or a name to change it.';
}

/** One line under the canvas: what is wrong, first with the selected block, or else what to do next. */
export function StatusLine({ faults }: { faults: Faults }) {
  const design = useDesign((state) => state.design);
  const selected = useDesign(({ selection }) => selection.blocks);
  const busy = useEditor(({ link, insertion }) => Boolean(link ?? insertion));
  const hint = useHint();
  const wrong = new Set([...faults.ofBlock.values()].flat());
  const all: Problem[] = [...wrong, ...faults.loose];
  const shown = busy
    ? undefined
    : (all.find(({ place }) => place.blocks?.some((name) => selected.includes(name))) ?? all.at(0));
  const grave = shown !== undefined && wrong.has(shown);
  const cure = grave ? cureFor(design, shown) : undefined;
  const Icon = grave ? CircleAlert : CircleDashed;
  return (
    <div
      className="diagram-status"
      role="status"
      aria-label="Diagram status"
      data-tone={shown && (grave ? 'bad' : 'warning')}
    >
      {shown && <Icon size={14} aria-hidden />}
      <span>
        {shown?.message ?? hint}
        {shown && all.length > 1 && ` (${all.length - 1} more to mend)`}
      </span>
      {cure && <Button onClick={() => change(cure.edit)}>{cure.label}</Button>}
    </div>
  );
}
