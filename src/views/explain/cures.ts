// Changes that mend an infeasible design. Each is tried, by tuning again, before it is offered.
import type { Design } from '../../design/design';
import type { Report } from '../../design/report';
import type { Goal } from '../../goals/goalType';
import { isBetter } from '../../tuning/outcome';
import type { Progress } from '../../tuning/run';
import type { Freedom } from './freedoms';
import type { Binding, Multipliers } from './multipliers';
import { relaxationsOf, withLimitAt, type Phrase, type Relaxation } from './relaxations';
import { checked, type Retuner } from './retune';

export interface Cure {
  readonly phrase: Phrase;
  /** Changed and tuned. */
  readonly design: Design;
  /** From a fresh analysis of `design`: what it achieves, and its worst ratio. */
  readonly achieves: 'all goals' | 'hard goals' | 'stability' | 'progress';
  readonly level: number;
}

const BISECTIONS = 4;
/** A cure that leaves a goal missed must close this share of the gap. */
const WORTHWHILE = 0.25;

const threeDigits = (value: number) => Number(value.toPrecision(3));
const missed = ({ goals }: Report) => goals.filter(({ met }) => met === false);

export const withGoals = (design: Design, changed: readonly Goal[]): Design => ({
  ...design,
  goals: design.goals.map((goal) => changed.find(({ name }) => name === goal.name) ?? goal),
});

/** The cure, if an analysis from scratch confirms that it improves on `before`. */
export async function confirmed(phrase: Phrase, after: Progress, before: Report): Promise<Cure[]> {
  const report = await checked(after);
  if (!report.stable) return [];
  const wasHard = missed(before).some(({ hard }) => hard);
  const worst = (of: Report, onlyHard: boolean) =>
    Math.max(0, ...missed(of).flatMap(({ hard, ratio }) => (hard || !onlyHard ? ratio : [])));
  const cure = (achieves: Cure['achieves'], level: number) => [
    { phrase, design: after.design, achieves, level },
  ];
  if (missed(report).length === 0) return cure('all goals', 1);
  if (!before.stable) return cure('stability', worst(report, false));
  const isHard = missed(report).some(({ hard }) => hard);
  if (wasHard !== isHard) return wasHard ? cure('hard goals', worst(report, false)) : [];
  const [from, to] = [worst(before, isHard), worst(report, isHard)];
  return to - 1 < (1 - WORTHWHILE) * (from - 1) ? cure('progress', to) : [];
}

/** The first-order guess of the factor by which one goal must be relaxed to bring the level to 1. */
export function factorNeeded({ level }: Multipliers, { multiplier, minimised }: Binding): number {
  return minimised ? level ** (1 / multiplier) : 1 + (level - 1) / multiplier;
}

/** Nearly the least relaxation of this kind with which tuning succeeds. */
async function leastRelaxation(design: Design, way: Relaxation, guess: number, search: Search) {
  const attempt = async (factor: number, from: Design) => {
    const { goal, phrase } = way.by(factor);
    const progress = await search.retuner.run(withGoals(from, [goal]), search.succeeds);
    return progress && search.succeeds(progress) ? { phrase, progress } : undefined;
  };
  let [low, high] = [1, Math.min(way.scales ? 1 + 1.05 * (guess - 1) : 1.25, way.most)];
  let best = await attempt(high, design);
  while (!best && high < way.most && !search.retuner.exhausted) {
    [low, high] = [high, Math.min(1 + 4 * Math.max(high - 1, 0.005), way.most)];
    best = await attempt(high, design);
  }
  for (let k = 0; best && k < BISECTIONS && !search.retuner.exhausted; k++) {
    const middle = (low + high) / 2;
    const found: typeof best | undefined = await attempt(middle, best.progress.design);
    if (found) [best, high] = [found, middle];
    else low = middle;
  }
  return best;
}

interface Search {
  readonly retuner: Retuner;
  succeeds(progress: Progress): boolean;
}

/** For each binding goal, the first kind of relaxation that works. */
export async function* relaxing(
  design: Design,
  report: Report,
  found: Multipliers,
  retuner: Retuner,
) {
  const succeeds = ({ met, hard }: Progress) => (found.of === 'hard' ? hard < 1 : met);
  for (const binding of found.bindings) {
    const goal = design.goals.find(({ name }) => name === binding.goal);
    if (!goal || binding.met === null) continue;
    for (const way of relaxationsOf(goal, threeDigits)) {
      if (retuner.exhausted) return;
      const guess = Math.max(factorNeeded(found, binding), 1.002);
      const least = await leastRelaxation(design, way, guess, { retuner, succeeds });
      const polished = least && (await retuner.run(least.progress.design, ({ met }) => met));
      const cures = least ? await confirmed(least.phrase, polished ?? least.progress, report) : [];
      yield* cures;
      if (cures.length > 0) break;
    }
  }
}

/** Tunes with each freedom, from the present numbers and, if that is not enough, from others. */
export async function* freeing(freedoms: readonly Freedom[], report: Report, retuner: Retuner) {
  for (const { words, design } of freedoms) {
    let best: Progress | undefined;
    for (let start = 0; start < 3 && !best?.met && !retuner.exhausted; start++) {
      const progress = await retuner.run(design, ({ met }) => met, { start });
      if (progress && (!best || isBetter(progress, best))) best = progress;
    }
    if (best?.stable) yield* await confirmed({ words }, best, report);
  }
}

/** Moves every missed limit to just beyond what has been reached, which needs no tuning. */
export async function settling(progress: Progress, report: Report): Promise<Cure[]> {
  const changed = missed(report).flatMap(({ name, ratio }) => {
    const goal = progress.design.goals.find((candidate) => candidate.name === name);
    return (goal && ratio < Infinity && withLimitAt(goal, 1.006 * ratio, threeDigits)) || [];
  });
  const design = withGoals(progress.design, changed);
  const words = 'Relax the missed goals to what has been reached';
  const cures =
    changed.length > 0 ? await confirmed({ words }, { ...progress, design }, report) : [];
  return cures.filter(({ achieves }) => achieves === 'all goals');
}
