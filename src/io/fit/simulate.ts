// Exact responses of first- and second-order lags to a piecewise constant input.

/** The system a₂ẍ + a₁ẋ + a₀x = u as [a₂, a₁, a₀], where a₀ is 1, or 0 for an integrator. */
export type Denominator = readonly [number, number, 0 | 1];

/** An input that is 0 at first, and `levels[k]` from `times[k]` on. */
export interface Steps {
  readonly times: Float64Array;
  readonly levels: Float64Array;
}

/** Over a time h with u held, (x, ẋ) becomes Φ·(x, ẋ) + Γu. */
class Transition {
  h = NaN;
  xx = 1;
  xv = 0;
  vx = 0;
  vv = 0;
  xu = 0;
  vu = 0;

  set([a2, a1, a0]: Denominator, h: number): void {
    this.h = h;
    if (a2 === 0) {
      this.xu = a0 === 0 ? h / a1 : -Math.expm1(-h / a1);
      this.xx = 1 - a0 * this.xu;
    } else if (a0 === 0) {
      const risen = -Math.expm1((-h * a1) / a2);
      this.xv = (risen * a2) / a1;
      this.vv = 1 - risen;
      this.xu = (h - this.xv) / a1;
      this.vu = risen / a1;
    } else this.setSecondOrder(a1 / (2 * a2), 1 / a2, h);
  }

  /** For the poles −σ ± d, with d² = σ² − ω², in terms of e^(−σh) cosh dh and e^(−σh) sinh(dh)/d. */
  private setSecondOrder(sigma: number, omega2: number, h: number): void {
    const square = sigma * sigma - omega2;
    const d = Math.sqrt(Math.abs(square));
    const decay = Math.exp(-h * (square < 0 ? sigma : omega2 / (sigma + d)));
    const risen = square > 0 ? -Math.expm1(-2 * d * h) / 2 : 0;
    const even = decay * (square < 0 ? Math.cos(d * h) : 1 - risen);
    const odd = decay * (square < 0 ? Math.sin(d * h) / d : square > 0 ? risen / d : h);
    this.xx = even + sigma * odd;
    this.xv = odd;
    this.vx = -omega2 * odd;
    this.vv = even - sigma * odd;
    this.xu = 1 - this.xx;
    this.vu = omega2 * odd;
  }
}

const SAME_INTERVAL = 1e-10;

/** Writes x and ẋ at the times `t` ≥ 0, from the state `start` at time 0, with the input delayed. */
export function simulate(
  denominator: Denominator,
  { times, levels }: Steps,
  delay: number,
  t: Float64Array,
  [xs, vs]: readonly Float64Array[],
  start: readonly [number, number] = [0, 0],
): void {
  // Even sampling has two intervals at most: before a delayed change of the input, and after it.
  const [toChange, toSample] = [new Transition(), new Transition()];
  let x = start[0];
  let v = start[1];
  let u = 0;
  let now = 0;
  for (let k = 0, next = 0; k < t.length;) {
    const changes = next < times.length && times[next] + delay < t[k];
    const until = changes ? times[next] + delay : t[k];
    const h = until - now;
    const move = changes ? toChange : toSample;
    if (!(Math.abs(h - move.h) <= SAME_INTERVAL * h)) move.set(denominator, h);
    const moved = move.xx * x + move.xv * v + move.xu * u;
    v = move.vx * x + move.vv * v + move.vu * u;
    x = moved;
    // Arithmetic on subnormal numbers is a hundred times slower.
    if (Math.abs(v) < 1e-200) v = 0;
    if (Math.abs(x) < 1e-200) x = 0;
    now = until;
    if (changes) u = levels[next++];
    else {
      xs[k] = x;
      vs[k++] = v;
    }
  }
}
