// Finds the columns of a frequency response in a table, by their names or else by their places.
import { range } from '../../linalg/matrix';
import type { Column, Table } from '../logs/table';
import { differences, median, present } from '../statistics';
import { FORM_NAMES, FORMS, type Form, type Trace } from './choices';
import { entryIn, namesFrequency, quantitiesIn } from './names';

const numeric = ({ columns }: Table) =>
  range(columns.length).filter(
    (k) => columns[k].kind === 'number' && columns[k].values.some(Number.isFinite),
  );

/** Whether the values, but for repeats, mostly go on as they went, as a sweep's frequencies do. */
function sweeps(values: Float64Array): boolean {
  const steps = differences(present(values).subarray(0, 5000)).filter(Boolean);
  const turns = steps.filter((step, k) => step * steps[k - 1] < 0).length;
  return steps.length > 0 && turns <= 0.3 * steps.length && values.some((value) => value > 0);
}

/** Whether the values change by a steady factor, over more than a decade. */
function isGeometric(values: Float64Array): boolean {
  const logs = values.subarray(0, 5000).map(Math.log10).filter(Number.isFinite);
  const steps = differences(logs).map(Math.abs);
  const usual = median(steps);
  const steady = steps.filter((step) => Math.abs(step - usual) < 0.1 * usual).length;
  return steady > 0.8 * steps.length && usual * steps.length > 1;
}

/** The named columns of frequencies, or else the likeliest one. */
export function frequencyColumns(table: Table): number[] {
  const { columns } = table;
  const all = numeric(table);
  const named = all.filter((k) => namesFrequency(columns[k].name));
  if (named.length > 0) return named;
  const countsRows = (k: number) => columns[k].values.every((x, row, list) => x - row === list[0]);
  const likely =
    all.find((k) => isGeometric(columns[k].values)) ??
    all.find((k) => sweeps(columns[k].values) && !(countsRows(k) && all.length % 2 === 0));
  return [likely ?? all[0] ?? 0];
}

/** The traces whose names suit a form. Each takes the nearest frequencies to its left. */
export function namedTraces(table: Table, form: Form, frequencies: readonly number[]): Trace[] {
  const { columns } = table;
  const [firsts, seconds] = FORMS[form].parts.map((part) => {
    const suiting = numeric(table).filter(
      (k) => !frequencies.includes(k) && quantitiesIn(columns[k].name).includes(part),
    );
    const stated = suiting.filter((k) => quantitiesIn(columns[k].name).length === 1);
    return stated.length > 0 ? stated : suiting;
  });
  // Of a reference channel's level and the gain, as some instruments write them, the gain comes last.
  const traces = firsts
    .slice(Math.max(firsts.length - seconds.length, 0))
    .map((first, k): Trace => {
      // A file with hertz and radians per second side by side has one set of frequencies.
      const starts = frequencies.filter((f) => f < first && !frequencies.includes(f - 1));
      return [starts.at(-1) ?? frequencies[0], first, seconds[k]];
    });
  const same = (a: number, b: number) =>
    a === b ||
    (columns[a].values.every((value, row) => Object.is(value, columns[b].values[row])) &&
      entryIn(columns[a].name)?.join() === entryIn(columns[b].name)?.join());
  return traces.filter(
    (trace, k) => !traces.slice(0, k).some((other) => other.every((c, n) => same(c, trace[n]))),
  );
}

/** The columns after the frequencies, two by two. */
export function placedTraces(table: Table, frequency: number): Trace[] {
  const others = numeric(table).filter((k) => k !== frequency);
  const after = others.filter((k) => k > frequency);
  const rest = after.length >= 2 ? after : others;
  return range(rest.length >> 1).map((k) => [frequency, rest[2 * k], rest[2 * k + 1]]);
}

/** Whether a table is a frequency response, rather than a log over time. */
export function isResponse(table: Table): boolean {
  const { columns } = table;
  const frequencies = frequencyColumns(table);
  const { name, values } = columns[frequencies[0]];
  if (numeric(table).length < 3) return false;
  const isTime = (column: Column) => column.kind !== 'number' || /^(t\b|time)/i.test(column.name);
  if (!namesFrequency(name)) return isGeometric(values) && !isTime(columns[frequencies[0]]);
  // A drive's log may have a rising ω, an amplitude and an angle too.
  if (columns.slice(0, frequencies[0]).some(isTime)) return isGeometric(values);
  const paired = FORM_NAMES.some((form) => namedTraces(table, form, frequencies).length > 0);
  const first = frequencies[0] === numeric(table)[0];
  const moves = new Set(values.subarray(0, 500)).size > Math.min(values.length, 500) / 20;
  return paired ? first || (sweeps(values) && moves) : first && sweeps(values) && moves;
}
