// The poles of a matrix of formulas in the closed right half-plane, by the argument principle.
import { argument, complex, exponential, minus, modulus, plus } from '../../linalg/complex';
import type { Complex, ComplexMatrix } from '../../linalg/complex';
import { range } from '../../linalg/matrix';
import { complexSvd } from '../../linalg/svd';
import { certainTurn, wrapped } from '../frequency/polygon';
import type { Formula } from './formula';
import type { Pole } from './part';
import { logSize, type Scaled } from './scaled';

/** A pole with less damping than this is taken to lie on the axis. */
const ON_AXIS = 1e-9;
/** The search goes from a little below the real axis to a little left of the imaginary one. */
const ANGLES = [-0.0137, Math.PI / 2 + ON_AXIS];
const MAX_ZEROS = 60;
const MAX_EVALUATIONS = 400_000;

/** Why the poles cannot be counted. */
export class Uncountable extends Error {
  constructor(readonly endless = false) {
    super();
  }
}

/** A zero of a divisor, and the error of its place relative to its size. */
interface Zero {
  readonly at: Complex;
  readonly doubt: number;
}

/** A rectangle in the plane of log s. */
type Sector = readonly [low: Complex, high: Complex];

const between = (a: Complex, b: Complex, share: number) =>
  complex(a.re + share * (b.re - a.re), a.im + share * (b.im - a.im));

const isWithin = ([low, high]: Sector, { re, im }: Complex) =>
  re > low.re && re <= high.re && im > low.im && im <= high.im;

const logOf = (s: Complex) => complex(Math.log(modulus(s)), argument(s));

/** Finds the zeros of divisors. It follows their squares, which have no jump where a square root changes sign. */
export class ZeroSearch {
  /** The zeros so far. */
  readonly zeros: Zero[] = [];
  /** Frequencies that resolve every divisor so far along the imaginary axis. */
  readonly nodes: number[] = [];
  private evaluations = 0;

  /** It looks between these distances from the origin. */
  constructor(
    private readonly nearest: number,
    private readonly furthest: number,
  ) {}

  /** Adds the zeros of f, all of whose poles must be among the zeros found before. */
  add(f: Formula): void {
    let nearest = this.nearest;
    while (nearest < this.furthest / 10 && !(f(complex(nearest)).noise < 1e-6)) nearest *= 2;
    const whole: Sector = [
      complex(Math.log(nearest), ANGLES[0]),
      complex(Math.log(this.furthest), ANGLES[1]),
    ];
    const known = this.zeros.map(({ at, doubt }) => {
      const gap = Math.max(100 * doubt, 1e-7) * modulus(at);
      const [far, near] = [10 * gap, gap].map((step) => f(plus(at, complex(step))));
      return { at: logOf(at), order: Math.round((2 * (logSize(far) - logSize(near))) / Math.LN10) };
    });
    const count = (sector: Sector) =>
      known.reduce(
        (rest, { at, order }) => rest - (isWithin(sector, at) ? order : 0),
        this.winding(f, sector, sector === whole),
      );
    const total = count(whole);
    if (total < 0 || total > 2 * MAX_ZEROS) throw new Uncountable(total > 0);
    this.isolate(f, whole, total, count);
  }

  /** Halves a sector until its zeros are pinned down. */
  private isolate(f: Formula, sector: Sector, inside: number, count: (of: Sector) => number): void {
    if (inside <= 0) return;
    const [low, high] = sector;
    const { re: length, im: height } = minus(high, low);
    const cut = between(low, high, 0.4871);
    const centre = exponential(cut);
    const doubt = length + height;
    // Rounding blurs a multiple zero into a cluster, which counts once.
    const isBlurred = () => sector.every((corner) => !(f(exponential(corner)).noise < 1e-4));
    if (doubt < 1e-11 || (doubt < 1e-3 && isBlurred())) {
      const isNear = (other: Zero) =>
        modulus(minus(other.at, centre)) < 10 * (doubt + other.doubt) * modulus(centre);
      if (!this.zeros.some(isNear)) this.zeros.push({ at: centre, doubt });
      return;
    }
    const along = length > height;
    const first: Sector = [low, along ? complex(cut.re, high.im) : complex(high.re, cut.im)];
    const second: Sector = [along ? complex(cut.re, low.im) : complex(low.re, cut.im), high];
    const share = Math.min(Math.max(count(first), 0), inside);
    this.isolate(f, first, share, count);
    this.isolate(f, second, inside - share, count);
  }

