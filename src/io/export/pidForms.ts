// A PID's gains as industrial controllers ask for them.
import { TIME_UNITS } from '../../design/timeUnits';
import type { ParallelGains } from '../../loop/blocks/pidParts';
import { InputError } from '../../lti/inputError';

export const FORMULAS = {
  parallel: 'Kp + Ki/s + Kd·s/(Tf·s + 1)',
  standard: 'Kc·(1 + 1/(Ti·s) + Td·s/(Tf·s + 1))',
  series: 'Kc·(1 + 1/(Ti·s))·(Td·s + 1)/(Tf·s + 1)',
};

/** Without integral action `ti` is infinite. */
export interface TimedGains {
  readonly kc: number;
  readonly ti: number;
  readonly td: number;
  readonly tf: number;
  /** In percent, where input and output are in percent of their spans. */
  readonly proportionalBand: number;
  /** Absent if the length of the design's time unit is not known. */
  readonly repeatsPerMinute?: number;
}

/** Each form is exactly the same controller, its filter included, or says why it cannot be. */
export interface PidForms {
  readonly parallel: ParallelGains;
  readonly standard: TimedGains | string;
  readonly series: TimedGains | string;
}

/** How many of `wanted` make one of the design's time units. */
function conversion(own: string, wanted: string): number {
  const [from, to] = [TIME_UNITS.get(own), TIME_UNITS.get(wanted)];
  if (own === wanted) return 1;
  if (from && to) return from / to;
  const known = [...TIME_UNITS.keys()].join(', ');
  throw new InputError(
    `Times in "${own}" cannot be converted to "${wanted}". The known units are ${known}.`,
  );
}

/** The gains of a design with the time unit `own`, in the time unit `wanted`. */
export function pidForms(gains: ParallelGains, own: string, wanted: string): PidForms {
  const factor = conversion(own, wanted);
  const [kp, ki, kd] = [gains.kp, gains.ki / factor, gains.kd * factor];
  const tf = kd === 0 ? 0 : gains.tf * factor;
  const seconds = TIME_UNITS.get(wanted);
  const timed = (kc: number, ti: number, td: number): TimedGains => ({
    kc,
    ti,
    td,
    tf,
    proportionalBand: 100 / Math.abs(kc),
    ...(seconds && { repeatsPerMinute: 60 / (ti * seconds) }),
  });
  const parallel = { kp, ki, kd, tf };
  if (kp === 0) {
    const reason = 'This form needs a proportional gain other than 0.';
    return { parallel, standard: reason, series: reason };
  }
  const standard = timed(kp, ki === 0 ? Infinity : kp / ki, kd / kp || 0);
  // Ti and Td of the series form are the time constants of the zeros: a·s² + b·s + ki.
  const [a, b] = [kd + kp * tf, kp + ki * tf];
  const discriminant = b * b - 4 * a * ki;
  if (discriminant < -1e-12 * b * b || b === 0) {
    const series = 'The zeros of this PID are complex, which the series form cannot give.';
    return { parallel, standard, series };
  }
  const kc = (b + Math.sign(b) * Math.sqrt(Math.max(discriminant, 0))) / 2;
  return { parallel, standard, series: timed(kc, ki === 0 ? Infinity : kc / ki, a / kc || 0) };
}

/** One form's figures, each with its name and unit. */
export function figuresOf(
  form: ParallelGains | TimedGains,
  unit: string,
): [string, number, string][] {
  if ('kp' in form) {
    const { kp, ki, kd, tf } = form;
    return [
      ['Kp', kp, ''],
      ['Ki', ki, `1/${unit}`],
      ['Kd', kd, unit],
      ['Tf', tf, unit],
    ];
  }
  const { kc, ti, td, tf, proportionalBand, repeatsPerMinute } = form;
  const figures: [string, number, string][] = [
    ['Kc', kc, ''],
    ['Ti', ti, unit],
    ['Td', td, unit],
    ['Tf', tf, unit],
    ['Proportional band', proportionalBand, '%'],
  ];
  return repeatsPerMinute === undefined
    ? figures
    : [...figures, ['Reset', repeatsPerMinute, 'repeats/min']];
}

export const FORM_NAMES = ['parallel', 'standard', 'series'] as const;
