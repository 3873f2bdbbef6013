// The Nyquist test on an adaptive grid (Apkarian and Noll, "Structured H∞-control of infinite
// dimensional systems", sections 2 and 3).
//
// With M the loop around the slots, χ(s) = det P(s) = det(sI − A) · det(I − Δ(s) M(s)). The sweep follows
// χ times a rational factor that has no zero or pole right of the axis, removes the poles of Δ on it,
// and makes the product tend to det(I − ΔM) at infinity: the paper's modified Nyquist curve.
import { complex, minus, modulus, type Complex } from '../../linalg/complex';
import { measuredRange, polesRightOf, totalLag, type Pole } from '../irrational/part';
import type { System } from '../system';
import { frequencySpan, mergeNodes } from './grid';
import type { Pencil } from './pencil';
import { certainTurn, dipsOf, wrapped } from './polygon';
import { SlotGain, type Around } from './slotGain';

/** Beyond those that the given nodes need. */
const MAX_EVALUATIONS = 60_000;
/** The most, in radians, that the dead times and the rational factor may each turn along one side. */
const MAX_TURN = 2;

/** Why the roots cannot be counted. */
export type Obstacle =
  /** The loop gain through dead times is 1 or more at infinite frequency. */
  | 'neutral'
  /** It is 1 or more where a measurement ends. */
  | 'unmeasured'
  /** A root lies on the axis. */
  | 'marginal'
  /** The count is negative, so a part has more unstable poles than was said. */
  | 'inconsistent'
  | 'unresolved';

export interface Winding {
  /** The number of characteristic roots right of the line, unless there is an obstacle. */
  readonly count: number | undefined;
  readonly obstacle?: Obstacle;
  /** The corners of a polygon that winds about the origin as the curve does. */
  readonly nodes: readonly number[];
  /** How often the curve was evaluated: at the nodes, and between them to bound its derivative. */
  readonly evaluations: number;
  /** Estimates of the roots near the line, from the dips of the curve; the nearest first. */
  readonly dips: readonly Complex[];
}

/** A point of the contour. Its values are computed when they are first needed. */
interface Point {
  readonly frequency: number;
  log?: Complex;
  /** The logarithm of the rational factor's denominator. */
  below?: Complex;
  around?: Around;
}

/** Σ order · log(s − at), with the phase that is continuous right of all these points. */
function logProduct(factors: readonly Pole[], s: Complex): Complex {
  let [re, im] = [0, 0];
  for (const { at, order } of factors) {
    const [x, y] = [s.re - at.re, s.im - at.im];
    re += 0.5 * order * Math.log(x * x + y * y);
    im += order * Math.atan2(y, x);
  }
  return complex(re, im);
}

class Sweep {
  private readonly gain: SlotGain;
  private readonly lag: number;
  /** The highest frequency at which all parts are known. */
  private readonly known: number;
  /** The poles of M, as seen from the line, and the poles of the rational factor that stand in for them. */
  private readonly poles: Complex[];
  private readonly below: Pole[];
  /** The factors that remove the parts' poles on the axis. */
  private readonly removers: Pole[];
  private readonly span: [number, number];
  private readonly corners: Point[] = [];
  private evaluations = 0;

  constructor(
    private readonly system: System,
    private readonly pencil: Pencil,
    private readonly line: number,
  ) {
    const parts = system.parts?.map(({ part }) => part) ?? [];
    [this.gain, this.lag] = [new SlotGain(system), totalLag(system)];
    this.known = measuredRange(system)?.[1] ?? Infinity;
    this.poles = pencil.poles().map(({ re, im }) => complex(re - line, im));
    const scales = [
      ...parts.flatMap(({ corners }) => corners),
      ...(this.lag ? [1 / this.lag] : []),
    ];
    // Integrators, as rounding leaves them, set no scale.
    const least = 1e-9 * (scales.length > 0 ? Math.min(...scales) : pencil.norm);
    const sizes = [...this.poles.map(modulus).filter((size) => size > least), ...scales];
    this.span = frequencySpan(sizes.map((size) => complex(size)));
    this.below = this.poles.map((pole) => {
      const size = modulus(pole) > least ? modulus(pole) : this.span[0];
      return { at: pole.re < -size / 2 ? pole : complex(-size), order: 1 };
    });
    const onAxis = parts.flatMap(({ poles }) => poles).filter(({ at }) => at.re === line);
    this.removers = onAxis.flatMap(({ at: { im }, order }) =>
      (im > 0 ? [im, -im] : [0]).flatMap((at) => [
        { at: complex(0, at), order },
        { at: complex(-(im || this.span[0])), order: -order },
      ]),
    );
  }

  run(extra: readonly number[]): Winding {
    const { parts = [] } = this.system;
    const found = this.totalTurn(extra);
    const unstable = parts.reduce((sum, { part }) => sum + polesRightOf(part, this.line), 0);
    const count = typeof found === 'number' ? unstable - found / Math.PI : NaN;
    const whole = Math.abs(count - Math.round(count)) < 0.25;
    const fault = !whole ? 'unresolved' : count < -0.5 ? 'inconsistent' : undefined;
    const obstacle = typeof found === 'number' ? fault : found;
    return {
      count: obstacle ? undefined : Math.abs(Math.round(count)),
      obstacle,
      nodes: this.corners.map(({ frequency }) => frequency),
      evaluations: this.evaluations,
      dips: dipsOf(this.corners).filter(({ re, im }) => -re < 4 * Math.max(im, this.span[1])),
    };
  }

