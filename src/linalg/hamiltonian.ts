import { balance } from './balance';
import { complex, modulus, type Complex } from './complex';
import { eigenvalues } from './eigenvalues';
import { clearColumn, inWorkspace, reflectBothSides, type Workspace } from './householder';
import { add, join, multiply, normInfinity, scale, slice, transpose, type Matrix } from './matrix';
import { length2 } from './vectors';

/** Below this order, squaring saves no time. */
const LEAST_ORDER = 8;
/** Squaring costs an eigenvalue this much smaller than the matrix ten of its digits. */
const SMALLEST = 1e-5;

/**
 * The eigenvalues of [A G; Q −Aᵀ], for symmetric G and Q. They are the square roots of those of a matrix of
 * half the order (Van Loan, 1984), unless that would leave them with fewer than six digits. One pair near
 * zero, as a peak at ω = 0 gives, is let pass: it is then accurate only to 1e-8 of the matrix's norm.
 */
export function hamiltonianEigenvalues(A: Matrix, G: Matrix, Q: Matrix): Complex[] {
  const H = join([
    [A, G],
    [Q, scale(transpose(A), -1)],
  ]);
  if (A.rows < LEAST_ORDER) return eigenvalues(H);
  const balanced = balanceInPlace(H);
  const roots = eigenvalues(reduceSquare(balanced)).map(squareRoot);
  const floor = SMALLEST * normInfinity(balanced);
  if (roots.filter((root) => modulus(root) <= floor).length > 1) return eigenvalues(balanced);
  return roots.flatMap((root) => [root, complex(-root.re, -root.im)]);
}

/** Scales the first half of the states by D and the second by D⁻¹, which keeps H Hamiltonian. */
function balanceInPlace(H: Matrix): Matrix {
  const n = H.rows / 2;
  const d = balance(H).scale;
  for (let i = 0; i < n; i++) {
    d[i] = 2 ** Math.round(Math.log2(d[i] / d[n + i]) / 2);
    d[n + i] = 1 / d[i];
  }
  for (let i = 0; i < 2 * n; i++) {
    const inverse = 1 / d[i];
    for (let j = 0; j < 2 * n; j++) H.data[2 * n * i + j] *= d[j] * inverse;
  }
  return H;
}

/** H² = [N U; L Nᵀ] with skew U and L. Orthogonal symplectic steps clear L; the result is the new N. */
function reduceSquare(H: Matrix): Matrix {
  const n = H.rows / 2;
  const [A, G, Q] = [slice(H, 0, 0, n, n), slice(H, 0, n, n, n), slice(H, n, 0, n, n)];
  const skew = (M: Matrix) => add(M, transpose(M), -1);
  const N = add(multiply(A, A), multiply(G, Q));
  inWorkspace(
    n,
    [N.data, skew(multiply(A, G)).data, skew(multiply(Q, A)).data],
    (space, blocks) => {
      for (let k = 1; k < n; k++) {
        clearBelow(space, blocks, blocks[2], k);
        exchange(n, blocks, k);
        clearBelow(space, blocks, blocks[0], k);
      }
    },
  );
  return N;
}

/** Clears column k − 1 of `target` below row k, by one reflection of all three blocks. */
function clearBelow(
  space: Workspace,
  blocks: Float64Array[],
  target: Float64Array,
  k: number,
): void {
  const { n, v } = space;
  const end = clearColumn(space, target, k);
  if (!end) return;
  const [N] = blocks;
  let projection = 0;
  for (let i = k; target !== N && i < end; i++) projection += v[i] * N[i * n + k - 1];
  for (let i = k; i < end; i++) N[i * n + k - 1] -= projection * v[i];
  for (const block of blocks) reflectBothSides(space, block, null, k, end);
}

/** Clears L(k, k − 1) by a rotation of the states k and n + k. */
function exchange(n: number, [N, U, L]: Float64Array[], k: number): void {
  const radius = length2(N[k * n + k - 1], L[k * n + k - 1]);
  if (radius === 0) return;
  const cos = N[k * n + k - 1] / radius;
  const sin = L[k * n + k - 1] / radius;
  for (let j = 0; j < n; j++) {
    if (j === k) continue;
    const row = k * n + j;
    const column = j * n + k;
    const above = N[column];
    N[column] = cos * above + sin * U[column];
    U[column] = cos * U[column] - sin * above;
    U[row] = -U[column];
    if (j < k - 1) continue;
    const beside = N[row];
    N[row] = cos * beside + sin * L[row];
    L[row] = cos * L[row] - sin * beside;
    L[column] = -L[row];
  }
}

function squareRoot({ re, im }: Complex): Complex {
  const larger = Math.sqrt((Math.abs(re) + length2(re, im)) / 2);
  const smaller = larger === 0 ? 0 : im / (2 * larger);
  return re >= 0 ? complex(larger, smaller) : complex(smaller, larger);
}
