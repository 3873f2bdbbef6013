import { useMemo } from 'react';
import { describeBound } from '../../tuning/fullOrder';
import { useAnswer } from '../engine';
import type { RemoteEngine } from '../engine/lane';
import { useRun } from '../state/runStore';

/** How near each norm goal is to the best that a controller of any order could do. */
export function FullOrderBounds() {
  const design = useRun((run) =>
    run.status === 'idle' && !run.stale && !run.pending ? run.shown : undefined,
  );
  const report = useRun((run) => run.report);
  const request = useMemo(
    () => design && ((engine: RemoteEngine) => engine.bounds(design)),
    [design],
  );
  return useAnswer(request)?.map((bound) => {
    const found = report?.goals.find(({ name }) => name === bound.goal);
    const value = found?.worstFound ?? found?.value ?? Infinity;
    return (
      <p key={bound.goal} className="hint">
        <strong>{bound.goal}:</strong> {describeBound(bound, value)}
      </p>
    );
  });
}
