// A recurrence on the unit circle z = exp(jθ): its response, and its stability.
import { argument, complex, exponential, minus, modulus } from '../../linalg/complex';
import { over, plus, times, type Complex } from '../../linalg/complex';
import { eigenvalues } from '../../linalg/eigenvalues';
import { range, select, zeros } from '../../linalg/matrix';
import { mergeNodes, resolvingGrid } from '../../lti/frequency/grid';
import { FrequencyResponse } from '../../lti/frequency/response';
import { fromStateSpace } from '../../lti/system';
import { wrapped, type Sample } from '../siso/scalarResponse';
import { growth } from './matched';
import type { Recurrence } from './recurrence';

/** Up to this many delayed samples, stability is decided by eigenvalues. */
const MOST_EXPANDED = 120;
/** A mode must lose this share in each sample to count as decaying. */
const LEAST_DECAY = 1e-12;

const totalLag = ({ lags }: Recurrence) => lags.reduce((a, b) => a + b, 0);
const accumulators = ({ lags }: Recurrence) => range(lags.length).filter((i) => lags[i] === 0);

/** Eliminates the first `count` unknowns in place, and returns the argument of their determinant. */
function eliminate(rows: Complex[][], count: number): number {
  let angle = 0;
  for (let k = 0; k < count; k++) {
    const best = range(count - k, k).reduce((a, b) =>
      modulus(rows[b][k]) > modulus(rows[a][k]) ? b : a,
    );
    [rows[k], rows[best]] = [rows[best], rows[k]];
    angle += argument(rows[k][k]) + (best === k ? 0 : Math.PI);
    for (let i = k + 1; i < rows.length; i++) {
      if (rows[i][k].re === 0 && rows[i][k].im === 0) continue;
      const factor = over(rows[i][k], rows[k][k]);
      for (let j = k + 1; j < rows.length; j++)
        rows[i][j] = minus(rows[i][j], times(factor, rows[k][j]));
    }
  }
  return angle;
}

/** The transfer function of a recurrence with one input and one output, as a function of θ. */
export function transferFunction(system: Recurrence): (angle: number) => Complex {
  const { lags } = system;
  const lines = range(lags.length).filter((i) => lags[i] > 0);
  const order = [...accumulators(system), ...lines, lags.length];
  const matrix = select(fromStateSpace(system).matrix, order, order);
  const response = new FrequencyResponse({
    states: lags.length - lines.length,
    delays: [],
    matrix,
  });
  const size = lines.length + 1;
  return (angle) => {
    const { re, im } = response.evaluate(growth(complex(0, angle)));
    const rows = range(size).map((i) =>
      range(size).map((j) => complex(re[i * size + j], im[i * size + j])),
    );
    lines.forEach((line, i) => {
      rows[i][i] = minus(rows[i][i], exponential(complex(0, angle * lags[line])));
    });
    eliminate(rows, lines.length);
    return rows[size - 1][size - 1];
  };
}

/** Angles up to π that resolve the system's own poles, its delays, and the roots `near`, given as sT. */
export function anglesFor(system: Recurrence, near: readonly Complex[]): number[] {
  const own = accumulators(system);
  const poles = eigenvalues(select(system.A, own, own))
    .map((rate) => plus(rate, complex(1)))
    .map((z) => complex(Math.log(modulus(z)), argument(z)));
  const roots = [...poles, ...near, complex(-1)]
    .filter((root) => modulus(root) > 1e-11 && Math.abs(root.re) < 50)
    .map(({ re, im }) => complex(re, Math.abs(wrapped(im))));
  const lowest = Math.max(Math.min(...roots.map(modulus)) / 1e3, 1e-14);
  const count = 64 + 4 * totalLag(system);
  const decades = Math.log10(Math.PI / lowest);
  const graded = range(Math.ceil(20 * decades)).map((k) => lowest * 10 ** (k / 20));
  return mergeNodes(resolvingGrid(roots, lowest, Math.PI, 0.3), [
    ...graded,
    ...range(count - 1, 1).map((k) => (Math.PI * k) / count),
  ]);
}

/** Samples at the `grid`, and between wherever the phase turns fast. `at` continues a phase. */
export function followPhase(
  at: (frequency: number, near: Sample) => Sample,
  grid: readonly number[],
): Sample[] {
  const nodes = [at(grid[0], { frequency: 0, gain: 0, phase: 0 })];
  const advance = (frequency: number, depth: number): void => {
    const last = nodes[nodes.length - 1];
    const next = at(frequency, last);
    const spent = depth > 40 || nodes.length > 3 * grid.length + 2000;
    if (!(Math.abs(next.phase - last.phase) > 1) || spent) return void nodes.push(next);
    advance((last.frequency + frequency) / 2, depth + 1);
    advance(frequency, depth + 1);
  };
  for (const frequency of grid.slice(1)) advance(frequency, 0);
  return nodes;
}

/** Whether all eigenvalues lie inside the unit circle, with a state for each delayed sample. */
export function eigenvaluesDecay({ A, lags }: Recurrence): boolean {
  const size = lags.reduce((sum, lag) => sum + Math.max(lag - 1, 0), A.rows);
  const change = zeros(size, size);
  let spare = A.rows;
  lags.forEach((lag, i) => {
    let row = i;
    for (let k = 0; k < lag; k++) {
      change.data[row * size + row] = -1;
      if (k === lag - 1) break;
      change.data[row * size + spare] = 1;
      row = spare++;
    }
    for (let j = 0; j < A.cols; j++) change.data[row * size + j] += A.data[i * A.cols + j];
  });
  return eigenvalues(change).every(({ re, im }) => re + (re * re + im * im) / 2 < -LEAST_DECAY);
}

/**
 * The same by the argument principle, in time proportional to the delays. The characteristic
 * function is a polynomial in 1/z, which has no root outside a circle if it does not wind along it.
 */
export function neverWinds(system: Recurrence, near: readonly Complex[]): boolean {
  const { A, lags } = system;
  const at = (angle: number, last: Sample): Sample => {
    const rows = lags.map((lag, i) => {
      const exponent = complex(LEAST_DECAY * (lag || 1), -angle * (lag || 1));
      const back = exponential(exponent);
      const own = lag > 0 ? complex(1) : times(complex(-1), growth(exponent));
      return lags.map((_, j) =>
        minus(j === i ? own : complex(0), times(back, complex(A.data[i * A.cols + j]))),
      );
    });
    const turn = wrapped(eliminate(rows, lags.length) - last.phase);
    return { frequency: angle, gain: 1, phase: last.phase + turn };
  };
  const nodes = followPhase(at, [0, ...anglesFor(system, near)]);
  return Math.abs(nodes[nodes.length - 1].phase - nodes[0].phase) < 1;
}

/** Whether every mode decays. `near` gives roots, as sT, close to which modes may lie. */
export const decays = (system: Recurrence, near: () => readonly Complex[]): boolean =>
  totalLag(system) <= Math.max(MOST_EXPANDED, 2 * system.lags.length)
    ? eigenvaluesDecay(system)
    : neverWinds(system, near());
