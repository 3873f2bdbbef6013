import { useMemo, useState } from 'react';
import type { Design } from '../../design/design';
import type { Obstacles } from '../../solvers';
import { useAnswer } from '../engine';
import type { RemoteEngine } from '../engine/lane';
import { useDesign } from '../state/designStore';

/** Why each solver does not apply. The last answer stays during a drag, and until the next one comes. */
export function useObstacles(design: Design | undefined): Obstacles | undefined {
  const still = useDesign(({ gesture }) => gesture === 'none');
  const request = useMemo(
    () => (design && still ? (engine: RemoteEngine) => engine.obstacles(design) : undefined),
    [design, still],
  );
  const answer = useAnswer(request);
  const [last, setLast] = useState(answer);
  if (answer && answer !== last) setLast(answer);
  return last;
}
