// The types that the package promises. This file imports nothing, so that it can be shipped alone.

/** A block of a design. Its `type` decides on its further fields. */
export interface Block {
  readonly name: string;
  readonly type: string;
  readonly in: readonly string[];
  readonly out: readonly string[];
  readonly [field: string]: unknown;
}

/** A goal of a design. Its `type` decides on its further fields. */
export interface Goal {
  readonly name: string;
  readonly type: string;
  readonly hard?: boolean;
  readonly [field: string]: unknown;
}

export interface Parameter {
  readonly value: number;
  readonly range?: readonly number[];
  readonly tune?: boolean;
  readonly uncertain?: boolean;
}

/** The content of a design file. */
export interface Design {
  readonly format: number;
  readonly title?: string;
  readonly notes?: string;
  readonly timeUnit?: string;
  readonly widths?: Readonly<Record<string, number>>;
  readonly parameters?: Readonly<Record<string, Parameter>>;
  readonly blocks: readonly Block[];
  readonly models?: readonly {
    readonly name: string;
    readonly parameters?: Readonly<Record<string, number>>;
    readonly blocks?: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
  }[];
  readonly goals: readonly Goal[];
}

/** A value for each uncertain parameter. */
export type Point = Readonly<Record<string, number>>;

export interface GoalReport {
  readonly name: string;
  /** At the nominal parameters, and the worst over the models. Infinite on an unstable loop. */
  readonly value: number;
  /** Null for a goal that is only optimised. */
  readonly met: boolean | null;
  /** After tuning an uncertain design: the worst that a local search found. `met` speaks of this. */
  readonly worstFound?: number;
  readonly worstAt?: Point;
}

export interface Report {
  readonly stable: boolean;
  readonly goals: readonly GoalReport[];
  readonly warnings: readonly string[];
}

/** The best start so far. Its figures guide the search: only a report has been checked. */
export interface TuneProgress {
  readonly design: Design;
  /** The iterations of all starts so far. */
  readonly iterations: number;
  /** The worst ratios of the hard and the soft goals: 1 is just met, and infinite is unstable. */
  readonly hard: number;
  readonly soft: number;
}

export interface TuneOptions {
  /** As `loopwright tune --solver`. */
  readonly solver?: string;
  readonly seed?: number;
  /** Left out, starts are added until they agree. */
  readonly starts?: number;
  /** Ends the tuning early, with the best controller so far. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: TuneProgress) => void;
}

export interface Tuned {
  /** The same design with the new numbers. */
  readonly design: Design;
  /** Computed afresh from `design`. */
  readonly report: Report;
  /** Why the tuning ended, in a sentence or two. */
  readonly message: string;
  readonly aborted: boolean;
}

/** A worst case lies between the two. One is attained at `worst`, and the other is proven. */
export interface Bounds {
  readonly lower: number;
  readonly upper: number;
  readonly worst: Point;
}

export interface Certificate {
  /** True is proven, and false has a witness. */
  readonly robustlyStable: boolean | 'undecided';
  /** Whether every pair of bounds closed to the tolerance. */
  readonly complete: boolean;
  readonly abscissa: Bounds;
  readonly distance: Bounds;
  readonly goals: readonly (Bounds & { readonly name: string })[];
  /** What the proof rests on, or leaves out. */
  readonly notes: readonly string[];
}

export interface CertifyOptions {
  /** The relative gap at which two bounds count as closed: 0.01 unless given. */
  readonly tolerance?: number;
  /** Ends the search early. The bounds so far are valid. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (certificate: Certificate) => void;
}
