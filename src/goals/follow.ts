import { isConstant } from '../lti/dual';
import { Dynamics } from '../lti/dynamics';
import type { Scope } from '../lti/expression/evaluate';
import { InputError } from '../lti/inputError';
import { toSystem } from '../lti/realisation/circuit';
import { toTerms } from '../lti/realisation/terms';
import { realiseTransferMatrix } from '../lti/realisation/transferMatrix';
import type { Curves } from '../lti/time/curves';
import { Simulator } from '../lti/time/simulate';
import { optional, required } from '../loop/fields';
import { TimeResponse } from '../loop/timeResponse';
import { CHANNEL_FIELDS, defineGoal } from './goalType';
import { atMost, inField, portsOf, round } from './measurement';
import { HORIZON_FIELD } from './time/envelopeGoal';
import { largestExcursion, pairings, type Fence } from './time/excursions';

/** The step response of a reference model, which is an expression in s. */
export function modelResponse(model: string | number, scope: Scope, horizon: number): Curves {
  const realisation = realiseTransferMatrix([[toTerms(scope.parse(model), scope)]], () => {});
  const numbers = [...realisation.entries.map(({ gain }) => gain), ...realisation.delays];
  if (!numbers.every(isConstant)) throw new InputError('it names a tuned parameter. Use a number.');
  const system = toSystem(realisation);
  if (!new Dynamics(system).stable())
    throw new InputError('it is not stable. Choose one that settles.');
  return new Simulator(system, horizon).step(0);
}

export const follow = defineGoal({
  type: 'follow',
  label: 'Model following',
  summary:
    'The step response should stay close to that of a model; other outputs should stay near 0.',
  group: 'Time response',
  fields: {
    ...CHANNEL_FIELDS,
    model: required('transfer', 'Model'),
    ...HORIZON_FIELD,
    max: optional('positive', 'Deviation at most', { help: 'Left out, it is minimised.' }),
  },
  create: ({ reference, output, frequency }) => ({
    from: reference,
    to: output,
    model: `1/(${round(0.7 / frequency)}*s+1)^2`,
    horizon: round(15 / frequency),
    max: 0.1,
  }),
  reading: ({ max }) => ({ label: 'Largest deviation', limit: max }),
  prepare(goal, context) {
    const { horizon } = goal;
    const wanted = inField('model', () => modelResponse(goal.model, context.scope, horizon));
    const both = (at: Fence['at'], nodes?: number[]) =>
      ([1, -1] as const).map((sign): Fence => ({ sign, from: 0, to: horizon, at, nodes }));
    const [main, cross] = [both((t) => wanted.at(0, t), wanted.nodes(0, horizon)), both(() => 0)];
    return {
      ports: portsOf(goal, context),
      frequencies: [4 / horizon, 20 / horizon],
      evaluate(loop) {
        const channel = loop.channel(goal.from, goal.to);
        const response = new TimeResponse(channel, 'step', horizon);
        const pairs = pairings(channel.system);
        return atMost(
          largestExcursion(response, pairs, (pair) => (pair.cross ? cross : main), horizon),
          goal.max,
        );
      },
    };
  },
  pictures: ({ from, to, horizon, model, max }) => [
    {
      kind: 'time',
      source: { signal: 'step', from },
      to,
      horizon,
      follow: { model, tolerance: max },
      withTolerance: (tolerance) => ({ max: tolerance }),
      editable: false,
    },
  ],
});
