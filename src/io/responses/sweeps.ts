// Turns the rows of a table into measurements with rising frequencies.
import { complex, over, type Complex } from '../../linalg/complex';
import { range } from '../../linalg/matrix';
import { thinned, type FrequencyData } from '../../lti/fit/data';
import { counted, InputError } from '../../lti/inputError';
import { LIMITS } from '../../lti/limits';
import { DATA_LIMITS, grouped } from '../dataLimits';
import { columnLabel, Tally, type Skipped, type Table } from '../logs/table';
import { FREQUENCY_UNITS, valueOf, type ResponseChoices, type Trace } from './choices';
import { namesIndex } from './names';

/** A table, and the name of its file. */
export interface Source {
  readonly name: string;
  readonly table: Table;
}

/** In radians per second. */
export interface Measurement extends FrequencyData {
  readonly name: string;
}

interface Point extends Complex {
  readonly frequency: number;
  readonly row: number;
}

interface Sweep {
  readonly name: string;
  readonly points: readonly Point[];
}

const FEWEST = 5;

function pointsOf(table: Table, trace: Trace, choices: ResponseChoices, tally: Tally): Point[] {
  const { form, unit, lag, invert, range: [low, high] = [0, Infinity] } = choices;
  const [frequencies, first, second] = trace.map((k) => table.columns[k].values);
  const points: Point[] = [];
  frequencies.forEach((frequency, row) => {
    const read = valueOf(form, first[row], lag ? -second[row] : second[row]);
    const { re, im } = invert ? over(complex(1), read) : read;
    const skip = (what: string) => tally.add(what, table.lines[row]);
    if (frequency <= 0) skip('Values at a frequency of 0 or less');
    else if (!(frequency + Math.abs(re) + Math.abs(im) < 1e150)) skip('Missing or unusable values');
    else if (frequency >= low && frequency <= high) {
      points.push({ frequency: +(frequency * FREQUENCY_UNITS[unit]).toPrecision(9), re, im, row });
    }
  });
  return points;
}

/** The columns of a long table that number each row's output and input, if it has both. */
export function indexColumns({ columns }: Table): Float64Array[] {
  const found = (['output', 'input'] as const).flatMap(
    (side) => columns.find(({ name }) => namesIndex(name, side))?.values ?? [],
  );
  return found.length === 2 && found.every((values) => values.every(Number.isInteger)) ? found : [];
}

function byEntry(points: readonly Point[], [outputs, inputs]: Float64Array[]): Point[][] {
  const order = (a: Point, b: Point) =>
    outputs[a.row] - outputs[b.row] || inputs[a.row] - inputs[b.row];
  const groups: Point[][] = [];
  points.toSorted(order).forEach((point, k, all) => {
    if (k === 0 || order(point, all[k - 1]) !== 0) groups.push([]);
    groups[groups.length - 1].push(point);
  });
  return groups;
}

/** Splits where the frequency turns back, if each run then covers most of the whole range. */
function byRun(points: Point[]): Point[][] {
  const runs: Point[][] = [];
  let direction = 0;
  points.forEach((point, k) => {
    const step = k === 0 ? 0 : Math.sign(point.frequency - points[k - 1].frequency);
    const turns = k === 0 || step * direction < 0;
    if (turns) runs.push([]);
    direction = turns ? 0 : step || direction;
    runs[runs.length - 1].push(point);
  });
  const ends = runs.flatMap((run) => [run[0], run[run.length - 1]].map((at) => at.frequency));
  const span = (a: number, b: number) => Math.abs(Math.log(a / b));
  const whole = (k: number) =>
    runs[k].length >= FEWEST &&
    span(ends[2 * k], ends[2 * k + 1]) >= 0.7 * span(Math.min(...ends), Math.max(...ends));
  return runs.length <= 1000 && runs.length > 1 && runs.every((_, k) => whole(k)) ? runs : [points];
}

function sweepsOf(source: Source, choices: ResponseChoices, tally: Tally, named: boolean): Sweep[] {
  const { table } = source;
  const indices = indexColumns(table);
  const traces = choices.traces.map((trace) => {
    const points = pointsOf(table, trace, choices, tally);
    const label = choices.traces.length > choices.inputs * choices.outputs;
    const runs = indices.length > 0 ? byEntry(points, indices) : byRun(points);
    return runs.map((run, k) => {
      const parts = [named && source.name, label && columnLabel(table, trace[1])];
      const name = [...parts, runs.length > 1 && `sweep ${k + 1}`].filter(Boolean).join(', ');
      return { name: name || source.name, points: run };
    });
  });
  const most = Math.max(0, ...traces.map(({ length }) => length));
  return range(most).flatMap((k) => traces.flatMap((runs) => runs.slice(k, k + 1)));
}

