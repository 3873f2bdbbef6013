import { useReactFlow } from '@xyflow/react';
import type { PointerEvent, RefObject } from 'react';
import { newBlock } from '../../../design/wiringEdits/blocks';
import { GRID, snap } from '../../../design/wiringEdits/layout';
import { BLOCK_TYPES } from '../../../loop/blocks';
import type { BlockType } from '../../../loop/blockType';
import { useDesign } from '../../state/designStore';
import { wireAt } from '../geometry/hits';
import { distanceTo, type Point } from '../geometry/plane';
import { shapesOf } from '../geometry/shapes';
import { add, currentFigure } from './commands';
import { followDrag } from './dragging';
import { resetEditor, useEditor } from './editorStore';

const BOX = 'M1.5 1.5h23v15h-23z';

/** An icon of 26 × 18, and a shorter label if one is needed. A new type gets a plain box. */
const LOOKS: Readonly<Record<string, readonly [path: string, label?: string] | undefined>> = {
  sum: ['M13 3a6 6 0 1 0 0 12a6 6 0 1 0 0-12M10 9h6M13 6v6M1 9h6M19 9h6'],
  gain: ['M7 2v14l13-7zM1 9h6M20 9h5'],
  tf: [`${BOX}M5 13c4 0 3-8 7-8s3 2.5 9 2`],
  ss: [`${BOX}M13 4v10M6 9h14`],
  delay: [`${BOX}M5 13h8v-8h8`],
  pid: [`${BOX}M5 5l5 7h6l5-7`],
  pid2: [`M4.5 1.5h20v15h-20zM0 5h4M0 13h4M8 5l4 7h5l4-7`, '2-DOF PID'],
  leadLag: [`${BOX}M5 12h5l6-6h5`],
  notch: [`${BOX}M5 6h5l3 7l3-7h5`],
  unmodelled: [`${BOX}M13 4.5l5 9h-10z`, 'Unmodelled'],
  lowPass: [`${BOX}M5 6h9l7 7`],
  rational: [`${BOX}M6 9h14M10 5.5h6M8 12.5h10`, 'Fixed order'],
  observer: [`${BOX}M10 8l6 6M16 8l-6 6M10 6l3-2l3 2`, 'Observer-based'],
  eigenstructure: [`${BOX}M18 4v10M7 4.5l3 3M10 4.5l-3 3M7 10.5l3 3M10 10.5l-3 3`],
  mux: ['M12 1v16h2v-16zM3 5h9M3 13h9M14 9h9'],
  demux: ['M12 1v16h2v-16zM3 9h9M14 5h9M14 13h9'],
};

/** Every block type, to be dragged onto the canvas or onto a wire, or just clicked. */
export function Palette({ canvas }: { canvas: RefObject<HTMLElement | null> }) {
  const { screenToFlowPosition } = useReactFlow();

  function drag(press: PointerEvent, type: BlockType) {
    const { design } = useDesign.getState();
    const [shape] = shapesOf(newBlock(design, type), design);
    followDrag(press, {
      move(screen: Point) {
        const area = canvas.current?.getBoundingClientRect();
        if (!area || distanceTo(area, screen) > 0) return resetEditor();
        const at = screenToFlowPosition(screen);
        const insertion = wireAt(currentFigure().wires, at, GRID);
        const { x, y } = insertion?.at ?? at;
        useEditor.setState({ ghost: { ...shape, x: snap(x), y: snap(y) }, insertion });
      },
      drop() {
        const { ghost, insertion } = useEditor.getState();
        resetEditor();
        if (ghost) add(type, insertion ?? ghost);
      },
      cancel: resetEditor,
    });
  }

  return (
    <div className="palette" role="group" aria-label="Blocks to add">
      {BLOCK_TYPES.map((type) => {
        const [path, label = type.label] = LOOKS[type.type] ?? [BOX];
        return (
          <button
            key={type.type}
            type="button"
            title={`${type.label}: ${type.summary}`}
            onPointerDown={(event) => drag(event, type)}
            onClick={() => add(type)}
          >
            <svg viewBox="0 0 26 18" aria-hidden>
              <path d={path} />
            </svg>
            {label}
          </button>
        );
      })}
    </div>
  );
}
