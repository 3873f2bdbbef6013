// The range of an uncertain parameter, as people type it.
import type { Parameter } from '../design/design';
import { rangeAround, spreadOf } from '../design/parameterEdits';
import { InputError } from '../lti/inputError';
import { numberIn, plainText, readNumber } from './numberText';

const CURE = 'Type a share such as ± 20%, an amount such as ± 0.3, or two ends such as 0.5 to 2.';
/** From the least to the most ambiguous: a comma may be a decimal mark, and a dash a sign. */
const SEPARATORS = [/to|\.{2,3}|…|;/i, /,\s+|\s+-\s+/, /\s+/, /,/, /(?<=[\d%])-/];

export function formatRange(parameter: Parameter): string {
  const spread = spreadOf(parameter);
  if (spread !== undefined) return `± ${Number((100 * spread).toPrecision(3))}%`;
  return (parameter.range ?? []).map((end) => Number(end.toPrecision(5))).join(' to ');
}

/** A number, or a percentage of `value`. */
function amountOf(text: string, value: number): number {
  const bare = text.replace(/%$/, '');
  if (numberIn(bare) === undefined) throw new InputError(CURE);
  if (bare === text) return readNumber(text);
  if (value === 0) throw new InputError('A share of 0 is 0. Type an amount, such as ± 0.1.');
  return (readNumber(bare) * Math.abs(value)) / 100;
}

/** Reads `± 20%`, `20%`, `+-0.3`, `0.5 to 2`, `[0.5, 2]` or `-10% +30%`, for a nominal `value`. */
export function readRange(typed: string, value: number): [number, number] {
  const text = plainText(typed)
    .replace(/[[\]()]/g, '')
    .replace(/\s+%/g, '%')
    .trim();
  const even = /^(?:±|\+\/?-)\s*(.*)$|^([\d.,]+%)$/.exec(text);
  if (even) return rangeAround(value, amountOf(even[1] ?? even[2], value));
  const ends = SEPARATORS.map((between) => text.split(between)).find(({ length }) => length === 2);
  if (!ends) throw new InputError(CURE);
  const [low, high] = ends
    .map((end) => end.trim())
    .map((end) => Number((amountOf(end, value) + (end.endsWith('%') ? value : 0)).toPrecision(12)))
    .sort((a, b) => a - b);
  if (low <= value && value <= high) return [low, high];
  throw new InputError(`The range must hold the nominal value, ${value}.`);
}
