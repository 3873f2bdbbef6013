import { range } from '../linalg/matrix';
import type { RunOptions } from './options';
import { bestOf } from './outcome';
import type { Progress } from './run';

/** The most starts that a user may ask for. */
export const MAX_STARTS = 1000;

const FIRST_BATCH = 2;
const BATCH = 4;
const MOST = 16;
/** No further batch begins once the starts have done this much work: some seconds. The second, and any
 * while no loop is stable, may begin up to four times as late. */
const WORK_BUDGET = 4e6;
/** Two results this close count as the same optimum, roughly and beyond doubt. */
const SAME = 2e-3;
const IDENTICAL = 1e-4;

export type Start = Required<Pick<RunOptions, 'start'>> & Pick<RunOptions, 'rival'>;

/** After the first four, every other start jumps from the best so far. Its agreement proves nothing. */
export const startsNearRival = (start: number): boolean => start >= BATCH && start % 2 === 1;

/** Whether more starts are unlikely to pay. */
function isSettled(finished: readonly Progress[], best: Progress): boolean {
  const count = finished.length;
  const figure = ({ hard, soft }: Progress) => (hard > 1 ? hard : soft);
  const near = (tolerance: number) => (result: Progress) =>
    result.hard > 1 === best.hard > 1 &&
    Math.abs(figure(result) - figure(best)) <= tolerance * Math.abs(figure(best));
  const independent = finished.filter(({ start }) => !startsNearRival(start));
  const agreeing = independent.filter(near(SAME)).length;
  const work = finished.reduce((sum, result) => sum + result.work, 0);
  if (count >= MOST || work > (best.stable && count >= BATCH ? 1 : 4) * WORK_BUDGET) return true;
  if (best.stop === 'satisfied' || best.stop === 'nothing to tune') return true;
  if (!best.met) return agreeing >= Math.max(BATCH + 1, count / 2);
  return (
    finished.every(near(IDENTICAL)) ||
    finished.filter(({ stop }) => stop === 'vanished').length > 1 ||
    (count >= BATCH && agreeing > 1) ||
    (count >= 2 * BATCH && finished.slice(0, -BATCH).some(near(SAME)))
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
  const best = bestOf(finished);
  return isSettled(finished, best)
    ? []
    : numbered(
        Math.min(count, BATCH),
        best.hard <= 1
          ? { design: best.design, soft: best.soft, scenarios: best.scenarios }
          : undefined,
      );
}
