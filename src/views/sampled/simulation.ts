import { fromStateSpace } from '../../lti/system';
import type { Variable } from './equations';
import type { Program } from './program';
import type { Recurrence } from './recurrence';

/** Runs a program in automatic mode, with the arithmetic of its code in double precision. */
export function interpreter({ variables, lines, statements }: Program) {
  const values = Float64Array.from(variables, ({ value }) => value);
  const places = new Map(variables.map((variable, k) => [variable, k]));
  const at = (variable: Variable) => places.get(variable) ?? -1;
  const buffers = new Map(lines.map((line) => [line, new Float64Array(line.length)]));
  let sample = 0;
  const actions = statements.flatMap((statement): (() => void)[] => {
    if (statement.kind === 'comment' || statement.kind === 'manual') return [];
    if ('line' in statement) {
      const { length, reading, source } = statement.line;
      const [buffer, to, from] = [buffers.get(statement.line) ?? [], at(reading), at(source)];
      return statement.kind === 'read'
        ? [() => (values[to] = buffer[sample % length])]
        : [() => (buffer[sample % length] = values[from])];
    }
    const { kind, value } = statement;
    const [target, sources] = [at(statement.target), value.map(({ of }) => at(of))];
    const gains = value.map(({ gain, times }) => gain * (times?.value ?? 1));
    const action = () => {
      let sum = 0;
      for (let k = 0; k < gains.length; k++) sum += gains[k] * values[sources[k]];
      if (kind === 'set' || (kind === 'atMost' ? values[target] > sum : values[target] < sum))
        values[target] = sum;
    };
    return [action];
  });
  const [inputs, outputs] = ['input', 'output'].map((wanted) =>
    variables.filter(({ role }) => role === wanted).map(at),
  );
  /** One sample: from the inputs to the outputs. */
  return (sampled: ArrayLike<number>): number[] => {
    inputs.forEach((place, k) => (values[place] = sampled[k]));
    for (const action of actions) action();
    sample++;
    return outputs.map((place) => values[place]);
  };
}

/** Each row of [[A, B], [C, D]] as pairs of a column and its entry. */
export function sparseRows(system: Recurrence): [number, number][][] {
  const { rows, cols, data } = fromStateSpace(system).matrix;
  return Array.from({ length: rows }, (_, i) =>
    [...data.subarray(i * cols, (i + 1) * cols).entries()].filter(([, entry]) => entry !== 0),
  );
}

export interface Samples {
  /** The plant's outputs, of which the first are the controller's inputs, sample by sample. */
  readonly plant: readonly Float64Array[];
  readonly controls: readonly Float64Array[];
}

/** The loop from rest, with a step of `size` on the plant's last input. */
export function simulate(
  plant: Recurrence,
  program: Program,
  size: number,
  count: number,
): Samples {
  const control = interpreter(program);
  const { lags, D } = plant;
  const [n, rows] = [lags.length, sparseRows(plant)];
  const columns = new Float64Array(n + D.cols);
  columns[columns.length - 1] = size;
  const evaluate = (row: number) => {
    let sum = 0;
    for (const [column, entry] of rows[row]) sum += entry * columns[column];
    return sum;
  };
  const buffers = lags.map((lag) => new Float64Array(lag));
  const [outputs, controls] = [D.rows, D.cols - 1].map((length) =>
    Array.from({ length }, () => new Float64Array(count)),
  );
  for (let k = 0; k < count; k++) {
    const sampled = outputs.map((output, i) => (output[k] = evaluate(n + i)));
    control(sampled).forEach((u, j) => (columns[n + j] = controls[j][k] = u));
    const rates = lags.map((_, i) => evaluate(i));
    lags.forEach((lag, i) => {
      if (lag > 0) buffers[i][k % lag] = rates[i];
      columns[i] = lag > 0 ? buffers[i][(k + 1) % lag] : columns[i] + rates[i];
    });
  }
  return { plant: outputs, controls };
}
