import { describeScenario } from '../../design/uncertainty';
import { counted } from '../../lti/inputError';
import type { Method } from '../../tuning/method';
import type { Outcome } from '../../tuning/outcome';
import type { Progress } from '../../tuning/run';
import { withWorstCases } from '../search/report';
import { worstCases } from '../search/worstCases';
import { RobustRun } from './robustRun';
import { nominalScenarios, withScenarios } from './scenarios';

/** Why a tuning ended. Without `scenarios`, it was for the nominal loop alone. */
function explain({ stop, message, report, scenarios }: Outcome): string {
  const { stable, abscissa, goals } = report;
  if (stop === 'nothing to tune') return message;
  if (!scenarios) return `Tuned for the nominal loop alone. ${message}`;
  if (stop === 'stopped') return 'Stopped early, with the best controller so far.';
  if (!stable && abscissa) {
    const where = describeScenario({ point: abscissa.worstAt, model: abscissa.model });
    return `No controller was found that is stable in every scenario; this one is unstable at ${where}. That does not prove that none exists: narrow the ranges, free more gains, or add a state.`;
  }
  const missed = goals.filter(({ hard, met }) => hard && met === false).map(({ name }) => name);
  if (missed.length > 0) {
    return `No controller was found that meets the hard ${missed.length > 1 ? 'goals' : 'goal'} ${missed.join(', ')} in every scenario. This one comes closest; relax a limit, narrow the ranges or free more gains.`;
  }
  return `Tuned on the nominal loop and ${counted(scenarios.length, 'scenario')}. ${message}`;
}

/** An outcome whose report speaks of the worst cases that a fresh search finds. */
function searched(outcome: Outcome, results: readonly Progress[]): Outcome {
  const chosen = results.find(({ design }) => design === outcome.design) ?? results[0];
  const { scenarios } = chosen;
  const hints = results.flatMap((result) => result.scenarios ?? []).map(({ point }) => point);
  const report = withWorstCases(outcome.report, worstCases(outcome.design, { hints }));
  return { ...outcome, report, scenarios };
}

/** How a method meets uncertainty. */
export type Approach =
  /** By inner approximation, searching only when the method has finished, or also along the way. */
  | 'scenarios'
  | 'interleaved'
  /** Left to itself, the method takes in the whole box or none of it. Only its report is amended. */
  | 'own';

/** The method for a design with uncertainty. */
export function robustly(method: Method, approach: Approach): Method {
  return {
    obstacle(design) {
      if (approach === 'own') return method.obstacle?.(design);
      const scenarios = [...nominalScenarios(design), { point: {} }];
      const obstacle = method.obstacle?.(withScenarios(design, scenarios));
      return obstacle && `${obstacle} In robust tuning, each scenario is a model.`;
    },
    begin: (design, options) =>
      approach === 'own'
        ? method.begin(design, options)
        : new RobustRun(method, design, options, approach === 'interleaved'),
    conclude(original, results) {
      const outcome = searched(method.conclude(original, results), results);
      return approach === 'own' ? outcome : { ...outcome, message: explain(outcome) };
    },
  };
}
