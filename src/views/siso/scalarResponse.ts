import { complex, modulus, type Complex } from '../../linalg/complex';
import { frequencySpan } from '../../lti/frequency/grid';
import { Pencil } from '../../lti/frequency/pencil';
import { FrequencyResponse } from '../../lti/frequency/response';
import { approximate } from '../../lti/pade';
import { toStateSpace, type System } from '../../lti/system';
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
  /** Exact if the dead time is pure, and otherwise those of a Padé approximation. With parts, only the poles on the axis. */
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
    const evaluated = this.deadTime.pure
      ? { ...system, delays: system.delays.map(() => 0) }
      : system;
    const accurate = isSmallOrSparse(system);
    this.response = new FrequencyResponse(evaluated, new Pencil(evaluated, accurate));
    const parts = system.parts?.map(({ part }) => part) ?? [];
    const rational = system.parts ? undefined : approximate(system, this.deadTime.pure ? 0 : 6);
    const poles = spectrum((rational ?? toStateSpace(system)).A);
    const marks = [
      ...system.delays.filter((time) => time > 0).map((time) => 1 / time),
      ...parts.flatMap(({ corners }) => corners),
    ].map((at) => complex(-at));
    this.zeros = rational ? zerosOf(rational) : [];
    this.features = [...poles, ...this.zeros, ...marks].filter((root) => modulus(root) > 0);
    const [slowest, fastest] = frequencySpan(this.features);
    let top = fastest * (accurate ? 1e4 : 1e2);
    // Diffusion soon takes the gain out of the range of numbers.
    while (!rational && top > fastest && this.gain(top) < 1e-30) top /= 2;
    this.span = [slowest / 1e4, top];
    const own = parts.flatMap((part) => part.poles.map(({ at }) => at));
    this.poles = rational ? poles : [...poles, ...own].filter((pole) => this.isAxisPole(pole));
  }

  /** Whether a pole of a piece of the system lies on the axis and is one of the whole. */
  private isAxisPole({ re, im }: Complex): boolean {
    const gap = im > 0 ? 1e-6 * im : this.span[0];
    return re === 0 && im >= 0 && this.gain(im + gap / 100) > 3 * this.gain(im + gap);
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
