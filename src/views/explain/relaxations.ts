// The ways in which a goal can be made to ask for less.
import { patched, type Patch } from '../../design/edits';
import { stretchGoal } from '../../design/timeScaling';
import { goalType } from '../../goals';
import type { Goal } from '../../goals/goalType';
import { guaranteed } from '../../goals/margins';
import type { Corner, Presentation } from '../../loop/fields';
import { envelopeOfLimits, limitsOfEnvelope, type Envelope } from '../stepLimits';

/** A sentence that ends in a figure, which is to be shown in the user's units. */
export interface Phrase {
  readonly words: string;
  readonly value?: number;
  readonly unit?: Presentation['unit'] | 'percent';
}

export interface Relaxation {
  /** Whether the goal, relaxed by a factor, is just met where its ratio was that factor. */
  readonly scales: boolean;
  /** The largest factor worth trying. */
  readonly most: number;
  by(factor: number): { readonly goal: Goal; readonly phrase: Phrase };
}

export type Rounding = (value: number) => number;

const numberOr = (value: unknown, usual: number) => (typeof value === 'number' ? value : usual);

function way(
  goal: Goal,
  scales: boolean,
  most: number,
  change: (factor: number) => [Patch, what: string, value: number, unit?: Phrase['unit']],
): Relaxation {
  return {
    scales,
    most,
    by(factor) {
      const [patch, what, value, unit] = change(factor);
      const words = `Relax ${what.replace('#', () => `“${goal.name}”`)}`;
      return { goal: patched(goal, patch), phrase: { words, value, unit } };
    },
  };
}

/** One field times a power of the factor. */
function byField(goal: Goal, field: string, power: 1 | -1, round: Rounding, usual = 1) {
  const { unit, label } = goalType(goal).fields[field];
  const scales = !['bandwidth', 'crossover', 'peakError'].includes(field);
  return way(goal, scales, 10, (factor) => {
    const value = round(numberOr(goal[field], usual) * factor ** power);
    const what = scales ? 'the limit' : `the ${label.toLowerCase()}`;
    return [{ [field]: value }, `${what} of # to`, value, unit];
  });
}

function ofEnvelope(goal: Goal, round: Rounding): Relaxation[] {
  const { upper = [], lower = [] } = goal as Envelope;
  const size = Math.max(...[...upper, ...lower].map(([, level]) => Math.abs(level))) || 1;
  const moved = (side: readonly Corner[], by: number) =>
    side.length > 0 ? side.map(([t, y]) => [t, Number((y + by).toPrecision(12))]) : undefined;
  const wider = way(goal, true, 1.5, (factor) => {
    const by = round((factor - 1) * size);
    const coupling =
      typeof goal.coupling === 'number' ? Math.max(goal.coupling + by, 1e-9) : undefined;
    return [
      { upper: moved(upper, by), lower: moved(lower, -by), coupling },
      '# on both sides by',
      by,
    ];
  });
  if (goal.type !== 'step' && goal.type !== 'initial') return [wider];
  const limits = limitsOfEnvelope({ upper, lower });
  const slower = way(goal, false, 8, (factor) => {
    const stretched = stretchGoal(goal, factor);
    const settling = limitsOfEnvelope(stretched as Envelope)?.settlingTime;
    return limits?.settlingTime && settling
      ? [stretched, 'the settling time of # to', settling, 'time']
      : [stretched, 'the times of # by', round(100 * (factor - 1)), 'percent'];
  });
  const { overshoot } = limits ?? {};
  const plain =
    limits && JSON.stringify(envelopeOfLimits(limits)) === JSON.stringify({ upper, lower });
  if (!plain || overshoot === undefined) return [slower, wider];
  const higher = way(goal, false, 1.4, (factor) => {
    const value = round(overshoot + 100 * (factor - 1));
    return [
      envelopeOfLimits({ ...limits, overshoot: value }),
      'the overshoot of # to',
      value,
      'percent',
    ];
  });
  return [slower, higher, wider];
}

