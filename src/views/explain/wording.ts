// An explanation in sentences, for the studio and the command line.
import type { Complex } from '../../linalg/complex';
import { factorNeeded, type Cure } from './cures';
import type { Explanation } from './explain';
import type { Binding, Multipliers, Place } from './multipliers';
import type { PlantLimit } from './plantLimits';
import type { Phrase } from './relaxations';

/** Writes a stored value with its unit. */
export type Format = (value: number, unit?: Exclude<Phrase['unit'], 'percent'>) => string;

const percent = (share: number) => `${Number((100 * share).toPrecision(2))}%`;
const quoted = (names: readonly string[]) =>
  new Intl.ListFormat('en-GB').format(names.map((name) => `“${name}”`));

const rootText = ({ re, im }: Complex, format: Format) =>
  im === 0 ? format(re) : `${format(re)} ± ${format(im)}j`;

export function placeText({ time, frequency, pole }: Place, format: Format): string {
  if (time !== undefined) return `t\u00a0=\u00a0${format(time, 'time')}`;
  if (pole) return `the pole ${rootText(pole, format)}`;
  if (frequency === 0) return 'steady state';
  return frequency === Infinity ? 'high frequency' : format(frequency ?? NaN, 'frequency');
}

export function headline({ state, missed, multipliers }: Explanation): string {
  const names = multipliers?.bindings.map(({ goal }) => goal) ?? [];
  if (state === 'untuned') return 'Tuning does better than the present numbers. Tune first.';
  if (state === 'unstable')
    return 'The tuner found no controller of this structure that stabilises the loop.';
  if (state === 'met') {
    const holds = names.length > 1 ? 'keep' : 'keeps';
    return `All goals are met.${names.length > 0 ? ` ${quoted(names)} ${holds} the result from getting better.` : ''}`;
  }
  const infinite = multipliers?.bindings.find(({ ratio }) => ratio === Infinity);
  if (infinite) return `“${infinite.goal}” is infinite with this controller.`;
  if (names.length > 1)
    return `${quoted(names)} conflict: near this design, one improves only at another’s cost.`;
  const [name] = names.length > 0 ? names : missed;
  return `No other goal holds “${name}” back: the limit lies in the controller’s structure, or in the plant.`;
}

export const LOCAL =
  'This describes the best controller that was found. One far from it, or of another structure, may do better.';

/** A slope is extrapolated to no larger a relaxation than this. */
const NEAR = 0.15;

/** What relaxing a goal would buy, to first order. */
export function priceText(found: Multipliers, binding: Binding): string {
  const { level, of } = found;
  if (binding.met === null) return 'It has no limit, and is only made as good as it can be.';
  const fall = 0.01 * binding.multiplier * (binding.minimised ? level : 1);
  if (binding.ratio === Infinity) return 'Relaxing its limit would not help.';
  if (level <= 1 || !found.bindings.some(({ met }) => met === false)) {
    return `Relaxing it by 1% would improve the worst ${of} goal by about ${percent(fall / Math.abs(level))}.`;
  }
  const digits = Math.min(Math.max(-Math.floor(Math.log10(100 * fall)), 1), 4);
  const [from, to] = [level, level - fall].map((ratio) =>
    (100 * Math.max(ratio - 1, 0)).toFixed(digits),
  );
  const needed = factorNeeded(found, binding) - 1;
  const outlook = needed < NEAR ? ` At that rate it takes ${percent(needed)}.` : '';
  return `Relaxing it by 1% would shrink the worst miss from ${from}% to about ${to}%.${outlook}`;
}

const pressedTexts = ({ pressed }: Multipliers, format: Format): string[] => [
  ...new Set(
    pressed.map(
      ({ block, name, side, bound }) =>
        `${name}${block ? ` of ${block}` : ''} is held at its ${side === 'min' ? 'lower' : 'upper'} bound, ${format(bound)}.`,
    ),
  ),
];

function limitText(limit: PlantLimit, { crossover }: Explanation, format: Format): string {
  const cost =
    'lag' in limit && limit.lag !== undefined && crossover !== undefined
      ? ` It costs ${format(limit.lag, 'degrees')} of phase at the crossover, ${format(crossover, 'frequency')}.`
      : '';
  switch (limit.kind) {
    case 'dead time':
      return `The plant has a dead time of ${format(limit.time, 'time')}.${cost} As a rule, it keeps the crossover below ${format(1 / limit.time, 'frequency')}.`;
    case 'zero':
      return `The plant has a zero in the right half-plane, at ${rootText(limit.root, format)}.${cost} As a rule, it keeps the crossover below ${format(Math.hypot(limit.root.re, limit.root.im) / 2, 'frequency')}.`;
    case 'pole':
      return `The plant has an unstable pole at ${rootText(limit.root, format)}.${cost} As a rule, it needs a crossover above ${format(2 * Math.hypot(limit.root.re, limit.root.im), 'frequency')}.`;
    case 'pole and zero':
      return `With that pole and that zero, every stabilising controller has Ms of at least ${format(limit.peak)}.`;
    case 'pole and dead time':
      return `With that pole and that dead time, every stabilising controller has Mt of at least ${format(limit.peak)}.`;
    case 'no integral action':
      return `The loop has no integral action, so ${percent(limit.error)} of a constant disturbance at the output remains.`;
  }
}

/** What else limits the design: bounds on tuned numbers, and the plant. */
export function otherLimits(explanation: Explanation, format: Format): string[] {
  const { multipliers, limits, basis } = explanation;
  const fromFit = basis && limits.some(({ kind }) => kind !== 'no integral action');
  return [
    ...(multipliers ? pressedTexts(multipliers, format) : []),
    ...limits.map((limit) => limitText(limit, explanation, format)),
    ...(fromFit ? [`These features of the plant are read from ${basis}.`] : []),
  ];
}

export function cureLabel({ phrase: { words, value, unit } }: Cure, format: Format): string {
  if (value === undefined) return words;
  return `${words} ${unit === 'percent' ? `${format(value)}%` : format(value, unit)}`;
}

export function cureResult({ achieves, level }: Cure): string {
  const worst =
    level < Infinity ? `the worst miss is ${percent(level - 1)}` : 'a goal stays infinite';
  return {
    'all goals': 'Tried: all goals are then met.',
    'hard goals': `Tried: the hard goals are then met, and ${worst}.`,
    stability: `Tried: the loop is then stable, and ${worst}.`,
    progress: `Tried: it helps, but not enough: ${worst}.`,
  }[achieves];
}

export function curesNote({ cures, cutShort }: Explanation): string | undefined {
  if (cutShort) return 'The search for cures ended early, so there may be others.';
  return cures.length === 0 ? 'None of the usual single changes was found to help.' : undefined;
}
