import { readDesign } from '../../../src/design/read';

export const ranged = (value, low, high) => ({ value, range: [low, high], uncertain: true });

/** A PI controller around the plant `tf`. */
export const piLoop = (tf, parameters, goals, gains = {}, more = {}) =>
  readDesign({
    format: 1,
    parameters,
    blocks: [
      { name: 'sum', type: 'sum', in: ['r', '-y'], out: ['e'] },
      {
        name: 'C',
        type: 'pid',
        in: ['e'],
        out: ['u'],
        kp: 0.5,
        ki: 0.2,
        kd: 0,
        tf: 0,
        tune: ['kp', 'ki'],
        ...gains,
      },
      ...(more.weight
        ? [{ name: 'W', type: 'unmodelled', in: ['u'], out: ['v'], weight: more.weight }]
        : []),
      { name: 'G', type: 'tf', in: [more.weight ? 'v' : 'u'], out: ['y'], tf },
    ],
    goals,
    models: more.models,
  });

export const gainGoal = (name, from, to, more = {}) => ({
  name,
  type: 'gain',
  from: [from].flat(),
  to: [to].flat(),
  ...more,
});
