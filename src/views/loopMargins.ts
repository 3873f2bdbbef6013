import { largestGain } from '../goals/frequency/criterion';
import { PeakSearch } from '../goals/frequency/peakSearch';
import { minusIdentity, type Channel } from '../loop/channel';
import type { Loop } from '../loop/loop';
import { countRoots } from '../lti/frequency/winding';
import { InputError } from '../lti/inputError';
import { measuredRange, totalLag } from '../lti/irrational/part';
import { approximate } from '../lti/pade';
import { encirclements, gainCrossovers, phaseCrossovers } from './siso/crossings';
import { LEAST_GAIN, MOST_CROSSOVERS, withTurningPoints } from './siso/crossings';
import { ScalarResponse, wrapped } from './siso/scalarResponse';
import { sweep, type Node } from './siso/sweep';

/** The margins of a loop L broken at one signal, with S = 1/(1 + L). Frequencies are in rad per time unit. */
export interface LoopMargins {
  /** Whether the closed loop is stable. If not, the crossings below are no margins of safety. */
  readonly stable: boolean;
  /** Where L is real and negative. The gain may be multiplied by `ratio`, above or below 1. */
  readonly gainMargins: readonly { readonly frequency: number; readonly ratio: number }[];
  /** Where |L| = 1: 180° plus the phase of L, in (−180°, 180°]. */
  readonly phaseMargins: readonly { readonly frequency: number; readonly degrees: number }[];
  /** The least extra dead time that makes the loop unstable; 0 if it is already. */
  readonly delayMargin: number;
  /** The peaks of |S| and |1 − S|, infinite for an unstable loop, and their frequencies. */
  readonly Ms: number;
  readonly MsFrequency?: number;
  readonly Mt: number;
  readonly MtFrequency?: number;
  /** The poles of L right of the imaginary axis. Absent if they cannot be counted. */
  readonly openLoopUnstablePoles?: number;
  /** The frequencies of its poles on the axis, which the contour passes on the right. */
  readonly axisPoles: readonly number[];
  /** Clockwise, of −1. Absent if dead time makes them endless. */
  readonly encirclements?: number;
  /** Which crossings are listed, if not all can be. */
  readonly note?: string;
}

/** A loop's margins, with the response from which they came. */
export interface LoopAnalysis {
  readonly margins: LoopMargins;
  readonly response: ScalarResponse;
  readonly nodes: readonly Node[];
}

function unstablePoles({ dynamics, system }: Channel, response: ScalarResponse) {
  if (response.deadTime.pure) return response.poles.filter(({ re }) => re > 0).length;
  return countRoots(system, dynamics.pencil, response.span[0] / 100).count;
}

function peaks(sensitivity: Channel) {
  const [S, T] = [0, 1].map((amount) =>
    new PeakSearch(largestGain()).run(minusIdentity(sensitivity, amount), false),
  );
  return { Ms: S.value, MsFrequency: S.frequency, Mt: T.value, MtFrequency: T.frequency };
}

function listingRule(floor: number): string {
  const rule = `With dead time or diffusion the phase crossings never end. Listed are the first, and those with a gain margin of up to ${1 / LEAST_GAIN} (at most the ${MOST_CROSSOVERS} nearest to 1).`;
  return floor > LEAST_GAIN
    ? `${rule} The gain ripples too long to follow: at high frequency, crossings with a gain margin above ${(1 / floor).toPrecision(2)} may be missing.`
    : rule;
}

/** `loopMargins`, for callers that go on to plot the loop. */
export function analyseLoop(loop: Loop, signal: string): LoopAnalysis {
  const [first, second] = loop.signals.channels([signal]);
  if (second !== undefined) {
    throw new InputError(
      `the signal "${signal}" is a vector. Name one channel, such as ${first}.`,
      {
        signal,
      },
    );
  }
  const [open, closed] = [loop.loopGain([signal]), loop.channel([signal], [signal])];
  const response = new ScalarResponse(open.system);
  const swept = sweep(response);
  const nodes = withTurningPoints(response, swept.nodes);
  const atUnitGain = gainCrossovers(response, nodes);
  const negative = phaseCrossovers(response, nodes, atUnitGain);
  const delayed = open.dynamics.delayed;
  const last = nodes[nodes.length - 1];
  const turnsOn = totalLag(open.system) > 0 || measuredRange(open.system);
  // An irrational gain that does not fall below 1 is near its limit where the sweep ends.
  const limit = turnsOn || last.gain < 1 ? 0 : last.gain * Math.sign(Math.cos(last.phase));
  const direct = delayed ? limit : approximate(open.system, 0).D.data[0];
  const end = { frequency: Infinity, gain: Math.abs(direct), phase: last.phase };
  if (direct !== 0) end.phase = Math.PI * Math.round(last.phase / Math.PI);
  const endless = turnsOn && last.gain >= 1;
  const stable = closed.dynamics.stable();
  const lags = atUnitGain.map(({ frequency, phase }) => (wrapped(phase) + Math.PI) / frequency);
  const onAxis = response.poles.filter(({ re, im }) => re === 0 && im >= 0).map(({ im }) => im);
  const range = measuredRange(open.system);
  const isKnown = ({ frequency }: { frequency: number }) =>
    !range || (frequency >= range[0] && frequency <= range[1]);
  const note = range
    ? 'Crossings are listed for the measured range. Beyond it, the curve follows assumed asymptotes.'
    : delayed && listingRule(swept.floor);
  const margins: LoopMargins = {
    stable,
    gainMargins: [...negative, ...(direct < 0 ? [end] : [])]
      .filter(isKnown)
      .map(({ frequency, gain }) => ({
        frequency,
        ratio: 1 / gain,
      })),
    phaseMargins: atUnitGain.filter(isKnown).map(({ frequency, phase }) => ({
      frequency,
      degrees: (wrapped(phase + Math.PI) * 180) / Math.PI,
    })),
    delayMargin: stable && end.gain < 1 ? Math.min(...lags) : 0,
    ...(stable ? peaks(closed) : { Ms: Infinity, Mt: Infinity }),
    openLoopUnstablePoles: unstablePoles(open, response),
    axisPoles: [...new Set(onAxis)].sort((a, b) => a - b),
    encirclements: endless ? undefined : encirclements([...nodes, end], atUnitGain),
    ...(note && { note }),
  };
  return { margins, response, nodes };
}

/** The margins of the loop broken at a scalar signal, with all other loops closed. */
export const loopMargins = (loop: Loop, signal: string): LoopMargins =>
  analyseLoop(loop, signal).margins;
