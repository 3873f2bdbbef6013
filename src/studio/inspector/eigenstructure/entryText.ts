import { readNumber } from '../../../io/numberText';
import type { Entry } from '../../../loop/eigenstructure/modes';
import { numberText } from '../../ui/inputs';

export function entryText(entry: Entry): string {
  if (entry === null) return '';
  return typeof entry === 'number' ? numberText(entry) : entry.range.map(numberText).join('..');
}

/** Reads nothing, "*" or "x" as free, a number as fixed, and "1..2" or "1 to 2" as a range to tune in. */
export function readEntry(text: string, previous: Entry): Entry {
  if (/^\s*[*∗x]?\s*$/i.test(text)) return null;
  const range = /^(.+?)(?:\.\.|…|:|\sto\s)(.+)$/i.exec(text);
  if (!range) return readNumber(text);
  const [low, high] = [range[1], range[2]].map((end) => readNumber(end)).sort((a, b) => a - b);
  const value = typeof previous === 'object' ? previous?.value : previous;
  return {
    value: value !== undefined && value >= low && value <= high ? value : (low + high) / 2,
    range: [low, high],
  };
}
