// Why a design's goals are not all met, and what would help.
import type { Design } from '../../design/design';
import { unlessDegenerate } from '../../tuning/trial';
import type { Progress } from '../../tuning/run';
import { InputError } from '../../lti/inputError';
import { confirmed, freeing, relaxing, settling, type Cure } from './cures';
import { freedomsOf } from './freedoms';
import { multipliersAt, taskOf, type Multipliers } from './multipliers';
import { plantLimitsOf, type PlantLimit } from './plantLimits';
import { checked, Retuner } from './retune';

/** Plain data. It speaks of a local optimum, and proves nothing about other controllers. */
export interface Explanation {
  /** `untuned`: the design's numbers are not a local optimum, and tuning is the first cure. */
  readonly state: 'met' | 'missed' | 'unstable' | 'untuned';
  readonly missed: readonly string[];
  readonly multipliers?: Multipliers;
  readonly limits: readonly PlantLimit[];
  readonly crossover?: number;
  /** The fit from which the plant's limits were read, if it has no states. */
  readonly basis?: string;
  readonly cures: readonly Cure[];
  /** Whether the budget ended the search for cures. */
  readonly cutShort?: boolean;
}

const RANKS: readonly Cure['achieves'][] = ['all goals', 'hard goals', 'stability', 'progress'];

/** Whether tuning did clearly better than the numbers that it began with. */
function improved(before: Progress, after: Progress): boolean {
  if (before.stable !== after.stable || before.hard > 1 !== after.hard > 1) return after.stable;
  const side = after.hard > 1 ? 'hard' : 'soft';
  return after.stable && (after.met !== before.met || after[side] < 0.98 * before[side]);
}

/**
 * Yields a fuller explanation each time: first what the multipliers say, and then one more cure.
 * `budget` bounds the work of all the trial tunings, in the measure of `Progress.work`.
 */
export async function* explain(design: Design, budget: number): AsyncGenerator<Explanation> {
  const retuner = new Retuner(budget);
  const tuned = await retuner.run(design);
  if (!tuned) throw new InputError('The design cannot be tuned as it stands. Mend it first.');
  const report = await checked({ ...tuned, design, stable: true });
  const worst = (hard: boolean) =>
    Math.max(0, ...report.goals.flatMap((goal) => (goal.hard === hard ? goal.ratio : [])));
  const missed = report.goals.filter(({ met }) => met === false).map(({ name }) => name);
  const met = report.stable && missed.length === 0;
  const given = {
    ...tuned,
    design,
    met,
    stable: report.stable,
    hard: worst(true),
    soft: worst(false),
  };
  if (improved(given, tuned)) {
    const cures = await confirmed({ words: 'Tune the controller' }, tuned, report);
    if (met || cures.length > 0) return yield { state: 'untuned', missed, limits: [], cures };
  }

  const at = report.stable && tuned.stable ? tuned : given;
  const task = taskOf(at.design, at.scenarios);
  const multipliers = unlessDegenerate(() => multipliersAt(task));
  const plant = plantLimitsOf(at.design, multipliers?.bindings ?? [], task.frequencies);
  const state = met ? 'met' : report.stable ? 'missed' : 'unstable';
  let cures: Cure[] = [];
  const current = (): Explanation => ({ state, missed, multipliers, ...plant, cures });
  yield current();
  if (met) return;

  const frequency = plant.crossover ?? task.frequencies[task.frequencies.length >> 1];
  const freedoms = freedomsOf(at.design, multipliers?.pressed ?? [], frequency);
  const searches = [
    ...(multipliers ? [relaxing(at.design, report, multipliers, retuner)] : []),
    freeing(freedoms, report, retuner),
  ];
  // In turns, so that neither kind of cure takes the whole budget.
  for (let search; (search = searches.shift());) {
    const { done, value } = await search.next();
    if (done) continue;
    searches.push(search);
    cures = [...cures, value].sort((a, b) => RANKS.indexOf(a.achieves) - RANKS.indexOf(b.achieves));
    yield current();
  }
  if (report.stable && cures.at(0)?.achieves !== 'all goals') {
    cures = [...(await settling(at, await checked(at))), ...cures];
  }
  yield { ...current(), cutShort: retuner.exhausted };
}
