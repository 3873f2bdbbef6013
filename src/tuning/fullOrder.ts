// What the best controller of any structure and order can do, to show beside a tuned result.
import { NumericalError } from '../linalg/errors';
import { InputError } from '../lti/inputError';
import { synthesiseH2 } from '../lti/synthesis/h2';
import { synthesiseHInfinity } from '../lti/synthesis/hInfinity';
import { ILL_CONDITIONED } from '../lti/synthesis/regularity';
import { closeThrough } from '../lti/system';
import { hasType } from '../loop/blockType';
import { coprime } from '../goals/coprime';
import { peakGain } from '../goals/frequency/peakGain';
import type { Design } from '../design/design';
import { Family } from '../design/family';
import { modelsOfGoal, specify } from '../design/specification';
import { isNormGoal, Socket, type StandardProblem } from './standardForm';

/** Beyond this many states, with the weights, a bound takes longer than it is worth. */
const MAX_BOUND_STATES = 150;

type Outcome = { readonly bound: number } | { readonly reason: string };

/**
 * A value of the named goal that no controller can beat: the least norm, or the largest coprime margin.
 * It considers that goal alone. Plain data.
 */
export type FullOrderBound = { readonly goal: string } & Outcome;

/** A bound, or the reason for having none, for each gain, coprime and H2 goal that is switched on. */
export function fullOrderBound(design: Design): FullOrderBound[] {
  const family = new Family(design, 'tuned');
  const goals = specify(family, design.goals.filter(isNormGoal)).map(({ goal }) => goal);
  if (family.variables.length === 0 || goals.length === 0) return [];
  const [irrational] = family.members.flatMap(({ whole }) => whole.initial.parts);
  if (irrational) {
    const reason = `Block ${irrational.block} has no states. A bound needs a rational plant, such as a fit of it.`;
    return goals.map(({ name }) => ({ goal: name, reason }));
  }
  const socket = new Socket(family);
  return goals.map((goal) => {
    const outcomes = modelsOfGoal(family, goal).map((model) =>
      attempt(() => solve(socket.problem(goal, model))),
    );
    const bounds = outcomes.flatMap((outcome) => ('bound' in outcome ? outcome.bound : []));
    if (bounds.length === 0) return { goal: goal.name, ...outcomes[0] };
    const norm = Math.max(...bounds);
    return { goal: goal.name, bound: hasType(goal, coprime) ? 1 / norm : norm };
  });
}

/** One sentence that compares a goal's value with its bound, or says why there is none. */
export function describeBound(found: FullOrderBound, value: number): string {
  if ('reason' in found) return found.reason;
  const best = Number(found.bound.toPrecision(4));
  const percent = 100 * (Math.max(value / found.bound, found.bound / value) - 1);
  if (!(percent <= 100)) return `No controller, of any structure, can do better than ${best}.`;
  const rounded = percent < 1 ? Math.max(1, Math.ceil(10 * percent)) / 10 : Math.ceil(percent);
  return `Within ${rounded}% of the best that any controller can do (${best}).`;
}

function attempt(task: () => Outcome): Outcome {
  try {
    return task();
  } catch (error) {
    if (error instanceof NumericalError || error instanceof InputError)
      return { reason: ILL_CONDITIONED };
    throw error;
  }
}

function solve({ norm, plant, inexact }: StandardProblem): Outcome {
  if (inexact) return { reason: inexact };
  const states = plant.system.A.rows;
  if (states > MAX_BOUND_STATES) {
    return {
      reason: `The plant and its weights have ${states} states. A bound is computed for up to ${MAX_BOUND_STATES}.`,
    };
  }
  if (norm === 'h2') return synthesiseH2(plant);
  const result = synthesiseHInfinity(plant);
  if ('reason' in result || result.bound === 0) return result;
  // The Riccati tests are trusted only if the controller that they give does what they promise.
  const achieved = peakGain(closeThrough(plant.system, result.controller));
  return achieved >= result.bound * (1 - 1e-6) && achieved <= 1.05 * result.bound
    ? result
    : { reason: ILL_CONDITIONED };
}
