// What passes between the search's coordinator and its provers. It is plain data.
import type { Design } from '../../design/design';
import type { Box, Interval } from '../lft/interval';
import type { Test } from '../mu/sweep';
import type { Point } from '../search/box';
import type { Certificate, Partition } from './certificate';

/**
 * A quantity whose highest level over the box is sought. The level of a distance or a margin is its
 * reciprocal, and stability is the abscissa against the one level 0.
 */
export interface Question extends Pick<Partition, 'kind' | 'goal'> {
  /** The bands of each part: one for each model and peak. None if nothing can be proven. */
  readonly parts: readonly (readonly Interval[])[];
  readonly note?: string;
}

/** A level, with where it is attained. */
export interface Reached {
  readonly level: number;
  readonly model?: string;
  readonly frequency?: number;
}

/** A point, measured from a design in which it is set by hand. */
export interface Witness {
  readonly point: Point;
  /** The factor by which the box must be scaled to hold it. */
  readonly size: number;
  readonly stable: boolean;
  /** Left out for a loop without a list of poles, or a stable one with a sample of unmodelled dynamics. */
  readonly abscissa?: Reached;
  /** None if it lies outside the box. */
  readonly goals: readonly (Reached & { name: string; value: number; met: boolean | null })[];
  /** Whether the loop has no meaning there, which limits the distance like instability. */
  readonly meaningless?: boolean;
}

export interface Outline extends Pick<Certificate, 'structure' | 'notes'> {
  readonly questions: readonly Question[];
  readonly nominal: Witness;
  /** The least and greatest frequency of the loop. */
  readonly span: Interval;
}

/** Asks for a proof that one part stays below the level `target` on a box. */
export interface Task {
  readonly question: number;
  readonly part: number;
  readonly box: Box;
  readonly depth: number;
  /** The frequencies that no larger box has settled, and the one that was hardest there. */
  readonly open: readonly Interval[];
  readonly hint?: number;
  /** The best level found so far. */
  readonly found: number;
  readonly target: number;
  /** A higher level to prove, if the target fails. */
  readonly fallback?: number;
}

export interface Failure extends Pick<Task, 'open' | 'hint'> {
  /** The two halves, or the box itself if it needs another turn. None if splitting cannot help. */
  readonly halves: readonly Box[];
  readonly fallbackHolds: boolean;
  readonly witness?: Witness;
}

export type Outcome = { readonly pruned: Test } | Failure;

/**
 * The local searches: for the worst abscissa and the goals that can be bounded, for the nearest
 * unstable loop, and for the other goals, on which no proof waits.
 */
export const SEARCHES = ['worst', 'distance', 'others'] as const;
export type Search = (typeof SEARCHES)[number];

/** A `Prover`, here or on another thread. */
export interface ProverFace {
  open(design: Design): unknown;
  outline(): Outline | Promise<Outline>;
  /** Advances a local search for a moment, and gives its witnesses once it is done. */
  search(of: Search): Witness[] | undefined | Promise<Witness[] | undefined>;
  examine(task: Task): Outcome | Promise<Outcome>;
}

/** The face of a prover on another thread, to which `ask` passes each call. */
export const remoteProver = (
  ask: <T>(request: (prover: ProverFace) => Promise<T>) => Promise<T>,
): ProverFace => ({
  open: (design) => ask(async (prover) => prover.open(design)),
  outline: () => ask(async (prover) => prover.outline()),
  search: (of) => ask(async (prover) => prover.search(of)),
  examine: (task) => ask(async (prover) => prover.examine(task)),
});
