import type { PolarCurve } from './plotData';

const MAX_TURN = 0.12;
const MAX_POINTS = 2500;
/** A gain this small is at the origin of any plot. */
const INVISIBLE = 0.01;
/** Gains from the radius up to infinity are drawn within this factor of it. */
export const SQUEEZE = 1.2;

export interface ContourPoint {
  readonly re: number;
  readonly im: number;
  readonly frequency: number;
  readonly phase: number;
  /** Whether it is drawn nearer to the origin than it is. */
  readonly squeezed: boolean;
}

/**
 * The image of the upper half of the Nyquist contour, with the arcs at poles on the axis. Gains
 * beyond `radius` are squeezed into a ring outside it, in their true order and at their true phase,
 * so the curve encircles −1 just as the true one does.
 */
export function nyquistContour(
  { frequencies, gains, phases }: PolarCurve,
  radius: number,
): ContourPoint[] {
  const points: ContourPoint[] = [];
  const add = (frequency: number, gain: number, phase: number) => {
    const squeezed = gain > radius;
    const size = squeezed
      ? radius * (SQUEEZE - (SQUEEZE - 1) / (1 + Math.log(gain / radius) / (SQUEEZE - 1)))
      : gain;
    points.push({
      re: size * Math.cos(phase),
      im: size * Math.sin(phase),
      frequency,
      phase,
      squeezed,
    });
  };
  add(frequencies[0], gains[0], phases[0]);
  for (let k = 1; k < gains.length && points.length < MAX_POINTS; k++) {
    const [before, turn] = [gains[k - 1], phases[k] - phases[k - 1]];
    const visible = Math.max(before, gains[k]) > INVISIBLE;
    const coarseness = Math.max(before, gains[k]) < 0.1 ? 4 : 1;
    const steps = visible
      ? Math.min(Math.ceil(Math.abs(turn) / (coarseness * MAX_TURN)), MAX_POINTS)
      : 1;
    for (let i = 1; i < steps; i++) {
      const share = i / steps;
      const gain = before ** (1 - share) * gains[k] ** share;
      add(
        frequencies[k - 1] + share * (frequencies[k] - frequencies[k - 1]),
        gain,
        phases[k - 1] + share * turn,
      );
    }
    if (visible || k === gains.length - 1) add(frequencies[k], gains[k], phases[k]);
  }
  return points;
}
