import { modulus } from '../../linalg/complex';
import type { Channel } from '../../loop/channel';
import { Pencil } from '../../lti/frequency/pencil';
import { FrequencyResponse } from '../../lti/frequency/response';
import type { Curves } from '../../lti/time/curves';
import { Simulator } from '../../lti/time/simulate';
import { stepMetrics, type StepMetrics } from './stepMetrics';

/** Time constants after which a mode has died out, and the radians of it that are worth following. */
const LIFETIME = 14;
const MAX_ANGLE = 300;
const MAX_ELEMENTS = 1000;

/** A time in which the modes of a channel die out or grow large, unless one oscillates too long. */
export function naturalHorizon({ system, dynamics }: Channel): number {
  const deadTime = system.delays.reduce((a, b) => a + b, 0);
  const roots = dynamics.roots().filter((root) => modulus(root) > 0);
  const growth = Math.max(0, ...roots.map(({ re }) => re));
  const lives = roots.map(({ re }) => LIFETIME / Math.abs(re));
  const limits = roots.map(({ im }, k) => (im * lives[k] > MAX_ANGLE ? MAX_ANGLE / im : Infinity));
  const life = Math.min(Math.max(0, ...lives), 5 / growth, ...limits);
  return life + 3 * deadTime || 1;
}

/**
 * A stable channel's responses to a step on input k, up to `atLeast` and on until output k has
 * settled, with the metrics of that output.
 */
export function settledStep(
  channel: Channel,
  atLeast = 0,
  k = 0,
): { curves: Curves; metrics: StepMetrics } {
  const { system } = channel;
  const { re, cols } = new FrequencyResponse(system, new Pencil(system, true)).at(0);
  let horizon = Math.max(atLeast, naturalHorizon(channel));
  for (let round = 0; ; round++, horizon *= 4) {
    const curves = new Simulator(system, horizon, 1e-9).step(k);
    const metrics = stepMetrics(curves, k, re[k * cols + k], horizon);
    if (metrics.settlingTime !== undefined || curves.elements > MAX_ELEMENTS || round === 6)
      return { curves, metrics };
  }
}
