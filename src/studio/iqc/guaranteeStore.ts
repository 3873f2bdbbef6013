import { create } from 'zustand';
import type { Design } from '../../design/design';
import type { Guarantee } from '../../design/guarantee';
import { useDesign } from '../state/designStore';
import { useRun } from '../state/runStore';

export interface Known {
  readonly guarantee: Guarantee;
  readonly design: Design;
  readonly by: 'analysis' | 'synthesis';
}

/** The newest guarantee for the open design. It outlives an edit, and is then out of date. */
export const useGuarantee = create<{ known?: Known }>(() => ({}));

function takeOutcome(): void {
  const { iqc: guarantee, design } = useRun.getState().outcome ?? {};
  if (guarantee && design) useGuarantee.setState({ known: { guarantee, design, by: 'synthesis' } });
}

takeOutcome();
useRun.subscribe(({ outcome }, before) => outcome !== before.outcome && takeOutcome());
useDesign.subscribe(
  ({ opened }, before) => opened !== before.opened && useGuarantee.setState({ known: undefined }),
);
