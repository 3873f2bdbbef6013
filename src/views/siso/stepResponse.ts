import { modulus } from '../../linalg/complex';
import { range } from '../../linalg/matrix';
import type { Channel } from '../../loop/channel';
import { Pencil } from '../../lti/frequency/pencil';
import { FrequencyResponse } from '../../lti/frequency/response';
import { totalLag } from '../../lti/irrational/part';
import type { Curves } from '../../lti/time/curves';
import type { Accuracy } from '../../lti/time/inverseLaplace';
import { stepsOf } from '../../lti/time/steps';
import { stepMetrics, type StepMetrics } from './stepMetrics';

/** Time constants after which a mode has died out, and the radians of it that are worth following. */
const LIFETIME = 14;
const MAX_ANGLE = 300;
const MAX_ELEMENTS = 1000;
/** Beyond this many states, a response is followed less finely and less far. */
const SMALL = 16;

/** A time in which the modes of a channel die out or grow large, unless one oscillates too long. */
export function naturalHorizon({ system, dynamics }: Channel): number {
  const deadTime = totalLag(system);
  const modes = system.parts ? dynamics.winding().dips.slice(0, 3) : dynamics.roots();
  const roots = modes.filter((root) => modulus(root) > 0);
  const growth = Math.max(0, ...roots.map(({ re }) => re));
  const lives = roots.map(({ re }) => LIFETIME / Math.abs(re));
  const limits = roots.map(({ im }, k) => (im * lives[k] > MAX_ANGLE ? MAX_ANGLE / im : Infinity));
  const life = Math.min(Math.max(0, ...lives), 5 / growth, ...limits);
  return life + 3 * deadTime || 1;
}

export interface SettledStep {
  readonly curves: Curves;
  readonly metrics: StepMetrics;
  readonly accuracy?: Accuracy;
}

/**
 * A stable, square channel's responses to a step on each of its first `count` inputs, with the
 * metrics of the matching output. They run up to `atLeast`, and on until those have settled.
 */
export function settledSteps(channel: Channel, atLeast: number, count: number): SettledStep[] {
  const { system } = channel;
  const { re, cols } = new FrequencyResponse(system, new Pencil(system, true)).at(0);
  const tolerance = system.states <= SMALL ? 1e-9 : 1e-6;
  let horizon = Math.max(atLeast, naturalHorizon(channel));
  for (let round = 0; ; round++, horizon *= 4) {
    const simulator = stepsOf(channel, horizon, tolerance);
    const steps = range(count).map((k) => {
      const curves = simulator.step(k);
      const metrics = stepMetrics(curves, k, re[k * cols + k], horizon);
      return { curves, metrics, accuracy: simulator.accuracy };
    });
    const most = MAX_ELEMENTS * Math.min(1, SMALL / system.states);
    const settled = steps.every(({ metrics }) => metrics.settlingTime !== undefined);
    if (settled || steps.some(({ curves }) => curves.elements > most) || round === 6) return steps;
  }
}

/** `settledSteps` for a scalar channel. */
export const settledStep = (channel: Channel, atLeast = 0): SettledStep =>
  settledSteps(channel, atLeast, 1)[0];
