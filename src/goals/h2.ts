import { complexVector } from '../linalg/complex';
import { diagonal, join, multiply, normFrobenius, scale, slice, transpose } from '../linalg/matrix';
import { range } from '../linalg/matrix';
import { largestSingularValue } from '../linalg/svd';
import { addScaled, dot } from '../linalg/vectors';
import { integrateRipple } from '../lti/frequency/energy';
import { frequencySpan, mergeNodes } from '../lti/frequency/grid';
import { integrate, type Quadrature } from '../lti/frequency/quadrature';
import { FrequencyResponse } from '../lti/frequency/response';
import { gramians } from '../lti/gramians';
import { longestLag, measuredRange } from '../lti/irrational/part';
import { closeThrough, staticGain, toStateSpace, type System } from '../lti/system';
import type { Channel } from '../loop/channel';
import { matrixGradient, responseGradient } from '../loop/derivatives';
import { optional } from '../loop/fields';
import { once } from '../optim/pieces';
import { column } from './frequency/criterion';
import { CHANNEL_FIELDS, defineGoal } from './goalType';
import { atMost, portsOf, type Finding } from './measurement';

const FEEDTHROUGH =
  'Infinite, because the input passes straight to the output. Choose other signals, filter one of them, or fix the direct gain of the controller at 0.';

/** The norm from its square, and from the gradient of half that square. */
function fromEnergy(energy: number, halfGradient: () => Float64Array): Omit<Finding, 'basis'> {
  const value = Math.sqrt(Math.max(0, energy));
  const gradient = once(() => halfGradient().map((slope) => (value > 0 ? slope / value : 0)));
  return { value, pieces: [{ value, family: 'h2', position: 0, gradient }] };
}

/** tr(C X Cᵀ), which leaves out D. Half of it changes by Y X with A, by Y B with B and by C X with C. */
function byGramians(channel: Channel): Finding {
  const system = toStateSpace(channel.system);
  const { B, C, D } = system;
  const { X, Y } = gramians(system);
  const CX = multiply(C, X);
  const byEntry = () =>
    join([
      [multiply(Y, X), multiply(Y, B)],
      [CX, scale(D, 0)],
    ]);
  const energy = dot(C.data.length, CX.data, 0, C.data, 0);
  return { ...fromEnergy(energy, () => matrixGradient(channel, byEntry())), basis: 'exact' };
}

/** ∫ f over ω > 0, or over the measured range, for an f that changes as the channel does. */
function quadratureOf(f: (frequency: number) => number, { system, dynamics }: Channel): Quadrature {
  const known = system.parts
    ? dynamics.features()
    : [...dynamics.roots(), ...dynamics.pencil.poles()];
  const roots = known.filter(({ re }) => re < 0);
  const [slowest, fastest] = frequencySpan(roots);
  const measured = measuredRange(system);
  const longest = longestLag(system);
  if (!measured && (longest > 0 || !system.parts))
    return integrateRipple(f, roots, longest || 1 / fastest);
  const [from, to] = measured ?? [1e-9 * slowest, 1e12 * fastest];
  const decades = range(Math.ceil(Math.log10(to / from))).map((k) => from * 10 ** k);
  const inside = dynamics.winding().nodes.filter((at, k) => k % 4 === 0 && at > from && at < to);
  return integrate(f, mergeNodes([...decades, to], inside), (value) => 1e-6 * value, 60);
}

/** (1/π) ∫ ‖T(jω)‖²_F dω over ω > 0, with exact dead times and parts. */
function byQuadrature(channel: Channel): Finding {
  const { system, dynamics } = channel;
  const response = new FrequencyResponse(system, dynamics.pencil);
  const square = (frequency: number) => {
    const { re, im } = response.at(frequency);
    return (dot(re.length, re, 0, re, 0) + dot(im.length, im, 0, im, 0)) / Math.PI;
  };
  const { value, converged, rule } = quadratureOf(square, channel);
  const halfGradient = () => {
    const total = new Float64Array(channel.sensitivity().variables);
    for (const { at, weight } of rule()) {
      const T = response.at(at);
      for (let j = 0; j < T.cols; j++) {
        const unit = complexVector(T.cols);
        unit.re[j] = 1;
        const gradient = responseGradient(
          channel,
          response,
          at,
          column(T, j, () => 1),
          unit,
        );
        addScaled(total.length, weight / Math.PI, gradient, 0, total, 0);
      }
    }
    return total;
  };
  const detail = measuredRange(system)
    ? 'Over the measured range.'
    : !converged && 'Approximate: dead times keep the response rippling at high frequency.';
  return { ...fromEnergy(value, halfGradient), basis: 'sampled', ...(detail && { detail }) };
}

/** Whether, far beyond all its dynamics, a system's gain falls no faster than 1/√ω. */
function fallsTooSlowly(system: System): boolean {
  const response = new FrequencyResponse(system);
  const { norm, parts } = response.pencil;
  const far = 1e4 * Math.max(norm, ...parts.flatMap(({ part }) => part.corners));
  const [before, after] = [far, 1e4 * far].map((from) =>
    Math.max(...range(8).map((k) => largestSingularValue(response.at(from * 1.09 ** k)))),
  );
  return after > 0.009 * before;
}

/** Whether an impulse comes out again, at once or after dead times. */
export function passesImpulses(system: System): boolean {
  if (system.parts) return !measuredRange(system) && fallsTooSlowly(system);
  const { A, B, C, D } = toStateSpace(system);
  const k = system.delays.length;
  // Paths cancel only if their dead times add up to the same, so each counts as a loss that grows with it.
  const longest = Math.max(...system.delays) || 1;
  const direct = closeThrough(
    staticGain(D),
    staticGain(diagonal(system.delays.map((time) => 0.7 ** (time / longest)))),
  ).D;
  const [inputs, outputs] = [B, transpose(C)].map((M) =>
    normFrobenius(slice(M, 0, k, M.rows, M.cols - k)),
  );
  return normFrobenius(direct) > (1e-14 * inputs * outputs) / (normFrobenius(A) || 1);
}

function h2Norm(channel: Channel): Finding {
  const rational = channel.system.delays.length === 0;
  if (!passesImpulses(channel.system))
    return rational ? byGramians(channel) : byQuadrature(channel);
  // The pieces must stay finite, so they are those of the part without feedthrough.
  return {
    value: Infinity,
    pieces: rational ? byGramians(channel).pieces : [],
    basis: 'exact',
    detail: FEEDTHROUGH,
  };
}

export const h2 = defineGoal({
  type: 'h2',
  label: 'H2 norm',
  summary:
    'The RMS of the output for white noise at the input; its square is the energy of the impulse response.',
  group: 'Norms',
  fields: {
    ...CHANNEL_FIELDS,
    max: optional('positive', 'At most', { help: 'Left out, it is minimised.' }),
  },
  create: ({ control, output }) => ({ from: control, to: output }),
  reading: ({ max }) => ({ label: 'H2 norm', limit: max }),
  prepare: (goal, context) => ({
    ports: portsOf(goal, context),
    frequencies: [],
    evaluate: (loop) => atMost(h2Norm(loop.channel(goal.from, goal.to)), goal.max),
  }),
});
