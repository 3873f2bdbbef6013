import { complex, exponential, minus, modulus, plus, times } from '../../linalg/complex';
import type { Complex } from '../../linalg/complex';

/** The factor by which the derivative is taken to exceed, at most, what three samples show. */
export const SAFETY = 1.25;

/** The angle in [−π, π] that differs by whole turns. */
export const wrapped = (angle: number): number =>
  angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));

/**
 * The angle through which f turns along a side of a polygon, given log f at its start, middle and end;
 * undefined if the side is too long to be sure. A curve that is shorter than |f(a)| + |f(b)| cannot
 * pass the origin on the other side than its chord does (Apkarian and Noll, "Structured H∞-control of
 * infinite dimensional systems", lemma 2). Its length is bounded through the steepest slope of the
 * parabola through the three values, which makes the bound a numerical one.
 */
export function certainTurn(start: Complex, middle: Complex, end: Complex): number | undefined {
  const top = complex(Math.max(start.re, middle.re, end.re));
  const [a, m, b] = [start, middle, end].map((log) => exponential(minus(log, top)));
  const chord = minus(b, a);
  const bend = times(minus(plus(a, b), plus(m, m)), complex(2));
  const steepest = Math.max(modulus(plus(chord, bend)), modulus(minus(chord, bend)));
  return SAFETY * steepest < modulus(a) + modulus(b) ? wrapped(end.im - start.im) : undefined;
}

/**
 * Estimates of the zeros of f near the imaginary axis, the nearest first, from log f at the corners
 * of its polygon. Past a zero at distance d, the phase turns by 1/d per unit of frequency.
 */
export function dipsOf(corners: readonly { frequency: number; log?: Complex }[]): Complex[] {
  const sides = corners.slice(1).map((b, k) => {
    const a = corners[k];
    const turn = a.log && b.log ? Math.abs(wrapped(b.log.im - a.log.im)) : 0;
    return complex(-(b.frequency - a.frequency) / turn, (a.frequency + b.frequency) / 2);
  });
  const at = (k: number) => sides[k]?.re ?? -Infinity;
  return sides.filter(({ re }, k) => re > at(k - 1) && re >= at(k + 1)).sort((a, b) => b.re - a.re);
}
