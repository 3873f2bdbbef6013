import type { Design } from '../../design/design';
import { Family, givenValues } from '../../design/family';
import { boundText, isBound, type Guarantee } from '../../design/guarantee';
import { isUncertain } from '../../design/uncertainty';
import { InputError } from '../../lti/inputError';
import type { Method, Tuning } from '../../tuning/method';
import type { StartOptions } from '../../tuning/options';
import { conclude, type Outcome } from '../../tuning/outcome';
import type { Progress } from '../../tuning/run';
import { Task } from '../../tuning/task';
import { CERTAIN } from './analysis';
import { claimOf } from './claim';
import { activeGoals, conditionsOf, gainsOf } from './conditions';
import { Controller } from './controller';
import { proven } from './proof';
import { levelsOf, Synthesis } from './synthesis';

function obstacle(design: Design): string | undefined {
  if (!isUncertain(design)) return CERTAIN;
  try {
    const family = new Family(design, 'tuned');
    const other = activeGoals(family).find((goal) => !gainsOf(goal, family));
    if (other)
      return `The goal ${other.name} is not the peak gain of a closed loop. Switch it off, or use a gain limit.`;
    conditionsOf(family);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

const UNPROVEN = { met: false, hard: Infinity, soft: Infinity };

/** One start: another method finds a controller that seems robust, and synthesis goes on from it. */
class IqcRun implements Tuning {
  done = false;
  private readonly opening: Tuning;
  private main?: { family: Family; synthesis: Synthesis; steps: Generator<void, void> };
  private iterations = 0;

  constructor(
    opener: Method,
    design: Design,
    private readonly options: StartOptions,
  ) {
    this.opening = opener.begin(design, options);
  }

  step(): void {
    if (this.done) return;
    if (this.main) {
      this.iterations++;
      this.done = this.main.steps.next().done === true;
    } else if (this.opening.done) this.beginSynthesis();
    else this.opening.step();
  }

  retarget(): boolean {
    return false;
  }

  progress(best = false): Progress {
    const { stop, criticality, scenarios, ...opened } = this.opening.progress(best);
    const common = { ...opened, solver: 'iqc' };
    // The opening's figures are those of a search, and must not beat a guarantee.
    if (!this.main)
      return { ...common, ...((best || this.done) && UNPROVEN), ...(this.done && { stop }) };
    const { family, synthesis } = this.main;
    const { best: settled, whole, latest } = synthesis;
    const final = best || this.done;
    const levels = settled ? levelsOf(settled) : UNPROVEN;
    const claim = settled && claimOf(family, settled.bands, whole?.bands);
    return {
      ...common,
      design: family.designAt(((final && settled?.controller) || latest).values),
      phase:
        levels.hard === Infinity
          ? 'stabilising'
          : levels.hard > 1
            ? 'meeting hard goals'
            : 'improving',
      iteration: opened.iteration + this.iterations,
      work: latest.conditions.reduce((sum, { work }) => sum + work, opened.work),
      ...levels,
      met:
        claim !== undefined &&
        claim.robustlyStable &&
        claim.goals.every(({ met }) => met !== false),
      ...(final && { claim }),
      ...(this.done && { stop: levels.hard > 1 ? 'hard goals missed' : 'converged' }),
    };
  }

  private beginSynthesis(): void {
    const { design, stable, stop, soft } = this.opening.progress(true);
    // No guarantee is better than the worst case found.
    const hopeless =
      !stable || stop === 'outpaced' || soft > (this.options.rival?.soft ?? Infinity);
    const family = new Family(design, 'tuned');
    const first =
      !hopeless &&
      stop !== 'nothing to tune' &&
      new Controller(conditionsOf(family), givenValues(family.variables));
    if (first && first.stable) {
      const synthesis = new Synthesis(new Task(family), first);
      this.main = { family, synthesis, steps: synthesis.run() };
    } else this.done = true;
  }
}

function explain({ stop, message }: Outcome, { robustlyStable, goals }: Guarantee): string {
  const ending = stop === 'stopped' ? 'Stopped early. ' : '';
  if (!robustlyStable) {
    return `${ending}No multipliers were found that prove robust stability, which does not show that the loop is unstable. Narrow the ranges, free more gains, or certify it by branch and bound.`;
  }
  const bounds = goals
    .filter(({ bound }) => isBound(bound))
    .map(
      ({ name, bound, atLeast }) =>
        `${name} ${boundText(bound, atLeast, ['is at most', 'is at least'])}`,
    );
  const proof = `Proven over the whole uncertain set: ${['the loop is stable', ...bounds].join('; ')}.`;
  if (stop === 'hard goals missed')
    return `${proof} That does not meet the hard goals; relax a limit or narrow the ranges.`;
  return `${ending}${proof} ${goals.length > 0 ? 'Another controller may guarantee more.' : message}`;
}

function concludeProven(original: Design, results: readonly Progress[]): Outcome {
  const outcome = conclude(original, results);
  const claim = results.find(({ design }) => design === outcome.design)?.claim;
  if (!claim) {
    const found =
      outcome.stop === 'stopped' || outcome.stop === 'nothing to tune'
        ? outcome.message
        : 'No controller was found that is stable over the whole uncertain set. Narrow the ranges, or free more gains.';
    return { ...outcome, message: `${found} Nothing is proven.` };
  }
  const iqc = proven(outcome.design, claim);
  return { ...outcome, iqc, message: explain(outcome, iqc) };
}

/** IQC synthesis from the controllers that `opener` finds. */
export const iqcSynthesis = (opener: Method): Method => ({
  obstacle,
  begin: (design, options) => new IqcRun(opener, design, options),
  conclude: concludeProven,
});