function ofMargins(goal: Goal, round: Rounding): Relaxation {
  const alpha = goalType(goal).reading(goal).limit ?? 1;
  return way(goal, true, 10, (factor) => {
    const { gain, phase } = guaranteed(Math.min(alpha / factor, 1.99));
    const [dB, degrees] = [Math.min(gain, numberOr(goal.gain, gain)), phase].map(round);
    if (goal.phase === undefined)
      return [{ gain: round(gain) }, 'the margin of # to', round(gain), 'dB'];
    const patch = { gain: goal.gain === undefined ? undefined : dB, phase: degrees };
    return [patch, 'the margins of #, the phase to', degrees, 'degrees'];
  });
}

function ofRegion(goal: Goal, round: Rounding): Relaxation[] {
  const [decay, damping, top] = [goal.minDecay, goal.minDamping, goal.maxFrequency].map((value) =>
    numberOr(value, 0),
  );
  if (!decay && !damping && !top) return [];
  const region = way(goal, true, 1.95, (factor) => [
    {
      minDecay: round(decay - (factor - 1) * Math.abs(decay)) || undefined,
      minDamping: round(Math.min(damping * Math.max(2 - factor, 0), 0.999)) || undefined,
      maxFrequency: round(top * factor) || undefined,
    },
    'the region of # by',
    round(100 * (factor - 1)),
    'percent',
  ]);
  return [region];
}

function ofLoopGain(goal: Goal, round: Rounding): Relaxation {
  return way(goal, true, 10, (factor) => {
    const by = goal.type === 'maxLoopGain' ? factor : 1 / factor;
    const { gain, template } = goal as { gain?: number | string; template?: Corner[] };
    const patch = {
      gain: typeof gain === 'string' ? `${round(by)}*(${gain})` : gain && round(gain * by),
      template: template?.map(([at, level]) => [at, round(level * by)]),
    };
    return [patch, 'the limit of # by', round(100 * (factor - 1)), 'percent'];
  });
}

function ofTracking(goal: Goal, round: Rounding): Relaxation[] {
  const [steady, peak] = [numberOr(goal.steadyError, 0.001), numberOr(goal.peakError, 1.5)];
  const whole = way(goal, true, 10, (factor) => [
    {
      bandwidth: round(Number(goal.bandwidth) / factor),
      peakError: round(peak * factor),
      steadyError: round(steady * factor),
    },
    'the error that # allows by',
    round(100 * (factor - 1)),
    'percent',
  ]);
  return [byField(goal, 'bandwidth', -1, round), whole];
}

/** The ways that suit a goal, the most natural first. New limits pass through `round`. */
export function relaxationsOf(goal: Goal, round: Rounding = (value) => value): Relaxation[] {
  const { fields } = goalType(goal);
  if ('max' in fields) return [byField(goal, 'max', 1, round)];
  if ('upper' in fields) return ofEnvelope(goal, round);
  if ('minDecay' in fields) return ofRegion(goal, round);
  if ('template' in fields) return [ofLoopGain(goal, round)];
  if (goal.type === 'margins') return [ofMargins(goal, round)];
  if (goal.type === 'tracking') return ofTracking(goal, round);
  if (goal.type === 'loopShape') {
    const slower = goal.crossover === undefined ? [] : [byField(goal, 'crossover', -1, round)];
    return [...slower, byField(goal, 'tolerance', 1, round, 1.5)];
  }
  const least = ['attenuation', 'minMargin', 'min'].find((field) => field in fields);
  return least ? [byField(goal, least, -1, round)] : [];
}

/** The goal with its limit where its ratio is now `ratio`, if its type has such a limit. */
export const withLimitAt = (goal: Goal, ratio: number, round?: Rounding): Goal | undefined =>
  relaxationsOf(goal, round)
    .find(({ scales }) => scales)
    ?.by(ratio).goal;
