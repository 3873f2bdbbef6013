import { useDesign, type Edit } from './designStore';
import { notify } from './notices';

export const edit = (change: Edit, byHand = false): void =>
  byHand ? useDesign.getState().editByHand(change) : useDesign.getState().edit(change);

/** An edit that changes how the design is written, and so must leave its numbers alone. */
export const rewrite = (change: Edit): void => useDesign.getState().edit(change, { retune: false });

/** For buttons and menus, which have no box in which to show a refusal. */
export async function orNotify(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    // An error from a worker keeps its name but not its class.
    if (!(error instanceof Error) || error.name !== 'InputError') throw error;
    notify({ topic: 'refusal', tone: 'error', message: error.message });
  }
}
