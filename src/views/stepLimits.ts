// Rise time, overshoot and settling time as a step envelope, and back.
import type { Corner } from '../loop/fields';

export interface Envelope {
  readonly upper?: readonly Corner[];
  readonly lower?: readonly Corner[];
}

export interface StepLimits {
  /** The time after the step from which the response is at least 90% of `final`. */
  readonly riseTime?: number;
  /** In percent of `final`. */
  readonly overshoot?: number;
  readonly settlingTime: number;
  /** Half the width of the settling band, in percent of `final`. */
  readonly band: number;
  readonly final: number;
}

const RISEN = 0.9;

const tidy = (value: number) => Number(value.toPrecision(10));

const scaled = (corners: readonly Corner[], factor: number) =>
  corners.map(([t, y]): Corner => [t, tidy(y * factor)]);

/** The time from which a side stays at its last level. */
function levelFrom(side: readonly Corner[]): number {
  const last = side[side.length - 1][1];
  return side[side.findLastIndex(([, y]) => y !== last) + 1][0];
}

/** The first time at which a side reaches `level`. */
function reaches(side: readonly Corner[], level: number): number | undefined {
  const k = side.findIndex(([, y]) => y >= level);
  if (k <= 0) return side[k]?.[0];
  const [[t0, y0], [t1, y1]] = [side[k - 1], side[k]];
  return tidy(t0 + ((t1 - t0) * (level - y0)) / (y1 - y0));
}

/** The figures that an envelope enforces; undefined unless it ends in a band clear of zero. */
export function limitsOfEnvelope({ upper = [], lower = [] }: Envelope): StepLimits | undefined {
  if (upper.length === 0 || lower.length === 0) return undefined;
  const [top, bottom] = [upper, lower].map((side) => side[side.length - 1][1]);
  if (top * bottom <= 0 || top < bottom) return undefined;
  const final = tidy((top + bottom) / 2);
  const [far, near] = (final > 0 ? [upper, lower] : [lower, upper]).map((side) =>
    scaled(side, 1 / final),
  );
  const settlingTime = Math.max(levelFrom(far), levelFrom(near));
  const riseTime = reaches(near, RISEN);
  return {
    ...(riseTime !== undefined && riseTime < settlingTime && { riseTime }),
    ...(far[0][0] === 0 && { overshoot: tidy(100 * (Math.max(...far.map(([, y]) => y)) - 1)) }),
    settlingTime,
    band: tidy((50 * (top - bottom)) / Math.abs(final)),
    final,
  };
}

/** The envelope that enforces these figures. An overshoot below the band narrows its far side. */
export function envelopeOfLimits(limits: StepLimits): Record<'upper' | 'lower', Corner[]> {
  const { riseTime, overshoot, settlingTime, band, final } = limits;
  const staircase = (start: number | undefined, early: number, late: number): Corner[] => {
    if (start === undefined || start >= settlingTime) return [[settlingTime, late]];
    if (early === late) return [[start, late]];
    return [
      [start, early],
      [settlingTime, early],
      [settlingTime, late],
    ];
  };
  const [peak, floor] = [1 + (overshoot ?? band) / 100, 1 - band / 100];
  const far = staircase(overshoot === undefined ? undefined : 0, peak, Math.min(peak, 2 - floor));
  const near = staircase(riseTime, Math.min(RISEN, floor), floor);
  const [upper, lower] = final > 0 ? [far, near] : [near, far];
  return { upper: scaled(upper, final), lower: scaled(lower, final) };
}
