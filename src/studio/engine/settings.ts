import { isObject } from '../../design/checkFields';
import type { Design } from '../../design/design';
import { patched, unlessEmpty, type Patch } from '../../design/edits';
import { isLocked } from '../../design/lesson';
import { danglingErrors } from '../../design/wiringEdits/ports';
import { hasTuning } from '../../loop/blockType';
import { SOLVERS } from '../../solvers';
import { TUNING_LOCKED } from '../state/locks';
import { MAX_STARTS } from '../../tuning/startPolicy';
import type { JobOptions } from './job';

const stored = ({ view }: Design) => (isObject(view?.tuning) ? view.tuning : {});

const whole = (value: unknown, least: number, most: number) =>
  typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most
    ? value
    : undefined;

/** What the user chose for the solver. Each may be absent. */
export function settingsOf(design: Design): Omit<JobOptions, 'live'> {
  const { solver, seed, starts, nominal } = stored(design);
  return {
    solver: SOLVERS.find(({ name }) => name === solver)?.name,
    seed: whole(seed, 0, Number.MAX_SAFE_INTEGER),
    starts: whole(starts, 1, MAX_STARTS),
    nominal: nominal === true || undefined,
  };
}

export const withSettings = (design: Design, patch: Patch): Design => ({
  ...design,
  view: patched(design.view ?? {}, { tuning: unlessEmpty(patched(stored(design), patch)) }),
});

/** Whether the design has something to tune, and something to tune it for. */
export function obstacleToTuning(design: Design): string | undefined {
  const { blocks, parameters = {}, goals } = design;
  if (isLocked(design, 'tune')) return TUNING_LOCKED;
  if (danglingErrors(blocks).length > 0) return 'Connect every port first.';
  const tuned = [...blocks, ...Object.values(parameters)].some(hasTuning);
  if (!tuned) return 'Nothing is tuned. Unlock a gain or a parameter.';
  return goals.every(({ off }) => off) ? 'Add a goal to tune for.' : undefined;
}
