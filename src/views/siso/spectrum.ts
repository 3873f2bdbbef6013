import { balance } from '../../linalg/balance';
import { complex, minus, modulus, over, plus, times, type Complex } from '../../linalg/complex';
import { eigenvalues } from '../../linalg/eigenvalues';
import { normInfinity, range, select, type Matrix } from '../../linalg/matrix';
import { components } from '../../loop/graph';

const ROUNDING = 64 * Number.EPSILON;
const MAX_MULTIPLICITY = 4;

/** The point of the imaginary axis from which rounding alone could have scattered `cluster`. */
function centreOnAxis(cluster: readonly Complex[], norm: number): Complex | undefined {
  const mean = over(cluster.reduce(plus), complex(cluster.length));
  if (Math.abs(mean.re) > ROUNDING * norm) return undefined;
  const offsets = cluster.map((root) => minus(root, mean));
  // A k-fold root splits into a regular polygon of radius ε^(1/k), whose squares sum to about ε.
  const scattered =
    offsets.every((offset) => modulus(offset) <= ROUNDING ** (1 / cluster.length) * norm) &&
    modulus(offsets.map((offset) => times(offset, offset)).reduce(plus)) <= ROUNDING * norm ** 2;
  return scattered ? complex(0, Math.abs(mean.im) > ROUNDING * norm ? mean.im : 0) : undefined;
}

function snapToAxis(roots: readonly Complex[], norm: number): Complex[] {
  const reach = ROUNDING ** (1 / MAX_MULTIPLICITY) * norm;
  const snapped = roots.filter(({ re }) => Math.abs(re) > reach);
  const rest = roots.filter(({ re }) => Math.abs(re) <= reach);
  while (rest.length > 0) {
    const [seed] = rest;
    rest.sort((a, b) => modulus(minus(a, seed)) - modulus(minus(b, seed)));
    let [size, root] = [1, seed];
    for (const count of range(Math.min(MAX_MULTIPLICITY, rest.length), 1)) {
      const centre = centreOnAxis(rest.slice(0, count), norm);
      if (centre) [size, root] = [count, centre];
    }
    snapped.push(...rest.splice(0, size).map(() => root));
  }
  return snapped;
}

/**
 * The eigenvalues of A, taken from each diagonal block of its block-triangular form, so that a slow
 * section keeps its digits beside a fast one. Those on the imaginary axis but for rounding are put
 * exactly there.
 */
export function spectrum(A: Matrix): Complex[] {
  const all = range(A.rows);
  const graph = all.map((j) => all.filter((i) => A.data[i * A.cols + j] !== 0));
  return components(graph).flatMap((group) => {
    const { balanced } = balance(select(A, group, group));
    return snapToAxis(eigenvalues(balanced), normInfinity(balanced));
  });
}
