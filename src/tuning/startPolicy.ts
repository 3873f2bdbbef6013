import { range } from '../linalg/matrix';
import type { RunOptions } from './options';
import { isBetter } from './outcome';
import type { Progress } from './run';

const FIRST_BATCH = 2;
const BATCH = 4;
const MOST = 16;
/** No further batch begins once the starts have done this much work: some seconds. */
const WORK_BUDGET = 4e6;
/** Two results this close count as the same optimum. */
const SAME = 2e-3;

export type Start = Required<Pick<RunOptions, 'start'>> & Pick<RunOptions, 'rival'>;

/** After the first four, every other start jumps from the best so far. Its agreement proves nothing. */
export const startsNearRival = (start: number): boolean => start >= BATCH && start % 2 === 1;

/** Whether more starts are unlikely to pay. */
function isSettled(finished: readonly Progress[], best: Progress): boolean {
  const vanished = finished.filter(({ stop }) => stop === 'vanished').length;
  if (vanished > 1 || best.stop === 'satisfied' || best.stop === 'nothing to tune') return true;
  const figure = ({ hard, soft }: Progress) => (hard > 1 ? hard : soft);
  const agrees = (result: Progress) =>
    result.hard > 1 === best.hard > 1 &&
    Math.abs(figure(result) - figure(best)) <= SAME * Math.abs(figure(best));
  const agreeing = finished.filter(
    (result) => !startsNearRival(result.start) && agrees(result),
  ).length;
  const needed = best.met ? 2 : Math.max(BATCH + 1, 0.5 * finished.length);
  const lastBatchAddedNothing =
    finished.length >= 2 * BATCH && finished.slice(0, -BATCH).some(agrees);
  if (best.met && lastBatchAddedNothing) return true;
  const work = finished.reduce((sum, result) => sum + result.work, 0);
  return (
    (agreeing >= needed && finished.length >= BATCH) ||
    finished.length >= MOST ||
    work > (best.stable ? 1 : 4) * WORK_BUDGET
  );
}

/**
 * The starts to run next, in any order, now that those in `finished` have ended; none when the
 * tuning is over. Unless `total` fixes their number, more follow while the starts disagree or
 * leave a goal missed. The answer never depends on the machine or on timing.
 */
export function nextStarts(finished: readonly Progress[], total?: number): Start[] {
  const count = finished.length;
  const numbered = (size: number, rival?: Start['rival']) =>
    range(size, count).map((start) => ({ start, rival }));
  if (total !== undefined) return numbered(total - count);
  if (count < FIRST_BATCH) return numbered(FIRST_BATCH - count);
  const best = finished.reduce((a, b) => (isBetter(b, a) ? b : a));
  return isSettled(finished, best)
    ? []
    : numbered(
        Math.min(count, BATCH),
        best.hard <= 1 ? { design: best.design, soft: best.soft } : undefined,
      );
}
