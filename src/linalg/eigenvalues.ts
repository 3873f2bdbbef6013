import { balance } from './balance';
import { orderOf, requireFinite, safeFactor } from './checks';
import { complex, type Complex } from './complex';
import { iterateFrancisInPlace } from './francis';
import { reduceToHessenbergInPlace } from './hessenberg';
import { clone, scale, select, type Matrix } from './matrix';
import { blockEigenvalue, blockSize } from './schurBlocks';

/**
 * The eigenvalues of A, in no particular order. Complex ones come as neighbouring exact conjugates, the
 * upper one first. A is first permuted to block triangular form, so parts in series keep their own
 * eigenvalues and 1×1 blocks are exact. A Hessenberg form of the balanced A, if one is at hand, saves work.
 */
export function eigenvalues(A: Matrix, hessenbergForm?: Matrix): Complex[] {
  const n = orderOf(A);
  const values: Complex[] = [];
  for (const part of irreducibleParts(A)) {
    if (part.length === 1) values.push(complex(A.data[part[0] * (n + 1)]));
    else if (part.length < n) collect(balance(select(A, part, part)).balanced, values);
    else collect(hessenbergForm ? clone(hessenbergForm) : balance(A).balanced, values);
  }
  return values;
}

/** Overwrites `balanced`. */
function collect(balanced: Matrix, values: Complex[]): void {
  const factor = safeFactor(requireFinite(balanced.data));
  const { rows: n, data: h } = factor === 1 ? balanced : scale(balanced, factor);
  reduceToHessenbergInPlace(h, n, null);
  iterateFrancisInPlace(h, n, null);
  for (let k = 0; k < n; k += blockSize(h, n, k)) {
    const { re, im } = blockEigenvalue(h, n, k);
    values.push(complex(re / factor, im / factor));
    if (blockSize(h, n, k) === 2) values.push(complex(re / factor, -im / factor));
  }
}

/** The strongly connected components of the graph of A's nonzero entries (Tarjan, 1972). */
function irreducibleParts({ rows: n, data: a }: Matrix): number[][] {
  const parts: number[][] = [];
  const stack: number[] = [];
  // A node's place on the stack; −1 before its visit and n once its part is complete.
  const place = new Array<number>(n).fill(-1);
  const visit = (i: number): number => {
    let lowest = (place[i] = stack.push(i) - 1);
    for (let j = 0; j < n; j++) {
      if (a[i * n + j] !== 0) lowest = Math.min(lowest, place[j] < 0 ? visit(j) : place[j]);
    }
    if (lowest < place[i]) return lowest;
    const part = stack.splice(lowest).sort((p, q) => p - q);
    for (const j of part) place[j] = n;
    parts.push(part);
    return n;
  };
  for (let i = 0; i < n; i++) if (place[i] < 0) visit(i);
  return parts;
}
