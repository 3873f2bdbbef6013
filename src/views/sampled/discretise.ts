import { balance } from '../../linalg/balance';
import { expm1 } from '../../linalg/expm';
import { inverse } from '../../linalg/lu';
import { add, identity, join, multiply, product, range, scale } from '../../linalg/matrix';
import { select, slice, tabulate, zeros, type Matrix } from '../../linalg/matrix';
import { schur } from '../../linalg/schur';
import { components, reachable } from '../../loop/graph';
import type { StateSpace } from '../../lti/system';
import { matched } from './matched';
import type { Method } from './settings';

export interface Discretisation {
  readonly method: Method;
  readonly sampleTime: number;
  /** For Tustin's method, the frequency at which it is exact; 0 for no prewarping. */
  readonly prewarp: number;
}

/** The substitution s = (z − 1) / (step · (weight · z + 1 − weight)). */
export function substitution({ method, sampleTime, prewarp }: Discretisation) {
  if (method !== 'tustin') return { step: sampleTime, weight: method === 'zoh' ? 0 : 1 };
  const step = prewarp > 0 ? (2 * Math.tan((prewarp * sampleTime) / 2)) / prewarp : sampleTime;
  return { step, weight: 0.5 };
}

/** e^(Ah) − I and ∫ e^(At) dt · B over [0, h]: how the state changes under a constant input. */
export function heldOver(A: Matrix, B: Matrix, h: number): Pick<StateSpace, 'A' | 'B'> {
  const [n, m] = [B.rows, B.cols];
  if (n === 0) return { A, B };
  const whole = expm1(scale(join([[join([[A, B]])], [zeros(m, n + m)]]), h));
  return { A: slice(whole, 0, 0, n, n), B: slice(whole, 0, n, n, m) };
}

const feeds = ({ rows: n, data }: Matrix) =>
  range(n).map((j) => range(n).filter((i) => data[i * n + j] !== 0));

/**
 * The same system as a chain of first- and second-order sections: each larger group of coupled
 * states is balanced and rotated to real Schur form, where a section's poles depend on its own
 * coefficients alone.
 */
function inSections({ A, B, C, D }: StateSpace): StateSpace {
  const n = A.rows;
  const [to, from] = [identity(n), identity(n)];
  const groups = components(feeds(A)).filter((group) => group.length > 2);
  const forms = groups.map((group) => {
    const { balanced, scale: d } = balance(select(A, group, group));
    const { T, U } = schur(balanced);
    group.forEach((row, i) =>
      group.forEach((col, j) => {
        to.data[row * n + col] = d[i] * U.data[i * U.cols + j];
        from.data[col * n + row] = U.data[i * U.cols + j] / d[i];
      }),
    );
    return T;
  });
  const rotated = product(from, A, to);
  groups.forEach((group, g) =>
    group.forEach((row, i) =>
      group.forEach(
        (col, j) => (rotated.data[row * n + col] = forms[g].data[i * group.length + j]),
      ),
    ),
  );
  return { A: rotated, B: multiply(from, B), C: multiply(C, to), D };
}

/** Clears the rounding errors of a function of A where no path in A could put an entry. */
function withPatternOf(A: Matrix, values: Matrix): Matrix {
  const graph = feeds(A);
  const reached = graph.map((targets) => new Set(reachable(graph, targets)));
  return tabulate(A.rows, A.rows, (i, j) => (reached[j].has(i) ? values.data[i * A.rows + j] : 0));
}

/**
 * A system in discrete time, in increments: x[k+1] = x[k] + A x[k] + B u[k], y[k] = C x[k] + D u[k].
 * In this delta form (Middleton and Goodwin), poles near z = 1 keep their digits at any sample rate.
 */
export function discretise(system: StateSpace, how: Discretisation): StateSpace {
  if (system.A.rows === 0) return system;
  if (how.method === 'matched') return inSections(matched(system, how.sampleTime));
  const { A, B, C, D } = inSections(system);
  if (how.method === 'zoh') {
    const held = heldOver(A, B, how.sampleTime);
    return { A: withPatternOf(A, held.A), B: held.B, C, D };
  }
  const { step, weight } = substitution(how);
  const implicit = inverse(add(identity(A.rows), A, -weight * step));
  const change = withPatternOf(A, scale(multiply(implicit, A), step));
  const M = add(identity(A.rows), change, weight);
  const input = scale(multiply(M, B), step);
  return { A: change, B: input, C: multiply(C, M), D: add(D, multiply(C, input), weight) };
}
