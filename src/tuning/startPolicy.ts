import type { Design } from '../design/design';
import { Family } from '../design/family';
import { isBetter } from './outcome';
import type { Progress } from './run';
import { evaluationCost } from './task';

const BATCH = 4;
const MOST = 16;
/** No further batch begins once the starts have done this much work: some ten seconds. */
const WORK_BUDGET = 1e7;
/** Where one trial costs more than this, the first batch is half as large. */
const COSTLY = 4000;
/** Two results this close count as the same optimum. */
const SAME = 1e-3;

/**
 * How many starts a tuning should have, given that those in `finished` have ended. Callers run the
 * missing ones, in any order, and ask again until none is missing. More are wanted while the
 * starts disagree or leave a goal missed. The answer never depends on the machine or on timing.
 */
export function startsWanted(design: Design, finished: readonly Progress[]): number {
  const count = finished.length;
  if (count < 2) return evaluationCost(new Family(design, 'tuned')) > COSTLY ? BATCH / 2 : BATCH;
  const best = finished.reduce((a, b) => (isBetter(b, a) ? b : a));
  const figure = ({ hard, soft }: Progress) => (hard > 1 ? hard : soft);
  const agreeing = finished.filter(
    (result) =>
      result.hard > 1 === best.hard > 1 &&
      Math.abs(figure(result) - figure(best)) <= SAME * Math.abs(figure(best)),
  ).length;
  const needed = best.met ? Math.min(count, BATCH) : Math.max(2 * BATCH - 2, 0.75 * count);
  const settled =
    agreeing >= needed ||
    best.stop === 'vanished' ||
    best.stop === 'satisfied' ||
    best.stop === 'nothing to tune';
  const spent = finished.reduce((work, result) => work + result.work, 0) > WORK_BUDGET;
  return settled || spent || count >= MOST ? count : count + Math.min(count, BATCH);
}
