// A lower bound on μ is a Δ that puts a pole on the axis. It is sought by Newton's method on the
// characteristic determinant, each step going to the smallest Δ at which the tangent is 0.
import {
  complex,
  complexZeros,
  exponential,
  minus,
  modulus,
  plus,
  times,
} from '../../linalg/complex';
import type { Complex, ComplexMatrix } from '../../linalg/complex';
import {
  addComplexScaled,
  addToDiagonal,
  adjoint,
  complexProduct,
} from '../../linalg/complexMatrices';
import { complexSlice, complexSolve } from '../../linalg/complexMatrices';
import { complexSvd } from '../../linalg/svd';
import type { Variable } from '../../loop/variables';
import { atomRange, pointBox } from '../lft/interval';
import type { Quantity } from '../lft/structure';
import { Region } from '../search/region';
import { unlessSingular } from './cell';
import { leastSize, type Lever } from './leastSize';
import { layoutOf, type Link, type Plant } from './plant';

/** Values of the parameters and of each complex block, with a frequency. */
export interface Perturbation {
  readonly frequency: number;
  readonly values: readonly number[];
  readonly matrices: readonly ComplexMatrix[];
}

/** One that puts a pole at its frequency, so that μ is at least `mu` there. */
export interface Crossing extends Perturbation {
  readonly mu: number;
}

/** Steps towards a small Δ, and then steps that only seek the pole. */
const [SHRINKING, SETTLING] = [9, 9];
const LAWSON_ROUNDS = 25;
/** A step may be this share of the size of Δ so far. */
const TRUST = 0.7;
/** A crossing is accepted this near to the exact one, in units of the box. */
const ACCURACY = 1e-9;
/** A step of this share of a free frequency counts like one across half the box. */
const FREEDOM = 0.1;

const ZERO = complex(0);
const entryOf = ({ cols, re, im }: ComplexMatrix, i: number, j: number) =>
  complex(re[i * cols + j], im[i * cols + j]);
const total = (terms: readonly Complex[]) => terms.reduce(plus, ZERO);

const valueOf = (quantity: Quantity | undefined, values: readonly number[]) =>
  quantity ? atomRange(quantity.atom, pointBox(values))[0] : 0;

const timeOf = (link: Link, values: readonly number[]) =>
  link.kind === 'delay' ? link.offset + link.slope * valueOf(link.quantity, values) : 0;

/** What a real or delayed link multiplies by. */
function gainOf(link: Link, values: readonly number[], frequency: number): Complex {
  if (link.kind !== 'real') return exponential(complex(0, -frequency * timeOf(link, values)));
  return complex((valueOf(link.quantity, values) - link.quantity.centre) / link.quantity.radius);
}

/** The derivatives of log det K, where K·x = 0 are the equations of the loop at s = jω. */
function tangent(
  plant: Plant,
  parameters: readonly Variable[],
  { frequency, values, matrices }: Perturbation,
) {
  const { rows, cols, data } = plant.matrix;
  const { placed } = layoutOf(plant);
  const S = { rows, cols, re: data, im: new Float64Array(data.length) };
  const complexes = placed.filter(({ link }) => link.kind === 'complex');
  const K = addToDiagonal(complexZeros(cols, cols), 1);
  for (const each of placed) {
    const { link, inputs, outputs } = each;
    const matrix = matrices[complexes.indexOf(each)];
    inputs.forEach((j, a) =>
      outputs.forEach((i, b) => {
        const { re, im } = matrix ? entryOf(matrix, a, b) : gainOf(link, values, frequency);
        if (link.kind === 'state') [K.re[j * cols + j], K.im[j * cols + j]] = [0, frequency];
        addComplexScaled(cols, -re, -im, S, i * cols, K, j * cols);
      }),
    );
  }
  const inverse = complexSolve(K, addToDiagonal(complexZeros(cols, cols), 1));
  const around = complexProduct(S, inverse, undefined, -1);
  const byLinks = (slope: (link: Link) => Complex) =>
    total(
      placed.map(({ link, inputs: [j], outputs: [i] }) =>
        times(slope(link), entryOf(around, i, j)),
      ),
    );
  const byValues = parameters.map(({ min, max }, k) => {
    const step = 1e-6 * (max - min) || 1;
    const [above, below] = [step, -step].map((by) => values.with(k, values[k] + by));
    return byLinks((link) =>
      'quantity' in link
        ? times(
            minus(gainOf(link, above, frequency), gainOf(link, below, frequency)),
            complex(0.5 / step),
          )
        : ZERO,
    );
  });
  const byStates = placed.flatMap(({ link, inputs: [j] }) =>
    link.kind === 'state' ? entryOf(inverse, j, j) : [],
  );
  const byLags = byLinks((link) =>
    times(complex(-timeOf(link, values)), gainOf(link, values, frequency)),
  );
  return {
    byValues,
    byFrequency: times(complex(0, 1), plus(total(byStates), byLags)),
    /** d log det K = tr(G · dΔ). */
    byMatrices: complexes.map(({ inputs, outputs }) =>
      complexSlice(around, outputs[0], inputs[0], outputs.length, inputs.length),
    ),
  };
}