  /** The angle through which the curve turns from s = 0 up the line, and round to s = +∞. */
  private totalTurn(extra: readonly number[]): number | Obstacle {
    const { parts = [] } = this.system;
    // A part may have a pole or a branch point at 0, which a hidden root there would fail to cancel.
    const start: Point = { frequency: parts.length > 0 ? 1e-12 * this.span[0] : 0 };
    if (start.frequency > 0) {
      const rise = this.log({ frequency: 100 * start.frequency }).re - this.log(start).re;
      if (!(rise < 0.5)) return 'marginal';
    }
    const tail = this.tail();
    if (typeof tail === 'string') return tail;
    const [end, closing] = tail;
    const given = [...parts.flatMap(({ part }) => part.nodes), ...extra, this.span[0] / 2];
    const inside = given.filter((at) => at > start.frequency && at < end.frequency);
    const pending = [
      end,
      ...mergeNodes(inside, [])
        .reverse()
        .map((at) => ({ frequency: at })),
    ];
    let total = closing;
    for (this.corners.push(start); pending.length > 0;) {
      if (this.evaluations > MAX_EVALUATIONS + 3 * inside.length) return 'unresolved';
      const side = this.side(this.corners[this.corners.length - 1], pending[pending.length - 1]);
      if (typeof side === 'string') return side;
      if (typeof side === 'object') pending.push(side);
      else {
        total += side;
        this.corners.push(...pending.splice(-1));
      }
    }
    return total;
  }

  /** The last node, and the turn from there on, where det(I − ΔM) stays clear of the origin. */
  private tail(): [Point, number] | Obstacle {
    const settles = this.lag === 0 && this.known === Infinity;
    const far = this.around({ frequency: 1e30 * this.span[1] });
    const last = (this.system.parts ?? []).map(({ part: { nodes } }) => nodes[nodes.length - 1]);
    const first = 1.01 * Math.max(5 * this.span[1], ...last);
    for (let k = 0; k < 40; k++) {
      const end: Point = { frequency: first * 4 ** k };
      const small = this.gain.isSmall(this.around(end), far);
      const phase = small || settles ? this.gain.phase(this.around(end)) : NaN;
      const rest = small ? phase : wrapped(phase - this.gain.phase(far));
      // Without a small gain the determinant must be near its limit, which takes a few more decades.
      if (!small && !(k > 6 && Math.abs(rest) < 0.1)) continue;
      const s = complex(0, end.frequency);
      const opened = this.poles.map((at) => ({ at, order: 1 }));
      return [end, -rest - logProduct(opened, s).im - this.factor(end).im];
    }
    return this.known < Infinity ? 'unmeasured' : 'neutral';
  }

  /** The turn from a to b, or else a point between them at which to split the side. */
  private side(a: Point, b: Point): number | Point | Obstacle {
    const [low, high] = [a.frequency, b.frequency];
    const middle: Point = { frequency: low > 0 ? Math.sqrt(low * high) : high / 2 };
    const tiny = high - low < 1e-14 * Math.max(high, this.span[0]);
    if (high >= this.known && !this.gain.isSmall(this.around(b))) return 'unmeasured';
    if ((high - low) * this.lag > MAX_TURN) {
      if (tiny) return 'unresolved';
      const small = this.resolves(low, high) && this.gain.isSmall(this.around(a), this.around(b));
      return small ? this.smallGainTurn(a, b) : middle;
    }
    if (!tiny && this.denominator(b).im - this.denominator(a).im > MAX_TURN) return middle;
    const turn = certainTurn(this.log(a), this.log(middle), this.log(b));
    if (turn !== undefined || !tiny) return turn ?? middle;
    return this.system.parts ? 'marginal' : wrapped(this.log(b).im - this.log(a).im);
  }

  /** Whether M can hide no peak between two frequencies. */
  private resolves(low: number, high: number): boolean {
    if (low > 4 * this.span[1]) return high < 30 * low;
    const reach = (high - low) ** 2;
    return (
      high < 2 * low &&
      this.poles.every(({ re, im }) => re * re + ((low + high) / 2 - im) ** 2 > 2 * reach)
    );
  }

  /** While the loop gain is below 1, the turn is known in closed form. */
  private smallGainTurn(a: Point, b: Point): number {
    const [low, high] = [a.frequency, b.frequency];
    const phase = (point: Point) => this.gain.phase(this.around(point)) + this.factor(point).im;
    return this.poles.reduce(
      (turn, { re, im }) =>
        turn + Math.atan2(-re * (high - low), re * re + (low - im) * (high - im)),
      phase(b) - phase(a),
    );
  }

  /** The logarithm of the rational factor. */
  private factor(point: Point): Complex {
    return minus(logProduct(this.removers, complex(0, point.frequency)), this.denominator(point));
  }

  private denominator(point: Point): Complex {
    return (point.below ??= logProduct(this.below, complex(0, point.frequency)));
  }

  private log(point: Point): Complex {
    if (point.log) return point.log;
    this.evaluations++;
    const { re, im } = this.pencil.logDeterminant(complex(this.line, point.frequency));
    const factor = this.factor(point);
    return (point.log = complex(re + factor.re, im + factor.im));
  }

  private around(point: Point): Around {
    if (!point.around) this.evaluations++;
    return (point.around ??= this.gain.at(complex(this.line, point.frequency)));
  }
}

/**
 * Counts the roots of χ right of `line`, by the argument principle on the exact dead times and parts.
 * With parts, the line must be 0 or more, and far below all measured frequencies. The sweep also visits `extra`.
 */
export const countRoots = (
  system: System,
  pencil: Pencil,
  line: number,
  extra: readonly number[] = [],
): Winding => new Sweep(system, pencil, line).run(extra);
