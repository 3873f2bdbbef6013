import type Plotly from 'plotly.js';
import { create } from 'zustand';
import { useRun } from '../../state/runStore';

/** Milliseconds for which Plotly's first drawing may wait for the opening run. */
const PATIENCE = 1500;

/** Plotly, once it has loaded. The overlay draws the curves until then. */
export const usePlotly = create<{ plotly?: typeof Plotly }>(() => ({}));

/** Drawing an iterate would hold up the opening run, and have to be done again for its result. */
const opened = () =>
  new Promise<void>((resolve) => {
    setTimeout(resolve, PATIENCE);
    let [quiet, polls] = [0, 0];
    // A moment of quiet, in which the plots take the result.
    const check = () => {
      const { status, pending } = useRun.getState();
      quiet = status === 'idle' && !pending ? quiet + 1 : 0;
      if (quiet > 2) resolve();
      else if (++polls < PATIENCE / 10) setTimeout(check, 10);
    };
    check();
  });

void import('plotly.js/lib/core').then(async (core) => {
  await opened();
  usePlotly.setState({ plotly: core.default });
});
