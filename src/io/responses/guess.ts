// Guesses what a table's columns hold, from their names and, where these are silent, from causality.
import { NumericalError } from '../../linalg/errors';
import { sizeOf, thinned } from '../../lti/fit/data';
import { fitRational, responseOf } from '../../lti/fit/rationalFit';
import { InputError } from '../../lti/inputError';
import { columnLabel, type Table } from '../logs/table';
import { extent } from '../statistics';
import { FORM_NAMES, FORMS, type Form, type ResponseChoices, type Trace } from './choices';
import { frequencyColumns, namedTraces, placedTraces } from './columns';
import { entryIn, frequencyUnitIn, namesLag } from './names';
import { indexColumns, readMeasurements } from './sweeps';

/** What the user has said. */
export type Given = Partial<ResponseChoices>;

/** Whether the numbers could be what the form takes them for. */
function isPossible({ columns }: Table, form: Form, [, first, second]: Trace): boolean {
  const [gain, phase] = FORMS[form].parts;
  const [[low, high], angles] = [extent(columns[first].values), columns[second].values];
  const [least, most] = extent(angles);
  const wrapsAt = (turn: number) =>
    least >= -turn / 2 - 0.01 &&
    most - least <= turn + 0.01 &&
    angles.some((angle, k) => Math.abs(angle - angles[k - 1]) > 0.85 * turn);
  if (wrapsAt(360) || wrapsAt(2 * Math.PI)) {
    if (phase !== (wrapsAt(360) ? 'degrees' : 'radians')) return false;
  }
  if (gain === 'real') return true;
  if (gain === 'ratio' ? low < 0 : Math.max(-low, high) > 400) return false;
  const start = Math.min(Math.abs(angles[0]), Math.abs(angles[angles.length - 1]));
  const decibels = gain === 'dB' ? high - low : 20 * Math.log10(high / low);
  // A gain cannot change much while the phase stays near 0.
  return phase === 'radians' ? start < 10 : Math.max(-least, most) > 7 || !(decibels > 10);
}

/**
 * How badly a small model fits the first trace, beside how much that varies. Gain and phase of a real
 * system are tied by Bode's relations, which a wrong reading breaks.
 */
function misfit(table: Table, form: Form, trace: Trace): number {
  try {
    const choices = { unit: 'rad/s', form, traces: [trace], inputs: 1, outputs: 1 } as const;
    const [whole] = readMeasurements([{ name: '', table }], choices).measurements;
    const data = thinned(whole, 80);
    const { frequencies, values } = data;
    const order = Math.min(6, (frequencies.length - 1) >> 2);
    const model = responseOf(fitRational(data, { order, deadTime: true }), frequencies);
    const distance = (other: (k: number) => (typeof values)[number]) =>
      values.reduce((sum, value, k) => {
        const gap = sizeOf([value, other(k)], [1, -1]);
        return sum + (gap / (sizeOf([value]) + sizeOf([other(k)])) || 0);
      }, 0);
    return distance((k) => model[k]) / distance(() => values[values.length >> 1]) || 0;
  } catch (error) {
    if (error instanceof InputError || error instanceof NumericalError) return Infinity;
    throw error;
  }
}

/** How much worse a fit may be before a rarer form is preferred to a commoner one. */
const HANDICAP = { 'db-deg': 1, 'mag-deg': 1.1, 're-im': 1.1, 'mag-rad': 1.5, 'db-rad': 2 };

function guessForm(table: Table, given: Given, notes: string[]) {
  const frequencies = frequencyColumns(table);
  const all = (given.form ? [given.form] : FORM_NAMES).map((form) => ({
    form,
    traces: namedTraces(table, form, frequencies),
  }));
  const suiting = all.filter(({ traces }) =>
    given.traces ? traces.some((t) => t[1] === given.traces?.[0][1]) : traces.length > 0,
  );
  const anyNamed = FORM_NAMES.map((form) => namedTraces(table, form, frequencies)).find(
    ({ length }) => length > 0,
  );
  const fallback = anyNamed ?? placedTraces(table, frequencies[0]);
  const candidates = (suiting.length > 0 ? suiting : all).map(({ form, traces }) => ({
    form,
    traces: given.traces ?? (traces.length > 0 ? traces : fallback),
  }));
  const exact = suiting.length > 0 && candidates.find(({ form }) => form === 're-im');
  const stated = new Set(candidates.map(({ traces }) => traces[0]?.join())).size;
  if (exact || candidates[0].traces.length === 0 || stated === candidates.length) {
    return exact || candidates[0];
  }
  const possible = candidates.filter(({ form, traces }) => isPossible(table, form, traces[0]));
  const scores = possible.map(({ form, traces }) =>
    possible.length === 1 ? 0 : HANDICAP[form] * (misfit(table, form, traces[0]) + 1e-3),
  );
  const best = possible[scores.indexOf(Math.min(...scores))] ?? candidates[0];
  notes.push(`The units are not all stated. The values were taken as ${FORMS[best.form].label}.`);
  return best;
}

/** The size of the matrix that the names or the index columns spell out, with the traces row by row. */
function guessShape(table: Table, traces: readonly Trace[]) {
  const distinct = (list: Iterable<number>) => new Set(list).size;
  const indices = indexColumns(table).map(distinct);
  if (indices.length > 0) return { traces, outputs: indices[0], inputs: indices[1] };
  const entries = traces.map(([, first]) => entryIn(table.columns[first].name) ?? [NaN, NaN]);
  const [outputs, inputs] = [0, 1].map((side) => distinct(entries.map((entry) => entry[side])));
  const same = (k: number, end: number) =>
    entries.slice(0, end).filter(([i, j]) => i === entries[k][0] && j === entries[k][1]).length;
  const full = entries.every((_, k) => same(k, Infinity) * outputs * inputs === traces.length);
  if (!full || Math.min(...entries.flat()) > 1) return { traces, outputs: 1, inputs: 1 };
  const order = [...traces.keys()].sort(
    (a, b) =>
      same(a, a) - same(b, b) || entries[a][0] - entries[b][0] || entries[a][1] - entries[b][1],
  );
  return { traces: order.map((k) => traces[k]), outputs, inputs };
}

/** Fills in the choices that are not given. The notes say which were no more than guesses. */
export function guessChoices(table: Table, given: Given = {}) {
  const notes: string[] = [];
  const { form, traces } = guessForm(table, given, notes);
  const shape = given.traces ? { traces, outputs: 1, inputs: 1 } : guessShape(table, traces);
  const [frequency = 0, , second = 0] = traces.at(0) ?? [];
  const unit = given.unit ?? frequencyUnitIn(table.columns[frequency].name);
  if (!unit) notes.push(`${columnLabel(table, frequency)} has no unit, and is taken to be in Hz.`);
  const choices: ResponseChoices = {
    ...given,
    form,
    traces: shape.traces,
    unit: unit ?? 'Hz',
    outputs: given.outputs ?? shape.outputs,
    inputs: given.inputs ?? shape.inputs,
    lag: given.lag ?? namesLag(table.columns[second].name),
  };
  return { choices, notes };
}
