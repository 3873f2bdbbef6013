// What in the plant, or in the loop's type, limits any tuning (Skogestad and Postlethwaite, chapter 5).
import type { Design } from '../../design/design';
import { Family } from '../../design/family';
import { signalRoles } from '../../design/roles';
import { modulus, type Complex } from '../../linalg/complex';
import { range } from '../../linalg/matrix';
import { largestSingularValue } from '../../linalg/svd';
import type { Loop } from '../../loop/loop';
import { FrequencyResponse } from '../../lti/frequency/response';
import { approximate } from '../../lti/pade';
import { inputCount, outputCount, subsystem, type System } from '../../lti/system';
import { transmissionZeros } from '../../lti/zeros';
import { unlessDegenerate } from '../../tuning/trial';
import { withStates } from '../fitted';
import { deadTimeOf } from '../siso/deadTime';
import { trueZeros } from '../siso/zeros';
import { limitsOfEnvelope, type Envelope } from '../stepLimits';
import type { Binding, Place } from './multipliers';

export type PlantLimit =
  /** `lag` is the phase, in degrees, that it costs at the crossover. Absent if there is none. */
  | { readonly kind: 'dead time'; readonly time: number; readonly lag?: number }
  | { readonly kind: 'zero' | 'pole'; readonly root: Complex; readonly lag?: number }
  /** Every stabilising controller has at least this peak of the sensitivity. */
  | { readonly kind: 'pole and zero'; readonly peak: number }
  /** The same for the complementary sensitivity. */
  | { readonly kind: 'pole and dead time'; readonly peak: number }
  | { readonly kind: 'no integral action'; readonly error: number };

/** A plant's feature binds if it costs this many degrees at the crossover. */
const NOTICEABLE = 15;
const DEGREES = 180 / Math.PI;

/** The highest frequency at which the loop's gain falls through 1. */
function crossoverOf(system: System, known: readonly number[]): number | undefined {
  const [low, high] = [known[0] / 100, known[known.length - 1] * 100];
  const response = new FrequencyResponse(system);
  const grid = range(400).map((k) => low * (high / low) ** (k / 399));
  const gains = grid.map((w) => largestSingularValue(response.at(w)));
  const k = gains.findLastIndex((gain, i) => gain >= 1 && gains[i + 1] < 1);
  if (k < 0) return undefined;
  return (
    grid[k] * (grid[k + 1] / grid[k]) ** (Math.log(gains[k]) / Math.log(gains[k] / gains[k + 1]))
  );
}

/** The longest time for which some output cannot respond to any input. */
const deadTimeIn = (plant: System) =>
  Math.max(
    ...range(outputCount(plant)).map((i) => {
      const times = range(inputCount(plant)).map(
        (j) => deadTimeOf(subsystem(plant, [i], [j])).time,
      );
      return Math.min(...times);
    }),
  );

function zerosIn(plant: System, frequency: number): Complex[] {
  if (inputCount(plant) !== outputCount(plant)) return [];
  if (inputCount(plant) === 1) return trueZeros(plant);
  if (plant.delays.length > 0) return [];
  const zeros = transmissionZeros(approximate(plant, 0), frequency);
  return zeros.filter((zero) => modulus(zero) < 1e3 * frequency);
}

const isRight = (root: Complex) => root.im >= 0 && root.re > 1e-6 * modulus(root);
const bySize = (a: Complex, b: Complex) => modulus(a) - modulus(b);

/** The lag of the all-pass factor of a zero, or of a pole, and of its conjugate. */
function allPassLag({ re, im }: Complex, w: number, kind: 'zero' | 'pole'): number {
  const angles = im === 0 ? [Math.atan(w / re)] : [im, -im].map((at) => Math.atan((w - at) / re));
  const lag = 2 * DEGREES * angles.reduce((a, b) => a + b);
  return kind === 'zero' ? lag : 180 * angles.length - lag;
}

function featuresOf(
  loop: Loop,
  control: string[],
  output: string[],
  typical: number,
  crossover?: number,
) {
  const { system, dynamics } = loop.opened(control).channel(control, output);
  const time = deadTimeIn(system);
  const right = (find: () => Complex[]) =>
    (unlessDegenerate(find) ?? [])
      .filter((root) => isRight(root) && modulus(root) > 1e-9 * typical)
      .sort(bySize);
  const zero = right(() => zerosIn(system, crossover ?? typical)).at(0);
  const pole = right(() => dynamics.roots()).at(-1);
  const limits: PlantLimit[] = [];
  if (time > 0)
    limits.push({ kind: 'dead time', time, lag: crossover && DEGREES * time * crossover });
  for (const [kind, root] of [
    ['zero', zero],
    ['pole', pole],
  ] as const) {
    if (root) limits.push({ kind, root, lag: crossover && allPassLag(root, crossover, kind) });
  }
  if (pole && inputCount(system) * outputCount(system) === 1) {
    const distance = (sign: number, z: Complex) =>
      Math.hypot(z.re + sign * pole.re, z.im - pole.im);
    if (zero) limits.push({ kind: 'pole and zero', peak: distance(1, zero) / distance(-1, zero) });
    if (time > 0) limits.push({ kind: 'pole and dead time', peak: Math.exp(pole.re * time) });
  }
  return limits.filter((limit) =>
    'peak' in limit ? limit.peak > 1.1 : 'lag' in limit && (limit.lag ?? Infinity) >= NOTICEABLE,
  );
}

/** Whether a goal binds where the steady state decides, or has a band narrower than the `error` left. */
function bindsAtRest({ goals }: Design, binding: Binding, crossover: number, error: number) {
  const goal = goals.find(({ name }) => name === binding.goal);
  const isLate = ({ frequency = Infinity, time = 0 }: Place) =>
    frequency < 0.05 * crossover || time >= 0.9 * Number(goal?.horizon);
  const band = limitsOfEnvelope(goal as Envelope)?.band ?? Infinity;
  return binding.ratio === Infinity || binding.places.some(isLate) || band < 100 * error;
}

/**
 * The limits that bind in the first model, and the loop's crossover. Without a stable loop there is
 * none, and all the plant's limits are listed. `known` are the design's own frequencies, sorted.
 */
export function plantLimitsOf(
  design: Design,
  bindings: readonly Binding[],
  known: readonly number[],
) {
  const { control, output } = signalRoles(design);
  const typical = known[known.length >> 1];
  const loop = unlessDegenerate(() => new Family(design, 'fixed').loop(0));
  if (!loop || control.length === 0 || output.length === 0) return { limits: [] };
  const stable = unlessDegenerate(() => loop.modes().dynamics.stable());
  const crossover = stable
    ? unlessDegenerate(() => crossoverOf(loop.loopGain(control).system, known))
    : undefined;
  const { design: finite, basis } = unlessDegenerate(() => withStates(design)) ?? { design };
  // A stable loop whose gain stays below 1 is not pressed against any limit of speed.
  const pressed = !stable || crossover !== undefined;
  const limits =
    (pressed &&
      unlessDegenerate(() =>
        featuresOf(new Family(finite, 'fixed').loop(0), control, output, typical, crossover),
      )) ||
    [];
  const atRest = () => new FrequencyResponse(loop.channel(output, output).system).at(0);
  const error = (stable && unlessDegenerate(() => largestSingularValue(atRest()))) || 0;
  if (
    error > 1e-6 &&
    bindings.some((one) => bindsAtRest(design, one, crossover ?? typical, error))
  ) {
    limits.push({ kind: 'no integral action', error });
  }
  return { limits, crossover, basis };
}
