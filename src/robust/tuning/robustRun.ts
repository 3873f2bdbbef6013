// Dynamic inner approximation (Apkarian, Dao and Noll, Parametric robust structured control design,
// algorithm 1): tune on the active scenarios, destabilise, degrade, add what was found, and repeat.
import type { Design } from '../../design/design';
import type { Scenario } from '../../design/uncertainty';
import type { Method, Tuning } from '../../tuning/method';
import type { StartOptions } from '../../tuning/options';
import { isBetter } from '../../tuning/outcome';
import type { Progress } from '../../tuning/run';
import { boxOf } from '../search/box';
import { QUICK, THOROUGH, type Effort } from '../search/survey';
import { searchWorstCases, type WorstCases } from '../search/worstCases';
import { ActiveSet } from './activeSet';
import { nominalScenarios, withScenarios, withoutScenarios } from './scenarios';

/** A soft goal that the search degrades by less than this share calls for no new scenario. */
const MARGINAL = 5e-3;
const MAX_ROUNDS = 60;
/** The iterations before the first search. Their number doubles with every search that finds nothing. */
const FIRST_PATIENCE = 8;

type Tally = Pick<Progress, 'iteration' | 'evaluations' | 'work'>;

/** One start of robust tuning, around any method that tunes for several models at once. */
export class RobustRun implements Tuning {
  private readonly active = new ActiveSet();
  private inner: Tuning;
  private steps: Generator<void, Progress>;
  /** The best controller that has been searched, with the figures of its worst cases. */
  private best?: Progress;
  private result?: Progress;
  /** What the searches and the earlier inner runs have cost. */
  private spent: Tally = { iteration: 0, evaluations: 0, work: 0 };

  /** With `resumable`, the method loses little by being interrupted, so searches need not wait for its end. */
  constructor(
    private readonly method: Method,
    private design: Design,
    private readonly options: StartOptions,
    private readonly resumable: boolean,
  ) {
    this.active.add(options.rival?.scenarios ?? []);
    this.inner = method.begin(this.onScenarios(design), options);
    this.steps = this.rounds();
  }

  get done(): boolean {
    return this.result !== undefined;
  }

  step(): void {
    if (this.done) return;
    const next = this.steps.next();
    if (next.done) this.result = next.value;
  }

  retarget(design: Design): boolean {
    const [now, next] = [this.design, design].map((each) => JSON.stringify(boxOf(each)));
    if (now !== next || !this.inner.retarget(this.onScenarios(design))) return false;
    [this.design, this.best, this.result] = [design, undefined, undefined];
    this.steps = this.rounds();
    return true;
  }

  progress(best = false): Progress {
    const { stop, ...latest } = this.iterate(best);
    // Figures on the scenarios alone flatter a controller, and must not beat those of a search.
    const unsearched = { ...latest, met: false, hard: Infinity, soft: Infinity };
    return {
      ...(this.result ?? (best ? (this.best ?? unsearched) : latest)),
      start: this.options.start ?? 0,
      iteration: this.spent.iteration + latest.iteration,
      evaluations: this.spent.evaluations + latest.evaluations,
      work: this.spent.work + latest.work,
      scenarios: this.active.scenarios,
    };
  }

  private onScenarios(design: Design): Design {
    return withScenarios(design, [...nominalScenarios(design), ...this.active.scenarios]);
  }

  private iterate(best: boolean): Progress {
    const progress = this.inner.progress(best);
    return { ...progress, design: withoutScenarios(this.design, progress.design) };
  }

  private *rounds(): Generator<void, Progress> {
    let patience = this.resumable ? FIRST_PATIENCE : Infinity;
    for (let round = 0; ;) {
      for (let k = 0; k < patience && !this.inner.done; k++) yield this.inner.step();
      const tuned = this.iterate(true);
      const { stable, stop } = tuned;
      if (!stable && stop)
        return this.best?.stable ? { ...this.best, stop: 'iteration limit' } : tuned;
      if (!stable) continue;
      if (stop === 'outpaced') return tuned;

      const last = stop === 'nothing to tune' || round >= MAX_ROUNDS;
      let [searched, found] = yield* this.search(tuned, last ? THOROUGH : QUICK);
      if (stop && !last && found.length === 0)
        [searched, found] = yield* this.search(tuned, THOROUGH);
      if (last) return { ...(this.best ?? searched), stop: round ? 'iteration limit' : stop };
      if (stop) this.active.prune(tuned.design);
      if (this.active.add(found)) this.resume(tuned, ++round);
      else if (stop) return { ...searched, stop, criticality: tuned.criticality };
      else patience *= 2;
    }
  }

  /** The figures of a controller in its worst cases, and those that are worse than the scenarios. */
  private *search(tuned: Progress, effort: Effort): Generator<void, [Progress, Scenario[]]> {
    const { seed } = this.options;
    const hints = this.active.scenarios.map(({ point }) => point);
    const checked = effort === THOROUGH;
    const worst = yield* searchWorstCases(tuned.design, { effort, seed, hints, checked });
    const trials = tuned.evaluations * (hints.length + nominalScenarios(this.design).length);
    this.spend({ work: (worst.evaluations * tuned.work) / Math.max(trials, 1) });
    const searched = withFigures(tuned, worst);
    // A closer look at the same controller replaces the first.
    if (!this.best || this.best.design === tuned.design || isBetter(searched, this.best))
      this.best = searched;
    return [searched, offenders(tuned, worst)];
  }

  /** Goes on from this controller, with the scenarios as they now are. */
  private resume(tuned: Progress, round: number): void {
    const { seed = 0, start = 0, rival } = this.options;
    this.spend(tuned);
    this.inner = this.method.begin(this.onScenarios(tuned.design), {
      // The draws for a loop that must be stabilised again differ between starts and rounds.
      seed: seed + (start + round / (2 * MAX_ROUNDS)) / 1024,
      start: 0,
      rival,
    });
  }

  private spend({ iteration = 0, evaluations = 0, work = 0 }: Partial<Tally>): void {
    this.spent = {
      iteration: this.spent.iteration + iteration,
      evaluations: this.spent.evaluations + evaluations,
      work: this.spent.work + work,
    };
  }
}

const isHard = ({ goals }: Design, name: string) =>
  goals.some((goal) => goal.name === name && goal.hard);

function withFigures({ stop, criticality, ...tuned }: Progress, worst: WorstCases): Progress {
  const { stable, goals, abscissa } = worst;
  const level = (hard: boolean) => {
    const ratios = goals.flatMap((goal) =>
      isHard(tuned.design, goal.name) === hard ? goal.ratio : [],
    );
    return stable ? Math.max(...(ratios.length > 0 ? ratios : [0])) : Infinity;
  };
  return {
    ...tuned,
    stable,
    met: stable && goals.every(({ met }) => met !== false),
    hard: level(true),
    soft: level(false),
    ...(!stable && { abscissa: abscissa.value }),
  };
}

/** The worst cases that the tuning on the scenarios did not foresee. */
function offenders(tuned: Progress, { stable, abscissa, goals }: WorstCases): Scenario[] {
  if (!stable) return [abscissa];
  const beyond = (level: number) => level + MARGINAL * Math.abs(level);
  return goals.filter(({ name, ratio, met }) => {
    if (tuned.hard > 1) return isHard(tuned.design, name) && ratio > beyond(tuned.hard);
    if (isHard(tuned.design, name)) return met === false;
    return ratio > beyond(tuned.soft) || (tuned.met && met === false);
  });
}
