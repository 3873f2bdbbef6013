import { InputError } from '../../lti/inputError';
import { differences, extent, median, present } from '../statistics';
import { otherInput, type Roles } from './guess';
import { columnLabel, Tally, type Skipped, type Table } from './table';
import { orderRows, timesOf, type Remarks } from './timeline';
import { epochUnit, unitOf, type TimeUnit } from './timeUnits';

/** A test. The time never falls, the input holds until the next sample, and a lost output is NaN. */
export interface Series {
  readonly t: Float64Array;
  readonly u: Float64Array;
  readonly y: Float64Array;
}

/** How to take a test from a table. */
export interface Choices extends Roles {
  /** The interval between rows, where there is no time column. */
  readonly sampleTime?: number;
  /** The unit of the time column or of `sampleTime`, in place of the one that the log states. */
  readonly timeUnit?: TimeUnit;
  /** Where there is no input column: the size of a step made as the log starts. */
  readonly step?: number;
}

export interface Recording {
  readonly series: Series;
  readonly timeUnit: TimeUnit;
  readonly skipped: readonly Skipped[];
  readonly notes: readonly string[];
}

export const FEWEST_SAMPLES = 10;

/** The choice that is needed before a test can be taken, if any. */
export function missingChoice({ time, sampleTime, input, step, output }: Choices) {
  if (output === undefined) return 'output';
  if (time === undefined && sampleTime === undefined) return 'sampleTime';
  return input === undefined && step === undefined ? 'step' : undefined;
}

const timeUnitOf = ({ columns }: Table, { time, timeUnit }: Choices): TimeUnit =>
  timeUnit ?? (time === undefined ? undefined : unitOf(columns[time])) ?? 's';

function clockOf(table: Table, choices: Choices, { note }: Remarks): Float64Array {
  const { time, sampleTime = 1, timeUnit } = choices;
  if (time === undefined) return Float64Array.from(table.lines, (_, row) => row * sampleTime);
  const column = table.columns[time];
  if (!timeUnit && !unitOf(column)) note('The time has no unit, and is taken to be in seconds.');
  const epoch = epochUnit(column);
  if (epoch && timeUnitOf(table, choices) === epoch) {
    note(
      `The time was read as ${epoch === 'd' ? "a spreadsheet's dates" : `Unix time in ${epoch}`}.`,
    );
  }
  const [first] = epoch ? extent(column.values) : [0];
  return column.values.map((value) => value - first);
}

/** Fills each missing input with the one before, or at the start with the first there is. */
function held(u: Float64Array, onMissing: (k: number) => void): Float64Array {
  let last = u.find(Number.isFinite) ?? NaN;
  return u.map((value, k) => (Number.isNaN(value) ? (onMissing(k), last) : (last = value)));
}

/** Blanks lone values, such as −9999, that stand far out of both the signal and its noise. */
function blankSpikes(y: Float64Array, onSpike: (k: number) => void): void {
  const values = present(y).slice();
  const smooth = values.map((_, k) => {
    const at = Math.min(Math.max(k, 1), values.length - 2);
    const [a, b, c] = [values[at - 1], values[at], values[at + 1]];
    return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
  });
  const [low, high] = extent(smooth);
  const far = (high - low) / 2 + 10 * median(differences(values).map(Math.abs));
  for (let [k, j] = [0, 0]; k < y.length; k++) {
    if (Number.isNaN(y[k]) || Math.abs(y[k] - smooth[j++]) <= far) continue;
    y[k] = NaN;
    onSpike(k);
  }
}

function requireSamples(values: Float64Array, label: string): void {
  const count = present(values).length;
  if (count >= FEWEST_SAMPLES) return;
  throw new InputError(
    `${label} has too few usable values (${count}; a fit needs ${FEWEST_SAMPLES}). Check the choice of columns, and that the file is whole.`,
  );
}

/** Puts a sample before the first, at the same time, from which the input steps by `size`. */
function afterStep(t: Float64Array, y: Float64Array, size: number): Series {
  const preceded = (first: number, rest: Float64Array) =>
    new Float64Array(rest.length + 1).map((_, k) => (k === 0 ? first : rest[k - 1]));
  return {
    t: preceded(t[0], t),
    u: preceded(
      0,
      t.map(() => size),
    ),
    y: preceded(NaN, y),
  };
}

/** Takes the test out of a table. No choice may be missing. */
export function recordingOf(table: Table, choices: Choices): Recording {
  const { time, input, output = 0, step = 1 } = choices;
  const chosen = [time, input, output].filter((column) => column !== undefined);
  if (new Set(chosen).size < chosen.length) {
    throw new InputError('The time, the input and the output must be different columns.');
  }
  const [tally, notes] = [new Tally(), [...table.notes]];
  const remarks: Remarks = {
    skip: (what, row) => tally.add(what, table.lines[row]),
    note: (text) => notes.push(text),
  };
  const timeUnit = timeUnitOf(table, choices);
  const clock = clockOf(table, choices, remarks);
  const rows = orderRows(clock, remarks);
  const counting = (what: string) => (k: number) => remarks.skip(what, rows[k]);
  const take = (column: number) =>
    new Float64Array(rows.length).map((_, k) => table.columns[column].values[rows[k]]);

  const y = take(output);
  if (time !== undefined) requireSamples(take(time), `The time, ${columnLabel(table, time)},`);
  requireSamples(y, `The output, ${columnLabel(table, output)},`);
  const t = timesOf(clock, rows, timeUnit, remarks);
  if (!(t[t.length - 1] > t[0])) {
    throw new InputError('The time does not advance. Choose another column, or a sample time.');
  }
  y.forEach((value, k) => Number.isNaN(value) && counting('Rows without an output')(k));
  blankSpikes(y, counting('Lone spikes in the output'));
  const series =
    input === undefined
      ? afterStep(t, y, step)
      : { t, y, u: held(take(input), counting('Missing inputs, held at the last value')) };

  const other = otherInput(table, { time, input, output });
  if (other !== undefined) {
    notes.push(`${columnLabel(table, other)} moves too. Its effect on the output is not modelled.`);
  }
  return { series, timeUnit, skipped: [...table.skipped, ...tally.list()], notes };
}

/** The samples from one time to another. */
export function crop({ t, u, y }: Series, from = -Infinity, to = Infinity): Series {
  const start = t.findIndex((time) => time >= from);
  const end = start < 0 ? start : t.findLastIndex((time) => time <= to) + 1;
  return { t: t.subarray(start, end), u: u.subarray(start, end), y: y.subarray(start, end) };
}
