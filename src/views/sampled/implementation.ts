import type { Design } from '../../design/design';
import { rolesOf } from '../../design/roles';
import { modulus } from '../../linalg/complex';
import { toStandard } from '../../loop/blocks/pidParts';
import { loopMargins, type LoopMargins } from '../loopMargins';
import { scalarPid } from '../pidGains';
import { controllerEquations } from './blockEquations';
import { programOf, type Program } from './program';
import { MAX_LAG } from './recurrence';
import { SampledLoop } from './sampledLoop';
import type { Sampling } from './settings';
import { Split } from './split';

/** The hold lags by ωT/2: at the crossover, this ωT costs 3° of phase. */
const ANGLE_PER_SAMPLE = 0.1;
/** A suggested sample time raises the peak sensitivity by at most this factor, if any can. */
const TOLERATED = 1.1;
/** Beyond this product of a pole and the sample time, Tustin's image of it lies left of z = −1/2. */
export const RINGING = 6;
const MOST_POINTS = 8;

/** A design's controller as it will run, with every choice made. */
export interface Implementation {
  readonly loop: SampledLoop;
  readonly program: Program;
  readonly sampling: Sampling & SampledLoop['timing'] & { readonly trackingTime: number };
  readonly suggestedSampleTime: number;
  /** The highest gain crossover or, without one, a frequency typical of the plant. */
  readonly crossover: number;
  /** Where the loop is broken, and the continuous loop's margins there. Absent without a loop. */
  readonly point?: { readonly name: string; readonly margins: LoopMargins };
}

/** The largest of 1, 2, 5, 10, 20, … times a power of ten that is at most `time`. */
function roundDown(time: number): number {
  const power = Math.floor(Math.log10(time) + 1e-9);
  const digit = [5, 2].find((d) => d * 10 ** power <= time * (1 + 1e-9)) ?? 1;
  return Number(`${digit}e${power}`);
}

/** From the crossover and the controller's poles, then shortened until the sampled loop is nearly as robust. */
function suggestSampleTime(
  split: Split,
  { method = 'tustin' }: Sampling,
  crossover: number,
  point: Implementation['point'],
): number {
  const usual = ANGLE_PER_SAMPLE / crossover;
  // Under Tustin's method a fast real pole rings; the fastest are not worth following.
  const bounds = split.poles().flatMap((pole) => {
    if (pole.im > Math.abs(pole.re)) return 1 / modulus(pole);
    return method === 'tustin' ? RINGING / modulus(pole) : [];
  });
  const first = Math.min(usual, ...bounds.filter((time) => time > usual / 20));
  const shortest = (4 * Math.max(0, ...split.loop.modes().system.delays)) / MAX_LAG;
  const start = roundDown(Math.max(first, shortest));
  if (!point?.margins.stable) return start;
  for (let tries = 0, T = start; tries < 10 && T >= shortest; tries++, T = roundDown(0.9 * T)) {
    const loop = new SampledLoop(split, { method, sampleTime: T, prewarp: 0, delay: 0 });
    if (loop.stable() && loop.margins(point.name).Ms <= TOLERATED * point.margins.Ms) return T;
  }
  return start;
}

/**
 * The integral time of the last PID. Its integrator then settles at the limited output, and a
 * derivative's kick disturbs it little.
 */
function usualTrackingTime(split: Split, crossover: number): number {
  const gains = split.blocks.flatMap((block) => scalarPid(block, split.family) ?? []).at(-1);
  const time = gains ? toStandard(gains).ti : 0;
  return Number((time > 0 && time < Infinity ? time : 1 / crossover).toPrecision(3));
}

/** Discretises the controller. Whatever `chosen` leaves open takes its usual or suggested value. */
export function implement(design: Design, chosen: Sampling): Implementation {
  const split = new Split(design, chosen.block);
  const { points, loop, main } = split;
  const marginsAt = (name: string) => loopMargins(loop, split.beyond(name));
  const name = [chosen.at ?? '', ...loop.signals.channels(main.loop), ...points].find((wanted) =>
    points.includes(wanted),
  );
  const point = name === undefined ? undefined : { name, margins: marginsAt(name) };
  const crossovers = points
    .slice(0, MOST_POINTS)
    .flatMap((other) => (other === point?.name ? point.margins : marginsAt(other)).phaseMargins)
    .map(({ frequency }) => frequency);
  const crossover = Math.max(0, ...crossovers) || rolesOf(design).frequency;
  const suggestedSampleTime = suggestSampleTime(split, chosen, crossover, point);
  const sampling = {
    ...chosen,
    method: chosen.method ?? 'tustin',
    sampleTime: chosen.sampleTime ?? suggestedSampleTime,
    prewarp: chosen.prewarp ?? 0,
    delay: chosen.delay ?? 0,
    trackingTime: chosen.trackingTime ?? usualTrackingTime(split, crossover),
  };
  return {
    loop: new SampledLoop(split, sampling),
    program: programOf(controllerEquations(split, sampling), sampling),
    sampling,
    suggestedSampleTime,
    crossover,
    point,
  };
}