  /** The zeros less the poles of f² in a sector. With `record`, its nodes on the axis are kept. */
  private winding(f: Formula, [low, high]: Sector, record: boolean): number {
    const corners = [low, complex(high.re, low.im), high, complex(low.re, high.im), low];
    let turn = 0;
    for (const side of range(4)) {
      const [from, to] = corners.slice(side);
      const steps = Math.ceil(modulus(minus(to, from)) / 0.6);
      const points = range(steps + 1).map((k) => between(from, to, k / steps));
      if (side === 2 && high.im === ANGLES[1]) {
        const known = this.nodes.map(Math.log).filter((at) => at > low.re && at < high.re);
        points.push(...known.map((at) => complex(at, high.im)));
        points.sort((a, b) => b.re - a.re);
      }
      const values = points.map((z) => f(exponential(z)));
      for (let k = 1; k < points.length; k++) {
        const [a, b] = [points[k - 1], points[k]];
        turn += this.turn(f, a, b, values[k - 1], values[k], record && side === 2);
      }
    }
    return Math.round(turn / (2 * Math.PI));
  }

  /** The angle through which f² turns from a to b. That of its exponent needs no samples. */
  private turn(f: Formula, a: Complex, b: Complex, x: Scaled, y: Scaled, record: boolean): number {
    if (++this.evaluations > MAX_EVALUATIONS) throw new Uncountable();
    const middle = between(a, b, 0.5);
    const z = f(exponential(middle));
    const rise = minus(y.exponent, x.exponent);
    const bend = modulus(minus(z.exponent, between(x.exponent, y.exponent, 0.5)));
    const steady = modulus(rise) > 0.5 && bend < 0.2 * modulus(rise);
    const [start, half, end] = [x, z, y].map(({ mantissa, exponent }) => {
      const log = steady ? logOf(mantissa) : plus(logOf(mantissa), exponent);
      return complex(2 * log.re, 2 * log.im);
    });
    // Where one term takes over from another, the exponent jumps though the value does not.
    const short = modulus(minus(b, a)) * (modulus(x.exponent) + modulus(y.exponent)) < 1;
    const turn =
      steady || short || modulus(rise) + bend < 1 ? certainTurn(start, half, end) : undefined;
    if (turn !== undefined) return turn + (steady ? 2 * rise.im : 0);
    if (modulus(minus(b, a)) < 1e-13 || !(z.noise < 0.1)) {
      if (!Number.isFinite(end.im - start.im)) throw new Uncountable();
      return wrapped(end.im - start.im + (steady ? 2 * rise.im : 0));
    }
    if (record) this.nodes.push(Math.exp(middle.re));
    return this.turn(f, a, middle, x, z, record) + this.turn(f, middle, b, z, y, record);
  }
}

/**
 * The McMillan degree of a pole: the sum of the powers with which the singular values grow from
 * `far` to `near`, which is ten times closer to it. It is 0 at a removable singularity.
 */
function degree(far: ComplexMatrix, near: ComplexMatrix): number {
  if (![far, near].every(({ re, im }) => re.every((x, k) => Math.abs(x) + Math.abs(im[k]) < 1e250)))
    throw new Uncountable();
  const [before, after] = [far, near].map((M) => complexSvd(M).sigma);
  return after.reduce((total, size, i) => {
    const growth = size > 1e-13 * after[0] ? Math.max(Math.log10(size / before[i]), 0) : 0;
    return total + (Math.abs(growth - Math.round(growth)) < 0.03 ? Math.round(growth) : growth);
  }, 0);
}

/** The pole of G at the origin, if it has one. `scale` is its lowest corner. */
export function poleAtOrigin(G: (s: Complex) => ComplexMatrix, scale: number): Pole[] {
  const { rows, cols } = G(complex(scale));
  // The small singular values of a matrix drown in rounding if the large ones grow too far.
  const gap = (Math.min(rows, cols) > 1 ? 1e-5 : 1e-11) * scale;
  const order = degree(G(complex(gap)), G(complex(gap / 10)));
  return order > 0 ? [{ at: complex(0), order }] : [];
}

/** Those of the divisors' zeros that are poles of G. */
export function polesAmong(G: (s: Complex) => ComplexMatrix, zeros: readonly Zero[]): Pole[] {
  const { rows, cols } = G(complex(1));
  return zeros.flatMap(({ at: zero, doubt }) => {
    const size = modulus(zero);
    if (zero.im < -4 * doubt * size) return [];
    const gap = Math.max(100 * doubt, Math.min(rows, cols) > 1 ? 1e-6 : 1e-8) * size;
    const [right, left] = [gap, -gap].map((step) =>
      degree(G(plus(zero, complex(10 * step))), G(plus(zero, complex(step)))),
    );
    const order = Math.round(right);
    // Anything else is a branch point or an essential singularity.
    if (Math.max(Math.abs(right - order), Math.abs(left - order)) > 0.3) throw new Uncountable();
    const at = complex(
      zero.re > Math.max(ON_AXIS, 4 * doubt) * size ? zero.re : 0,
      zero.im > 4 * doubt * size ? zero.im : 0,
    );
    return order > 0 ? [{ at, order }] : [];
  });
}
