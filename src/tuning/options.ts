import type { Design } from '../design/design';
import type { Scenario } from '../design/uncertainty';
import { Bundle } from '../optim/bundle';
import { Descent } from '../optim/descent';
import type { Search } from '../optim/search';
import { TrustRegion } from '../optim/trustRegion';

export type SearchType = new (...start: ConstructorParameters<typeof Search>) => Search;

/** The nonsmooth searches that a `Run` can use. */
export const SEARCHES = {
  descent: Descent,
  bundle: Bundle,
  'trust-region': TrustRegion,
} satisfies Record<string, SearchType>;

export type SearchName = keyof typeof SEARCHES;

export interface StartOptions {
  readonly seed?: number;
  /** 0 continues from the design's own numbers; the others are drawn from the seed. */
  readonly start?: number;
  /** The best result of earlier starts. A run may start near it, and ends once it cannot beat it. */
  readonly rival?: {
    readonly design: Design;
    readonly soft: number;
    readonly scenarios?: readonly Scenario[];
  };
}

export interface RunOptions extends StartOptions {
  readonly solver?: SearchName;
}
