import { extent } from '../statistics';
import type { Column } from './table';

/** The units that a time column may have, with their lengths in seconds. */
export const SECONDS = { ns: 1e-9, µs: 1e-6, ms: 1e-3, s: 1, min: 60, h: 3600, d: 86_400 } as const;

export type TimeUnit = keyof typeof SECONDS;

const SPELLINGS: readonly [TimeUnit, RegExp][] = [
  ['ns', /^(ns|nsecs?|nanos|nanoseconds?)$/],
  ['µs', /^([µμu]s|[µμu]secs?|micros|microseconds?)$/],
  ['ms', /^(ms|msecs?|millis|millise[ck]\p{L}*)$/u],
  ['s', /^(s|secs?|se[ckg][ou]nd\p{L}*)$/u],
  ['min', /^(mins?|minut\p{L}*)$/u],
  ['h', /^(h|hrs?|hours?|stunden?|heures?|horas?)$/],
  ['d', /^(d|days?)$/],
];

/** The words of a column's name, in lower case: "timeMs" and "TIME_MS" give the same. */
export const wordsOf = (name: string): string[] =>
  name
    .replace(/(\p{Ll}{2})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/\p{L}+/gu) ?? [];

export const unitNamed = (word: string): TimeUnit | undefined =>
  SPELLINGS.find(([, pattern]) => pattern.test(word))?.[0];

const isRound = (value: number) => Math.abs(Number(value.toPrecision(1)) / value - 1) < 0.01;

/**
 * The unit of a date that is written as a number, which its size betrays: a Unix time, or a
 * spreadsheet's count of days from 1990 to 2050, whose steps are round in seconds and not in days.
 */
export function epochUnit({ kind, values }: Column): TimeUnit | undefined {
  if (kind !== 'number') return undefined;
  const [first, last] = extent(values);
  const step = (last - first) / (values.length - 1);
  const ticks = [1, 15, 60].some((seconds) => isRound((step * SECONDS.d) / seconds));
  if (first > 32_874 && last < 54_789 && step < 0.05 && ticks && !isRound(step)) return 'd';
  return (['s', 'ms', 'µs', 'ns'] as const).find(
    (unit) => first * SECONDS[unit] > 9e8 && last * SECONDS[unit] < 4e9,
  );
}

/** The unit that a time column states or betrays. */
export function unitOf(column: Column): TimeUnit | undefined {
  if (column.kind !== 'number') return 's';
  return wordsOf(column.name).map(unitNamed).findLast(Boolean) ?? epochUnit(column);
}
