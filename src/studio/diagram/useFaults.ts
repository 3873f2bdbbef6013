import { useMemo } from 'react';
import type { Problem } from '../../design/diagnose';
import { isLoose } from '../../design/wiringEdits/ports';
import { useDesign } from '../state/designStore';

export interface Faults {
  /** The problems of each block, other than its loose ports. */
  readonly ofBlock: ReadonlyMap<string, readonly Problem[]>;
  readonly signals: ReadonlySet<string>;
  /** The loose ports, which are work to do rather than mistakes. */
  readonly loose: readonly Problem[];
}

/** The problems of the design that belong on the diagram. */
export function useFaults(): Faults {
  const problems = useDesign((state) => state.problems);
  return useMemo(() => {
    const ofBlock = new Map<string, Problem[]>();
    const signals = new Set<string>();
    const loose = problems.filter(({ place }) => place.blocks && isLoose(place.signal ?? ''));
    for (const problem of problems) {
      const { blocks = [], goal, signal } = problem.place;
      if (goal !== undefined || loose.includes(problem)) continue;
      for (const name of blocks) ofBlock.set(name, [...(ofBlock.get(name) ?? []), problem]);
      if (signal !== undefined) signals.add(signal);
    }
    return { ofBlock, signals, loose };
  }, [problems]);
}
