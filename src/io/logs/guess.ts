// Guesses which columns are the time, the input and the output, from their names and their shapes.
import { range } from '../../linalg/matrix';
import { correlation, countChanges, differences, present } from '../statistics';
import type { Column, Table } from './table';
import { unitNamed, wordsOf } from './timeUnits';

/** Indices of columns. */
export interface Roles {
  readonly time?: number;
  readonly input?: number;
  readonly output?: number;
}

const NAMES = {
  time: /^(time\p{L}*|elapsed|zeit\p{L}*|temps|tiempo|tempo|tijd|tid|czas|время|时间|時間|millis|micros|epoch)$/u,
  index: /^(index|idx|unnamed|no|nr|n|i|k|id|row|line|samples?|scan|count|counter|record)$/,
  input:
    /^(u|in|input|cv|co|op|mv|q|heater|valve|pwm|duty|power|drive|command|cmd|control|controller|throttle|entrada|entr[ée]e|eingang|stell\p{L}*|ingresso)$/u,
  output:
    /^(y|output|pv|measured|measurement|meas|response|temp|temperatur[ea]?|level|speed|position|angle|salida|sa[ií]da|sortie|ausgang|istwert|uscita)$/,
  other: /^(sp|sv|r|ref|reference|set|setpoint|target|soll\p{L}*|auto|mode|status|state|quality)$/u,
};

const named = ({ name }: Column, role: keyof typeof NAMES) =>
  Number(wordsOf(name).some((word) => NAMES[role].test(word)));

/** At most 2000 evenly spread values, each missing one replaced by the one before. */
function thinned(values: Float64Array): Float64Array {
  const stride = Math.ceil(values.length / 2000);
  let last = values.find(Number.isFinite) ?? 0;
  return Float64Array.from(range(Math.floor(values.length / stride)), (k) =>
    Number.isNaN(values[k * stride]) ? last : (last = values[k * stride]),
  );
}

/** Whether the values move one way, but for a few faults. */
function isMonotonic(values: Float64Array): boolean {
  const steps = differences(present(values));
  const [up, down] = [1, -1].map((sign) => steps.filter((step) => sign * step > 0).length);
  return Math.min(up, down) <= 0.1 * Math.max(up, down) && up + down >= 5;
}

/** Whether the values rise or fall evenly, but for a few gaps and strays. */
function isRamp(values: Float64Array): boolean {
  const thin = thinned(values);
  const steps = differences(thin);
  const sizes = steps.map(Math.abs).filter(Boolean).sort();
  const most = sizes[Math.floor(0.9 * sizes.length)];
  let level = 0;
  const levels = steps.map((step) => (level += Math.max(-most, Math.min(step, most))));
  return (
    isMonotonic(thin) &&
    Math.abs(
      correlation(
        levels,
        steps.map((_, k) => k),
      ),
    ) > 0.98
  );
}

const countsRows = ({ values }: Column) =>
  differences(values.subarray(0, 2000)).every((step) => step === 1);

/** How likely a column is to be the time. Below zero, it is not. */
function timeScore(column: Column, table: Table): number {
  const { name, kind, values } = column;
  if (kind !== 'number') return kind === 'clock' ? 4 : isRamp(values) ? 2 : -1;
  const words = wordsOf(name);
  const onlyUnit = words.length === 1 && unitNamed(words[0]) && !name.startsWith('(');
  const shortName = /^t(?![\p{L}\d])/iu.test(name) || onlyUnit;
  if (named(column, 'time')) return isMonotonic(thinned(values)) ? 5 : 3;
  if (!isRamp(values)) return -1;
  if (shortName) return 5;
  const hasHeader = table.columns.some((other) => other.name !== '');
  if (countsRows(column)) return hasHeader ? -1 : 1;
  const isSignal = named(column, 'input') + named(column, 'output') + named(column, 'index') > 0;
  return isSignal || (hasHeader && table.columns.length < 3) ? -1 : 2;
}

/** 1 for a single step, and 0 for a signal that changes at every sample. */
const steppiness = ({ values }: Column): number =>
  1 - Math.log(Math.max(1, countChanges(values))) / Math.log(values.length);

function inputScore(column: Column): number {
  const byName = named(column, 'input') || -named(column, 'output');
  // Small differences are noise: the earlier column then wins.
  return byName - 1.5 * named(column, 'other') + Math.floor(8 * steppiness(column)) / 8;
}

/** The share of a column's variance that some lag of the input explains. */
function explained(output: Column, input: Column): number {
  const [u, y] = [thinned(input.values), thinned(output.values)];
  const shares = [1, 0.1, 0.03, 0.01, 0.003, 0.001].map((rate) => {
    let state = u[0];
    return (
      correlation(
        u.map((value) => (state += rate * (value - state))),
        y,
      ) ** 2
    );
  });
  return Math.max(...shares);
}

function best(candidates: readonly number[], score: (index: number) => number) {
  const scores = candidates.map(score);
  return candidates.at(scores.indexOf(Math.max(...scores)));
}

/** The columns that could be a signal: numbers that move, and are neither a time nor an index. */
export const signalsOf = ({ columns }: Table): number[] =>
  range(columns.length).filter((k) => {
    const column = columns[k];
    const isClock = named(column, 'time') && isRamp(column.values);
    return (
      column.kind === 'number' && countChanges(column.values) > 0 && !countsRows(column) && !isClock
    );
  });

/** Fills in the roles that are not given. A role stays open if no column suits it. */
export function guessRoles(table: Table, given: Roles = {}): Roles {
  const { columns } = table;
  const except = (list: number[], ...taken: (number | undefined)[]) =>
    list.filter((k) => !taken.includes(k));
  const scores = columns.map((column) => timeScore(column, table));
  const clocks = except(range(columns.length), given.input, given.output).filter(
    (k) => scores[k] > 0,
  );
  const time = given.time ?? best(clocks, (k) => scores[k]);

  const signals = except(signalsOf(table), time, given.input, given.output);
  const enough = signals.length > (given.output === undefined ? 1 : 0);
  const input = given.input ?? (enough ? best(signals, (k) => inputScore(columns[k])) : undefined);
  const outputScore = (k: number) =>
    named(columns[k], 'output') -
    named(columns[k], 'input') -
    2 * named(columns[k], 'other') -
    steppiness(columns[k]) / 2 +
    (input === undefined ? 0 : explained(columns[k], columns[input]));
  return { time, input, output: given.output ?? best(except(signals, input), outputScore) };
}

/** Another column that is named like an input and moves, which a model with one input ignores. */
export const otherInput = (table: Table, roles: Roles): number | undefined =>
  signalsOf(table).find(
    (k) =>
      !Object.values(roles).includes(k) &&
      named(table.columns[k], 'input') &&
      steppiness(table.columns[k]) > 0.5,
  );
