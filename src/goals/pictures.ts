import type { Complex } from '../linalg/complex';
import type { Band, Corner } from '../loop/fields';

/** New values for some of a goal's fields: what a drag of its picture does. */
export type Change = Readonly<Record<string, unknown>>;

/** A time response: to a test signal on `from`, or from an initial state of one block. */
export type TimeSource =
  | { readonly signal: 'step' | 'impulse' | 'ramp'; readonly from: readonly string[] }
  | { readonly signal: 'initial'; readonly block: string; readonly state: readonly number[] };

/**
 * Limits on a time response. With as many outputs as inputs, and more than one, they apply to the
 * matching pairs, and the others must stay within ±`coupling`. Otherwise they apply to every pair.
 */
export interface TimePicture {
  readonly kind: 'time';
  readonly source: TimeSource;
  readonly to: readonly string[];
  readonly horizon: number;
  readonly upper?: readonly Corner[];
  readonly lower?: readonly Corner[];
  readonly coupling?: number;
  /** The response should follow that of `model`, an expression in s, to within `tolerance`. */
  readonly follow?: { readonly model: string | number; readonly tolerance?: number };
  readonly withTolerance?: (tolerance: number) => Change;
  /** Whether a drag may set `upper`, `lower` and `coupling`, which are the goal's own fields. */
  readonly editable: boolean;
}

/** The singular values that a frequency limit applies to. */
export type GainSource =
  | { readonly kind: 'closed'; readonly from: readonly string[]; readonly to: readonly string[] }
  /** I − T, for T from `from` to `to`. With `from` equal to `to`, the complementary sensitivity. */
  | {
      readonly kind: 'complement';
      readonly from: readonly string[];
      readonly to: readonly string[];
    }
  | { readonly kind: 'loop'; readonly at: readonly string[] };

/** A limit on a Bode magnitude or singular-value plot. */
export interface GainPicture {
  readonly kind: 'gain';
  readonly source: GainSource;
  /** An upper limit bounds the largest singular value, and a lower one the smallest. */
  readonly side: 'upper' | 'lower' | 'target';
  /** Absent for a gain that is only minimised. */
  readonly limit?: (frequency: number) => number;
  readonly bands: readonly Band[];
  readonly template?: readonly Corner[];
  /** The whole limit moved up, or to the right, by a factor. */
  readonly raise?: (factor: number) => Change;
  readonly slide?: (factor: number) => Change;
  readonly withBands?: (bands: Band[]) => Change;
  readonly withTemplate?: (template: Corner[]) => Change;
}

/** A disk on the real axis that the Nyquist curve of the loop at one scalar signal must avoid. */
export interface DiskPicture {
  readonly kind: 'disk';
  readonly at: string;
  readonly centre: number;
  readonly radius: number;
  /** The change that puts the rim through a point. */
  readonly through: (point: Complex) => Change;
}

/** A region for the poles of the loop, or of one block. A drag sets the fields of the same names. */
export interface PolePicture {
  readonly kind: 'poles';
  readonly block?: string;
  readonly minDecay: number;
  readonly minDamping?: number;
  readonly maxFrequency?: number;
}

/** How a goal is drawn on a plot and dragged there. */
export type Picture = TimePicture | GainPicture | DiskPicture | PolePicture;
