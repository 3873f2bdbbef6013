// What `certify` gives. All of it is plain data.
import type { Box } from '../lft/interval';
import type { Test } from '../mu/sweep';
import type { Point } from '../search/box';

/**
 * Two numbers between which a worst case lies. One is attained at `worst`, and the other is proven
 * for every loop in the box, or is infinite (0 for a distance or margin) while there is no proof.
 */
export interface Bounds {
  readonly lower: number;
  readonly upper: number;
  /** Which of the two is attained: `upper` where larger is better, as for a distance or margin. */
  readonly attained: 'lower' | 'upper';
  /** Empty for a distance at which nothing unstable was found. */
  readonly worst: Point;
  /** The model in which it is attained, if the design lists models. */
  readonly model?: string;
  /** Whether the two lie within the tolerance. */
  readonly closed: boolean;
  /** Why there is no proof, or what it leaves out. */
  readonly note?: string;
}

/** True where proven, false where a witness shows the opposite. */
export type Verdict = boolean | 'undecided';

export interface GoalBounds extends Bounds {
  readonly name: string;
  /** Null for a goal that is only optimised. */
  readonly met: Verdict | null;
}

export interface Certificate {
  readonly robustlyStable: Verdict;
  /** Whether every pair of bounds is closed. */
  readonly complete: boolean;
  readonly abscissa: Bounds;
  readonly distance: Bounds;
  /** The goals that are switched on. */
  readonly goals: readonly GoalBounds[];
  readonly tolerance: number;
  /** The blocks of Δ in the first model. */
  readonly structure: readonly { name: string; kind: 'real' | 'complex' | 'delay'; size: number }[];
  /** What holds for the whole certificate, such as how dead time is covered. */
  readonly notes: readonly string[];
  /** How many boxes were examined, and how many of them each test pruned. */
  readonly boxes: number;
  readonly pruned: Readonly<Record<Test, number>>;
  readonly seconds: number;
  /** Why it ended early, if it did. */
  readonly stopped?: 'asked' | 'time limit';
}

/** The boxes of one search, for drawing. Of very many, only the first. */
export interface Partition {
  readonly kind: 'stability' | 'abscissa' | 'distance' | 'norm';
  readonly goal?: string;
  readonly pruned: readonly { readonly box: Box; readonly test: Test }[];
  readonly open: readonly Box[];
}
