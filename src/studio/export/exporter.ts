import { useEffect, useMemo, useState } from 'react';
import type { Exporter } from '../../../workers/exporter';
import type { Design } from '../../design/design';
import type { OpenPlot } from '../../views/plotData';
import { SideWorker, useReply, type Reply, type Request } from '../engine/sideWorker';
import { useDesign } from '../state/designStore';
import { useRun } from '../state/runStore';

let worker: SideWorker<Exporter> | undefined;
let users = 0;

const start = () =>
  new SideWorker<Exporter>(
    new Worker(new URL('../../../workers/export.ts', import.meta.url), { type: 'module' }),
  );

/** One worker for all that is on show. It ends, even in mid-calculation, when nothing is. */
export const exporter: Pick<SideWorker<Exporter>, 'ask'> = {
  ask: (request, signal) => (worker ??= start()).ask(request, signal),
};

function release(): void {
  users--;
  // One panel may be giving way to another.
  setTimeout(() => {
    if (users > 0) return;
    worker?.close();
    worker = undefined;
  });
}

/**
 * The answer to a question about the design. It waits for a drag or a run to end, and is busy
 * until it holds for the design as it now stands.
 */
export function useExported<T>(question: (design: Design) => Request<Exporter, T>): Reply<T> {
  const present = useDesign((state) => state.design);
  const moving = useRun(({ status, pending }) => pending || status !== 'idle');
  const faulty = useDesign(({ problems }) => problems.length > 0);
  const [design, setDesign] = useState<Design>();
  if (!moving && design !== present) setDesign(present);
  useEffect(() => (users++, release), []);
  const request = useMemo(
    () => (design && !faulty ? question(design) : undefined),
    [design, faulty, question],
  );
  const reply = useReply(exporter, request);
  if (faulty) return { error: 'The design has a problem. Mend that first.', busy: false };
  return { ...reply, busy: reply.busy || design !== present };
}

/** The open plots as the last settled design has them. The same list while they stay the same. */
export function useOpenPlots(): readonly OpenPlot[] {
  const text = useRun(({ views, status }) =>
    status === 'idle'
      ? JSON.stringify(
          views?.plots.flatMap(({ spec, extent, error }) => (error ? [] : { spec, extent })) ?? [],
        )
      : undefined,
  );
  const [settled, setSettled] = useState('[]');
  if (text !== undefined && text !== settled) setSettled(text);
  return useMemo(() => JSON.parse(settled), [settled]);
}
