import { argument, modulus, type Complex } from '../../linalg/complex';
import { localMaxima } from '../../optim/localMaxima';
import type { LoopMargins } from '../loopMargins';
import { gainCrossovers, phaseCrossovers, withTurningPoints } from '../siso/crossings';
import { wrapped, type Sample } from '../siso/scalarResponse';
import type { Recurrence } from './recurrence';
import { anglesFor, followPhase, transferFunction } from './unitCircle';

export type Margins = Pick<LoopMargins, 'stable' | 'gainMargins' | 'phaseMargins' | 'Ms' | 'Mt'>;

/** Beyond this gain or its reciprocal, a phase crossing is the jump at a root on the circle. */
const EXTREME = 1e7;

const sensitivity = ({ gain, phase }: Sample) =>
  1 / Math.hypot(1 + gain * Math.cos(phase), gain * Math.sin(phase));

/**
 * The margins of a sampled loop up to the Nyquist frequency, from the way round it, which is −L(z).
 * `near` are roots, as sT, around which the response may change fast.
 */
export function sampledMargins(
  around: Recurrence,
  T: number,
  stable: boolean,
  near: readonly Complex[],
): Margins {
  const transfer = transferFunction(around);
  const at = (frequency: number, last: Sample): Sample => {
    const value = transfer(frequency * T);
    const phase = last.phase + wrapped(argument(value) + Math.PI - last.phase);
    return { frequency, gain: modulus(value), phase };
  };
  const longest = Math.max(1, ...around.lags) - 1;
  const response = { at, deadTime: { time: longest * T, pure: true } };
  const swept = followPhase(
    at,
    anglesFor(around, near).map((angle) => angle / T),
  );
  const [first, end] = [swept[0], swept[swept.length - 1]];
  const level = Math.abs(at(2 * first.frequency, first).gain / first.gain - 1) < 0.01;
  const negative = level && Math.cos(first.phase) < 0;
  const origin = { frequency: 0, gain: first.gain, phase: negative ? -Math.PI : 0 };
  const nodes = withTurningPoints(response, [origin, ...swept]);
  const atUnitGain = gainCrossovers(response, nodes);
  const crossings = [
    ...phaseCrossovers(response, nodes.slice(0, -1), atUnitGain),
    ...(Math.cos(end.phase) < 0 ? [end] : []),
  ];
  const peak = (size: (sample: Sample) => number) => {
    if (!stable) return Infinity;
    const grid = swept.map(({ frequency }) => frequency);
    return localMaxima((frequency) => size(at(frequency, first)), grid, 8, swept.map(size))[0]
      .value;
  };
  return {
    stable,
    gainMargins: crossings
      .filter(({ gain }) => gain < EXTREME && gain > 1 / EXTREME)
      .map(({ frequency, gain }) => ({ frequency, ratio: 1 / gain })),
    phaseMargins: atUnitGain.map(({ frequency, phase }) => ({
      frequency,
      degrees: (wrapped(phase + Math.PI) * 180) / Math.PI,
    })),
    Ms: peak(sensitivity),
    Mt: peak((sample) => sample.gain * sensitivity(sample)),
  };
}
