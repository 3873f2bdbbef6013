import type { Design } from '../../design/design';

const MAX_STEPS = 200;

/** Snapshots on either side of the present design, nearest last. */
export interface History {
  readonly past: readonly Design[];
  readonly future: readonly Design[];
}

export const NO_HISTORY: History = { past: [], future: [] };

export const record = ({ past }: History, before: Design): History => ({
  past: [...past.slice(1 - MAX_STEPS), before],
  future: [],
});

/** Units and open plots stay as they are. The Live switch goes back, since it guards the gains. */
function restore(snapshot: Design, present: Design): Design {
  if (snapshot.view === present.view) return snapshot;
  const { live, ...kept } = present.view ?? {};
  return { ...snapshot, view: snapshot.view?.live === false ? { ...kept, live: false } : kept };
}

/** The state one step back or forward, if there is one. */
export function travel(
  history: History,
  present: Design,
  to: keyof History,
): (History & { design: Design }) | undefined {
  const snapshot = history[to].at(-1);
  if (!snapshot) return undefined;
  const design = restore(snapshot, present);
  return to === 'past'
    ? { design, past: history.past.slice(0, -1), future: [...history.future, present] }
    : { design, past: [...history.past, present], future: history.future.slice(0, -1) };
}
