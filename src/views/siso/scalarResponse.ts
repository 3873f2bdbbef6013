import { complex, modulus, type Complex } from '../../linalg/complex';
import { frequencySpan } from '../../lti/frequency/grid';
import { Pencil } from '../../lti/frequency/pencil';
import { FrequencyResponse } from '../../lti/frequency/response';
import { approximate } from '../../lti/pade';
import type { System } from '../../lti/system';
import { deadTimeOf, type DeadTime } from './deadTime';
import { spectrum } from './spectrum';
import { zerosOf } from './zeros';

/** L(jω) = gain · exp(j · phase), with the phase in radians and continuous in ω. */
export interface Sample {
  readonly frequency: number;
  readonly gain: number;
  readonly phase: number;
}

const TURN = 2 * Math.PI;

/** The angle in (−π, π] that differs by whole turns. */
export const wrapped = (angle: number): number => angle - TURN * Math.ceil(angle / TURN - 0.5);

/** Whether elimination without a Hessenberg form, which keeps tiny gains accurate, is affordable. */
function isSmallOrSparse({ states, matrix }: System): boolean {
  return states <= 16 || matrix.data.filter((entry) => entry !== 0).length <= 8 * states;
}

/** The frequency response of a system with one input and one output, as gain and continuous phase. */
export class ScalarResponse {
  readonly deadTime: DeadTime;
  /** Exact if the dead time is pure, and otherwise those of a Padé approximation. */
  readonly poles: readonly Complex[];
  readonly zeros: readonly Complex[];
  /** The roots, and a mark for the dead time: where the response changes. */
  readonly features: readonly Complex[];
  /** Outside these frequencies the gain follows its asymptotes. */
  readonly span: readonly [number, number];
  /** The system that is evaluated: without its dead time, if that is pure. */
  private readonly response: FrequencyResponse;

  constructor(readonly system: System) {
    this.deadTime = deadTimeOf(system);
    const rational = approximate(system, this.deadTime.pure ? 0 : 6);
    [this.poles, this.zeros] = [spectrum(rational.A), zerosOf(rational)];
    const lags = system.delays.filter((time) => time > 0).map((time) => complex(-1 / time));
    this.features = [...this.poles, ...this.zeros, ...lags].filter((root) => modulus(root) > 0);
    const evaluated = this.deadTime.pure
      ? { ...system, delays: system.delays.map(() => 0) }
      : system;
    const accurate = isSmallOrSparse(system);
    this.response = new FrequencyResponse(evaluated, new Pencil(evaluated, accurate));
    const [slowest, fastest] = frequencySpan(this.features);
    this.span = [slowest / 1e4, fastest * (accurate ? 1e4 : 1e2)];
  }

  /** The response at ω, with the phase that continues that of `near`, turned by about `turn`. */
  at(frequency: number, near: Sample, turn = 0): Sample {
    const { re, im } = this.response.at(frequency);
    const { time, pure } = this.deadTime;
    const expected = near.phase + near.frequency * time + turn;
    const found = Math.atan2(im[0], re[0]) + (pure ? 0 : frequency * time);
    const phase = found + TURN * Math.round((expected - found) / TURN) - frequency * time;
    return { frequency, gain: Math.hypot(re[0], im[0]), phase };
  }

  gain(frequency: number): number {
    const { re, im } = this.response.at(frequency);
    return Math.hypot(re[0], im[0]);
  }

  /** The power of ω that the gain follows about a frequency outside `span`. */
  slope(frequency: number): number {
    return Math.round(Math.log2(this.gain(2 * frequency) / this.gain(frequency))) || 0;
  }

  /** The limit at s = +0 on the real axis, whose phase is 0 or −π. Its gain may be 0 or infinite. */
  origin(): Sample {
    const [low] = this.span;
    const order = this.slope(low);
    const { phase } = this.at(low, { frequency: 0, gain: 0, phase: 0 });
    const negative = Math.cos(phase - (order * Math.PI) / 2) < 0;
    const singular = this.poles.some((pole) => modulus(pole) === 0);
    const gain = order === 0 ? this.gain(singular ? low / 100 : 0) : order < 0 ? Infinity : 0;
    return { frequency: 0, gain, phase: negative ? -Math.PI : 0 };
  }
}
