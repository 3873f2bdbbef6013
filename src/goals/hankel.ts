import { add, join, multiply, range, scale, slice, transpose } from '../linalg/matrix';
import { gramians, hankelModes } from '../lti/gramians';
import { InputError } from '../lti/inputError';
import { requireStates } from '../lti/irrational/part';
import { toStateSpace } from '../lti/system';
import type { Channel } from '../loop/channel';
import { matrixGradient } from '../loop/derivatives';
import { optional } from '../loop/fields';
import { once, type Piece } from '../optim/pieces';
import { CHANNEL_FIELDS, defineGoal } from './goalType';
import { atMost, portsOf, type Finding } from './measurement';

/** The largest singular values tend to meet at an optimum, so several are given to the solver. */
const PIECES = 6;

/**
 * The largest Hankel singular value, √λ_max(X Y). With its balancing vectors l and r, and
 * Aᵀ P + P A + l lᵀ = 0 = A Q + Q Aᵀ + r rᵀ, it changes by P X + Y Q with A, by P B with B and by
 * C Q with C.
 */
function hankelNorm(channel: Channel): Finding {
  requireStates(channel.system, 'the Hankel norm', 'Use an H2 or gain goal.');
  if (channel.system.delays.length > 0) {
    throw new InputError(
      'the Hankel norm needs a loop without dead time. Use an H2 or gain goal, or write exp(-T*s) as its Padé approximation (12-6*T*s+(T*s)^2)/(12+6*T*s+(T*s)^2).',
    );
  }
  const system = toStateSpace(channel.system);
  const { B, C, D } = system;
  const both = gramians(system);
  const { X, Y, solver } = both;
  const { sigma, left, right } = hankelModes(both);
  const gradient = (k: number) => {
    const [l, r] = [left, right].map((M) => slice(M, 0, k, M.rows, 1));
    const P = solver.solveTransposed(multiply(l, transpose(l)));
    const Q = solver.solve(multiply(r, transpose(r)));
    const byEntry = join([
      [add(multiply(P, X), multiply(Y, Q)), multiply(P, B)],
      [multiply(C, Q), scale(D, 0)],
    ]);
    return matrixGradient(channel, byEntry);
  };
  const pieces = range(Math.min(PIECES, sigma.length)).map((k): Piece => ({
    value: sigma[k],
    family: `hankel ${k}`,
    position: 0,
    gradient: once(() => gradient(k)),
  }));
  const nothing = {
    value: 0,
    family: 'hankel 0',
    position: 0,
    gradient: () => new Float64Array(channel.sensitivity().variables),
  };
  return { value: sigma[0] ?? 0, pieces: pieces.length > 0 ? pieces : [nothing], basis: 'exact' };
}

export const hankel = defineGoal({
  type: 'hankel',
  label: 'Hankel norm',
  summary: 'How much the output can still ring after an input of unit energy has ended.',
  group: 'Norms',
  fields: {
    ...CHANNEL_FIELDS,
    max: optional('positive', 'At most', { help: 'Left out, it is minimised.' }),
  },
  create: ({ control, output }) => ({ from: control, to: output }),
  reading: ({ max }) => ({ label: 'Hankel norm', limit: max }),
  prepare: (goal, context) => ({
    ports: portsOf(goal, context),
    frequencies: [],
    evaluate: (loop) => atMost(hankelNorm(loop.channel(goal.from, goal.to)), goal.max),
  }),
});
