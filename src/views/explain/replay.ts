// Runs a tuning again, and keeps what each iterate looked like. Runs are deterministic, so it is the same run.
import type { Design } from '../../design/design';
import type { Complex } from '../../linalg/complex';
import { Family } from '../../design/family';
import { tunedNumbers, type TunedNumbers } from '../../design/tunedNumbers';
import { begin, type SolverOptions } from '../../solvers';
import type { Progress } from '../../tuning/run';
import { unlessDegenerate } from '../../tuning/trial';
import { withStates } from '../fitted';
import { multipliersAt, taskOf, type Binding } from './multipliers';

export interface Frame extends Pick<Progress, 'iteration' | 'phase' | 'stable' | 'hard' | 'soft'> {
  readonly numbers: TunedNumbers;
  /** Of the first model, in the upper half-plane. With dead time, the rightmost; without states, a fit's. */
  readonly poles: readonly Complex[];
  readonly basis?: string;
  /** The peaks and contacts that the next step works on. */
  readonly active: readonly Binding[];
}

/** Of a longer run, every iterate at first and then ever fewer. */
const MOST_FRAMES = 160;
const MOST_POLES = 40;

function frameOf({ design, scenarios, iteration, phase, stable, hard, soft }: Progress): Frame {
  const task = unlessDegenerate(() => taskOf(design, scenarios));
  const { design: finite, basis } = unlessDegenerate(() => withStates(design)) ?? { design };
  const roots = unlessDegenerate(() =>
    new Family(finite, 'fixed').loop(0).modes().dynamics.roots(),
  );
  return {
    ...{ iteration, phase, stable, hard, soft, basis },
    numbers: tunedNumbers(design),
    poles: (roots ?? []).filter(({ im }) => im >= 0).slice(0, MOST_POLES),
    active: unlessDegenerate(() => task && multipliersAt(task))?.bindings ?? [],
  };
}

/** Yields a frame for each iterate that is kept, the last one included. */
export async function* replay(design: Design, options: SolverOptions): AsyncGenerator<Frame> {
  const tuning = await begin(design, options);
  for (let [count, due] = [0, 0]; !tuning.done; count++) {
    tuning.step();
    if (count < due && !tuning.done) continue;
    due = count + 1 + Math.floor((4 * count) / MOST_FRAMES);
    yield frameOf(tuning.progress());
  }
}