/** The largest distance from a nominal value, in half widths of the box. */
const spreadOf = (parameters: readonly Variable[], values: readonly number[]) =>
  Math.max(
    0,
    ...parameters.map(
      ({ value, min, max }, k) => (2 * Math.abs(values[k] - value)) / (max - min) || 0,
    ),
  );

/** σ̄(G), and the matrix Δ of rank one and size 1 with tr(GΔ) = σ̄(G). */
function steepest(G: ComplexMatrix) {
  const { U, sigma, V } = complexSvd(G);
  const [u, v] = [U, V].map((M) => complexSlice(M, 0, 0, M.rows, 1));
  return { slope: complex(sigma[0]), direction: complexProduct(v, adjoint(u)) };
}

/** The next iterate, and how far the present one is from a crossing. */
function newtonStep(
  plant: Plant,
  parameters: readonly Variable[],
  now: Perturbation,
  shrink: boolean,
  free: boolean,
) {
  const { byValues, byFrequency, byMatrices } = tangent(plant, parameters, now);
  const directions = byMatrices.map(steepest);
  const reach = free ? FREEDOM * now.frequency : 0;
  const levers: Lever[] = [
    ...parameters.map(({ value, min, max }, k) => ({
      slope: byValues[k],
      below: value - min,
      above: max - value,
    })),
    ...directions.map(({ slope }) => ({ slope, below: 1, above: 1, isComplex: true })),
    { slope: byFrequency, below: reach, above: reach },
  ];
  const origin = shrink ? nominalAt(plant, parameters, now.frequency) : now;
  const offsets = [
    ...byValues.map((slope, k) => times(slope, complex(now.values[k] - origin.values[k]))),
    ...(shrink ? byMatrices : []).flatMap((G, k) => {
      const product = complexProduct(G, now.matrices[k]);
      return Array.from({ length: product.rows }, (_, i) => entryOf(product, i, i));
    }),
  ];
  const moves = leastSize(levers, total([...offsets, complex(-1)]), shrink ? LAWSON_ROUNDS : 1);

  const aimed = origin.values.map((value, k) => value + moves[k].re);
  const [stride, size] = [
    aimed.map((value, k) => value - now.values[k] + parameters[k].value),
    now.values,
  ].map((values) => spreadOf(parameters, values));
  const share = Math.min((TRUST * Math.max(size, 1)) / stride, 1);
  const next: Perturbation = {
    frequency: Math.abs(now.frequency + share * moves[moves.length - 1].re),
    values: now.values.map((value, k) => value + share * (aimed[k] - value)),
    matrices: directions.map(({ direction }, k) => {
      const { re, im } = moves[parameters.length + k];
      const matrix = complexSlice(origin.matrices[k], 0, 0, direction.rows, direction.cols);
      addComplexScaled(matrix.re.length, re, im, direction, 0, matrix, 0);
      return matrix;
    }),
  };
  const steepness = levers
    .slice(0, -1)
    .reduce((sum, { slope, below, above }) => sum + modulus(slope) * (below + above), 0);
  return { next, error: 1 / steepness };
}

export const nominalAt = (
  { links }: Plant,
  parameters: readonly Variable[],
  frequency: number,
): Perturbation => ({
  frequency,
  values: parameters.map(({ value }) => value),
  matrices: links.flatMap((link) =>
    link.kind === 'complex' ? complexZeros(link.rows, link.cols) : [],
  ),
});

/**
 * A crossing near `start`, if one is found, for a plant without ports. If the frequency is `free` it
 * moves to a peak of μ, which for one real parameter is the only place where μ is not 0.
 */
export function findCrossing(
  plant: Plant,
  parameters: readonly Variable[],
  start: Perturbation,
  free = false,
): Crossing | undefined {
  let now = start;
  for (let count = 0; count < SHRINKING + SETTLING; count++) {
    if (![now.frequency, ...now.values].every(Number.isFinite)) return undefined;
    const from = now;
    const step = unlessSingular(() => newtonStep(plant, parameters, from, count < SHRINKING, free));
    // An exactly singular K is a crossing too.
    const arrived = step
      ? step.error < ACCURACY
      : count > 0 && now.matrices.every(({ re }) => re.every(Number.isFinite));
    if (arrived && (count >= SHRINKING / 2 || !step)) {
      const sizes = now.matrices.map((matrix) => complexSvd(matrix).sigma[0]);
      const size = Math.max(new Region(parameters).sizeOf(Float64Array.from(now.values)), ...sizes);
      return plant.links.every((link) => timeOf(link, from.values) >= 0)
        ? { ...now, mu: 1 / size }
        : undefined;
    }
    if (!step) return undefined;
    now = step.next;
  }
  return undefined;
}