/** The mean value at each frequency. */
function averaged(points: readonly Point[]): Map<number, Complex> {
  const sums = new Map<number, Complex & { count: number }>();
  for (const { frequency, re, im } of points) {
    const sum = sums.get(frequency) ?? { re: 0, im: 0, count: 0 };
    const count = sum.count + 1;
    const [dRe, dIm] = [(re - sum.re) / count, (im - sum.im) / count];
    sums.set(frequency, { re: sum.re + dRe, im: sum.im + dIm, count });
  }
  return sums;
}

function assemble(entries: readonly Sweep[], choices: ResponseChoices, notes: Set<string>) {
  const { name } = entries[0];
  const maps = entries.map(({ points }) => averaged(points));
  if (maps.some((map, e) => map.size < entries[e].points.length)) {
    notes.add('Values at the same frequency were averaged.');
  }
  const frequencies = [...maps[0].keys()]
    .filter((frequency) => maps.every((map) => map.has(frequency)))
    .sort((a, b) => a - b);
  if (maps.some(({ size }) => size > 2 * frequencies.length)) {
    throw new InputError(
      'The entries of the matrix are not at the same frequencies, or one has no values. Measure or export them on one grid.',
    );
  }
  if (frequencies.length < FEWEST) {
    throw new InputError(
      `Only ${frequencies.length} frequencies have usable values, and a response needs ${FEWEST}. Check the columns, what they hold, and the range.`,
    );
  }
  const values = frequencies.map((frequency) => {
    const found = maps.map((map) => map.get(frequency) ?? complex(0));
    const [re, im] = [Float64Array.from(found, (z) => z.re), Float64Array.from(found, (z) => z.im)];
    return { rows: choices.outputs, cols: choices.inputs, re, im };
  });
  return { name, frequencies, values };
}

function requireRoom(sources: readonly Source[], { traces, inputs, outputs }: ResponseChoices) {
  if (traces.length === 0) {
    throw new InputError(
      'A frequency response needs three columns of numbers: the frequency, and gain and phase or real and imaginary parts.',
    );
  }
  if (traces.some((trace) => new Set(trace).size < 3)) {
    throw new InputError('The frequency and the two parts must be different columns.');
  }
  const rows = sources.reduce((sum, { table }) => sum + table.lines.length, 0);
  if (rows * traces.length > DATA_LIMITS.responseValues) {
    throw new InputError(
      `The response has more than ${grouped(DATA_LIMITS.responseValues)} values, which is the limit. Export fewer frequencies.`,
    );
  }
  if (inputs * outputs > DATA_LIMITS.responseEntries) {
    throw new InputError(`A measured matrix has at most ${DATA_LIMITS.responseEntries} entries.`);
  }
}

export interface Reading {
  readonly measurements: readonly Measurement[];
  /** How many responses the files hold, counting each entry of a matrix. */
  readonly count: number;
  readonly skipped: readonly Skipped[];
  readonly notes: readonly string[];
}

export function readMeasurements(sources: readonly Source[], choices: ResponseChoices): Reading {
  requireRoom(sources, choices);
  const [tally, notes] = [new Tally(), new Set(sources.flatMap(({ table }) => table.notes))];
  const sweeps = sources.flatMap((source) => sweepsOf(source, choices, tally, sources.length > 1));
  const size = choices.outputs * choices.inputs;
  if (sweeps.length % size !== 0 || (size > 1 && choices.invert)) {
    throw new InputError(
      choices.invert
        ? 'Only a response with one input and one output can be inverted.'
        : `A ${choices.outputs}×${choices.inputs} matrix needs ${size} responses, but there ${sweeps.length === 1 ? 'is' : 'are'} ${sweeps.length}. Change the size.`,
    );
  }
  const pooled = (e: number) => ({
    name: sources[0].name,
    points: sweeps.filter((_, k) => k % size === e).flatMap(({ points }) => points),
  });
  const groups = choices.merge
    ? [range(size).map(pooled)]
    : range(sweeps.length / size).map((k) => sweeps.slice(k * size, (k + 1) * size));
  if (groups.length > LIMITS.models) {
    throw new InputError(
      `There are ${counted(groups.length, 'measurement')}, and a design has at most ${LIMITS.models} models. Merge them, or import fewer.`,
    );
  }
  const share = Math.floor(DATA_LIMITS.storedValues / size / groups.length);
  const most = Math.max(Math.min(LIMITS.samples, share), 2 * FEWEST);
  const measurements = groups.map((entries) => {
    const whole = assemble(entries, choices, notes);
    if (whole.frequencies.length <= most) return whole;
    notes.add(`Thinned to at most ${grouped(most)} frequencies, densest where the response moves.`);
    return { name: whole.name, ...thinned(whole, most) };
  });
  const skipped = [...sources[0].table.skipped, ...tally.list()];
  return { measurements, count: sweeps.length, skipped, notes: [...notes] };
}
