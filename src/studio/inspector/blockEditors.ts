import { lazy, type ComponentType } from 'react';
import type { Patch } from '../../design/edits';
import type { Block, Size } from '../../loop/blockType';
import { RationalOrders, StateSpaceOrder } from './OrderEditors';
import { PidEditor } from './PidEditor';

export interface BlockEditorProps {
  /** With the numbers of the iterate on show. */
  readonly block: Block;
  readonly size: Size;
  /** `byHand` says that tuned numbers were set, which live tuning must then leave alone. */
  onChange(patch: Patch, byHand?: boolean): void;
}

interface BlockEditor {
  /** The fields that it edits. The others get the form that follows from their descriptions. */
  readonly fields: readonly string[];
  readonly Editor: ComponentType<BlockEditorProps>;
}

const pid = { fields: ['kp', 'ki', 'kd', 'tf', 'form', 'b', 'c'], Editor: PidEditor };

/** Editors of their own, by block type. An editor may be `lazy`. */
export const BLOCK_EDITORS: Readonly<Partial<Record<string, BlockEditor>>> = {
  pid,
  pid2: pid,
  eigenstructure: {
    fields: ['modes', 'states'],
    Editor: lazy(() => import('./eigenstructure/EigenstructureEditor')),
  },
  measured: {
    fields: ['frequencies', 'real', 'imaginary'],
    Editor: lazy(() => import('../data/responses/MeasuredEditor')),
  },
  ss: { fields: ['order'], Editor: StateSpaceOrder },
  rational: { fields: ['poles', 'zeros'], Editor: RationalOrders },
};
