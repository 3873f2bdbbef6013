import { NumericalError } from '../../linalg/errors';
import { multiply, product, transpose } from '../../linalg/matrix';
import type { StateSpace } from '../system';
import {
  EXACT_MEASUREMENT,
  FREE_CONTROL,
  ILL_CONDITIONED,
  whyNoStableOptimum,
  whyNotStabilisable,
} from './regularity';
import {
  allowForFeedthrough,
  changeUnits,
  orthonormaliser,
  partition,
  type Parts,
  type StandardPlant,
} from './standardPlant';

export interface Optimum {
  /** No stabilising controller, of any order, gives a lower norm. */
  readonly bound: number;
  /** A controller of the plant's order that comes close to the bound. */
  readonly controller: StateSpace;
}

/** The optimum, or why the Riccati equations do not give it. */
export type Synthesis = Optimum | { readonly reason: string };

/** Runs a method that needs a regular plant with D12ᵀ D12 = I, D21 D21ᵀ = I and D22 = 0 on any plant. */
export function synthesise(plant: StandardPlant, method: (parts: Parts) => Synthesis): Synthesis {
  try {
    const original = partition(plant);
    const hopeless = whyNotStabilisable(original);
    if (hopeless) return { reason: hopeless };
    const Tu = orthonormaliser(original.D12);
    const TyTransposed = orthonormaliser(transpose(original.D21));
    if (!Tu) return { reason: FREE_CONTROL };
    if (!TyTransposed) return { reason: EXACT_MEASUREMENT };
    const Ty = transpose(TyTransposed);
    const parts = changeUnits(original, Tu, Ty);
    const singular = whyNoStableOptimum(parts);
    const result = singular ? { reason: singular } : method(parts);
    if ('reason' in result) return result;
    const { A, B, C, D } = allowForFeedthrough(result.controller, parts.D22);
    return {
      ...result,
      controller: { A, B: multiply(B, Ty), C: multiply(Tu, C), D: product(Tu, D, Ty) },
    };
  } catch (error) {
    if (error instanceof NumericalError) return { reason: ILL_CONDITIONED };
    throw error;
  }
}
