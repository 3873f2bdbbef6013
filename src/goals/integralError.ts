import { GAUSS, type Curves } from '../lti/time/curves';
import { optional } from '../loop/fields';
import { TimeResponse } from '../loop/timeResponse';
import { once } from '../optim/pieces';
import { bracketedRoot } from '../optim/root';
import { accumulate } from '../optim/vector';
import { CHANNEL_FIELDS, defineGoal } from './goalType';
import { atMost, portsOf, round } from './measurement';
import { HORIZON_FIELD } from './time/envelopeGoal';
import { pairings } from './time/excursions';

/** An integral of one error signal. It changes by Σ weight · d(∫₀ᵗ y) over the listed times. */
interface Integral {
  readonly value: number;
  readonly weights: readonly (readonly [t: number, weight: number])[];
}

type Integrator = (curves: Curves, output: number, target: number, horizon: number) => Integral;

/** ∫|e| as a signed sum of areas between the error's zero crossings. */
const absolute: Integrator = (curves, output, target, horizon) => {
  const error = (t: number) => curves.at(output, t) - target;
  const areas = curves.integral();
  const nodes = curves.nodes(0, horizon);
  const weights: [number, number][] = [];
  let [sign, since] = [0, 0];
  for (const t of nodes) {
    const now = Math.sign(error(t));
    if (now === 0) continue;
    if (now === -sign) weights.push([bracketedRoot(error, since, t), 2 * sign]);
    [sign, since] = [now, t];
  }
  weights.push([horizon, sign]);
  return {
    weights,
    value: weights.reduce((sum, [t, w]) => sum + w * (areas.at(output, t) - target * t), 0),
  };
};

/** ∫e². Its change 2∫e·dy is integrated by parts, which leaves only smooth functions of t. */
const squared: Integrator = (curves, output, target, horizon) => {
  const slopes = curves.derivative();
  const weights: [number, number][] = [[horizon, 2 * (curves.at(output, horizon) - target)]];
  let value = 0;
  for (let element = 0; curves.edges[element] < horizon; element++) {
    const start = curves.edges[element];
    const width = Math.min(curves.edges[element + 1], horizon) - start;
    if (Math.abs(curves.jump(element, output)) > 1e-9 * Math.abs(curves.at(output, start))) {
      weights.push([start, -2 * curves.jump(element, output)]);
    }
    GAUSS.points.forEach((point, g) => {
      const [t, share] = [start + width * point, width * GAUSS.weights[g]];
      value += share * (curves.inElement(element, output, t) - target) ** 2;
      weights.push([t, -2 * share * slopes.inElement(element, output, t)]);
    });
  }
  return { value, weights };
};

const integralGoal = (type: string, label: string, integrand: string, integrate: Integrator) =>
  defineGoal({
    type,
    label,
    summary: `The integral of ${integrand} over the horizon, where e is the step response less its target.`,
    group: 'Time response',
    fields: {
      ...CHANNEL_FIELDS,
      target: optional('number', 'Target', {
        help: '1 for a set-point step; 0, the default, for a disturbance.',
      }),
      ...HORIZON_FIELD,
      max: optional('positive', 'At most', { help: 'Left out, it is minimised.' }),
    },
    create: ({ reference, output, frequency }) => ({
      from: reference,
      to: output,
      target: 1,
      horizon: round(15 / frequency),
      max: round(2 / frequency),
    }),
    reading: ({ max }) => ({ label: type.toUpperCase(), limit: max }),
    prepare: (goal, context) => ({
      ports: portsOf(goal, context),
      frequencies: [4 / goal.horizon, 20 / goal.horizon],
      evaluate(loop) {
        const channel = loop.channel(goal.from, goal.to);
        const response = new TimeResponse(channel, 'step', goal.horizon);
        const parts = pairings(channel.system).map(({ output, input, cross }) => ({
          output,
          input,
          ...integrate(
            response.curves(input),
            output,
            cross ? 0 : (goal.target ?? 0),
            goal.horizon,
          ),
        }));
        const gradient = once(() => {
          const total = new Float64Array(channel.sensitivity().variables);
          for (const { output, input, weights } of parts) {
            for (const [t, weight] of weights)
              accumulate(total, response.gradient(output, input, t, true), weight);
          }
          return total;
        });
        const value = parts.reduce((sum, part) => sum + part.value, 0);
        const pieces = [{ value, family: type, position: 0, gradient }];
        const detail = response.note && { detail: response.note };
        return atMost({ value, basis: 'sampled', pieces, ...detail }, goal.max);
      },
    }),
    pictures: ({ from, to, horizon, target = 0 }) => [
      {
        kind: 'time',
        source: { signal: 'step', from },
        to,
        horizon,
        follow: { model: target },
        editable: false,
      },
    ],
  });

export const iae = integralGoal('iae', 'Integral of absolute error', '|e|', absolute);
export const ise = integralGoal('ise', 'Integral of squared error', 'e²', squared);
