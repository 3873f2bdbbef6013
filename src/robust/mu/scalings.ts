// The D-G scalings of Fan, Tits and Doyle (1991). With p = Δq they keep
// qᴴDq − pᴴDp + j(qᴴGp − pᴴGq) ≥ 0, so μ(M) < 1 if that form is negative wherever q = Mp.
import { complexZeros, type ComplexMatrix } from '../../linalg/complex';
import {
  addPart,
  addToDiagonal,
  adjoint,
  complexCholeskyInPlace,
} from '../../linalg/complexMatrices';
import { complexClone, complexProduct } from '../../linalg/complexMatrices';
import { range } from '../../linalg/matrix';
import { largestSingularValue } from '../../linalg/svd';
import { deepestPoint, weighted, type Inequality, type Term } from './barrier';
import { partsOf, type Chart, type ChartBlock } from './chart';

/** The matrix Π(x) of that form on [q; p], with its sign turned. */
export interface Multiplier {
  readonly terms: readonly Term[];
  readonly x: ArrayLike<number>;
}

/** The scalings of a structure as unknowns. */
export interface Unknowns {
  readonly terms: readonly Term[];
  /** D ≻ 0. */
  readonly inequalities: readonly Inequality[];
  /** D = I and G = 0. */
  readonly identity: readonly number[];
  readonly isG: readonly boolean[];
}

const identityOf = (n: number) => addToDiagonal(complexZeros(n, n), 1);

/** A basis of the Hermitian matrices, as lists of entries [row, col, re, im]. */
const hermitianBasis = (n: number): number[][][] =>
  range(n).flatMap((i) => [
    [[i, i, 1, 0]],
    ...range(i).flatMap((j) => [
      [
        [i, j, 1, 0],
        [j, i, 1, 0],
      ],
      [
        [i, j, 0, 1],
        [j, i, 0, -1],
      ],
    ]),
  ]);

/** Beyond this many unknowns, the scalings of long repeated blocks are block diagonal. */
const MAX_UNKNOWNS = 260;

/** The blocks, with real ones cut into pieces that each get scalings of their own. */
function inPieces(blocks: readonly ChartBlock[]): ChartBlock[] {
  const sizes = blocks.flatMap(({ real, inputs }) => (real ? inputs.length : []));
  const unknowns = (most: number) =>
    sizes.reduce((sum, size) => sum + 2 * size * Math.min(size, most), 0);
  let most = Math.max(1, ...sizes);
  while (most > 1 && unknowns(most) > MAX_UNKNOWNS) most--;
  return blocks.flatMap((block) => {
    const piece = (list: readonly number[], k: number) => list.slice(k * most, (k + 1) * most);
    if (!block.real) return block;
    return range(Math.ceil(block.inputs.length / most)).map((k) => ({
      ...block,
      inputs: piece(block.inputs, k),
      outputs: piece(block.outputs, k),
    }));
  });
}

/** For an M with this many rows. The variables are counted from `first`. */
export function unknownsOf(blocks: readonly ChartBlock[], rows: number, first = 0): Unknowns {
  const [terms, inequalities, identity, isG]: [Term[], Inequality[], number[], boolean[]] = [
    [],
    [],
    [],
    [],
  ];
  const variableFor = (start: number, g = false) =>
    first + Math.min(identity.push(start), isG.push(g)) - 1;
  for (const { real, inputs, outputs: q } of inPieces(blocks)) {
    const p = inputs.map((j) => rows + j);
    const own: Term[] = [];
    const put = (list: Term[], variable: number, row: number, col: number, re: number, im = 0) =>
      list.push({ variable, row, col, re, im });
    if (!real) {
      const d = variableFor(1);
      put(own, d, 0, 0, 1);
      for (const i of q) put(terms, d, i, i, -1);
      for (const j of p) put(terms, d, j, j, 1);
    }
    for (const entries of real ? hermitianBasis(p.length) : []) {
      const [d, g] = [variableFor(Number(entries.length === 1)), variableFor(0, true)];
      for (const [i, j, re, im] of entries) {
        put(own, d, i, j, re, im);
        put(terms, d, q[i], q[j], -re, -im);
        put(terms, d, p[i], p[j], re, im);
      }
      for (const [i, j, re, im] of entries) {
        put(terms, g, q[i], p[j], im, -re);
        put(terms, g, p[i], q[j], -im, re);
      }
    }
    inequalities.push({ V: identityOf(real ? p.length : 1), terms: own });
  }
  return { terms, inequalities, identity, isG };
}

/** [M; I]. */
export function graphOf(M: ComplexMatrix): ComplexMatrix {
  const V = complexZeros(M.rows + M.cols, M.cols);
  addPart(V, 0, 0, M);
  addPart(V, M.rows, 0, identityOf(M.cols));
  return V;
}

