// What integral quadratic constraints guarantee over the uncertain set. All of it is plain data.

/** Frequencies that share one multiplier, with the bound that it gives there on a fine grid. */
export interface MultiplierBand {
  readonly from: number;
  readonly to: number;
  readonly bound: number;
}

export interface GoalGuarantee {
  readonly name: string;
  /** No loop in the set has a worse value. Without a proof it is infinite, or 0 for a margin. */
  readonly bound: number;
  /** Whether larger is better, so that it is a lower bound. */
  readonly atLeast: boolean;
  /** Whether the bound meets the goal's limit; null if it has none. False does not show a miss. */
  readonly met: boolean | null;
  /** What one multiplier for all frequencies gave: in synthesis, with the controller tuned for that. */
  readonly staticBound?: number;
  /** Those of the model and the gain that decide the bound. */
  readonly bands: readonly MultiplierBand[];
  /** Why there is no bound, or what it leaves out. */
  readonly note?: string;
}

export interface Guarantee {
  /** Whether every loop in the set is proven stable. False does not show that one is unstable. */
  readonly robustlyStable: boolean;
  /** The goals that are switched on. */
  readonly goals: readonly GoalGuarantee[];
}

export const isBound = (value?: number): value is number =>
  value !== undefined && value > 0 && value < Infinity;

/** Such as "≤ 6.872", rounded to the side on which it stays true. `signs` are those for ≤ and ≥. */
export function boundText(bound: number | undefined, atLeast: boolean, signs = ['≤', '≥']): string {
  if (!isBound(bound)) return 'no bound';
  const step = 10 ** (Math.floor(Math.log10(bound)) - 3);
  const rounded = step * (atLeast ? Math.floor : Math.ceil)(bound / step);
  return `${signs[Number(atLeast)]} ${Number(rounded.toPrecision(4))}`;
}
