import { expose } from 'comlink';
import type { Design } from '../src/design/design';
import type { SolverOptions } from '../src/solvers';
import { explain, type Explanation } from '../src/views/explain/explain';
import { replay, type Frame } from '../src/views/explain/replay';
import { tradeOff, type TradeOffPoint } from '../src/views/explain/tradeOff';

/** Some tens of seconds at most. The user sees each result as it comes, and can stop. */
const BUDGET = 3e7;
/** Milliseconds between reports of a replay's frames. */
const PERIOD = 300;

async function streamed<T>(steps: AsyncGenerator<T>, report: (value: T) => void) {
  let last: T | undefined;
  for await (last of steps) report(last);
  return last;
}

const explainer = {
  explain: (design: Design, report: (found: Explanation) => void) =>
    streamed(explain(design, BUDGET), report),

  tradeOff: (design: Design, pair: [string, string], report: (points: TradeOffPoint[]) => void) =>
    streamed(tradeOff(design, pair, 2 * BUDGET), report),

  async replay(design: Design, options: SolverOptions, report: (frames: Frame[]) => void) {
    const frames: Frame[] = [];
    let due = performance.now() + PERIOD;
    for await (const frame of replay(design, options)) {
      frames.push(frame);
      if (performance.now() < due) continue;
      report(frames);
      due = performance.now() + PERIOD;
    }
    return frames;
  },
};

export type Explainer = typeof explainer;

expose(explainer);
