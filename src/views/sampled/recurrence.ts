import { identity, range, select, tabulate } from '../../linalg/matrix';
import { InputError } from '../../lti/inputError';
import { closeThrough, series, staticGain, type StateSpace } from '../../lti/system';
import { factorOf, type Equations, type Linear, type Variable } from './equations';

/**
 * A linear system in discrete time, with y = C x + D u and v = A x + B u. A state whose lag is 0
 * accumulates, x[k+1] = x[k] + v[k]; any other is a delay line, x[k] = v[k − lag].
 */
export interface Recurrence extends StateSpace {
  readonly lags: readonly number[];
}

/** The longest dead time, in samples. */
export const MAX_LAG = 20_000;

/** A time as whole samples and a rest, which is 0 if it is but for rounding. */
export function inSamples(time: number, T: number): { whole: number; rest: number } {
  const whole = Math.floor(time / T + 1e-9);
  if (whole > MAX_LAG) {
    throw new InputError(
      `A dead time lasts ${whole} samples; the limit is ${MAX_LAG}. Choose a longer sample time.`,
    );
  }
  const rest = time - whole * T;
  return { whole, rest: rest > 1e-9 * T ? rest : 0 };
}

/** A linear combination of states and inputs. */
export type Form<Key> = Map<Key, number>;

export function addTo<Key>(form: Form<Key>, other: Iterable<readonly [Key, number]>, gain = 1) {
  for (const [key, value] of other) form.set(key, (form.get(key) ?? 0) + gain * value);
  return form;
}

export function fromForms<Key>(
  states: readonly { key: Key; lag: number; form: Form<Key> }[],
  inputs: readonly Key[],
  outputs: readonly Form<Key>[],
): Recurrence {
  const [keys, rates] = [states.map(({ key }) => key), states.map(({ form }) => form)];
  const [[A, B], [C, D]] = [rates, outputs].map((rows) =>
    [keys, inputs].map((columns) =>
      tabulate(rows.length, columns.length, (i, j) => rows[i].get(columns[j]) ?? 0),
    ),
  );
  return { A, B, C, D, lags: states.map(({ lag }) => lag) };
}

/**
 * The controller while no limit acts or, if `saturated`, while its outputs stand still. The
 * states are those of `increments`, and then the delay lines; the outputs are the raw ones.
 */
export function linearController(equations: Equations, saturated = false): Recurrence {
  const known = new Map<Variable, Form<Variable>>();
  const formOf = (variable: Variable) => known.get(variable) ?? new Map([[variable, 1]]);
  const expand = (terms: Linear = []) =>
    terms.reduce((form, t) => addTo(form, formOf(t.of), factorOf(t)), new Map<Variable, number>());
  for (const variable of equations.ordered()) {
    const frozen = saturated && variable.role === 'output';
    known.set(variable, expand(frozen ? [] : equations.definitions.get(variable)));
  }
  const states = [
    ...[...equations.increments].map(([key, terms]) => ({ key, lag: 0, form: expand(terms) })),
    ...equations.lines.map((l) => ({ key: l.reading, lag: l.length, form: formOf(l.source) })),
  ];
  return fromForms(
    states,
    equations.inputs,
    equations.outputs.map(({ raw }) => formOf(raw)),
  );
}

/** The ring through `first` and `second`, closed at every input of `first` but the one listed. */
export function ring(first: Recurrence, second: Recurrence, open: number[] = []): Recurrence {
  const { A, B, C, D } = series(first, second);
  const closed = range(D.cols).filter((k) => !open.includes(k));
  const [states, ports] = [range(A.rows), [...closed, ...open]];
  const sorted = {
    A,
    B: select(B, states, ports),
    C: select(C, ports, states),
    D: select(D, ports, ports),
  };
  const lags = [...first.lags, ...second.lags];
  return { ...closeThrough(sorted, staticGain(identity(closed.length))), lags };
}
