import { create } from 'zustand';
import type { End } from '../../../design/wiringEdits/connect';
import type { Target, WireHit } from '../geometry/hits';
import type { Placed } from '../geometry/parts';
import type { Point } from '../geometry/plane';
import type { WirePick } from '../Wires';

/** A wire that is being drawn. */
export interface Link {
  readonly from: End;
  readonly start: Point;
  readonly pointer: Point;
  readonly target?: Target;
}

export interface Named {
  readonly kind: 'block' | 'signal';
  readonly name: string;
}

/** What is under way in the editor. None of it belongs to the design. */
interface EditorState {
  readonly link?: Link;
  /** A block on its way from the palette, and the wire that it or a dragged block would go into. */
  readonly ghost?: Placed;
  readonly insertion?: WireHit;
  readonly renaming?: Named;
  readonly pick?: WirePick;
}

export const useEditor = create<EditorState>(() => ({}));

export const resetEditor = (): void => useEditor.setState({}, true);
