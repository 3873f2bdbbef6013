import { modulus, type Complex } from '../../../linalg/complex';
import { gainsOf } from '../../../views/placement';
import type { TimeCurve } from '../../../views/plotData';
import { spanOf } from '../chart/scale';
import { quantityOf } from '../kinds/style';
import type { Subject } from '../kinds/subject';
import type { LoopMargins } from '../../../views/loopMargins';
import type { Margins } from '../../../views/sampled/sampledMargins';
import type { StepMetrics } from '../../../views/siso/stepMetrics';
import { formatNumber, type Units } from '../../units';
import { criticalMargins } from './critical';

export interface Figure {
  readonly name: string;
  /** Stands for the name under a narrow plot. */
  readonly short?: string;
  readonly value: string;
  readonly help: string;
}

/** A factor on the loop's gain, with its sign if in decibels. */
export const formatRatio = (ratio: number, { decibels, gain }: Units): string =>
  decibels ? `${ratio > 1 ? '+' : ''}${gain.format(ratio)}` : `×${formatNumber(ratio)}`;

export function marginFigures(
  all: readonly (Margins & { delayMargin?: number })[],
  units: Units,
): Figure[] {
  const { up, down, phase } = criticalMargins(all);
  const at = (...found: ({ frequency: number } | undefined)[]) =>
    found
      .flatMap((margin) => (margin ? [` At ${units.frequency.format(margin.frequency)}.`] : []))
      .join('');
  const gains = [
    ...(down ? [formatRatio(down.ratio, units)] : []),
    up ? formatRatio(up.ratio, units) : '∞',
  ];
  const delay = Math.min(...all.map(({ delayMargin = Infinity }) => delayMargin));
  return [
    {
      name: 'Gain margin',
      short: 'GM',
      value: gains.join(' / ').replace(/\sdB(?=.*dB)/, ''),
      help: `The change of gain that makes the loop unstable.${at(down, up)}`,
    },
    {
      name: 'Phase margin',
      short: 'PM',
      value: phase ? units.degrees.format(phase.degrees) : '∞',
      help: `The phase lag that makes the loop unstable; negative for a lead.${at(phase)}`,
    },
    {
      name: 'Delay margin',
      short: 'DM',
      value: delay < Infinity ? units.time.format(delay) : '∞',
      help: 'The extra dead time that makes the loop unstable.',
    },
  ];
}

export function peakFigures(all: readonly LoopMargins[], { decibels, gain }: Units): Figure[] {
  const peak = (name: 'Ms' | 'Mt', of: string): Figure => {
    const worst = Math.max(...all.map((margins) => margins[name]));
    const level = Number(gain.show(worst).toFixed(1));
    return {
      name,
      value: formatNumber(worst) + (decibels ? ` (${formatNumber(level)}\u00a0dB)` : ''),
      help: `The peak of ${of}.`,
    };
  };
  return [peak('Ms', 'the sensitivity |S|'), peak('Mt', 'the complementary sensitivity |T|')];
}

export function stepFigures(all: readonly StepMetrics[], units: Units): Figure[] {
  if (all.length === 0) return [];
  const worst = (of: (metrics: StepMetrics) => number | undefined) =>
    Math.max(...all.map((metrics) => of(metrics) ?? NaN));
  const time = (value: number) => (Number.isNaN(value) ? '–' : units.time.format(value));
  const percent = (value: number) => `${formatNumber(Number(value.toFixed(1)))}%`;
  const values = all.map(({ peak, final }) => peak?.value ?? final);
  const peak = {
    name: 'Peak',
    value: formatNumber(values.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a))),
    help: 'The value furthest from 0.',
  };
  const settling = {
    name: 'Settling',
    value: time(worst((m) => m.settlingTime)),
    help: 'From then on it stays within 2% of the final value, or of the peak if that is 0.',
  };
  const finals = new Set(
    [Math.min, Math.max].map((end) => formatNumber(end(...all.map(({ final }) => final)))),
  );
  const final = {
    name: 'Final',
    value: [...finals].join(' to '),
    help: 'The steady state, from the DC gain.',
  };
  // A response that dies out, or starts above its final value as a controller's kick does, does not rise.
  if (all.some((m) => m.final === 0 || m.initial / m.final >= 0.9)) return [peak, settling, final];
  const undershoot = worst((m) => m.undershoot);
  return [
    {
      name: 'Rise',
      value: time(worst(({ rise }) => rise && rise[1] - rise[0])),
      help: 'From 10% to 90% of the final value.',
    },
    {
      name: 'Overshoot',
      value: percent(worst((m) => m.overshoot)),
      help: `Beyond the final value. The peak is ${peak.value}.`,
    },
    ...(undershoot >= 0.05
      ? [{ name: 'Undershoot', value: percent(undershoot), help: 'The inverse response.' }]
      : []),
    settling,
    final,
  ];
}

const SAMPLED = 'Among the plotted samples.';

export function gainFigures(subject: Subject): Figure[] {
  const { data, units } = subject;
  const sources = gainsOf(data.spec).slice(0, data.spec.type === 'gang' ? 2 : undefined);
  return sources.flatMap((source, k) => {
    if (source.kind === 'loop') return [];
    const [, peak] = spanOf(
      data.models.flatMap(({ gains = [] }) => gains[k].values),
      [0, 0],
    );
    const name = sources.length > 1 ? `Peak of ${quantityOf(source, subject).name}` : 'Peak';
    return [
      {
        name,
        value: `≈ ${units.gain.format(Math.abs(peak - 1) < 1e-3 ? 1 : peak)}`,
        help: SAMPLED,
      },
    ];
  });
}

export function extremeFigures(curves: readonly TimeCurve[]): Figure[] {
  const ends =
    curves.length > 0
      ? spanOf(
          curves.map(({ values }) => values),
          [0, 0],
        )
      : [];
  return ends.map((end, k) => ({
    name: k === 0 ? 'Least' : 'Greatest',
    value: `≈ ${formatNumber(end)}`,
    help: SAMPLED,
  }));
}

export function poleFigures(poles: readonly Complex[], units: Units): Figure[] {
  if (poles.length === 0) return [];
  const [, abscissa] = spanOf([poles.map(({ re }) => re)], [0, 0]);
  const [damping] = spanOf([poles.map((pole) => -pole.re / modulus(pole))], [0, 0]);
  return [
    { name: 'Decay rate', value: units.rate.format(-abscissa), help: 'Of the rightmost pole.' },
    { name: 'Damping', value: formatNumber(damping), help: 'Of the least damped pole.' },
  ];
}
