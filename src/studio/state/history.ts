import type { Design } from '../../design/design';
import { patched } from '../../design/edits';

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

/** Carries a change of view, which is no undo step, into every snapshot. */
export function carryView({ past, future }: History, before: Design, after: Design): History {
  const keys = Object.keys({ ...before.view, ...after.view });
  const changed = keys.filter((key) => before.view?.[key] !== after.view?.[key]);
  const patch = Object.fromEntries(changed.map((key) => [key, after.view?.[key]]));
  const carry = (snapshot: Design) => ({ ...snapshot, view: patched(snapshot.view ?? {}, patch) });
  return { past: past.map(carry), future: future.map(carry) };
}

/** The state one step back or forward, if there is one. */
export function travel(
  history: History,
  present: Design,
  to: keyof History,
): (History & { design: Design }) | undefined {
  const design = history[to].at(-1);
  if (!design) return undefined;
  return to === 'past'
    ? { design, past: history.past.slice(0, -1), future: [...history.future, present] }
    : { design, past: [...history.past, present], future: history.future.slice(0, -1) };
}
