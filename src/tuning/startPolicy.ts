import { range } from '../linalg/matrix';
import { TUNE } from '../optim/search';
import type { RunOptions } from './options';
import { isBetter } from './outcome';
import type { Progress } from './run';

const FIRST_BATCH = 2;
const BATCH = 4;
const MOST = TUNE.most ?? 16;
/** No further batch begins once the starts have done this much work: some seconds. */
const WORK_BUDGET = TUNE.budget ?? 4e6;
/** Two results this close count as the same optimum. */
const SAME = TUNE.same ?? 2e-3;

export type Start = Required<Pick<RunOptions, 'start'>> & Pick<RunOptions, 'rival'>;

/** Whether more starts are unlikely to pay. */
function isSettled(finished: readonly Progress[], best: Progress): boolean {
  if (best.stop === 'vanished' || best.stop === 'satisfied' || best.stop === 'nothing to tune')
    return true;
  const figure = ({ hard, soft }: Progress) => (hard > 1 ? hard : soft);
  const agreeing = finished.filter(
    (result) =>
      result.hard > 1 === best.hard > 1 &&
      Math.abs(figure(result) - figure(best)) <= SAME * Math.abs(figure(best)),
  ).length;
  const needed = best.met ? (TUNE.agree ?? BATCH) : Math.max(2 * BATCH - 2, 0.75 * finished.length);
  const work = finished.reduce((sum, result) => sum + result.work, 0);
  return (
    agreeing >= needed || finished.length >= MOST || work > (best.stable ? 1 : 4) * WORK_BUDGET
  );
}

/**
 * The starts to run next, in any order, now that those in `finished` have ended; none when the
 * tuning is over. Unless `total` fixes their number, more follow while the starts disagree or
 * leave a goal missed. The answer never depends on the machine or on timing.
 */
export function nextStarts(finished: readonly Progress[], total?: number): Start[] {
  const count = finished.length;
  const numbered = (size: number, rival?: number) =>
    range(size, count).map((start) => ({ start, rival }));
  if (total !== undefined) return numbered(total - count);
  if (count < FIRST_BATCH) return numbered(FIRST_BATCH - count);
  const best = finished.reduce((a, b) => (isBetter(b, a) ? b : a));
  return isSettled(finished, best)
    ? []
    : numbered(Math.min(count, BATCH), best.hard <= 1 ? best.soft : undefined);
}
