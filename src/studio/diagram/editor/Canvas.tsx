import { Background, ReactFlow, SelectionMode, useReactFlow, ViewportPortal } from '@xyflow/react';
import type { OnNodesChange } from '@xyflow/react';
import { useMemo, type MouseEvent } from 'react';
import { isUnwired } from '../../../design/wiringEdits/connect';
import { EXTENT, GRID, placeBlocks, type Placement } from '../../../design/wiringEdits/layout';
import { blockType } from '../../../loop/blocks';
import { useDesign } from '../../state/designStore';
import type { Figure } from '../geometry/figure';
import { wireAt } from '../geometry/hits';
import type { Faults } from '../useFaults';
import { BlockNode, type PartNode } from './BlockNode';
import './canvas.css';
import { change, currentFigure, inserted, selectBlocks } from './commands';
import { useEditor } from './editorStore';
import { aimLink, finishLink } from './linking';
import { Overlay } from './Overlay';
import { ZOOM } from './useFraming';

const NODE_TYPES = { part: BlockNode };

/** React Flow only reports moves and selections. The design store holds both. */
const onNodesChange: OnNodesChange<PartNode> = (changes) => {
  const selected = new Set(useDesign.getState().selection.blocks);
  const moves: [string, Placement][] = [];
  let reselected = false;
  for (const item of changes) {
    if (item.type === 'select') {
      selected[item.selected ? 'add' : 'delete'](item.id);
      reselected = true;
    } else if (item.type === 'position' && item.position) {
      const flip = currentFigure().parts.find(({ block }) => block.name === item.id)?.flip;
      moves.push([item.id, { ...item.position, flip }]);
    }
  }
  if (reselected) selectBlocks([...selected]);
  if (moves.length > 0) change((design) => placeBlocks(design, moves));
};

/** The wires at the start of a drag. They go round the dragged block, so it could never meet them. */
let wiresBeforeDrag: Figure['wires'] = [];

function onDragStart() {
  wiresBeforeDrag = currentFigure().wires;
  useDesign.getState().beginGesture();
}

function onDrag(_: unknown, { data, position }: PartNode, dragged: PartNode[]) {
  const free = dragged.length === 1 && isUnwired(data.part.block);
  useEditor.setState({ insertion: free ? wireAt(wiresBeforeDrag, position, GRID) : undefined });
}

function onDragStop(_: unknown, { id }: PartNode) {
  const { insertion } = useEditor.getState();
  if (insertion) change((design) => inserted(design, id, insertion));
  useEditor.setState({ insertion: undefined });
  useDesign.getState().endGesture();
}

export function Canvas({ figure, faults }: { figure: Figure; faults: Faults }) {
  const { screenToFlowPosition } = useReactFlow();
  const selected = useDesign(({ selection }) => selection.blocks);
  const nodes = useMemo(
    () =>
      figure.parts.map((part): PartNode => {
        const { block, x, y, width, height } = part;
        const messages = (faults.ofBlock.get(block.name) ?? []).map(({ message }) => message);
        return {
          id: block.name,
          type: 'part',
          position: { x, y },
          width,
          height,
          measured: { width, height },
          zIndex: 1,
          selected: selected.includes(block.name),
          ariaLabel: `Block ${block.name}`,
          domAttributes: { 'aria-roledescription': blockType(block).label },
          data: { part, faults: messages },
        };
      }),
    [figure, faults, selected],
  );

  /** The second click of a wire drawn by two. Ports and wires, which keys reach too, end it themselves. */
  function onClickCapture(event: MouseEvent) {
    const own = event.target instanceof Element && event.target.closest('.port, .wire');
    if (!useEditor.getState().link || own) return;
    event.stopPropagation();
    aimLink(screenToFlowPosition({ x: event.clientX, y: event.clientY }));
    finishLink();
  }

  return (
    <ReactFlow
      className="figure"
      aria-label="Diagram canvas"
      forceColorMode="light"
      nodes={nodes}
      nodeTypes={NODE_TYPES}
      nodeOrigin={[0.5, 0.5]}
      nodeExtent={[
        [-EXTENT, -EXTENT],
        [EXTENT, EXTENT],
      ]}
      onNodesChange={onNodesChange}
      onNodeDragStart={onDragStart}
      onNodeDrag={onDrag}
      onNodeDragStop={onDragStop}
      onNodeDoubleClick={(_, { id }) =>
        useEditor.setState({ renaming: { kind: 'block', name: id } })
      }
      onPaneClick={() => selectBlocks([])}
      onClickCapture={onClickCapture}
      onPointerMove={({ clientX: x, clientY: y }) => aimLink(screenToFlowPosition({ x, y }))}
      nodeDragThreshold={3}
      nodesConnectable={false}
      deleteKeyCode={null}
      selectionKeyCode={null}
      multiSelectionKeyCode={['Shift', 'Control', 'Meta']}
      selectionOnDrag
      selectionMode={SelectionMode.Partial}
      panOnDrag={[1, 2]}
      panOnScroll
      zoomOnDoubleClick={false}
      minZoom={ZOOM.min}
      maxZoom={ZOOM.max}
    >
      <Background gap={GRID} size={1.2} color="var(--line-strong)" />
      <ViewportPortal>
        <Overlay figure={figure} faulty={faults.signals} />
      </ViewportPortal>
    </ReactFlow>
  );
}
