import { solve } from '../../linalg/lu';
import {
  add,
  diagonal,
  identity,
  join,
  multiply,
  normFrobenius,
  product,
  range,
  scale,
  slice,
  transpose,
  zeros,
  type Matrix,
} from '../../linalg/matrix';
import { svd } from '../../linalg/svd';
import { evenStates } from '../balancedReduction';
import { fromStateSpace, toStateSpace, type StateSpace } from '../system';

/** A plant from [u; w] to [y; z], for a controller u = K y. The performance channel is w → z. */
export interface StandardPlant {
  readonly system: StateSpace;
  readonly controls: number;
  readonly measurements: number;
}

/** ẋ = A x + B1 w + B2 u, z = C1 x + D11 w + D12 u, y = C2 x + D21 w + D22 u. */
export type Parts = Readonly<
  Record<'A' | 'B1' | 'B2' | 'C1' | 'C2' | 'D11' | 'D12' | 'D21' | 'D22', Matrix>
>;

export function partition({ system, controls: m, measurements: p }: StandardPlant): Parts {
  const { A, B, C, D } = evenStates(system);
  const [n, w, z] = [A.rows, D.cols - m, D.rows - p];
  return {
    A,
    B1: slice(B, 0, m, n, w),
    B2: slice(B, 0, 0, n, m),
    C1: slice(C, p, 0, z, n),
    C2: slice(C, 0, 0, p, n),
    D11: slice(D, p, m, z, w),
    D12: slice(D, p, 0, z, m),
    D21: slice(D, 0, m, p, w),
    D22: slice(D, 0, 0, p, m),
  };
}

/** The transposed plant, whose control problem is the filtering problem of this one. */
export function dual({ A, B1, B2, C1, C2, D11, D12, D21, D22 }: Parts): Parts {
  const t = transpose;
  return {
    A: t(A),
    B1: t(C1),
    B2: t(C2),
    C1: t(B1),
    C2: t(B2),
    D11: t(D11),
    D12: t(D21),
    D21: t(D12),
    D22: t(D22),
  };
}

export const columnLengths = (M: Matrix): number[] =>
  range(M.cols).map((j) => normFrobenius(slice(M, 0, j, M.rows, 1)));

/** T such that D T has orthonormal columns, or null if the columns of D are dependent. */
export function orthonormaliser(D: Matrix): Matrix | null {
  const lengths = columnLengths(D);
  if (D.rows < D.cols || lengths.includes(0)) return null;
  const unit = diagonal(lengths.map((length) => 1 / length));
  const { sigma, V } = svd(multiply(D, unit));
  return sigma.some((value) => value < 1e-8)
    ? null
    : product(unit, V, diagonal(sigma.map((value) => 1 / value)));
}

/** The plant in the units u = Tu ũ and ỹ = Ty y. */
export function changeUnits(parts: Parts, Tu: Matrix, Ty: Matrix): Parts {
  return {
    ...parts,
    B2: multiply(parts.B2, Tu),
    D12: multiply(parts.D12, Tu),
    C2: multiply(Ty, parts.C2),
    D21: multiply(Ty, parts.D21),
    D22: product(Ty, parts.D22, Tu),
  };
}

/**
 * What is left after u = ũ − D12ᵀ(C1 x + D11 w) cancels all of z that it can reach, for D12ᵀ D12 = I.
 * The modes of A that C1 does not see are the zeros from u to z.
 */
export function afterCancelling({
  A,
  B1,
  B2,
  C1,
  D11,
  D12,
}: Parts): Pick<Parts, 'A' | 'B1' | 'B2' | 'C1' | 'D11'> {
  const [fromState, fromInput] = [C1, D11].map((M) => multiply(transpose(D12), M));
  const rest = (M: Matrix, reached: Matrix) =>
    D12.rows === D12.cols ? scale(M, 0) : add(M, multiply(D12, reached), -1);
  return {
    A: add(A, multiply(B2, fromState), -1),
    B1: add(B1, multiply(B2, fromInput), -1),
    B2,
    C1: rest(C1, fromState),
    D11: rest(D11, fromInput),
  };
}

/** K (I + D22 K)⁻¹: does for a plant with the feedthrough D22 what K does for the plant without it. */
export function allowForFeedthrough(K: StateSpace, D22: Matrix): StateSpace {
  const output = solve(add(identity(K.D.rows), multiply(K.D, D22)), join([[K.C, K.D]]));
  const rate = add(join([[K.A, K.B]]), product(K.B, D22, output), -1);
  return toStateSpace({ states: K.A.rows, delays: [], matrix: join([[rate], [output]]) });
}

/**
 * A nearby regular problem: a little noise on each u and y joins w, and a little of each joins z. Each
 * is `size` times the plant's own gains near `frequency`. Its optimum bounds nothing in the original.
 */
export function regularise(plant: StandardPlant, size: number, frequency: number): StandardPlant {
  const { system, controls: m, measurements: p } = plant;
  const { A, B, C, D } = system;
  const n = A.rows;
  const G = add(D, multiply(C, solve(add(scale(identity(n), frequency), A, -1), B)));
  const [w, z] = [D.cols - m, D.rows - p];
  const effort = columnLengths(slice(G, p, 0, z, m)).map((length) => length || 1);
  const noise = columnLengths(transpose(slice(G, 0, m, p, w))).map((length) => length || 1);
  const level = normFrobenius(slice(G, p, m, z, w)) || 1;
  const small = (sizes: number[]) => scale(diagonal(sizes), size);
  const inverted = (sizes: number[]) => small(sizes.map((value) => level / value));
  const { matrix } = fromStateSpace(system);
  const noisy = join([
    [
      matrix,
      multiply(slice(matrix, 0, n, matrix.rows, m), inverted(effort)),
      join([[zeros(n, p)], [small(noise)], [zeros(z, p)]]),
    ],
  ]);
  const watched = join([
    [noisy],
    [join([[zeros(m, n), small(effort), zeros(m, w + m + p)]])],
    [multiply(inverted(noise), slice(noisy, n, 0, p, noisy.cols))],
  ]);
  return { ...plant, system: toStateSpace({ states: n, delays: [], matrix: watched }) };
}
