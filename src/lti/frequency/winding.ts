import { complex, complexZeros, over, times } from '../../linalg/complex';
import type { Complex, ComplexMatrix } from '../../linalg/complex';
import { slice } from '../../linalg/matrix';
import type { System } from '../system';
import { frequencySpan, resolvingGrid } from './grid';
import type { Pencil } from './pencil';
import { FrequencyResponse } from './response';

const MAX_NODES = 20_000;

export interface Winding {
  /** The number of characteristic roots right of the line; undefined if infinite or beyond counting. */
  readonly count: number | undefined;
  /** Frequencies that resolve the characteristic function wherever the delayed loop gain nears 1. */
  readonly nodes: readonly number[];
  /** The frequency at which its phase turned fastest, where a root is nearest. */
  readonly sharpest: number;
}

interface Sample {
  readonly frequency: number;
  readonly logDeterminant: Complex;
  /** The transfer matrix around the dead times, without their phase. */
  readonly gain: ComplexMatrix;
}

/** Whether a non-negative n×n matrix has spectral radius below 1: I − M has positive pivots. */
function isContraction(M: Float64Array, n: number): boolean {
  for (let k = 0; k < n; k++) {
    const pivot = 1 - M[k * n + k];
    if (!(pivot > 0)) return false;
    for (let i = k + 1; i < n; i++) {
      for (let j = k + 1; j < n; j++) M[i * n + j] += (M[i * n + k] * M[k * n + j]) / pivot;
    }
  }
  return true;
}

/** Whether the gain stays below 1 between two samples, whatever the dead times' phases. */
function smallBetween(a: ComplexMatrix, b: ComplexMatrix): boolean {
  const bound = a.re.map((_, k) => {
    const size = Math.max(a.re[k] ** 2 + a.im[k] ** 2, b.re[k] ** 2 + b.im[k] ** 2);
    return Math.sqrt(size) + 0.5 * Math.sqrt((a.re[k] - b.re[k]) ** 2 + (a.im[k] - b.im[k]) ** 2);
  });
  return isContraction(bound, a.rows);
}

/** arg det(I − ΔG) on the branch that is continuous while the gain is small. */
function smallGainPhase({ frequency, gain }: Sample, delays: readonly number[]): number {
  const M = delays.map((time, i) => {
    const lag = complex(-Math.cos(frequency * time), Math.sin(frequency * time));
    return delays.map((_, j) => {
      const entry = times(lag, complex(gain.re[i * gain.cols + j], gain.im[i * gain.cols + j]));
      return complex(entry.re + Number(i === j), entry.im);
    });
  });
  return M.reduce((phase, row, k) => {
    for (const lower of M.slice(k + 1)) {
      const factor = over(lower[k], row[k]);
      for (let j = k + 1; j < M.length; j++) {
        const part = times(factor, row[j]);
        lower[j] = complex(lower[j].re - part.re, lower[j].im - part.im);
      }
    }
    return phase + Math.atan2(row[k].im, row[k].re);
  }, 0);
}

const wrapped = (angle: number) => angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));

/**
 * Counts the roots of χ(s) = det P(s) with Re s > `line`, by the argument principle on the exact
 * dead times. Where the gain around the dead times is below 1, the phase of χ is known in closed
 * form. Elsewhere intervals are halved until log χ changes little across them.
 */
export function countRoots(system: System, pencil: Pencil, line: number): Winding {
  const { size, states, delays } = pencil;
  const opened = new FrequencyResponse({
    states,
    delays: [],
    matrix: slice(system.matrix, 0, 0, size, size),
  });
  const decay = delays.map((time) => Math.exp(-line * time));
  const poles = pencil.poles().map((pole) => complex(pole.re - line, pole.im));
  const totalDelay = delays.reduce((a, b) => a + b);
  const gainAt = (frequency: number): ComplexMatrix => {
    const { re, im, rows } = opened.evaluate(complex(line, frequency));
    const weigh = (value: number, k: number) => value * decay[Math.floor(k / rows)];
    return { rows, cols: rows, re: re.map(weigh), im: im.map(weigh) };
  };
  const sample = (frequency: number): Sample => ({
    frequency,
    logDeterminant: pencil.logDeterminant(complex(line, frequency)),
    gain: gainAt(frequency),
  });

  const atInfinity = complexZeros(delays.length, delays.length);
  atInfinity.re.forEach((_, k) => {
    const [i, j] = [Math.floor(k / delays.length), k % delays.length];
    atInfinity.re[k] =
      decay[i] * system.matrix.data[(states + i) * system.matrix.cols + states + j];
  });
  // Integrators are left to the halving: steps as small as their distance to the line would be wasted.
  const marks = poles.map((p) => (Math.hypot(p.re, p.im) * totalDelay < 1e-9 ? complex(0) : p));
  marks.push(complex(-1 / totalDelay));
  let end = 10 * frequencySpan(marks)[1];
  for (let i = 0; i < 40 && !smallBetween(gainAt(end), atInfinity); i++) end *= 4;
  if (!smallBetween(gainAt(end), atInfinity)) return { count: undefined, nodes: [], sharpest: 0 };

  const pending = resolvingGrid(marks, 0, end).reverse().map(sample);
  let here = pending[pending.length - 1];
  const nodes = [0];
  let [phase, sharpest, steepest] = [0, 0, 0];
  for (pending.pop(); pending.length > 0;) {
    if (nodes.length > MAX_NODES) return { count: undefined, nodes, sharpest };
    const next = pending[pending.length - 1];
    const [a, b] = [here.frequency, next.frequency];
    let turn: number;
    if (smallBetween(here.gain, next.gain)) {
      turn = smallGainPhase(next, delays) - smallGainPhase(here, delays);
      for (const { re, im } of poles)
        turn += Math.atan2(-re * (b - a), re * re + (a - im) * (b - im));
    } else {
      turn = wrapped(next.logDeterminant.im - here.logDeterminant.im);
      const change = Math.hypot(turn, next.logDeterminant.re - here.logDeterminant.re);
      const middle = (a + b) / 2;
      const halfway = pencil.logDeterminant(complex(line, middle)).re;
      const sag = Math.abs(halfway - (next.logDeterminant.re + here.logDeterminant.re) / 2);
      const coarse = change > 1 || sag > 0.15 || (b - a) * totalDelay > 1;
      if (coarse && b - a > 1e-15 * Math.max(b, 1 / totalDelay)) {
        pending.push(sample(middle));
        continue;
      }
    }
    if (Math.abs(turn) / (b - a) > steepest) [steepest, sharpest] = [Math.abs(turn) / (b - a), b];
    phase += turn;
    nodes.push(b);
    here = next;
    pending.pop();
  }
  const outside = poles.reduce(
    (angle, { re, im }) => angle + Math.atan2(end - im, -re),
    smallGainPhase(here, delays),
  );
  const count = (outside - phase) / Math.PI;
  const whole = Math.abs(count - Math.round(count)) < 0.1 && count > -0.5;
  return { count: whole ? Math.abs(Math.round(count)) : undefined, nodes, sharpest };
}
