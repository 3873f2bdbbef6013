// Dates and clock times.

export const DAY = 86_400;

export interface Stamp {
  /**
   * Seconds from 1970 to the date's midnight, read month first and read day first. They are equal
   * where the form leaves no doubt, and NaN where a reading gives no date.
   */
  readonly date?: readonly [number, number];
  /** Seconds since midnight, less the time zone's offset. */
  readonly clock?: number;
  /** `short` is 12:34, read as hours and minutes, and `minutes` is 12:34.5. */
  readonly form?: 'short' | 'minutes';
}

const LONGEST = 64;
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const CLOCK =
  /(?:^|[ t_])(\d{1,4}):(\d\d?)(?::(\d\d?))?(?:[.,:](\d+))? ?(?:([ap])\.?m\.?)? ?(?:z|utc|gmt)?(?:([-+])(\d\d):?(\d\d)?)?$/;
const IN_DIGITS = /^(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})\.?$/;
const IN_WORDS =
  /^(?:[a-z]+,? )?(?:(\d\d?)\.?[- /]?([a-z]{3})[a-z]*\.?|([a-z]{3})[a-z]*\.? (\d\d?)),?[- /]?(\d\d|\d{4})$/;

function midnight(year: number, month: number, day: number): number {
  if (month < 1 || month > 12 || day < 1 || day > 31) return NaN;
  return Date.UTC(year < 100 ? 2000 + year : year, month - 1, day) / 1000;
}

function readDate(text: string): Stamp['date'] {
  const certain = (date: number) => [date, date] as const;
  const digits = IN_DIGITS.exec(text);
  if (digits) {
    const [a, b, c] = [digits[1], digits[3], digits[4]].map(Number);
    if (digits[1].length === 4) return certain(midnight(a, b, c));
    if (digits[4].length % 2 === 1) return undefined;
    return digits[2] === '.' ? certain(midnight(c, b, a)) : [midnight(c, a, b), midnight(c, b, a)];
  }
  const words = IN_WORDS.exec(text);
  if (!words) return undefined;
  const month = MONTHS.indexOf(words[2] ?? words[3]) + 1;
  return certain(midnight(Number(words[5]), month, Number(words[1] ?? words[4])));
}

function readClock(parts: RegExpExecArray): Stamp {
  const [, first, second, third, digits, half, sign, zoneHours, zoneMinutes] = parts;
  const fraction = digits ? Number(`0.${digits}`) : 0;
  if (!third && digits) return { clock: 60 * +first + +second + fraction, form: 'minutes' };
  const hours = half ? (+first % 12) + (half === 'p' ? 12 : 0) : +first;
  const zone = sign ? Number(`${sign}60`) * (60 * +zoneHours + +(zoneMinutes ?? 0)) : 0;
  const clock = 3600 * hours + 60 * +second + +(third ?? 0) + fraction - zone;
  return { clock, form: third || half || parts.index > 0 ? undefined : 'short' };
}

/** The date, clock time or both in a trimmed cell, if it holds that and nothing else. */
export function readStamp(cell: string): Stamp | undefined {
  if (cell.length > LONGEST) return undefined;
  const text = cell.toLowerCase().replace(/\s+/g, ' ');
  const parts = CLOCK.exec(text);
  const { clock, form } = parts ? readClock(parts) : ({} as Stamp);
  if (parts?.index === 0) return { clock, form };
  const date = readDate(parts ? text.slice(0, parts.index).replace(/,$/, '') : text);
  return date?.some(Number.isFinite) ? { date, clock, form } : undefined;
}
