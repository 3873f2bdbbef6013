// What the comparison's table says of each design.
import { toStandard } from '../../loop/blocks/pidParts';
import type { Score } from '../../views/compare/comparison';
import type { RuleResult } from '../../views/compare/rules';
import { marginCells } from '../export/marginCells';
import { formatNumber, type Units } from '../units';

export const headings = ({ time }: Units): (readonly [string, string])[] => [
  ['Kp', 'The proportional gain, in standard form.'],
  [`Ti (${time.symbol})`, 'The integral time.'],
  [`Td (${time.symbol})`, 'The derivative time.'],
  ['Overshoot', 'After a step of the set-point.'],
  [`Settling (${time.symbol})`, 'To within 2%, after a step of the set-point.'],
  ['Load peak', "The largest deviation after a unit step at the plant's input."],
  ['Ms', 'The peak sensitivity.'],
  ['GM', 'The gain margin.'],
  ['PM', 'The phase margin.'],
];

export function gainCells({ gains }: Score): string[] {
  if (!gains) return ['–', '–', '–'];
  if (gains.kp === 0) return ['0', `Ki ${formatNumber(gains.ki)}`, '–'];
  const { kp, ti, td } = toStandard(gains);
  return [kp, ti < Infinity ? ti : NaN, td || NaN].map((value) => formatNumber(value));
}

export function resultCells({ setPoint, load, margins }: Score, units: Units): string[] {
  const [gain, phase, Ms] = marginCells(margins ? [margins] : [], units);
  return [
    setPoint?.overshoot === undefined ? '–' : `${Number(setPoint.overshoot.toFixed(1))}%`,
    formatNumber(setPoint?.settlingTime ?? NaN),
    formatNumber(load?.peak?.value ?? load?.final ?? NaN),
    Ms,
    gain,
    phase,
  ];
}

/** The model from which a rule worked, and how it was found. */
export function basisOf({ model, lambda }: RuleResult, { time }: Units): string {
  const n = formatNumber;
  if ('period' in model)
    return `Ultimate gain ${n(model.gain)}, period ${time.format(model.period)}`;
  const { gain, integrators, lags, delay, method } = model;
  const below = [
    ...(integrators > 0 ? [integrators > 1 ? 's²' : 's'] : []),
    ...lags.map((lag) => `(${n(lag)}s\u00a0+\u00a01)`),
  ];
  const divisor =
    below.length > 1 ? `/(${below.join('')})` : below.length > 0 ? `/${below[0]}` : '';
  const formula = `${n(gain)}${delay > 0 ? `·exp(−${n(delay)}s)` : ''}${divisor}`;
  return `${formula}, ${method}${lambda ? `; λ\u00a0=\u00a0${time.format(lambda)}` : ''}`;
}
