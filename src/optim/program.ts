import type { Piece } from './pieces';

/**
 * A nonsmooth program at one point: minimise max(objective) subject to max(constraints) ≤ 0.
 * Outside the domain it has no objective, and only its walls say how far outside it is.
 */
export interface Point {
  readonly objective: readonly Piece[];
  readonly constraints: readonly Piece[];
  /** Negative functions whose zero is the edge of the domain. A step only closes part of the gap. */
  walls(): readonly Piece[];
  /** Inside the domain, positive functions whose maximum grows without bound towards its edge. */
  readonly barrier?: () => readonly Piece[];
}

/** The variables should be scaled so that a change of 1 in any of them is a large one. */
export interface Program {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Changes of the objective are judged against its own size, or against this if that is larger. */
  readonly floor: number;
  evaluate(x: Float64Array): Point;
}

/** `critical`: the model promises no more. `stalled`: it does, but no step delivers. */
export type StepResult = 'moved' | 'critical' | 'stalled';

/** A point of which nothing is known. */
export const NOWHERE: Point = { objective: [], constraints: [], walls: () => [] };

export const isInside = ({ objective }: Point): boolean => objective.length > 0;