/** The same span with orthonormal columns, by Gram and Schmidt's method. */
export function orthonormal(given: ComplexMatrix): ComplexMatrix {
  const V = complexClone(given);
  const { rows, cols, re, im } = V;
  const end = rows * cols;
  for (let j = 0; j < cols; j++) {
    let square = 0;
    for (let at = j; at < end; at += cols) square += re[at] ** 2 + im[at] ** 2;
    const scale = 1 / Math.sqrt(square);
    for (let at = j; at < end; at += cols) [re[at], im[at]] = [scale * re[at], scale * im[at]];
    for (let k = 1; j + k < cols; k++) {
      let [a, b] = [0, 0];
      for (let at = j; at < end; at += cols) {
        a += re[at] * re[at + k] + im[at] * im[at + k];
        b += re[at] * im[at + k] - im[at] * re[at + k];
      }
      for (let at = j; at < end; at += cols) {
        re[at + k] -= a * re[at] - b * im[at];
        im[at + k] -= a * im[at] + b * re[at];
      }
    }
  }
  return V;
}

/** Whether Vᴴ Π V ≻ 0. */
export const isPositive = (inequality: Inequality, x: ArrayLike<number>): boolean =>
  !Number.isNaN(
    complexCholeskyInPlace(complexProduct(adjoint(inequality.V), weighted(inequality, x))),
  );

/** Whether the multiplier shows that μ(M) < 1. */
export const holdsFor = ({ terms, x }: Multiplier, M: ComplexMatrix): boolean =>
  isPositive({ V: orthonormal(graphOf(M)), terms }, x);

/** The terms that subtract the margin, the last variable, on the first `size` rows of V. */
export const marginTerms = (variable: number, size: number): Term[] =>
  range(size).map((k) => ({ variable, row: k, col: k, re: -1, im: 0 }));

/** What a search for scalings says of one block. */
export interface Blame {
  readonly block: ChartBlock;
  /** How much a smaller block would help, on a scale common to all. */
  readonly weight: number;
  /** The δ that comes nearest to breaking the claim. */
  readonly delta: number;
}

export interface Scalings {
  readonly multiplier?: Multiplier;
  /** Whether D = I and G = 0 were enough. */
  readonly smallGain: boolean;
  readonly blame: readonly Blame[];
}

/** Small gain is trusted to hold for many frequencies only this far below 1. */
const SMALL = 0.6;
/** G grows beyond this many times σ̄(M) only where it must. */
const USUAL_G = 100;

/** Reads the sensitivities from the Lagrange multiplier W, which is the covariance of the worst [q; p]. */
function blameFor(
  blocks: readonly ChartBlock[],
  rows: number,
  W: ComplexMatrix,
  { terms, x }: Multiplier,
): Blame[] {
  return blocks.map((block) => {
    const { inputs, outputs } = block;
    const entry = (i: number, j: number) => W.re[i * W.cols + j];
    const weight = terms
      .filter(({ row, col }) => outputs.includes(row) && outputs.includes(col))
      .reduce(
        (sum, { variable, row, col, re, im }) =>
          sum - x[variable] * (re * entry(col, row) - im * W.im[col * W.cols + row]),
        0,
      );
    const [along, size] = [(k: number) => rows + inputs[k], (k: number) => outputs[k]].map(
      (other) => (block.real ? outputs.reduce((sum, i, k) => sum + entry(i, other(k)), 0) : 0),
    );
    return { block, weight, delta: Math.min(Math.max(along / size, -1), 1) || 0 };
  });
}

/** Scalings that hold at ν = 0, with as wide a margin as comes cheaply. */
export function findScalings(chart: Chart): Scalings {
  const M = partsOf(chart).d;
  const { terms, inequalities, identity, isG } = unknownsOf(chart.blocks, M.rows);
  const size = M.re.length > 0 ? largestSingularValue(M) : 0;
  if (size < SMALL) return { multiplier: { terms, x: identity }, smallGain: true, blame: [] };
  const V = orthonormal(graphOf(M));
  const { x, feasible, dual } = deepestPoint({
    inequalities: [
      { V, terms: [...terms, ...marginTerms(identity.length, V.rows)] },
      ...inequalities,
    ],
    start: Float64Array.of(...identity, -1.5),
    normal: Float64Array.of(...identity, 0),
    penalties: Float64Array.of(
      ...isG.map((g) => (g ? 1 / (USUAL_G * Math.max(size, 1)) ** 2 : 0)),
      0,
    ),
  });
  const multiplier = { terms, x };
  // The solver's word is not taken for it.
  const holds = feasible && [{ V, terms }, ...inequalities].every((each) => isPositive(each, x));
  return {
    ...(holds && { multiplier }),
    smallGain: false,
    blame: blameFor(chart.blocks, M.rows, dual, multiplier),
  };
}
