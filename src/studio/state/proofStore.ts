// The newest proof. It outlives its panel, and belongs to the design that it was made for.
import { create } from 'zustand';
import type { Design } from '../../design/design';
import type { Certificate, Partition } from '../../robust/bounds/certificate';
import type { MuBounds } from '../../robust/mu/muBounds';
import { reachOf } from './changes';
import { useDesign } from './designStore';
import { useRun } from './runStore';

export interface Proof {
  readonly tolerance?: number;
  readonly design?: Design;
  readonly running: boolean;
  /** The certificate as it grew, the newest last. */
  readonly history: readonly Certificate[];
  readonly partitions: readonly Partition[];
  readonly error?: string;
  readonly mu?: MuBounds;
  readonly muError?: string;
}

export const useProof = create<Proof>(() => ({ running: false, history: [], partitions: [] }));

/** Whether what was proven of one design holds for another. */
export const carriesOver = (proven: Design, now: Design): boolean =>
  !['loop', 'goals'].includes(reachOf(proven, now));

/** The certificate of the design in the plots, until the next edit. */
export function useCertificate(): Certificate | undefined {
  const design = useProof((proof) => proof.design);
  const certificate = useProof(({ history, error }) => (error ? undefined : history.at(-1)));
  const holds = useRun(
    ({ shown, stale }) => !stale && design && shown && carriesOver(design, shown),
  );
  const unedited = useDesign((state) => design && carriesOver(design, state.design));
  return holds && unedited ? certificate : undefined;
}
