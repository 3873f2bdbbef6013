import { useReactFlow } from '@xyflow/react';
import {
  ChevronDown,
  CopyPlus,
  FlipHorizontal2,
  Maximize,
  TextCursorInput,
  Trash2,
  Workflow,
  ZoomIn,
  ZoomOut,
} from 'lucide-react';
import { addPort, removePort, takesPorts } from '../../../design/wiringEdits/portCount';
import { isLoose, portLabel, signalsAt } from '../../../design/wiringEdits/ports';
import type { Block } from '../../../loop/blockType';
import { useDesign } from '../../state/designStore';
import { Button, IconButton } from '../../ui/Button';
import { Menu, MenuItem } from '../../ui/Menu';
import { duplicate } from './clipboard';
import { change, flip, layOut, removeSelection } from './commands';
import { renameSelection } from './keys';

function PortsMenu({ block }: { block?: Block }) {
  const sides = (['in', 'out'] as const).filter((side) => block && takesPorts(block, side));
  const trigger = (
    <Button look="quiet" disabled={sides.length === 0}>
      Ports
      <ChevronDown size={13} aria-hidden />
    </Button>
  );
  if (!block) return trigger;
  return (
    <Menu trigger={trigger}>
      {sides.map((side) => (
        <MenuItem key={side} onSelect={() => change((design) => addPort(design, block.name, side))}>
          {`Add an ${side}put`}
        </MenuItem>
      ))}
      {sides
        .filter((side) => block[side].length > 1)
        .flatMap((side) =>
          signalsAt(block, side).map((signal, index) => (
            <MenuItem
              key={side + index}
              onSelect={() =>
                change((design) => removePort(design, { block: block.name, side, index }))
              }
            >
              {`Remove ${portLabel(block, side, index)} (${isLoose(signal) ? 'not connected' : signal})`}
            </MenuItem>
          )),
        )}
    </Menu>
  );
}

export function Toolbar({ frame }: { frame(): void }) {
  const { zoomIn, zoomOut } = useReactFlow();
  const { blocks } = useDesign((state) => state.design);
  const selection = useDesign((state) => state.selection);
  const chosen = blocks.filter(({ name }) => selection.blocks.includes(name));
  const [noBlock, noSignal] = [chosen.length === 0, selection.signal === undefined];
  return (
    <div className="diagram-tools" role="group" aria-label="Diagram tools">
      <IconButton
        label="Rename (F2)"
        icon={TextCursorInput}
        disabled={chosen.length !== 1 && noSignal}
        onClick={renameSelection}
      />
      <IconButton label="Flip (F)" icon={FlipHorizontal2} disabled={noBlock} onClick={flip} />
      <IconButton
        label="Duplicate (Ctrl+D)"
        icon={CopyPlus}
        disabled={noBlock}
        onClick={duplicate}
      />
      <IconButton
        label="Delete (Del)"
        icon={Trash2}
        disabled={noBlock && noSignal}
        onClick={removeSelection}
      />
      <PortsMenu block={chosen.length === 1 ? chosen[0] : undefined} />
      <span className="spring" />
      <Button
        look="quiet"
        icon={Workflow}
        title="Lay the diagram out automatically"
        disabled={blocks.length === 0}
        onClick={() => {
          layOut();
          frame();
        }}
      >
        Tidy
      </Button>
      <IconButton label="Zoom out" icon={ZoomOut} onClick={() => void zoomOut()} />
      <IconButton label="Zoom in" icon={ZoomIn} onClick={() => void zoomIn()} />
      <IconButton label="Show the whole diagram" icon={Maximize} onClick={frame} />
    </div>
  );
}
