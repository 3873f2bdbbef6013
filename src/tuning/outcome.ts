import type { Design } from '../design/design';
import { givenValues, Family } from '../design/family';
import type { Guarantee } from '../design/guarantee';
import { analyze, type Report } from '../design/report';
import type { StopReason } from './optimiser';
import type { Progress } from './run';
import { runawayAdvice, type Advice } from './runaway';

export interface Outcome {
  readonly design: Design;
  /** Computed afresh from `design`, independently of the run. */
  readonly report: Report;
  readonly stop: StopReason | 'stopped';
  /** Why it stopped, in a sentence or two. */
  readonly message: string;
  readonly solver: string;
  readonly iterations: number;
  /** The relative improvement that a first-order model still promises; 0 at a local optimum. */
  readonly criticality?: number;
  readonly advice?: Advice;
  /** What IQC synthesis proves of `design`. */
  readonly iqc?: Guarantee;
  readonly scenarios?: Progress['scenarios'];
}

/** A later start must win by this much, so that the result stays near the user's own numbers. */
const WORTHWHILE = 1e-5;

/** Whether `a` is clearly better than `b`: in stability, then the hard goals, then the soft ones. */
export function isBetter(a: Progress, b: Progress): boolean {
  const clearly = (x: number, y: number) => x < y - (y < Infinity ? WORTHWHILE * Math.abs(y) : 0);
  if (a.stable !== b.stable) return a.stable;
  if (!a.stable) return clearly(a.abscissa ?? Infinity, b.abscissa ?? Infinity);
  if (a.hard <= 1 !== b.hard <= 1) return a.hard <= 1;
  return a.hard > 1 ? clearly(a.hard, b.hard) : clearly(a.soft, b.soft);
}

/** Of equally good results, the first. */
export const bestOf = (results: readonly Progress[]): Progress =>
  results.reduce((best, other) => (isBetter(other, best) ? other : best));

function explain(stop: Outcome['stop'], { stable, goals }: Report, starts: number): string {
  const missed = goals.filter(({ met }) => met === false);
  const hard = missed.filter((goal) => goal.hard).map(({ name }) => name);
  const from = starts > 1 ? ` from ${starts} starts` : '';
  if (stop === 'nothing to tune')
    return 'Nothing is free to tune. Unlock a gain, or mark a block or parameter as tuned.';
  if (stop === 'stopped')
    return `Stopped early${stable ? ', with the best controller so far' : ''}.`;
  if (!stable) {
    return `No stabilising controller was found${from}. That does not prove that none exists: free more gains, widen their bounds, or add a derivative term or a state.`;
  }
  if (stop === 'not stabilised')
    return 'The loop is stable, but no controller was found that is also stable with loops opened as the goals ask.';
  const infinite = goals.find(({ ratio }) => ratio === Infinity);
  if (infinite) {
    return `The goal ${infinite.name} stays infinite with this controller. Look for a weight that needs integral action or roll-off, or for a direct path in an H2 goal.`;
  }
  if (hard.length > 0) {
    return `No controller was found${from} that meets the hard ${hard.length > 1 ? 'goals' : 'goal'} ${hard.join(', ')}. This one comes closest; relax a limit or free more gains.`;
  }
  if (stop === 'satisfied')
    return goals.length > 0
      ? 'The hard goals are met. Add a soft goal to improve further.'
      : 'The loop is stable. Add a goal to improve it.';
  const ending = {
    outpaced: 'Converged: further steps gain too little to matter.',
    vanished: 'Converged: the soft goals have fallen to practically zero.',
    'slow progress': 'Converged: further steps gain too little to matter.',
    'iteration limit': 'Stopped at the iteration limit while still improving. Tune again to go on.',
  }[stop as string];
  return `${ending ?? 'Converged: no nearby controller is better.'} This is a local result${starts > 1 ? `, the best${from}` : ''}.`;
}

/** Picks the best of the starts' results, which may be unfinished, and checks it from scratch. */
export function conclude(original: Design, results: readonly Progress[]): Outcome {
  const best = bestOf(results.toSorted((a, b) => a.start - b.start));
  const stop = best.stop ?? 'stopped';
  const design = best.stable ? best.design : withNumbers(original, best.design);
  const report = analyze(design);
  const advice = report.stable && stop !== 'nothing to tune' ? runawayAdvice(design) : undefined;
  const settledOnly = advice && ['converged', 'slow progress'].includes(stop) && best.hard <= 1;
  return {
    design,
    report,
    stop,
    message: settledOnly
      ? 'Stopped where still higher gains add almost nothing.'
      : explain(stop, report, results.length),
    solver: best.solver,
    iterations: results.reduce((sum, { iteration }) => sum + iteration, 0),
    criticality: best.criticality,
    ...(advice && { advice }),
  };
}

/** The original design or, if that has blocks without numbers, the attempt that gave them some. */
function withNumbers(original: Design, attempt: Design): Design {
  const family = new Family(original, 'tuned');
  if (family.variables.every(({ value }) => !Number.isNaN(value))) return original;
  const tried = new Family(attempt, 'tuned');
  return tried.designAt(givenValues(tried.variables));
}
