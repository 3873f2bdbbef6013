import { complexZeros } from '../../linalg/complex';
import { addComplexScaled, addPart, addToDiagonal } from '../../linalg/complexMatrices';
import { range } from '../../linalg/matrix';
import type { Interval } from '../lft/interval';
import { deepestPoint, type Term } from './barrier';
import type { Chart } from './chart';
import { isPositive, marginTerms, unknownsOf } from './scalings';
import { portMap } from './validRange';

/** With more slack variables the test costs more than it saves (Ravanbod, Noll and Apkarian, section 7.2). */
const MAX_SLACKS = 120;

export const suitsBandTest = ({ matrix, order }: Chart): boolean =>
  order > 0 && 2 * order * matrix.cols <= MAX_SLACKS;

/** The terms of X·E + Eᴴ·Xᴴ, where V has the identity from row `top` on and E below that. */
function slackTerms(first: number, top: number, size: number, order: number): Term[] {
  return range(2 * size * order).flatMap((k) => {
    const [row, col] = [top + ((k >> 1) % size), top + size + Math.floor((k >> 1) / size)];
    const [variable, re, im] = [first + k, 1 - (k % 2), k % 2];
    return [
      { variable, row, col, re, im },
      { variable, row: col, col: row, re, im: -im },
    ];
  });
}

/**
 * Whether μ < 1 for all ν in the band, by the LMI of Graham, de Oliveira and de Callafon (2006).
 * Each end has D-G scalings of its own. A slack matrix X that they share ties the states to p by
 * E(ν) = [I − νa, −νb], which makes the condition affine in ν, so that it holds in between.
 */
export function holdsOnBand(chart: Chart, band: Interval): boolean {
  const { matrix, order, blocks, reach } = chart;
  if (band[0] < reach[0] || band[1] > reach[1]) return false;
  const [ports, size] = [portMap(chart), matrix.cols];
  // States in these units are about as large as p.
  const unit = Math.max(-band[0], band[1]);
  const scales = range(size).map((j) => {
    const row = range(size - order, j * size + order).map((at) =>
      Math.hypot(matrix.re[at], matrix.im[at]),
    );
    return j < order ? unit * Math.hypot(...row) || 1 : 1;
  });
  const count = unknownsOf(blocks, matrix.rows - order).identity.length;
  const ends = band.map((_, k) => unknownsOf(blocks, matrix.rows - order, k * count));
  const slacks = slackTerms(2 * count, ports.rows, size, order);
  const margin = 2 * count + slacks.length / 2;
  const conditions = band.map((nu, k) => {
    const V = complexZeros(ports.rows + size + order, size);
    const E = addToDiagonal(complexZeros(order, size), 1);
    addComplexScaled(order * size, -nu, 0, matrix, 0, E, 0);
    addPart(V, 0, 0, ports);
    addPart(V, ports.rows, 0, addToDiagonal(complexZeros(size, size), 1));
    addPart(V, ports.rows + size, 0, E);
    V.re.forEach((_, at) => {
      const state = Math.floor(at / size) - ports.rows;
      const by = scales[at % size] / (state < 0 ? 1 : scales[state % size]);
      [V.re[at], V.im[at]] = [by * V.re[at], by * V.im[at]];
    });
    return { V, terms: [...ends[k].terms, ...slacks] };
  });
  const lowered = marginTerms(margin, ports.rows + size).slice(ports.rows);
  const identity = [
    ...ends.flatMap((end) => end.identity),
    ...Array<number>(slacks.length / 2).fill(0),
  ];
  const scalings = ends.flatMap(({ inequalities }) => inequalities);
  const { x, feasible } = deepestPoint({
    inequalities: [
      ...conditions.map(({ V, terms }) => ({ V, terms: [...terms, ...lowered] })),
      ...scalings,
    ],
    start: Float64Array.of(...identity, -2),
    normal: Float64Array.of(...identity, 0),
    penalties: Float64Array.of(...identity.map(() => 1e-8), 0),
  });
  return feasible && [...conditions, ...scalings].every((inequality) => isPositive(inequality, x));
}
