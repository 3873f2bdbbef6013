// The trade-off between two goals: one is held at a series of limits while the other is optimised.
import type { Design } from '../../design/design';
import { patched } from '../../design/edits';
import type { GoalReport, Report } from '../../design/report';
import type { Goal } from '../../goals/goalType';
import { range } from '../../linalg/matrix';
import { InputError } from '../../lti/inputError';
import type { Progress } from '../../tuning/run';
import { withLimitAt } from './relaxations';
import { checked, Retuner } from './retune';

export interface TradeOffPoint {
  /** With the design's own goals, and this point's numbers. */
  readonly design: Design;
  /** The two goals, from a fresh analysis. */
  readonly goals: readonly GoalReport[];
  /** Whether all of the design's goals are met there. */
  readonly met: boolean;
}

const POINTS = 12;
/** The curve spans at most this factor of the held goal's ratio, to each side of the present design. */
const REACH = 2.5;

const reportOf = (report: Report, name: string) =>
  report.goals.filter((goal) => goal.name === name);

/** The other goals: none may get worse than both its limit and its present level. */
const othersHeld = ({ goals }: Design, report: Report, pair: readonly string[]): Goal[] =>
  goals.flatMap((goal) =>
    reportOf(report, goal.name).flatMap(({ met, ratio }) => {
      if (pair.includes(goal.name)) return [];
      const held = met ? goal : withLimitAt(goal, 1.001 * ratio);
      return held && ratio < Infinity ? [{ ...held, hard: true }] : [];
    }),
  );

/** The points that no other beats in both goals, by the first goal. */
function front(points: readonly TradeOffPoint[]): TradeOffPoint[] {
  const sorted = points.toSorted((a, b) => a.goals[0].ratio - b.goals[0].ratio);
  let least = Infinity;
  return sorted.filter(({ goals: [, { ratio }] }) => {
    const better = ratio < least - 1e-4 * Math.abs(ratio);
    if (better) least = ratio;
    return better;
  });
}

/** Yields the curve so far after each tuning. Each starts from its neighbour, so all points are local results. */
export async function* tradeOff(design: Design, pair: readonly [string, string], budget: number) {
  const retuner = new Retuner(budget);
  const tuned = await retuner.run(design, ({ stable }) => stable);
  const own = (progress: Progress) => ({
    ...progress,
    design: { ...progress.design, goals: design.goals },
  });
  const report = tuned?.stable && (await checked(own(tuned)));
  if (!report)
    throw new InputError('A trade-off starts from a stable loop. Tune the design first.');
  const chosen = pair.flatMap((name) =>
    design.goals.filter((goal) => goal.name === name && !goal.off),
  );
  const held = chosen.find((goal) => withLimitAt(goal, 1));
  const free = chosen.find((goal) => goal !== held);
  if (!held || !free)
    throw new InputError('Choose two different goals, one of which has a limit that can be moved.');
  const others = othersHeld(design, report, pair);
  const points: TradeOffPoint[] = [];

  async function optimise(
    from: Progress,
    soft: Goal,
    hard?: Goal,
  ): Promise<[Progress, number] | []> {
    const goals = [
      ...others,
      patched(soft, { hard: undefined }),
      ...(hard ? [{ ...hard, hard: true }] : []),
    ];
    const found = await retuner.run({ ...from.design, goals });
    if (!found?.stable || found.hard > 1) return [];
    const result = await checked(own(found));
    const both = pair.flatMap((name) => reportOf(result, name));
    if (!result.stable || both.some(({ ratio }) => ratio === Infinity)) return [];
    const met = result.goals.every((goal) => goal.met !== false);
    // Without a limit on it, the other goal may be anywhere: such a run only finds the end of the range.
    if (hard) points.push({ design: own(found).design, goals: both, met });
    return [found, both[chosen.indexOf(held as Goal)].ratio];
  }

  const [{ ratio: present }] = reportOf(report, held.name);
  if (present === Infinity)
    throw new InputError(`The goal ${held.name} is infinite. Mend that first.`);
  const [, best = present] = await optimise(tuned, held);
  const [, worst = Infinity] = await optimise(tuned, free);
  const low = Math.min(Math.max(best, present / REACH), present);
  const reach = 'upper' in held || 'lower' in held ? present + 0.25 : present * REACH;
  const high = Math.max(Math.min(worst, reach), present);
  // The curve is steepest where the held goal is tightest.
  const levels = range(POINTS, 1).map((k) => low + (high - low) * (k / POINTS) ** 1.7);
  const sweeps = [
    [1.0001 * present, ...levels.filter((level) => level > present)],
    levels.filter((level) => level < present).reverse(),
  ];
  for (const sweep of sweeps) {
    let from = tuned;
    for (const level of sweep) {
      if (retuner.exhausted) return;
      [from = from] = await optimise(from, free, withLimitAt(held, level));
      yield front(points);
    }
  }
}
