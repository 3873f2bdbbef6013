import { multiply, ONE } from '../../lti/dual';
import { defineBlock } from '../blockType';
import { optional } from '../fields';
import { filterEachChannel, requirePositive, requireSquare, scalarField } from '../shapes';

export const leadLag = defineBlock({
  type: 'leadLag',
  label: 'Lead-lag',
  summary: 'k·(lead·s + 1)/(lag·s + 1).',
  fields: {
    k: optional('scalar', 'Gain'),
    lead: optional('scalar', 'Lead time', { unit: 'time' }),
    lag: optional('scalar', 'Lag time', { unit: 'time' }),
  },
  create: () => ({ k: 1, lead: 1, lag: 0.1, tune: true }),
  numbers(block, size) {
    requireSquare(size);
    return {
      k: scalarField(block.k ?? 1),
      lead: scalarField(block.lead),
      lag: scalarField(block.lag, true),
    };
  },
  realise({ k: [[k]], lead: [[lead]], lag: [[lag]] }, size) {
    requirePositive('lag', lag);
    return filterEachChannel(size, [k, multiply(k, lead)], [ONE, lag]);
  },
  start(_, { gain, frequency, random }) {
    const spread = Math.exp(0.5 + random.normal());
    return {
      k: [[gain[0][0] / spread]],
      lead: [[spread / frequency]],
      lag: [[1 / spread / frequency]],
    };
  },
});
