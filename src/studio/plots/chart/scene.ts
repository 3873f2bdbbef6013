// What a plot draws, in the design's own units and apart from how it is drawn.
import type { Unit } from '../../units';

export type Point = readonly [number, number];
export type Range = readonly [number, number];

export interface Axis {
  /** Axes with the same name zoom together. */
  readonly name: string;
  readonly title: string;
  readonly unit: Unit;
  /** Whether equal ratios of the stored value take equal room. */
  readonly log?: boolean;
  /** Whether only whole numbers mean anything on it. */
  readonly whole?: boolean;
  readonly range: Range;
}

export interface Pane {
  readonly x: Axis;
  readonly y: Axis;
  readonly title?: string;
  /** Its share of the height. */
  readonly weight?: number;
  /** Whether both axes have the same scale. */
  readonly square?: boolean;
  /** The keys of the goals' pictures that it shows. */
  readonly slots: readonly string[];
  /** Whether it shows the outputs that should not respond. */
  readonly cross?: boolean;
  /** On a Nyquist plot, the gain up to which it is to scale. */
  readonly radius?: number;
}

/** The name of a colour among the style sheet's tokens, without the dashes. */
export type Colour = string;

export interface Line {
  readonly pane: number;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly colour: Colour;
  readonly width?: number;
  readonly opacity?: number;
  readonly dash?: Point;
  /** Separate markers in place of a line. */
  readonly symbol?: 'cross' | 'ring' | 'dot';
  /** For the legend and for hovering. A line without one is only a guide. */
  readonly name?: string;
  readonly model?: string;
  /** Left out of the earlier design's ghost. */
  readonly minor?: boolean;
  /** The key of the pictures that limit it. */
  readonly slot?: string;
  /** What hovering tells of point k, in place of its coordinates. */
  readonly describe?: (k: number) => string;
}

/** An arrowhead at `at`, or a text beside it. */
export type Mark = { readonly pane: number; readonly at: Point; readonly colour: Colour } & (
  { readonly towards: Point } | { readonly text: string }
);

export interface Drawing {
  readonly lines: readonly Line[];
  readonly marks?: readonly Mark[];
}
